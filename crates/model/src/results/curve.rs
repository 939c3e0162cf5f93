//! How each stage bears on the load-displacement curve, and so which step is its peak.

use ferrocrete_elements::Vector;

/// What the load and the displacement of a curve are. By default, a force and a length.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CurveQuantities {
    /// Whether the load is a moment: the last loads are moments, rotations or a couple of forces.
    pub load_is_moment: bool,
    /// Whether the displacement is a rotation, in radians.
    pub displacement_is_rotation: bool,
}

/// What one stage does.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Push {
    /// 1 if it raises the load on the curve, −1 if it lowers it, and 0 if it has other loads.
    pub(crate) sense: f64,
    /// The direction of its own loads, or `None` if it has none. It may be zero.
    pub(crate) direction: Option<Vector>,
    /// The axis of its loads, if they make a moment.
    pub(crate) moment: Option<Vector>,
}

/// The meaning of a model's curve.
#[derive(Debug, Clone)]
pub(crate) struct Curve {
    pub(crate) quantities: CurveQuantities,
    /// One for each stage.
    pub(crate) pushes: Vec<Push>,
    /// Whether the last loads grow until the structure fails, or up to a displacement.
    pub(crate) seeks_failure: bool,
}

/// A step's claim to be the peak. The greater wins.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Rank {
    /// Whether the load acts the way in which failure is sought.
    is_sought: bool,
    /// The load in the direction in which it was last pushed. After a collapse under held loads
    /// that is negative: the load then props the structure up.
    pub(crate) height: f64,
}

impl Curve {
    /// The way in which the load on the curve has last been pushed by the end of `stage`, if at all.
    pub(crate) fn sense(&self, stage: usize) -> Option<f64> {
        self.pushes[..=stage].iter().map(|push| push.sense).rfind(|sense| *sense != 0.0)
    }

    pub(crate) fn rank(&self, stage: usize, load: f64) -> Rank {
        let sense = self.sense(stage);
        Rank {
            is_sought: self.seeks_failure && sense == Some(1.0) && load > 0.0,
            height: sense.map_or(load.abs(), |sense| sense * load),
        }
    }
}
