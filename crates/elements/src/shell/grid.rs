//! The element of a layer of bars in one cell of a shell.

use super::{Fibre, FibreElement, hosts::Host};
use crate::mapping::coordinates;
use crate::{ElementError, Vector};

impl Host {
    /// Bars at a height above the mid-surface, and at an angle in degrees from the local x axis.
    pub fn grid(
        &self,
        height: f64,
        angle: f64,
        area_per_width: f64,
    ) -> Result<FibreElement, ElementError> {
        if height.abs() > self.thickness / 2.0 {
            return Err(ElementError::Reinforcement(format!(
                "a grid at the height {height} lies outside the shell at {}, which is {} thick",
                coordinates(&self.surface.centre().position),
                self.thickness
            )));
        }
        let (sin, cos) = angle.to_radians().sin_cos();
        let stations = self.surface.stations(&self.axis);
        let fibres = stations.iter().map(|station| {
            // A point stands for a square patch.
            let side = station.area.sqrt();
            let axis = station.axes * Vector::new(cos, sin, 0.0) * side;
            Fibre { natural: station.natural, height, axis, area: area_per_width * side }
        });
        let area: f64 = stations.iter().map(|station| station.area).sum();
        Ok(FibreElement::new(self, fibres.collect(), area.sqrt()))
    }
}
