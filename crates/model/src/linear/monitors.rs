//! The monitors in every case.

use super::{
    Case, LinearResults,
    recovery::Watch,
    solution::{Action, Solution},
};
use crate::{
    Item, Model, ModelError,
    analysis::Gauge,
    assembly::{Bearings, Reading, Resolver, Row, Structure},
    error::Blame,
};

pub(super) struct Monitors(Vec<Gauge>);

impl Monitors {
    pub(super) fn new(model: &Model, structure: &Structure) -> Result<Self, ModelError> {
        let (resolver, monitors) = (Resolver::new(model, &structure.dofs), model.monitors());
        let gauge = |index: usize| {
            let monitor = &monitors[index];
            if monitors[..index].iter().any(|other| other.name() == monitor.name()) {
                return Err(format!("the name {:?} is taken", monitor.name()));
            }
            Gauge::new(&resolver, structure, &monitor.quantity)
        };
        let gauges = (0..monitors.len()).map(|index| gauge(index).blame(Item::Monitor(index)));
        gauges.collect::<Result<_, _>>().map(Self)
    }

    /// What they need of the elements, monitor after monitor.
    pub(super) fn watches(&self) -> Vec<Watch> {
        self.0.iter().flat_map(watches).collect()
    }

    /// The row of each monitor of a displacement or a reaction.
    pub(super) fn readings(
        &self,
        structure: &Structure,
        bearings: &Bearings,
        solution: &Solution,
    ) -> Vec<Option<Vec<f64>>> {
        let count = structure.dofs.count();
        let reaction = |unit: &Row| match bearings.reading(unit, structure, &vec![false; count]) {
            Reading::Carried(motion) => {
                // Springs count at the target alone, and their stiffness is symmetric.
                let mut rest = vec![0.0; count];
                unit.add_to(&mut rest, 1.0);
                motion.add_to(&mut rest, -1.0);
                let springs = solution.read(&Row::from_dense(&structure.spring_forces(&rest)));
                solution.read_reactions(&motion).iter().zip(springs).map(|(a, b)| a + b).collect()
            }
            _ => solution.read_reactions(unit),
        };
        let read = |gauge: &Gauge| match gauge {
            Gauge::Displacement(own) if own.is_nodal() => Some(solution.read(&own.row)),
            Gauge::Displacement(own) => {
                let read = |(column, action): (usize, &Action)| {
                    own.read(structure, |dof| solution.at(dof)[column])
                        + own.sag(structure, &action.forces.spans)
                };
                Some(solution.actions.iter().enumerate().map(read).collect())
            }
            Gauge::Reaction(unit) => Some(reaction(unit)),
            _ => None,
        };
        self.0.iter().map(read).collect()
    }

    /// The values in each case, given the [`readings`](Self::readings), and the rows of each of the
    /// [`watches`](Self::watches).
    pub(super) fn read(
        &self,
        results: &LinearResults,
        readings: Vec<Option<Vec<f64>>>,
        watched: Vec<Vec<Vec<f64>>>,
    ) -> Result<Vec<Vec<f64>>, ModelError> {
        let (solution, mut watched) = (&results.solution, watched.into_iter());
        let rows_of = |(gauge, reading): (&Gauge, Option<Vec<f64>>)| match (gauge, reading) {
            (_, Some(row)) => vec![row],
            (Gauge::Resultant(..), _) => vec![Vec::new()],
            _ => watched.by_ref().take(watches(gauge).len()).flatten().collect(),
        };
        let mut rows: Vec<Vec<Vec<f64>>> = self.0.iter().zip(readings).map(rows_of).collect();
        // A cut reads whole snapshots.
        if self.0.iter().any(|gauge| matches!(gauge, Gauge::Resultant(..))) {
            for column in 0..solution.width() {
                let state = results.snapshot(column)?;
                for (gauge, rows) in self.0.iter().zip(&mut rows) {
                    if let Gauge::Resultant(cut, _) = gauge {
                        rows[0].push(cut.read(&state.parts, &state.reinforcement, &state.sections));
                    }
                }
            }
        }
        let largest = |case: &Case, rows: &[Vec<f64>]| {
            let values = rows.iter().map(|row| case.sum(row));
            values.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0)
        };
        let of_case = |case| rows.iter().map(|rows| largest(case, rows)).collect();
        Ok(results.cases.iter().map(of_case).collect())
    }
}

fn watches(gauge: &Gauge) -> Vec<Watch> {
    match gauge {
        Gauge::SectionForce(place) => vec![Watch::SectionForce(*place)],
        Gauge::BarStress(owners) => owners.iter().copied().map(Watch::AxialStress).collect(),
        _ => Vec::new(),
    }
}
