//! Quantities that are recorded at every step.

use ferrocrete_elements::Point;

use crate::{Cut, Direction, Target};

/// A named quantity that is recorded at every step. Forces are those of the model, without its
/// symmetry factor.
#[derive(Debug, Clone)]
pub struct Monitor {
    name: String,
    pub(crate) quantity: Quantity,
    pub(crate) is_on_curve: bool,
    pub(crate) since: Option<String>,
}

#[derive(Debug, Clone)]
pub(crate) enum Quantity {
    Displacement(Target, Direction),
    Opening([Target; 2], Direction),
    Reaction(Target, Direction),
    Resultant(Cut, Direction),
    SectionForce { part: String, point: Point, component: String },
    BarStress(String),
    CrackWidth,
}

impl Monitor {
    /// The mean displacement of a target.
    pub fn displacement(
        name: impl Into<String>,
        target: impl Into<Target>,
        direction: impl Into<Direction>,
    ) -> Self {
        Self::new(name, Quantity::Displacement(target.into(), direction.into()))
    }

    /// The displacement of `to` less that of `from`, as a gauge across a crack measures it.
    pub fn opening(
        name: impl Into<String>,
        from: impl Into<Target>,
        to: impl Into<Target>,
        direction: impl Into<Direction>,
    ) -> Self {
        Self::new(name, Quantity::Opening([from.into(), to.into()], direction.into()))
    }

    /// The total force that supports and prescribed displacements exert on a target's nodes.
    pub fn reaction(
        name: impl Into<String>,
        target: impl Into<Target>,
        direction: impl Into<Direction>,
    ) -> Self {
        Self::new(name, Quantity::Reaction(target.into(), direction.into()))
    }

    /// The section force on a cut along `direction`, or its moment if that is a rotation.
    pub fn resultant(name: impl Into<String>, cut: Cut, direction: impl Into<Direction>) -> Self {
        Self::new(name, Quantity::Resultant(cut, direction.into()))
    }

    /// A section force of a part of beams, shells or springs, at the section nearest to `point`.
    /// The `component` is one of [their names](ferrocrete_elements::SectionForces), such as `"Mz"`.
    pub fn section_force(
        name: impl Into<String>,
        part: impl Into<String>,
        point: Point,
        component: impl Into<String>,
    ) -> Self {
        Self::new(
            name,
            Quantity::SectionForce { part: part.into(), point, component: component.into() },
        )
    }

    /// The stress of largest magnitude in the reinforcement, or the truss part, of this name.
    pub fn bar_stress(name: impl Into<String>, reinforcement: impl Into<String>) -> Self {
        Self::new(name, Quantity::BarStress(reinforcement.into()))
    }

    /// The largest crack width at any integration point.
    pub fn crack_width(name: impl Into<String>) -> Self {
        Self::new(name, Quantity::CrackWidth)
    }

    /// Makes this the displacement of the load-displacement curve.
    pub fn on_curve(self) -> Self {
        Self { is_on_curve: true, ..self }
    }

    /// Reads zero until the stage of this name begins, and from then on the change, like a gauge
    /// that is fitted just before it.
    pub fn since(self, stage: impl Into<String>) -> Self {
        Self { since: Some(stage.into()), ..self }
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    fn new(name: impl Into<String>, quantity: Quantity) -> Self {
        Self { name: name.into(), quantity, is_on_curve: false, since: None }
    }
}
