//! Integration through the thickness.

use ferrocrete_materials::{MaterialError, require};

use crate::{ElementError, LineRule};

/// The points at which a shell samples its material through the thickness.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layers {
    /// An odd number, from 3 to 101, of evenly spaced points that include both faces.
    Simpson(usize),
    /// From 3 to 10 Gauss points.
    Gauss(usize),
    /// From 3 to 5 Gauss-Lobatto points, which include both faces.
    Lobatto(usize),
}

impl Default for Layers {
    fn default() -> Self {
        Self::Simpson(11)
    }
}

/// One point of the rule.
#[derive(Debug, Clone, Copy)]
pub(super) struct Layer {
    /// The height above the mid-surface.
    pub height: f64,
    pub thickness: f64,
    /// Its transverse shear strain for a unit one of the section.
    pub shear: f64,
}

impl Layers {
    /// The layers from the bottom to the top.
    ///
    /// The shear strain follows a parabola f. Its mean and its mean square are both 5/6 under the
    /// rule, so that the stresses add up to the shear force and the stiffness is 5/6 G t. With an
    /// exact rule that is Reissner's f = 5/4 (1 − ζ²).
    pub(super) fn across(self, thickness: f64) -> Result<Vec<Layer>, ElementError> {
        let points = self.points()?;
        let mean = |of: &dyn Fn(f64) -> f64| -> f64 {
            points.iter().map(|&(zeta, weight)| of(zeta) * weight / 2.0).sum()
        };
        let square = mean(&|zeta| zeta * zeta);
        let variance = mean(&|zeta| (zeta * zeta - square).powi(2));
        let layer = |&(zeta, weight): &(f64, f64)| Layer {
            height: zeta * thickness / 2.0,
            thickness: weight * thickness / 2.0,
            shear: 5.0 / 6.0 + (5.0 / 36.0 / variance).sqrt() * (square - zeta * zeta),
        };
        Ok(points.iter().map(layer).collect())
    }

    /// Each point's place from −1 to 1, and its weight.
    fn points(self) -> Result<Vec<(f64, f64)>, ElementError> {
        let (rule, count, most) = match self {
            Self::Simpson(count) => (None, count, 101.0),
            Self::Gauss(count) => (Some(LineRule::Gauss), count, 10.0),
            Self::Lobatto(count) => (Some(LineRule::Lobatto), count, 5.0),
        };
        require::between("layers", count as f64, 3.0, most)?;
        if let Some(rule) = rule {
            return Ok(rule.points(count)?.iter().map(|p| (p.natural[0], p.weight)).collect());
        }
        if count.is_multiple_of(2) {
            let reason = format!("Simpson's rule needs an odd number, not {count}");
            return Err(MaterialError::Invalid { name: "layers", reason }.into());
        }
        let spacing = 2.0 / (count - 1) as f64;
        let factor = |k| if k == 0 || k == count - 1 { 1.0 } else { [2.0, 4.0][k % 2] };
        Ok((0..count).map(|k| (k as f64 * spacing - 1.0, factor(k) * spacing / 3.0)).collect())
    }
}
