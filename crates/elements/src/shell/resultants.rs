//! Turning and adding the section forces of shells.

use nalgebra::{Matrix2, Matrix3, Vector2};
use rstar::{RTree, primitives::GeomWithData};

use crate::{SectionForces, SectionResult};

/// The forces of a shell's section along other `axes`, whose z is close to its normal, in the order
/// of [`SectionForces::Shell`]. It is `None` for a beam.
pub fn shell_forces_along(section: &SectionResult, axes: &Matrix3<f64>) -> Option<[f64; 8]> {
    let SectionForces::Shell(f) = section.forces else { return None };
    let x = section.axes.tr_mul(&axes.column(0)).xy().try_normalize(0.0).unwrap_or(Vector2::x());
    let side = section.axes.column(2).dot(&axes.column(2)).signum();
    let turn = Matrix2::new(x.x, x.y, -side * x.y, side * x.x);
    let [n, m] =
        [0, 3].map(|k| turn * Matrix2::new(f[k], f[k + 2], f[k + 2], f[k + 1]) * turn.transpose());
    let (m, v) = (m * side, turn * Vector2::new(f[6], f[7]) * side);
    Some([n.m11, n.m22, n.m12, m.m11, m.m22, m.m12, v.x, v.y])
}

/// Adds the share of bars and grids to the section forces of the shells among `parts`.
///
/// Each share goes to the nearest section. That is exact for a grid, and keeps the integral of the
/// forces of a single bar.
pub fn add_reinforcement_forces(parts: &mut [Vec<SectionResult>], shares: &[SectionResult]) {
    if shares.is_empty() {
        return;
    }
    let mut shells: Vec<&mut SectionResult> = parts.iter_mut().flatten().collect();
    shells.retain(|section| matches!(section.forces, SectionForces::Shell(_)));
    let places = shells.iter().enumerate();
    let places =
        places.map(|(index, at)| GeomWithData::<[f64; 3], _>::new(at.position.into(), index));
    let tree = RTree::bulk_load(places.collect());
    for share in shares {
        let Some(nearest) = tree.nearest_neighbor(share.position.into()) else { return };
        let section = &mut *shells[nearest.data];
        if let (Some(added), SectionForces::Shell(sums)) =
            (shell_forces_along(share, &section.axes), &mut section.forces)
        {
            for (sum, force) in sums.iter_mut().zip(added) {
                *sum += force * share.weight / section.weight;
            }
        }
    }
}
