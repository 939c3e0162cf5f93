//! Supports and prescribed displacements, met exactly by eliminating degrees of freedom.

use std::{collections::BTreeMap, sync::Arc};

use super::{Row, body::Body};
use crate::Item;

/// The condition that a row grows by `rate` for each unit of the load factor.
#[derive(Debug, Clone)]
pub(crate) struct Restraint {
    pub(crate) row: Row,
    pub(crate) rate: f64,
    /// What asks for it. `None` gives way to any earlier restraint that contradicts it.
    pub(crate) source: Option<Item>,
    /// The body that it keeps rigid. The row is then that of small rotations.
    pub(crate) body: Option<Arc<Body>>,
}

impl Restraint {
    /// Keeps the row at zero.
    pub(crate) fn still(row: Row) -> Self {
        Self { row, rate: 0.0, source: None, body: None }
    }

    pub(crate) fn asked_by(self, source: Item) -> Self {
        Self { source: Some(source), ..self }
    }

    pub(super) fn of_body(self, body: &Arc<Body>) -> Self {
        Self { body: Some(body.clone()), ..self }
    }
}

/// A restraint that cannot hold together with those before it, at this degree of freedom.
#[derive(Debug)]
pub(crate) struct Contradiction {
    pub(crate) source: Item,
    pub(crate) dof: usize,
}

/// The change of every degree of freedom in terms of the free ones: Δu = T Δx + ū Δλ.
#[derive(Debug)]
pub(crate) struct Equations {
    /// The degree of freedom that each unknown x is.
    free: Vec<usize>,
    /// The rows of T, in compressed form.
    starts: Vec<u32>,
    terms: Vec<(u32, f64)>,
    /// ū.
    rates: Vec<f64>,
}

/// Σ weight × degree of freedom + rate × λ.
#[derive(Debug, Clone, Default)]
struct Expression {
    weights: BTreeMap<usize, f64>,
    rate: f64,
}

/// The eliminated degrees of freedom, each with its turn and in terms of those free at that turn.
type Eliminated = BTreeMap<usize, (usize, Expression)>;

const ROUND_OFF: f64 = 1e-10;

/// Gaussian elimination on rows, in their order, each on its largest weight.
///
/// Indices beyond the degrees of freedom are parameters, which are never eliminated.
pub(super) struct Elimination<'a> {
    is_absent: &'a [bool],
    eliminated: Eliminated,
}

impl<'a> Elimination<'a> {
    pub(super) fn new(is_absent: &'a [bool]) -> Self {
        Self { is_absent, eliminated: Eliminated::new() }
    }

    /// Makes a row grow at this rate. If earlier rows have settled it, the result is what it then
    /// differs by: a form in the parameters, and a rate.
    pub(super) fn add(&mut self, row: &Row, rate: f64) -> Option<(Row, f64)> {
        let rest = self.eliminate(row, rate, 0.0)?;
        Some((Row(rest.weights.into_iter().collect()), rest.rate))
    }

    /// Makes a row zero, unless earlier ones have all but settled it.
    pub(super) fn add_if_free(&mut self, row: &Row) {
        self.eliminate(row, 0.0, 1e-6);
    }

    fn eliminate(&mut self, row: &Row, rate: f64, least_pivot: f64) -> Option<Expression> {
        let (mut zero, is_absent) = (self.substituted(row, -rate), self.is_absent);
        let weights = zero.weights.range(..is_absent.len()).map(|(&dof, &weight)| (dof, weight));
        let pivot = weights.filter(|term| term.1.abs() >= least_pivot).max_by(|a, b| {
            is_absent[a.0].cmp(&is_absent[b.0]).then(a.1.abs().total_cmp(&b.1.abs()))
        });
        let Some((dof, pivot)) = pivot else { return Some(zero) };
        zero.weights.remove(&dof);
        zero.weights.values_mut().for_each(|weight| *weight /= -pivot);
        zero.rate /= -pivot;
        self.eliminated.insert(dof, (self.eliminated.len(), zero));
        None
    }

    fn substituted(&self, row: &Row, rate: f64) -> Expression {
        let mut expression = Expression { weights: BTreeMap::new(), rate };
        for &(dof, weight) in &row.0 {
            *expression.weights.entry(dof).or_default() += weight;
        }
        expression.substitute(&self.eliminated);
        expression
    }

    /// The degrees of freedom that follow others, in order.
    pub(super) fn eliminated(&self) -> impl Iterator<Item = usize> {
        self.eliminated.keys().copied()
    }

    /// What a row reads of the parameters, while the free degrees of freedom stand still.
    pub(super) fn in_parameters(&self, row: &Row) -> Row {
        let mut weights = self.substituted(row, 0.0).weights;
        Row(weights.split_off(&self.is_absent.len()).into_iter().collect())
    }
}

impl Equations {
    /// The [elimination](Elimination) of the restraints.
    ///
    /// No degree of freedom that `is_absent` becomes an unknown, or holds one that is present: a
    /// restraint that involves it is met by moving it.
    pub(crate) fn new(is_absent: &[bool], restraints: &[Restraint]) -> Result<Self, Contradiction> {
        let dof_count = is_absent.len();
        let largest_rate =
            restraints.iter().map(|restraint| restraint.rate.abs()).fold(0.0, f64::max);
        let mut elimination = Elimination::new(is_absent);
        for Restraint { row, rate, source, .. } in restraints {
            if let (Some((_, rest)), Some(source)) = (elimination.add(row, *rate), *source)
                && rest.abs() > ROUND_OFF * largest_rate
            {
                return Err(Contradiction { source, dof: row.0.first().map_or(0, |term| term.0) });
            }
        }

        let eliminated = elimination.eliminated;
        let free: Vec<usize> = (0..dof_count)
            .filter(|dof| !is_absent[*dof] && !eliminated.contains_key(dof))
            .collect();
        let unknown_of = |dof: usize| free.partition_point(|&other| other < dof) as u32;
        let (mut starts, mut terms, mut rates) = (vec![0], Vec::new(), vec![0.0; dof_count]);
        let mut unknowns = 0..;
        for (dof, rate) in rates.iter_mut().enumerate() {
            match eliminated.get(&dof) {
                Some((_, expression)) => {
                    let mut expression = expression.clone();
                    expression.substitute(&eliminated);
                    expression.weights.retain(|dof, _| !is_absent[*dof]);
                    terms.extend(
                        expression.weights.iter().map(|(&dof, &weight)| (unknown_of(dof), weight)),
                    );
                    *rate = expression.rate;
                }
                None if is_absent[dof] => {}
                None => terms.extend(unknowns.next().map(|unknown| (unknown, 1.0))),
            }
            starts.push(terms.len() as u32);
        }
        Ok(Self { free, starts, terms, rates })
    }

    /// The degree of freedom that each unknown is.
    pub(crate) fn free(&self) -> &[usize] {
        &self.free
    }

    pub(super) fn dof_count(&self) -> usize {
        self.rates.len()
    }

    /// A copy in which some degrees of freedom have room for `more` unknowns. Those count as
    /// driven, so that assembly takes none of their weights for granted.
    pub(super) fn widened(&self, more: &BTreeMap<usize, Vec<u32>>) -> Self {
        let (mut starts, mut terms, mut rates) = (vec![0], Vec::new(), self.rates.clone());
        for (dof, rate) in rates.iter_mut().enumerate() {
            let mut own = self.terms(dof).to_vec();
            if let Some(more) = more.get(&dof) {
                own.extend(more.iter().map(|&unknown| (unknown, 0.0)));
                own.sort_by_key(|term| term.0);
                own.dedup_by_key(|term| term.0);
                *rate = 1.0;
            }
            terms.append(&mut own);
            starts.push(terms.len() as u32);
        }
        Self { free: self.free.clone(), starts, terms, rates }
    }

    /// Gives a degree of freedom the weights and the rate that it had before it was widened.
    pub(super) fn reset(&mut self, dof: usize, original: &Self) {
        self.rates[dof] = original.rates[dof];
        for (unknown, weight) in self.terms_mut(dof) {
            let term = original.terms(dof).iter().find(|term| term.0 == *unknown);
            *weight = term.map_or(0.0, |term| term.1);
        }
    }

    /// Adds `values` to the weights of some `unknowns`, in order, and the last one to the rate.
    pub(super) fn add(&mut self, dof: usize, unknowns: &[u32], values: &[f64]) {
        self.rates[dof] += values[unknowns.len()];
        for (unknown, weight) in self.terms_mut(dof) {
            *weight += unknowns.binary_search(unknown).map_or(0.0, |index| values[index]);
        }
    }

    fn terms_mut(&mut self, dof: usize) -> &mut [(u32, f64)] {
        &mut self.terms[self.starts[dof] as usize..self.starts[dof + 1] as usize]
    }

    /// The unknowns that a degree of freedom follows, with their weights.
    #[inline]
    pub(crate) fn terms(&self, dof: usize) -> &[(u32, f64)] {
        &self.terms[self.starts[dof] as usize..self.starts[dof + 1] as usize]
    }

    /// How fast a degree of freedom is driven.
    pub(crate) fn rate(&self, dof: usize) -> f64 {
        self.rates[dof]
    }

    /// The free ones among the values of all degrees of freedom.
    pub(crate) fn unknowns(&self, values: &[f64]) -> Vec<f64> {
        self.free.iter().map(|&dof| values[dof]).collect()
    }

    /// u += T x + λ ū.
    pub(crate) fn expand(&self, unknowns: &[f64], factor: f64, displacements: &mut [f64]) {
        for (dof, displacement) in displacements.iter_mut().enumerate() {
            let followed: f64 = self
                .terms(dof)
                .iter()
                .map(|&(unknown, weight)| weight * unknowns[unknown as usize])
                .sum();
            *displacement += followed + factor * self.rates[dof];
        }
    }

    /// Writes Tᵀ f.
    pub(crate) fn reduce(&self, forces: &[f64], reduced: &mut [f64]) {
        reduced.fill(0.0);
        for (dof, force) in forces.iter().enumerate() {
            for &(unknown, weight) in self.terms(dof) {
                reduced[unknown as usize] += weight * force;
            }
        }
    }
}

impl Expression {
    /// Replaces eliminated degrees of freedom, earliest first, so that none is replaced twice.
    fn substitute(&mut self, eliminated: &Eliminated) {
        let queued =
            |dof: &usize| eliminated.get(dof).map(|(turn, expression)| (*turn, (*dof, expression)));
        let mut queue: BTreeMap<usize, (usize, &Expression)> =
            self.weights.keys().filter_map(queued).collect();
        while let Some((_, (dof, expression))) = queue.pop_first() {
            let weight = self.weights.remove(&dof).unwrap_or_default();
            self.rate += weight * expression.rate;
            for (other, share) in &expression.weights {
                *self.weights.entry(*other).or_default() += weight * share;
                queue.extend(queued(other));
            }
        }
        self.weights.retain(|_, weight| weight.abs() > ROUND_OFF);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn restraint(weights: &[(usize, f64)], rate: f64) -> Restraint {
        Restraint { rate, ..Restraint::still(Row(weights.to_vec())).asked_by(Item::Model) }
    }

    #[test]
    fn chained_and_repeated_restraints_all_hold() {
        let restraints = [
            restraint(&[(0, 0.6), (1, 0.3), (2, 0.1)], 2.0),
            restraint(&[(1, 1.0), (3, -0.5)], 0.0),
            restraint(&[(3, 1.0)], -1.0),
            restraint(&[(1, 1.0)], -0.5),
        ];
        let equations = Equations::new(&[false; 5], &restraints).unwrap();
        assert_eq!(equations.free(), [2, 4]);
        let mut displacements = [0.0; 5];
        equations.expand(&[0.7, -3.0], 1.5, &mut displacements);
        for Restraint { row, rate, .. } in restraints {
            assert!((row.dot(&displacements) - 1.5 * rate).abs() < 1e-14);
        }
    }

    #[test]
    fn a_contradiction_is_refused() {
        let restraints = [restraint(&[(1, 1.0)], 0.0), restraint(&[(1, 1.0)], 1.0)];
        assert_eq!(Equations::new(&[false; 2], &restraints).unwrap_err().dof, 1);
    }
}
