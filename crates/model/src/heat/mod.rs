//! Steady and transient heat flow, whose temperatures a mechanical analysis then takes.

mod boundary;
mod equations;
mod solve;
mod temperatures;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use boundary::{HeatBoundary, TemperatureCurve};
use equations::Equations;
use ferrocrete_elements::Vector;
use ferrocrete_materials::{
    require,
    thermal::{AMBIENT, Conductor, Curve},
};
pub use temperatures::Temperatures;

use crate::{Item, Mesh, ModelError, Selection, error::Blame};

/// The conduction of heat in a mesh of lines, plane cells or solids:
///
/// ρ c ∂T/∂t = ∇ · (λ ∇T) + Q.
///
/// Properties are in watts, joules and metres, times in seconds, and temperatures in °C. The mesh
/// is in mm unless [told otherwise](Self::with_length_unit). It may be that of the structure, or a
/// finer one, or [only its cross-section](Self::with_axes). Sides with no boundary are insulated.
///
/// ```
/// use ferrocrete_materials::thermal::Conductor;
/// use ferrocrete_model::*;
///
/// let depth = Mesh::from_patch("slab", &Patch::line(Axis::equal(0.0, 200.0, 40)?))?;
/// let temperatures = HeatFlow::new(depth)
///     .with_region(Selection::all(), Conductor::concrete(2300.0, 1.5)?)
///     .with_boundary(Selection::x(0.0), HeatBoundary::fire(TemperatureCurve::Standard))
///     .transient(1800.0, 30.0)?;
/// assert!(temperatures.at(&xy(0.0, 0.0), 1800.0).is_some_and(|face| face > 700.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct HeatFlow {
    mesh: Arc<Mesh>,
    regions: Vec<(Selection, Conductor)>,
    sources: Vec<(Selection, Curve)>,
    boundaries: Vec<(Selection, HeatBoundary)>,
    initial: Initial,
    length_unit: f64,
    is_axisymmetric: bool,
    axes: Vec<Vector>,
}

#[derive(Debug, Clone)]
enum Initial {
    Uniform(f64),
    Nodal(Vec<f64>),
}

impl HeatFlow {
    const MOST_STEPS: f64 = 1e5;
    /// Of all steps together: 800 MB.
    const MOST_VALUES: f64 = 1e8;

    /// A problem at 20 °C, with no regions and no boundaries yet.
    pub fn new(mesh: Mesh) -> Self {
        Self {
            mesh: Arc::new(mesh),
            regions: Vec::new(),
            sources: Vec::new(),
            boundaries: Vec::new(),
            initial: Initial::Uniform(AMBIENT),
            length_unit: 1e-3,
            is_axisymmetric: false,
            axes: vec![Vector::x(), Vector::y(), Vector::z()],
        }
    }

    /// Fills cells with a material. A later region overrides an earlier one. Only the cells of the
    /// highest dimension count, and plane ones all have the same thickness.
    pub fn with_region(mut self, cells: impl Into<Selection>, conductor: Conductor) -> Self {
        self.regions.push((cells.into(), conductor));
        self
    }

    /// Adds heat in cells, as hydration does: W/m³, as a number or against time.
    pub fn with_source(mut self, cells: impl Into<Selection>, power: impl Into<Curve>) -> Self {
        self.sources.push((cells.into(), power.into()));
        self
    }

    /// Adds a condition on what is selected of the outer sides. Flows add up. A prescribed
    /// temperature holds at any selected node, and a later one overrides an earlier one.
    pub fn with_boundary(mut self, nodes: impl Into<Selection>, boundary: HeatBoundary) -> Self {
        self.boundaries.push((nodes.into(), boundary));
        self
    }

    /// Sets the temperature at the start.
    pub fn with_initial(self, temperature: f64) -> Self {
        Self { initial: Initial::Uniform(temperature), ..self }
    }

    /// Starts from the last temperatures of an earlier solution on the same mesh.
    ///
    /// # Errors
    /// If the meshes differ.
    pub fn following(self, earlier: &Temperatures) -> Result<Self, ModelError> {
        let last = earlier.last_on(&self.mesh).ok_or("the earlier heat flow has another mesh");
        Ok(Self { initial: Initial::Nodal(last.blame(Item::Model)?.to_vec()), ..self })
    }

    /// Sets the mesh's unit of length, in metres. The default is 0.001.
    pub fn with_length_unit(self, metres: f64) -> Self {
        Self { length_unit: metres, ..self }
    }

    /// Makes x a radius, and y the axis of a body of revolution.
    pub fn axisymmetric(self) -> Self {
        Self { is_axisymmetric: true, ..self }
    }

    /// Names the directions of the structure along which the x, y and z of this mesh run. With one,
    /// a line serves as the thickness of a slab; with two, a plane as the cross-section of a beam.
    pub fn with_axes(self, axes: impl Into<Vec<Vector>>) -> Self {
        Self { axes: axes.into(), ..self }
    }

    /// The temperatures that the first values of the boundaries lead to in the end.
    ///
    /// # Errors
    /// If an input is invalid, or no boundary sets the level of the temperature.
    pub fn steady(&self) -> Result<Temperatures, ModelError> {
        let equations = Equations::new(self).blame(Item::Model)?;
        let values = solve::steady(&equations).blame(Item::Model)?;
        Temperatures::new(self, &equations, 1.0, vec![values]).blame(Item::Model)
    }

    /// The temperatures over a `duration` in seconds, in equal steps of at most `step`.
    ///
    /// # Errors
    /// If an input is invalid, or a step does not converge.
    pub fn transient(&self, duration: f64, step: f64) -> Result<Temperatures, ModelError> {
        let duration = require::positive("duration", duration).blame(Item::Model)?;
        let most = Self::MOST_STEPS.min(Self::MOST_VALUES / self.mesh.nodes().len() as f64);
        let allowed =
            format_args!("at least {:.3e} seconds, for this duration and mesh", duration / most);
        let step =
            require::that("step", step, step * most >= duration, allowed).blame(Item::Model)?;
        let count = (duration / step - 1e-9).ceil().max(1.0);
        let equations = Equations::new(self).blame(Item::Model)?;
        let steps = solve::transient(&equations, duration / count, count as usize);
        Temperatures::new(self, &equations, duration / count, steps.blame(Item::Model)?)
            .blame(Item::Model)
    }
}
