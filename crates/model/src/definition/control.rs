//! What leads the steps of a stage.

use ferrocrete_solvers::{ArcLength, DissipationControl};

use crate::{Direction, Target};

/// The quantity that grows from step to step, while the load factor follows. See
/// [`Stage::with_control`](crate::Stage::with_control).
///
/// A displacement or an opening counts as positive the way that the loads first move it.
#[derive(Debug, Clone)]
pub struct StageControl {
    pub(crate) kind: ControlKind,
    pub(crate) length: Option<f64>,
}

#[derive(Debug, Clone)]
pub(crate) enum ControlKind {
    Displacement(Target, Direction),
    Opening([Target; 2], Direction),
    ArcLength(ArcLength),
    Dissipation(DissipationControl),
}

impl StageControl {
    /// The mean displacement of a target. It passes a peak, but not a snap-back of that target.
    pub fn displacement(target: impl Into<Target>, direction: impl Into<Direction>) -> Self {
        Self::new(ControlKind::Displacement(target.into(), direction.into()))
    }

    /// The displacement of `to` less that of `from`. Across the active crack it passes a snap-back.
    pub fn opening(
        from: impl Into<Target>,
        to: impl Into<Target>,
        direction: impl Into<Direction>,
    ) -> Self {
        Self::new(ControlKind::Opening([from.into(), to.into()], direction.into()))
    }

    /// The length of the step in all free degrees of freedom. It suits smooth paths, as in buckling.
    pub fn arc_length(method: ArcLength) -> Self {
        Self::new(ControlKind::ArcLength(method))
    }

    /// The dissipated energy. It passes snap-backs, and need not know where the cracks are.
    pub fn dissipation(method: DissipationControl) -> Self {
        Self::new(ControlKind::Dissipation(method))
    }

    /// Ends the stage when the controlled quantity has grown by this much, whatever the load
    /// factor is then. Under dissipation control, that quantity is the arc length.
    pub fn with_length(self, length: f64) -> Self {
        Self { length: Some(length), ..self }
    }

    fn new(kind: ControlKind) -> Self {
        Self { kind, length: None }
    }
}
