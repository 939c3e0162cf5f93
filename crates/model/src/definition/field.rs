//! Values that vary from point to point, and in time.

use std::fmt::Debug;

use ferrocrete_elements::{IntegrationPoint, Point, Vector};
use ferrocrete_materials::{MaterialError, require};

/// A field at fixed points. Given a time in days, it writes the value at each of them.
pub type Sampled = Box<dyn Fn(f64, &mut [f64]) + Send + Sync>;

/// A temperature or a prestress, as a function of place and time. A number is a uniform one.
pub trait Field: Debug + Send + Sync + 'static {
    /// Prepares to give values at all the points of one part or reinforcement. Those of a bar are
    /// in order along it. Searches belong here: the result is called at every step.
    ///
    /// # Errors
    /// If the field has no value at a point.
    fn sample(&self, points: &[IntegrationPoint]) -> Result<Sampled, MaterialError>;

    /// The field in a few words, for reports.
    fn describe(&self) -> String {
        format!("{self:?}")
    }
}

impl Field for f64 {
    fn sample(&self, _: &[IntegrationPoint]) -> Result<Sampled, MaterialError> {
        let value = require::finite("value", *self)?;
        Ok(Box::new(move |_, values| values.fill(value)))
    }

    fn describe(&self) -> String {
        self.to_string()
    }
}

/// A field that varies along one direction, in straight lines between given values. It is level
/// before the first and after the last.
#[derive(Debug, Clone, PartialEq)]
pub struct Profile {
    direction: Vector,
    values: Vec<(f64, f64)>,
}

impl Profile {
    /// Takes pairs of a coordinate along `direction` and the value there.
    ///
    /// # Errors
    /// Unless the direction has a length, there is a pair, and the coordinates rise.
    pub fn new(direction: Vector, values: &[(f64, f64)]) -> Result<Self, MaterialError> {
        let length = require::positive("length of the direction", direction.norm())?;
        let rises = values.is_sorted_by(|a, b| a.0 < b.0);
        if values.is_empty() || !rises || values.iter().any(|(x, y)| !(x + y).is_finite()) {
            let reason = "give pairs of finite numbers, with rising coordinates".into();
            return Err(MaterialError::Invalid { name: "values", reason });
        }
        Ok(Self { direction: direction / length, values: values.to_vec() })
    }

    fn at(&self, position: &Point) -> f64 {
        let x = position.coords.dot(&self.direction);
        let next = self.values.partition_point(|&(known, _)| known <= x);
        let (x0, y0) = self.values[next.saturating_sub(1)];
        match self.values.get(next) {
            Some(&(x1, y1)) if next > 0 => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
            _ => y0,
        }
    }
}

impl Field for Profile {
    fn sample(&self, points: &[IntegrationPoint]) -> Result<Sampled, MaterialError> {
        let sampled: Vec<f64> = points.iter().map(|point| self.at(&point.position)).collect();
        Ok(Box::new(move |_, values| values.copy_from_slice(&sampled)))
    }

    fn describe(&self) -> String {
        if let [(_, value)] = self.values[..] {
            return value.to_string();
        }
        let values = self.values.iter().map(|(x, value)| format!("{value} at {x}"));
        let direction = crate::error::Shown(&self.direction.into()).to_string();
        format!("{} along {direction}", values.collect::<Vec<_>>().join(", "))
    }
}
