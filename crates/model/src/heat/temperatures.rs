//! The solution of a heat flow, as a field for a mechanical analysis.

use std::{fmt, sync::Arc};

use ferrocrete_elements::{IntegrationPoint, Locator, Point, Vector};
use ferrocrete_materials::MaterialError;

use super::{HeatFlow, equations::Equations};
use crate::{
    Field, Mesh, Sampled,
    error::{Problem, Shown},
};

/// Some nodes, each with the value of its shape function.
type Shares = Vec<(usize, f64)>;

/// Temperatures in space and time. Pass them to
/// [`Stage::with_temperature`](crate::Stage::with_temperature). Cloning is cheap.
///
/// They are linear in time between two steps, and level after the last.
#[derive(Clone)]
pub struct Temperatures {
    solution: Arc<Solution>,
    start_date: f64,
}

struct Solution {
    mesh: Arc<Mesh>,
    cells: Vec<usize>,
    locator: Locator,
    axes: Vec<Vector>,
    /// In seconds.
    step: f64,
    steps: Vec<Vec<f64>>,
    description: String,
}

impl Temperatures {
    /// The seconds in a day.
    pub const DAY: f64 = 86_400.0;

    pub(super) fn new(
        flow: &HeatFlow,
        equations: &Equations,
        step: f64,
        steps: Vec<Vec<f64>>,
    ) -> Result<Self, Problem> {
        let axes = flow.axes.iter().map(|axis| axis.try_normalize(0.0)).collect::<Option<Vec<_>>>();
        let axes = axes.filter(|axes| (1..=3).contains(&axes.len()));
        let axes =
            axes.ok_or("the heat flow needs from one to three axes, each with a direction")?;
        let (mesh, cells) = (flow.mesh.clone(), equations.cells.clone());
        let locator = Locator::new(
            mesh.nodes(),
            &Vec::from_iter(cells.iter().map(|&cell| &mesh.cells()[cell])),
        );
        // The mean tells a checkpoint that a property has changed.
        let last = &steps[steps.len() - 1];
        let mean = last.iter().sum::<f64>() / last.len() as f64;
        let boundaries: Vec<String> = flow.boundaries.iter().map(|own| own.1.to_string()).collect();
        let description = format!(
            "a {} heat flow ({}; its nodes end at a mean of {mean:.3} °C)",
            if steps.len() == 1 { "steady" } else { "transient" },
            if boundaries.is_empty() { "insulated".into() } else { boundaries.join(", ") },
        );
        let solution = Arc::new(Solution { mesh, cells, locator, axes, step, steps, description });
        Ok(Self { solution, start_date: 0.0 })
    }

    /// Sets the day of the structure's history on which the heat flow begins. The default is 0.
    pub fn starting_on(self, day: f64) -> Self {
        Self { start_date: day, ..self }
    }

    /// The temperature at a point of the structure, some seconds after the start; or `None` if the
    /// point is outside the cells that conduct.
    pub fn at(&self, point: &Point, seconds: f64) -> Option<f64> {
        Some(self.solution.value(&self.solution.shares(point)?, seconds))
    }

    /// The last temperature of each node, if `mesh` has the same nodes.
    pub(super) fn last_on(&self, mesh: &Mesh) -> Option<&[f64]> {
        let last = self.solution.steps.last().map(Vec::as_slice);
        last.filter(|_| mesh.nodes() == self.solution.mesh.nodes())
    }
}

impl Solution {
    fn shares(&self, point: &Point) -> Option<Shares> {
        let along = |axis: usize| self.axes.get(axis).map_or(0.0, |own| own.dot(&point.coords));
        let place = self.locator.locate(&[0, 1, 2].map(along).into())?;
        let nodes = &self.mesh.cells()[self.cells[place.cell]].nodes;
        Some(nodes.iter().copied().zip(place.shape_values).collect())
    }

    fn value(&self, shares: &Shares, seconds: f64) -> f64 {
        let place = (seconds / self.step).clamp(0.0, (self.steps.len() - 1) as f64);
        let [before, after] = [place.floor(), place.ceil()].map(|step| {
            shares.iter().map(|&(node, share)| share * self.steps[step as usize][node]).sum::<f64>()
        });
        before + place.fract() * (after - before)
    }
}

impl Field for Temperatures {
    fn sample(&self, points: &[IntegrationPoint]) -> Result<Sampled, MaterialError> {
        let (solution, start) = (self.solution.clone(), self.start_date);
        let locate = |point: &IntegrationPoint| {
            solution.shares(&point.position).ok_or_else(|| {
                let reason = format!(
                    "the point {} lies outside the heat flow's cells",
                    Shown(&point.position)
                );
                MaterialError::Invalid { name: "temperature", reason }
            })
        };
        let shares = points.iter().map(locate).collect::<Result<Vec<_>, _>>()?;
        Ok(Box::new(move |day, values| {
            for (value, shares) in values.iter_mut().zip(&shares) {
                *value = solution.value(shares, (day - start) * Self::DAY);
            }
        }))
    }

    fn describe(&self) -> String {
        self.solution.description.clone()
    }
}

impl fmt::Debug for Temperatures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A checkpoint knows the temperatures by this, so every field counts.
        let Self { solution, start_date } = self;
        let Solution { mesh, cells, locator: _, axes, step, steps, description } = &**solution;
        let nodes = cells.iter().flat_map(|&cell| &mesh.cells()[cell].nodes);
        let places = nodes.flat_map(|&node| mesh.nodes()[node].iter());
        let mut checksum = crc32fast::Hasher::new();
        for number in places.chain(steps.iter().flatten()) {
            // Rounding leaves out the digits in which platforms differ.
            checksum.update(&((1e3 * number).round() as i64).to_le_bytes());
        }
        f.debug_struct("Temperatures")
            .field("description", description)
            .field("start_date", start_date)
            .field("axes", axes)
            .field("step", step)
            .field("solution", &format_args!("#{:08x}", checksum.finalize()))
            .finish()
    }
}
