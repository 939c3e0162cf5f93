//! Supports and prescribed displacements, met exactly by eliminating degrees of freedom.

use std::collections::BTreeMap;

use super::Row;
use crate::Item;

/// The condition that a row grows by `rate` for each unit of the load factor.
#[derive(Debug, Clone)]
pub(crate) struct Restraint {
    pub(crate) row: Row,
    pub(crate) rate: f64,
    /// What asks for it. `None` gives way to any earlier restraint that contradicts it.
    pub(crate) source: Option<Item>,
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

impl Equations {
    /// Gaussian elimination on the restraints, in their order, each on its largest weight.
    ///
    /// No degree of freedom that `is_absent` becomes an unknown, or holds one that is present: a
    /// restraint that involves it is met by moving it.
    pub(crate) fn new(is_absent: &[bool], restraints: &[Restraint]) -> Result<Self, Contradiction> {
        let dof_count = is_absent.len();
        let largest_rate =
            restraints.iter().map(|restraint| restraint.rate.abs()).fold(0.0, f64::max);
        let mut eliminated = Eliminated::new();
        for (turn, restraint) in restraints.iter().enumerate() {
            let mut zero = Expression { weights: BTreeMap::new(), rate: -restraint.rate };
            for &(dof, weight) in &restraint.row.0 {
                *zero.weights.entry(dof).or_default() += weight;
            }
            zero.substitute(&eliminated);
            let pivot = zero.weights.iter().map(|(&dof, &weight)| (dof, weight)).max_by(|a, b| {
                is_absent[a.0].cmp(&is_absent[b.0]).then(a.1.abs().total_cmp(&b.1.abs()))
            });
            match (pivot, restraint.source) {
                (Some((dof, pivot)), _) => {
                    zero.weights.remove(&dof);
                    zero.weights.values_mut().for_each(|weight| *weight /= -pivot);
                    zero.rate /= -pivot;
                    eliminated.insert(dof, (turn, zero));
                }
                (None, Some(source)) if zero.rate.abs() > ROUND_OFF * largest_rate => {
                    return Err(Contradiction {
                        source,
                        dof: restraint.row.0.first().map_or(0, |term| term.0),
                    });
                }
                (None, _) => {}
            }
        }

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
        Restraint { row: Row(weights.to_vec()), rate, source: Some(Item::Model) }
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
