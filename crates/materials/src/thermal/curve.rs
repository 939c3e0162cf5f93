//! A table of values, with straight lines between them.

use std::fmt;

use crate::MaterialError;

/// A property against temperature, or a temperature against time. It is level before its first
/// point and after its last. A number converts to a constant.
#[derive(Debug, Clone, PartialEq)]
pub struct Curve {
    points: Vec<(f64, f64)>,
    /// The integral from the first point to each.
    integrals: Vec<f64>,
}

impl Curve {
    /// Takes pairs of an argument and the value there.
    ///
    /// # Errors
    /// Unless there is a pair, all numbers are finite, and the arguments rise.
    pub fn new(points: &[(f64, f64)]) -> Result<Self, MaterialError> {
        let rises = points.is_sorted_by(|a, b| a.0 < b.0);
        if points.is_empty() || !rises || points.iter().any(|(x, y)| !(x + y).is_finite()) {
            let reason = "give pairs of finite numbers, of which the first ones rise".into();
            return Err(MaterialError::Invalid { name: "table", reason });
        }
        Ok(Self::through(points.iter().copied()))
    }

    pub(super) fn through(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let (points, mut integrals) = (Vec::from_iter(points), vec![0.0]);
        for (index, ends) in points.windows(2).enumerate() {
            integrals
                .push(integrals[index] + (ends[1].0 - ends[0].0) * (ends[0].1 + ends[1].1) / 2.0);
        }
        Self { points, integrals }
    }

    /// A function of temperature, at every 5 °C from −100 to 1200.
    pub(super) fn sampled(value: impl Fn(f64) -> f64) -> Self {
        Self::through((-20..=240).map(|step| f64::from(5 * step)).map(|at| (at, value(at))))
    }

    /// The last point up to `x`, or the first one.
    fn before(&self, x: f64) -> usize {
        self.points.partition_point(|point| point.0 <= x).saturating_sub(1)
    }

    /// The value at `x`.
    pub fn at(&self, x: f64) -> f64 {
        let index = self.before(x);
        let (x0, y0) = self.points[index];
        match self.points.get(index + 1) {
            Some(&(x1, y1)) if x > x0 => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
            _ => y0,
        }
    }

    /// The integral from the first point to `x`.
    pub(super) fn integral(&self, x: f64) -> f64 {
        let index = self.before(x);
        let (x0, y0) = self.points[index];
        self.integrals[index] + (x - x0) * (y0 + self.at(x)) / 2.0
    }

    /// The least and the largest value.
    pub fn range(&self) -> [f64; 2] {
        let values = || self.points.iter().map(|point| point.1);
        [values().fold(f64::INFINITY, f64::min), values().fold(f64::NEG_INFINITY, f64::max)]
    }

    /// The curve, if `check` passes all its values.
    pub(super) fn checked(
        self,
        check: impl Fn(f64) -> Result<f64, MaterialError>,
    ) -> Result<Self, MaterialError> {
        self.points.iter().try_for_each(|point| check(point.1).map(drop)).map(|()| self)
    }
}

impl From<f64> for Curve {
    fn from(value: f64) -> Self {
        Self::through([(0.0, value)])
    }
}

/// At most about 15 of its points.
impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [(_, value)] = self.points[..] {
            return write!(f, "{value}");
        }
        let shown = self.points.iter().step_by(self.points.len() / 14 + 1);
        let pairs: Vec<_> = shown.map(|&(x, y)| format!("{} at {x}", y as f32)).collect();
        f.write_str(&pairs.join(", "))
    }
}
