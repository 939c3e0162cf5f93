//! Common shapes by name. The box around each is centred on (0, 0).

use std::f64::consts::TAU;

use ferrocrete_materials::require;

use super::{MOST_CORNERS, Polygon};
use crate::error::{Result, count};

impl Polygon {
    /// A rectangle centred on (0, 0).
    ///
    /// # Errors
    /// Unless both sizes are positive.
    pub fn rectangle(width: f64, height: f64) -> Result<Self> {
        stack(&[[require::positive("width", width)?, require::positive("height", height)?]])
    }

    /// A rectangular box centred on (0, 0), with walls of one thickness.
    ///
    /// # Errors
    /// Unless the sizes are positive and the walls leave a hole.
    pub fn hollow_rectangle(width: f64, height: f64, wall: f64) -> Result<Self> {
        let outline = Self::rectangle(width, height)?;
        require::strictly_between("wall", wall, 0.0, 0.5 * width.min(height))?;
        let hole = Self::rectangle(width - 2.0 * wall, height - 2.0 * wall)?;
        outline.with_hole(hole.outline().to_vec())
    }

    /// A regular polygon with its corners on a circle round (0, 0), the first on +x.
    ///
    /// It has less area than the circle: 0.16 % less with 64 sides.
    ///
    /// # Errors
    /// Unless the diameter is positive and there are 3 to 4096 sides.
    pub fn circle(diameter: f64, sides: usize) -> Result<Self> {
        let radius = 0.5 * require::positive("diameter", diameter)?;
        Self::new((0..count("sides", sides, 3, MOST_CORNERS)?).map(|corner| {
            let (sin, cos) = (TAU * corner as f64 / sides as f64).sin_cos();
            [radius * cos, radius * sin]
        }))
    }

    /// A tube between two [circles](Self::circle).
    ///
    /// # Errors
    /// As for a circle, and unless the wall is positive and leaves a hole.
    pub fn hollow_circle(diameter: f64, wall: f64, sides: usize) -> Result<Self> {
        let outline = Self::circle(diameter, sides)?;
        require::strictly_between("wall", wall, 0.0, 0.5 * diameter)?;
        outline.with_hole(Self::circle(diameter - 2.0 * wall, sides)?.outline().to_vec())
    }

    /// A T of overall `height`, with mid-height at y = 0. The flange is `[width, thickness]`.
    ///
    /// # Errors
    /// Unless the sizes are positive and the flange is thinner than the height.
    pub fn tee(height: f64, web_width: f64, flange: [f64; 2]) -> Result<Self> {
        stack(&[web(height, web_width, &[flange])?, flange])
    }

    /// An I of overall `height`, with mid-height at y = 0. Each flange is `[width, thickness]`.
    ///
    /// # Errors
    /// Unless the sizes are positive and the flanges leave room for a web.
    pub fn i_shape(height: f64, web_width: f64, top: [f64; 2], bottom: [f64; 2]) -> Result<Self> {
        stack(&[bottom, web(height, web_width, &[top, bottom])?, top])
    }

    /// An L with legs of one thickness along the left and the bottom of a box centred on (0, 0).
    ///
    /// # Errors
    /// Unless the sizes are positive and the thickness is less than the other two.
    pub fn l_shape(width: f64, height: f64, thickness: f64) -> Result<Self> {
        let x = 0.5 * require::positive("width", width)?;
        let y = 0.5 * require::positive("height", height)?;
        let t = require::strictly_between("thickness", thickness, 0.0, width.min(height))?;
        Self::new([[-x, -y], [x, -y], [x, t - y], [t - x, t - y], [t - x, y], [-x, y]])
    }
}

/// The width and height of the web that these flanges leave.
fn web(height: f64, width: f64, flanges: &[[f64; 2]]) -> Result<[f64; 2]> {
    let mut taken = 0.0;
    for &[width, thickness] in flanges {
        require::positive("flange width", width)?;
        taken += require::positive("flange thickness", thickness)?;
    }
    require::that("height", height, height > taken, format_args!("above the flanges' {taken}"))?;
    Ok([require::positive("web_width", width)?, height - taken])
}

/// Rectangles of `[width, height]`, piled from the bottom and symmetric about x = 0.
fn stack(layers: &[[f64; 2]]) -> Result<Polygon> {
    let mut y = -0.5 * layers.iter().map(|layer| layer[1]).sum::<f64>();
    let mut right = Vec::new();
    for &[width, height] in layers {
        right.extend([[0.5 * width, y], [0.5 * width, y + height]]);
        y += height;
    }
    Polygon::new(right.iter().copied().chain(right.iter().rev().map(|&[x, y]| [-x, y])))
}
