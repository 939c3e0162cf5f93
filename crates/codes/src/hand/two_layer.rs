//! Design of a shell as two membranes, as Reyes (2015) applies it (EN 1992-1-1:2004, annex F).
//!
//! The method satisfies equilibrium but not compatibility, and leaves out transverse shear.

use crate::NationalAnnex;
use crate::error::{Result, require};

/// A point of a shell with an orthogonal mesh at each face.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Shell {
    /// t in mm.
    pub thickness: f64,
    /// c, from each face to the centre of its bars, in mm.
    pub cover: f64,
    /// [nx, ny, nxy] in N/mm, positive in tension.
    pub forces: [f64; 3],
    /// [mx, my, mxy] in N·mm/mm, positive where they stretch the bottom.
    pub moments: [f64; 3],
    /// A chosen ratio r = Asx/Asy, or `None` for the least steel.
    pub steel_ratio: Option<f64>,
    /// fck in MPa.
    pub concrete_strength: f64,
    /// fyk in MPa.
    pub yield_strength: f64,
}

/// One of the two membranes.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Layer {
    /// 2c once cracked, and otherwise t/2, in mm.
    pub thickness: f64,
    /// [nx, ny, nxy] in N/mm.
    pub forces: [f64; 3],
    /// The tension in the bars along x and y, in N/mm.
    pub steel_forces: [f64; 2],
    /// The areas of those bars, in mm²/mm.
    pub steel_areas: [f64; 2],
    /// The greatest compressive stress in the concrete, as a magnitude in MPa.
    pub concrete_stress: f64,
    /// That stress over ν fcd where the layer needs steel, and otherwise over fcd. Above 1 the shell
    /// is too thin.
    pub utilisation: f64,
}

/// The result of [`design`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Design {
    /// z, between the layers' centres, in mm.
    pub lever_arm: f64,
    /// The bottom layer.
    pub bottom: Layer,
    /// The top layer.
    pub top: Layer,
    /// Whether the layers are together thicker than the shell, and so count concrete twice.
    pub layers_overlap: bool,
}

/// Splits the forces between two layers, and reinforces each.
///
/// ```text
/// z = t − (t1 + t2)/2,   k1 = (t − t2)/(2z),   n1 = k1 n + m/z,   n2 = n − n1
/// Fx = nx + |nxy| u,   Fy = ny + |nxy|/u,   concrete force |nxy| (u + 1/u)
/// ```
///
/// Both layers start at t/2. One with a tensile principal force cracks and becomes 2c thick, and
/// the split is repeated. The slope u of the struts gives Fx = r Fy, or else the least Fx + Fy.
/// Without shear there are no struts to turn, and r has no effect.
pub fn design(shell: &Shell, annex: &NationalAnnex) -> Result<Design> {
    annex.validate()?;
    let t = require::positive("thickness", shell.thickness)?;
    let cover = require::positive("cover", shell.cover)?;
    require::that("cover", cover, 2.0 * cover < t, "below half the thickness")?;
    for i in 0..3 {
        require::finite("forces", shell.forces[i])?;
        require::finite("moments", shell.moments[i])?;
    }
    shell.steel_ratio.map(|ratio| require::positive("steel_ratio", ratio)).transpose()?;
    let fck = require::concrete_strength(shell.concrete_strength)?;
    let fyd = annex.factors.design_steel(require::yield_strength(shell.yield_strength)?);

    // A layer stays cracked, so this ends within three passes.
    let mut cracked = [false; 2];
    let (lever_arm, thicknesses, forces) = loop {
        let [t1, t2] = cracked.map(|cracked| if cracked { 2.0 * cover } else { 0.5 * t });
        let z = t - 0.5 * (t1 + t2);
        let bottom = [0, 1, 2].map(|i| (0.5 * (t - t2) * shell.forces[i] + shell.moments[i]) / z);
        let forces = [bottom, [0, 1, 2].map(|i| shell.forces[i] - bottom[i])];
        let now = [0, 1].map(|i| cracked[i] || principal_forces(forces[i])[0] > 0.0);
        if now == cracked {
            break (z, [t1, t2], forces);
        }
        cracked = now;
    };
    let [bottom, top] = [0, 1].map(|i| {
        let [major, minor] = principal_forces(forces[i]);
        let ((steel_forces, compression), strength) = if major > 0.0 {
            (cracked_membrane(forces[i], shell.steel_ratio), annex.cracked_strength(fck))
        } else {
            (([0.0; 2], -minor), annex.factors.design_concrete(fck))
        };
        Layer {
            thickness: thicknesses[i],
            forces: forces[i],
            steel_forces,
            steel_areas: steel_forces.map(|force| force / fyd),
            concrete_stress: compression / thicknesses[i],
            utilisation: compression / (thicknesses[i] * strength),
        }
    });
    Ok(Design { lever_arm, bottom, top, layers_overlap: thicknesses[0] + thicknesses[1] > t })
}

fn principal_forces([nx, ny, nxy]: [f64; 3]) -> [f64; 2] {
    let (centre, radius) = (0.5 * (nx + ny), (0.5 * (nx - ny)).hypot(nxy));
    [centre + radius, centre - radius]
}

/// The forces in the bars, and the compression in the concrete.
fn cracked_membrane([nx, ny, nxy]: [f64; 3], steel_ratio: Option<f64>) -> ([f64; 2], f64) {
    let shear = nxy.abs();
    if shear <= 1e-12 * nx.abs().max(ny.abs()) {
        return ([nx.max(0.0), ny.max(0.0)], (-nx.min(ny)).max(0.0));
    }
    let u = match steel_ratio {
        Some(r) => {
            // The positive root of u² + 2 p u − r = 0, in the form that does not cancel.
            let p = 0.5 * (nx - r * ny) / shear;
            let root = (p * p + r).sqrt();
            if p > 0.0 { r / (root + p) } else { root - p }
        }
        None if nx < -shear => -nx / shear,
        None if ny < -shear => -shear / ny,
        None => 1.0,
    };
    ([(nx + shear * u).max(0.0), (ny + shear / u).max(0.0)], shear * (u + 1.0 / u))
}
