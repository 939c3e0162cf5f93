//! Nonlinear least squares by the method of Levenberg and Marquardt.

use ferrocrete_materials::nalgebra::{DMatrix, DVector};

/// The residuals at some parameters, or `None` where they are not defined.
pub(super) type Residuals<'a> = dyn Fn(&DVector<f64>) -> Option<DVector<f64>> + 'a;

/// The parameters of a least sum of squares near `start`. They must be scaled so that a change of 1
/// is a large one: no step is longer, which keeps a poor start from leaping to a far plateau.
pub(super) fn minimise(residuals: &Residuals, start: DVector<f64>) -> Option<DVector<f64>> {
    const MAX_ITERATIONS: usize = 80;
    /// Wide enough to step over the ripples that a cusp in the curve leaves in the residuals.
    const DIFFERENCE: f64 = 3e-3;
    let size = start.len();
    let (mut here, mut best, mut damping) = (residuals(&start)?, start, 1e-2);
    for _ in 0..MAX_ITERATIONS {
        let mut jacobian = DMatrix::zeros(here.len(), size);
        for column in 0..size {
            let mut moved = best.clone();
            moved[column] += DIFFERENCE;
            if let Some(there) = residuals(&moved) {
                jacobian.set_column(column, &((there - &here) / DIFFERENCE));
            }
        }
        let (normal, gradient) = (jacobian.tr_mul(&jacobian), jacobian.tr_mul(&here));
        let descent = (0..12).find_map(|_| {
            let damped = &normal + DMatrix::identity(size, size) * damping * normal.amax();
            damping *= 5.0;
            let step = damped.cholesky()?.solve(&gradient);
            let next = &best - &step / step.amax().max(1.0);
            Some((residuals(&next).filter(|there| there.norm() < here.norm())?, next))
        });
        let Some((there, next)) = descent else { break };
        let has_settled =
            (&next - &best).amax() < 1e-5 || there.norm() > (1.0 - 1e-5) * here.norm();
        (here, best, damping) = (there, next, damping / 25.0);
        if has_settled {
            break;
        }
    }
    Some(best)
}
