//! The cases that are solved for, and all others as sums of those.

use std::{collections::BTreeMap, ops::Range};

use super::{Case, LinearAnalysis, vehicle::Stop};
use crate::{
    Item, ModelError,
    error::{Blame, Problem},
};

pub(super) const MOST_CASES: usize = 100_000;

/// What acts in one solved case: a column of the right-hand side.
#[derive(Default)]
pub(super) struct Column<'a> {
    /// The indices of load cases.
    pub(super) cases: Vec<usize>,
    /// The index of a vehicle, and where it stands.
    pub(super) stops: Vec<(usize, &'a Stop)>,
}

/// The cases that one name stands for: the sums that take one column from each term.
#[derive(Debug, Clone)]
pub(super) struct Family {
    /// The index of its first case. The last term's column changes fastest from there on.
    pub(super) first: usize,
    pub(super) terms: Vec<(f64, Range<usize>)>,
}

impl Family {
    pub(super) fn cases(&self) -> Range<usize> {
        let count = self.terms.iter().fold(1, |count, term| term.1.len().saturating_mul(count));
        self.first..self.first.saturating_add(count)
    }
}

pub(super) struct Plan<'a> {
    pub(super) columns: Vec<Column<'a>>,
    /// One for each column, and then the combinations.
    pub(super) cases: Vec<Case>,
    families: Vec<(&'a str, Family)>,
}

impl<'a> Plan<'a> {
    /// `stops` holds the positions of each vehicle.
    pub(super) fn new(
        analysis: &'a LinearAnalysis,
        stops: &'a [Vec<Stop>],
    ) -> Result<Self, ModelError> {
        let cases = analysis.cases.iter().enumerate();
        let cases = cases.map(|(k, case)| (Item::LoadCase(k), &case.name, case.number, 1));
        let vehicles = analysis.vehicles.iter().enumerate();
        let vehicles =
            vehicles.map(|(k, v)| (Item::Vehicle(k), &v.name, v.first_case, stops[k].len()));
        let (mut numbered, mut named) = (BTreeMap::<usize, Column>::new(), Vec::new());
        for (item, name, first, count) in cases.chain(vehicles) {
            if first.is_some_and(|first| !(1..=1_000_000).contains(&first)) {
                return Err(ModelError::new(item, "a case's number must be from 1 to 1000000"));
            }
            let first = first.unwrap_or(numbered.last_key_value().map_or(1, |last| last.0 + 1));
            for number in first..first + count {
                let column = numbered.entry(number).or_default();
                match item {
                    Item::LoadCase(case) => column.cases.push(case),
                    Item::Vehicle(vehicle) => {
                        column.stops.push((vehicle, &stops[vehicle][number - first]))
                    }
                    _ => {}
                }
            }
            named.push((item, name, first, count));
        }

        let mut plan = Self { columns: Vec::new(), cases: Vec::new(), families: Vec::new() };
        for (index, (number, column)) in numbered.into_iter().enumerate() {
            let cases = column.cases.iter().map(|&case| analysis.cases[case].name.clone());
            let stops = || column.stops.iter().map(|&(vehicle, stop)| (vehicle, stop.distance));
            let names = stops().map(|(vehicle, at)| analysis.vehicles[vehicle].label(at));
            let name = cases.chain(names).collect::<Vec<_>>().join(" + ");
            plan.cases.push(Case::new(name, number, stops().collect(), vec![(index, 1.0)]));
            plan.columns.push(column);
        }
        for (item, name, number, count) in named {
            let first = plan.cases.partition_point(|case| case.number < number);
            plan.name(name, Family { first, terms: vec![(1.0, first..first + count)] })
                .blame(item)?;
        }
        for (index, (name, factors)) in analysis.combinations.iter().enumerate() {
            plan.combine(index, name, factors).blame(Item::Combination(index))?;
        }
        Ok(plan)
    }

    fn name(&mut self, name: &'a str, family: Family) -> Result<(), Problem> {
        if self.families.iter().any(|(other, _)| *other == name) {
            return Err(format!("the name {name:?} is taken"));
        }
        self.families.push((name, family));
        Ok(())
    }

    fn combine(
        &mut self,
        index: usize,
        name: &'a str,
        factors: &[(String, f64)],
    ) -> Result<(), Problem> {
        if factors.is_empty() || factors.iter().any(|(_, factor)| !factor.is_finite()) {
            return Err("it needs at least one factor, and all must be finite".into());
        }
        let mut family = Family { first: self.cases.len(), terms: Vec::new() };
        for (member, factor) in factors {
            for (own, columns) in self.family(member)?.terms {
                // A vehicle that comes in twice is still in one place.
                match family.terms.iter_mut().find(|term| term.1 == columns) {
                    Some(term) => term.0 += factor * own,
                    None => family.terms.push((factor * own, columns)),
                }
            }
        }
        if family.cases().end > MOST_CASES {
            return Err(format!("with it there would be more than {MOST_CASES} cases"));
        }
        for mut rest in 0..family.cases().len() {
            let (mut terms, mut names, mut stops) = (Vec::new(), Vec::new(), Vec::new());
            for (factor, columns) in family.terms.iter().rev() {
                let column = columns.start + rest % columns.len();
                rest /= columns.len();
                terms.insert(0, (column, *factor));
                if columns.len() > 1 {
                    names.insert(0, &*self.cases[column].name);
                    stops.splice(0..0, self.cases[column].stops.iter().copied());
                }
            }
            let name = match names[..] {
                [] => name.into(),
                _ => format!("{name} ({})", names.join(", ")),
            };
            let number = self.cases.last().map_or(1, |last| last.number + 1);
            self.cases
                .push(Case { combination: Some(index), ..Case::new(name, number, stops, terms) });
        }
        self.name(name, family)
    }

    /// The cases of a name, which may also be that of a single position.
    pub(super) fn family(&self, name: &str) -> Result<Family, Problem> {
        if let Some((_, family)) = self.families.iter().find(|(own, _)| *own == name) {
            return Ok(family.clone());
        }
        let first = self.cases.iter().position(|case| case.name == name).ok_or_else(|| {
            let names: Vec<&str> = self.families.iter().map(|(name, _)| *name).collect();
            format!(
                "no case, vehicle or earlier combination is named {name:?}; there are {names:?}"
            )
        })?;
        let terms = self.cases[first].terms.iter().map(|&(k, factor)| (factor, k..k + 1));
        Ok(Family { first, terms: terms.collect() })
    }

    /// The index of the one case of this name.
    pub(super) fn single(&self, name: &str) -> Result<usize, Problem> {
        match self.family(name)?.cases() {
            cases if cases.len() == 1 => Ok(cases.start),
            cases => Err(format!(
                "{name:?} has {} positions: name one, such as {:?}",
                cases.len(),
                self.cases[cases.start + cases.len() / 2].name
            )),
        }
    }

    /// The name and the members of each envelope.
    pub(super) fn envelopes(
        &self,
        analysis: &LinearAnalysis,
    ) -> Result<Vec<(String, Vec<Family>)>, ModelError> {
        if analysis.envelopes.is_empty() && !self.families.is_empty() {
            let all = self.families.iter().map(|(_, family)| family.clone());
            return Ok(vec![("all cases".into(), all.collect())]);
        }
        let members = |index: usize| {
            let (name, of) = &analysis.envelopes[index];
            if analysis.envelopes[..index].iter().any(|(other, _)| other == name) {
                return Err(format!("the name {name:?} is taken"));
            } else if of.is_empty() {
                return Err("it needs at least one case".into());
            }
            Ok((name.clone(), of.iter().map(|name| self.family(name)).collect::<Result<_, _>>()?))
        };
        (0..analysis.envelopes.len()).map(|k| members(k).blame(Item::Envelope(k))).collect()
    }
}
