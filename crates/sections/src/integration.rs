//! From a strain plane to its resultants, by integration round the boundary.
//!
//! In axes u along the neutral axis and v across it, the stress depends on v alone. Green's theorem
//! then gives ∫ σ uⁱ vʲ dA = ∮ σ uⁱ⁺¹ vʲ / (i + 1) dv. Each edge is cut where its strain passes a
//! breakpoint of the curve, and each piece is integrated in closed form. Holes subtract by running
//! clockwise, and neither uniform strain nor an edge along the neutral axis is a special case.

use nalgebra::{Matrix3, Vector3};

use crate::error::Result;
use crate::material::Branch;
use crate::{Forces, Point, Region, Section, StrainPlane};

/// The resultants (N, Mx, My) and their derivatives, about the origin of a plane.
type Integrals = (Vector3<f64>, Matrix3<f64>);

impl Section {
    /// The resultants of the stresses at a strain plane. The strain limits are not checked.
    ///
    /// # Errors
    /// If the plane is not finite.
    pub fn forces(&self, plane: &StrainPlane) -> Result<Forces> {
        Ok(self.resultants(&plane.checked()?.about(self.centre)).checked()?)
    }

    /// The tangent stiffness ∂(N, Mx, My) / ∂(ε₀, κx, κy), with ε₀ at the reference point.
    ///
    /// # Errors
    /// If the plane is not finite.
    pub fn stiffness(&self, plane: &StrainPlane) -> Result<Matrix3<f64>> {
        Ok(self.integrate::<true>(&plane.checked()?.about(self.reference)).1)
    }

    /// The resultants about the reference point.
    pub(crate) fn resultants(&self, plane: &StrainPlane) -> Forces {
        Forces::from_vector(self.integrate::<false>(plane).0).moved(plane.origin, self.reference)
    }

    pub(crate) fn integrate<const TANGENT: bool>(&self, plane: &StrainPlane) -> Integrals {
        let (mut forces, mut stiffness) = Integrals::default();
        for region in self.regions() {
            let integrals = integrate_region::<TANGENT>(region, plane);
            forces += integrals.0;
            if TANGENT {
                stiffness += integrals.1;
            }
        }
        for bar in self.bars() {
            let (mut stress, mut tangent) = bar.material.curve.response(bar.strain(plane));
            if let Some(host) = self.displaced(bar) {
                let lost = host.material.curve.response(host.strains(plane).at(bar.position));
                (stress, tangent) = (stress - lost.0, tangent - lost.1);
            }
            let lever = lever(bar.position, plane.origin);
            forces += lever * (bar.area * stress);
            if TANGENT {
                stiffness += lever * lever.transpose() * (bar.area * tangent);
            }
        }
        (forces, stiffness)
    }
}

/// The vector a = (1, y, −x), for which ε = a · (ε₀, κx, κy).
#[inline]
pub(crate) fn lever(point: Point, origin: Point) -> Vector3<f64> {
    Vector3::new(1.0, point[1] - origin[1], origin[0] - point[0])
}

fn integrate_region<const TANGENT: bool>(region: &Region, plane: &StrainPlane) -> Integrals {
    let plane = region.strains(plane);
    let (axis, curvature, curve) = (plane.axis(), plane.curvature(), &*region.material.curve);
    let node = |point| {
        let [u, v] = axis.local(point, plane.origin);
        Node { u, v, strain: plane.strain - curvature * v }
    };
    let mut sums = Integrals::default();
    for ring in region.polygon.rings() {
        let mut start = node(ring[ring.len() - 1]);
        let mut branch = curve.index(start.strain);
        for &corner in ring {
            let end = node(corner);
            let (last_branch, mut from) = (curve.index(end.strain), start);
            while branch != last_branch {
                let next = if branch < last_branch { branch + 1 } else { branch - 1 };
                let cut = start.towards(end, curve.breakpoints[branch.min(next)]);
                add_piece::<TANGENT>(&mut sums, &curve.branches[branch], from, cut);
                (from, branch) = (cut, next);
            }
            add_piece::<TANGENT>(&mut sums, &curve.branches[branch], from, end);
            start = end;
        }
    }
    // From (1, v, −u) back to (1, y, −x).
    let turn = Matrix3::new(1.0, 0.0, 0.0, 0.0, axis.cos, -axis.sin, 0.0, axis.sin, axis.cos);
    (turn * sums.0, if TANGENT { turn * sums.1 * turn.transpose() } else { sums.1 })
}

/// A point of the boundary.
#[derive(Clone, Copy)]
struct Node {
    u: f64,
    v: f64,
    strain: f64,
}

impl Node {
    /// The point on the way to `end` that has this strain.
    #[inline]
    fn towards(self, end: Self, strain: f64) -> Self {
        let share = (strain - self.strain) / (end.strain - self.strain);
        Self { u: self.u + share * (end.u - self.u), v: self.v + share * (end.v - self.v), strain }
    }
}

/// Adds the integrals along a straight piece that lies on one branch.
#[inline]
fn add_piece<const TANGENT: bool>(sums: &mut Integrals, branch: &Branch, from: Node, to: Node) {
    let (du, dv) = (to.u - from.u, to.v - from.v);
    if dv == 0.0 || matches!(branch, Branch::Slack) {
        return;
    }
    // From the moments ∫ sᵏ f ds, those of u f and of v f, as u and v are linear in s.
    let times = |m: [f64; 4], start: f64, rise: f64| {
        [start * m[0] + rise * m[1], start * m[1] + rise * m[2], start * m[2] + rise * m[3], 0.0]
    };
    let (u, v) = (|m| times(m, from.u, du), |m| times(m, from.v, dv));
    let [stress, tangent] = branch.moments::<TANGENT>(from.strain, to.strain).map(u);
    sums.0 += dv * Vector3::new(stress[0], v(stress)[0], -0.5 * u(stress)[0]);
    if TANGENT {
        let (by_u, by_v) = (u(tangent), v(tangent));
        let (nv, nu, uv) = (by_v[0], -0.5 * by_u[0], -0.5 * v(by_u)[0]);
        let (vv, uu) = (v(by_v)[0], u(by_u)[0] / 3.0);
        sums.1 += dv * Matrix3::new(tangent[0], nv, nu, nv, vv, uv, nu, uv, uu);
    }
}
