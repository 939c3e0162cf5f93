//! Combining selections, and finding the members of a combination that do nothing.

use super::selection::Rule;
use crate::error::Problem;

/// Whether a rule that combines no others selects each of some items: nodes, cells or pieces of sides.
pub(super) type Leaf<'a> = &'a dyn Fn(&Rule) -> Result<Vec<bool>, Problem>;

impl Rule {
    /// Whether each item is selected.
    pub(super) fn mask(&self, leaf: Leaf) -> Result<Vec<bool>, Problem> {
        let (rules, join): (_, fn(bool, bool) -> bool) = match self {
            Self::And(rules) => (rules, |a, b| a && b),
            Self::Or(rules) => (rules, |a, b| a || b),
            Self::Except(rules) => (rules, |a, b| a && !b),
            _ => return leaf(self),
        };
        let (a, b) = (rules[0].mask(leaf)?, rules[1].mask(leaf)?);
        Ok(a.into_iter().zip(b).map(|(a, b)| join(a, b)).collect())
    }

    /// The members of a list, or else the rule itself.
    pub(super) fn members(&self) -> Vec<&Self> {
        self.gather(|rule| matches!(rule, Self::Or(_)))
    }

    /// The rules that combine no others.
    pub(super) fn leaves(&self) -> Vec<&Self> {
        self.gather(|_| true)
    }

    /// The operands, in order, of the combinations that are to be `opened`.
    fn gather(&self, opened: impl Fn(&Self) -> bool) -> Vec<&Self> {
        let (mut waiting, mut found) = (vec![self], Vec::new());
        while let Some(rule) = waiting.pop() {
            match rule.operands().filter(|_| opened(rule)) {
                Some([first, second]) => waiting.extend([second, first]),
                None => found.push(rule),
            }
        }
        found
    }

    fn operands(&self) -> Option<&[Self; 2]> {
        match self {
            Self::And(rules) | Self::Or(rules) | Self::Except(rules) => Some(rules),
            _ => None,
        }
    }

    pub(super) fn has_list(&self) -> bool {
        matches!(self, Self::Or(_)) || self.operands().into_iter().flatten().any(Self::has_list)
    }

    /// The first member of a list that selects none of the items `among` which it should. One that
    /// is to be left out need only select any item, or be known to `exist`.
    pub(super) fn miss(
        &self,
        leaf: Leaf,
        among: &[bool],
        exists: &dyn Fn(&Self) -> bool,
    ) -> Result<Option<&Self>, Problem> {
        let narrowed = |by: &Self| -> Result<Vec<bool>, Problem> {
            Ok(by.mask(leaf)?.into_iter().zip(among).map(|(a, &b)| a && b).collect())
        };
        match self {
            _ if !self.has_list() => {}
            Self::And(rules) => {
                for (rule, other) in [(&rules[0], &rules[1]), (&rules[1], &rules[0])] {
                    if rule.has_list()
                        && let Some(member) = rule.miss(leaf, &narrowed(other)?, exists)?
                    {
                        return Ok(Some(member));
                    }
                }
            }
            Self::Except(rules) => {
                let left_out = rules[1].miss(leaf, &vec![true; among.len()], exists)?;
                let left_out = left_out.filter(|member| !exists(member));
                return Ok(rules[0].miss(leaf, among, exists)?.or(left_out));
            }
            _ => {
                for member in self.members() {
                    if !narrowed(member)?.contains(&true) {
                        return Ok(Some(member));
                    } else if let Some(inner) = member.miss(leaf, among, exists)? {
                        return Ok(Some(inner));
                    }
                }
            }
        }
        Ok(None)
    }

    /// A warning for each `except` that would leave out none of the items, whatever came before it.
    pub(super) fn idle_exceptions(&self, leaf: Leaf, item: &str) -> Result<Vec<String>, Problem> {
        let mut warnings = Vec::new();
        if let Self::Except(rules) = self
            && !rules[1].mask(leaf)?.contains(&true)
        {
            warnings.push(format!("`except` leaves out nothing: no {item} lies in {}", rules[1]));
        }
        for rule in self.operands().into_iter().flatten() {
            warnings.extend(rule.idle_exceptions(leaf, item)?);
        }
        Ok(warnings)
    }
}
