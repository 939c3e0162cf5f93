//! The load-rotation curve of an axisymmetric slab (Muttoni 2008).

use std::f64::consts::TAU;

use super::require_plain_inner;
use crate::error::{Result, require};
use crate::punching::{Column, Slab};

/// How the slab bends.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Bending {
    /// Uncracked, cracking, cracked with tension stiffening, and yielding.
    Quadrilinear {
        /// The slab's thickness h, in mm.
        thickness: f64,
    },
    /// Cracked from the start, and yielding. It underestimates thick, lightly reinforced slabs.
    Bilinear,
    /// ψ = 1.5 (rs/d)(fy/Es)(V/V_flex)^1.5.
    Simplified,
    /// Points of [curvature in 1/mm, moment in N·mm/mm] after the origin, with rising curvatures
    /// and moments that do not fall. The last moment holds beyond them.
    MomentCurvature(Vec<[f64; 2]>),
}

/// A circular slab, loaded along a ring and carried by a central column.
///
/// Outside r0 = rc + d it deforms as a cone, with the tangential curvature ψ/r. The moments on a
/// sector then balance the force
///
/// ```text
/// V(ψ) = 2π/(rq − rc) [m(ψ/r0) r0 + ∫ m(ψ/r) dr from r0 to rs]
/// ```
///
/// where rc is the radius of a column of equal circumference, rq that of the load and rs that of
/// the slab.
#[derive(Debug, Clone, PartialEq)]
pub struct AxisymmetricSlab {
    radius: f64,
    load_radius: f64,
    bending: Bending,
    mesh_efficiency: f64,
    concrete_modulus: Option<f64>,
    tensile_strength: Option<f64>,
}

impl AxisymmetricSlab {
    /// A slab of `radius` rs, loaded at `load_radius` rq, both in mm.
    pub fn new(radius: f64, load_radius: f64, bending: Bending) -> Result<Self> {
        Ok(Self {
            radius: require::positive("radius", radius)?,
            load_radius: require::positive("load_radius", load_radius)?,
            bending,
            mesh_efficiency: 0.6,
            concrete_modulus: None,
            tensile_strength: None,
        })
    }

    /// Sets the stiffness of the bars relative to rings and radials. The default, 0.6, is for an
    /// orthogonal mesh.
    pub fn with_mesh_efficiency(self, efficiency: f64) -> Result<Self> {
        Ok(Self {
            mesh_efficiency: require::between("mesh_efficiency", efficiency, 0.1, 1.0)?,
            ..self
        })
    }

    /// Sets Ec, in MPa. The default is 10000 fc^(1/3).
    pub fn with_concrete_modulus(self, modulus: f64) -> Result<Self> {
        Ok(Self { concrete_modulus: Some(require::modulus("concrete_modulus", modulus)?), ..self })
    }

    /// Sets fct, in MPa. The default is 0.3 fc^(2/3).
    pub fn with_tensile_strength(self, strength: f64) -> Result<Self> {
        let strength = require::between("tensile_strength", strength, 0.0, 20.0)?;
        Ok(Self { tensile_strength: Some(strength), ..self })
    }

    /// The support force V in N at a `rotation` ψ in radians.
    pub fn force(&self, column: &Column, slab: &Slab, rotation: f64) -> Result<f64> {
        Ok(self.curve(column, slab)?.force(require::non_negative("rotation", rotation)?))
    }

    /// V_flex = 2π m_R rs/(rq − rc), the force of the yield-line mechanism, in N.
    pub fn flexural_capacity(&self, column: &Column, slab: &Slab) -> Result<f64> {
        Ok(self.curve(column, slab)?.flexural_capacity())
    }

    pub(super) fn curve(&self, column: &Column, slab: &Slab) -> Result<Curve> {
        require_plain_inner(column)?;
        let (rc, rq, rs) = (column.equivalent_radius(), self.load_radius, self.radius);
        let r0 = rc + slab.effective_depth;
        require::that("load_radius", rq, rq > rc, format_args!("above the column's, {rc:.1}"))?;
        require::that("radius", rs, rs > r0, format_args!("above the column's plus d, {r0:.1}"))?;
        let yield_strain = slab.yield_strength / slab.steel_modulus;
        Ok(Curve {
            law: self.moment_curvature(slab)?,
            inner_radius: r0,
            radius: rs,
            lever: rq - rc,
            simplified_yield_rotation: (self.bending == Bending::Simplified)
                .then(|| 1.5 * rs / slab.effective_depth * yield_strain),
        })
    }

    /// The corners of m(χ), from the origin on.
    fn moment_curvature(&self, slab: &Slab) -> Result<Vec<[f64; 2]>> {
        if let Bending::MomentCurvature(points) = &self.bending {
            for &value in points.as_flattened() {
                require::positive("moment-curvature point", value)?;
            }
            let rises =
                !points.is_empty() && points.is_sorted_by(|a, b| a[0] < b[0] && a[1] <= b[1]);
            require::valid("bending", rises, "it needs points of rising curvature and moment")?;
            return Ok([&[[0.0; 2]], &points[..]].concat());
        }
        let (d, fc, rho) = (slab.effective_depth, slab.concrete_strength, slab.mean_steel_ratio());
        let ec = self.concrete_modulus.unwrap_or(10_000.0 * fc.cbrt());
        let steel = rho * self.mesh_efficiency * slab.steel_modulus;
        let depth_ratio = steel / ec * ((1.0 + 2.0 * ec / steel).sqrt() - 1.0);
        let cracked = steel * d.powi(3) * (1.0 - depth_ratio) * (1.0 - depth_ratio / 3.0);
        let resistance = slab.moment_resistance(rho, fc, slab.yield_strength)?;
        let Bending::Quadrilinear { thickness: h } = self.bending else {
            return Ok(vec![[0.0; 2], [resistance / cracked, resistance]]);
        };

        require::that("thickness", h, h >= d && h < 10.0 * d, "from 1 to 10 effective depths")?;
        let fct = self.tensile_strength.unwrap_or(0.3 * fc.powf(2.0 / 3.0));
        let (uncracked, cracking) = (ec * h.powi(3) / 12.0, fct * h * h / 6.0);
        let stiffening = fct / (steel * 6.0 * h);
        let moment = |chi: f64| {
            (cracked * (chi + stiffening)).max(cracking).min(uncracked * chi).min(resistance)
        };
        // With little steel the four branches come out of order, so try every meeting of two.
        let mut corners = vec![
            cracking / uncracked,
            cracking / cracked - stiffening,
            resistance / cracked - stiffening,
            resistance / uncracked,
            cracked * stiffening / (uncracked - cracked),
        ];
        corners.retain(|&chi| chi > 0.0 && chi.is_finite());
        corners.push(0.0);
        corners.sort_by(f64::total_cmp);
        corners.dedup();
        Ok(corners.into_iter().map(|chi| [chi, moment(chi)]).collect())
    }
}

/// V(ψ) for a piecewise linear moment-curvature law.
pub(super) struct Curve {
    law: Vec<[f64; 2]>,
    inner_radius: f64,
    radius: f64,
    lever: f64,
    simplified_yield_rotation: Option<f64>,
}

impl Curve {
    pub fn flexural_capacity(&self) -> f64 {
        TAU * self.law[self.law.len() - 1][1] * self.radius / self.lever
    }

    pub fn force(&self, psi: f64) -> f64 {
        if let Some(yield_rotation) = self.simplified_yield_rotation {
            return self.flexural_capacity() * (psi / yield_rotation).powf(2.0 / 3.0).min(1.0);
        }
        if psi == 0.0 {
            return 0.0;
        }
        // Each branch adds slope × (χ − χa), between its ends χa and χb, to the moment. That is its
        // whole rise inside the radius ψ/χb and nothing outside ψ/χa, so the integral is exact.
        let (r0, rs) = (self.inner_radius, self.radius);
        let branches = self.law.windows(2).map(|ends| {
            let ([chi_a, m_a], [chi_b, m_b]) = (ends[0], ends[1]);
            let slope = (m_b - m_a) / (chi_b - chi_a);
            let (inner, outer) = ((psi / chi_b).clamp(r0, rs), (psi / chi_a).clamp(r0, rs));
            slope * ((psi / r0).clamp(chi_a, chi_b) - chi_a) * r0
                + (m_b - m_a) * (inner - r0)
                + slope * (psi * (outer / inner).ln() - chi_a * (outer - inner))
        });
        TAU / self.lever * branches.sum::<f64>()
    }
}
