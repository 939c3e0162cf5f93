//! Every stress state from one three-dimensional law.

use nalgebra::{Matrix6, Vector6};

use crate::{Context, ContinuumLaw, MaterialError, Response, Stiffness, StressState};

impl StressState {
    /// The reduction that gives this state.
    pub fn reduction(self) -> Reduction {
        Reduction::new(match self {
            Self::Uniaxial => [false, true, true, true, true, true],
            Self::PlaneStress | Self::ShellLayer => [false, false, true, false, false, false],
            Self::BeamFibre => [false, true, true, false, true, false],
            Self::PlaneStrain | Self::Axisymmetric | Self::Solid | Self::Interface => [false; 6],
        })
    }
}

/// Finds the strains at which chosen stress components take given values.
///
/// With `a` the components of given strain and `z` those of given stress, it solves
/// σ_z(ε_a, ε_z) = target for ε_z by Newton's method, and condenses the stiffness to
/// D_aa − D_az D_zz⁻¹ D_za.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Reduction {
    stress_given: [bool; 6],
    target: Vector6<f64>,
}

impl Reduction {
    const MAX_ITERATIONS: usize = 60;
    const MAX_TRIALS: usize = 30;
    /// Allowed stress error, as a share of the largest stress.
    const TOLERANCE: f64 = 1e-10;

    /// Makes the marked stress components vanish.
    pub fn new(stress_given: [bool; 6]) -> Self {
        Self { stress_given, target: Vector6::zeros() }
    }

    /// Makes the marked stress components equal those of `target` instead of zero.
    pub fn with_target(self, target: Vector6<f64>) -> Self {
        Self { target, ..self }
    }

    /// Updates `law` under the mixed conditions.
    ///
    /// On entry `strain` holds the given strains, and a guess at the others; on return it holds
    /// the solution. Only the rows and columns of given strain in the stiffness have a meaning.
    ///
    /// # Errors
    /// If the law fails, or no strain is found that gives the target stress.
    pub fn update<L: ContinuumLaw>(
        &self,
        law: &L,
        strain: &mut Vector6<f64>,
        old: &L::State,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<6, L::State>, MaterialError> {
        if !self.stress_given.contains(&true) {
            return law.update(strain, old, context, stiffness);
        }
        let at = |strain: &Vector6<f64>, kind| law.update(strain, old, context, Some(kind));
        let mut response = self.solve(strain, &at)?;
        if let Some(kind) = stiffness.filter(|&kind| kind != Stiffness::Tangent) {
            response = at(strain, kind)?;
        }
        response.stiffness = stiffness.and(response.stiffness).map(|matrix| self.condense(matrix));
        Ok(response)
    }

    /// Newton's method, kept on stable branches by a search on the slope of the energy.
    pub(crate) fn solve<State>(
        &self,
        strain: &mut Vector6<f64>,
        at: &impl Fn(&Vector6<f64>, Stiffness) -> Result<Response<6, State>, MaterialError>,
    ) -> Result<Response<6, State>, MaterialError> {
        let mut response = at(strain, Stiffness::Tangent)?;
        // Taken at the start: a runaway strain must not widen its own tolerance.
        let size = strain.amax();
        for _ in 0..Self::MAX_ITERATIONS {
            let residual = self.residual(&response);
            if !response.stress.sum().is_finite() {
                return Err(MaterialError::NotFinite);
            }
            // The second term is the round-off of a stress that has softened to nothing.
            let round_off = response.stiffness.map_or(0.0, |d| 1e-14 * d.amax() * size);
            if residual.amax() <= Self::TOLERANCE * response.stress.amax() + round_off {
                return Ok(response);
            }
            let direction = match self.direction(&response, &residual) {
                Some(direction) => direction,
                None => {
                    match self.direction(&at(strain, Stiffness::PositiveDefinite)?, &residual) {
                        Some(direction) => direction,
                        None => break,
                    }
                }
            };
            let first_slope = direction.dot(&residual);
            let (mut short, mut long, mut length) = (0.0, f64::INFINITY, 1.0);
            let start = *strain;
            for _ in 0..Self::MAX_TRIALS {
                let moved = start + direction * length;
                match at(&moved, Stiffness::Tangent) {
                    Ok(trial) => {
                        (*strain, response) = (moved, trial);
                        let slope = direction.dot(&self.residual(&response));
                        if slope.abs() <= 0.8 * first_slope {
                            break;
                        }
                        *(if slope > 0.0 { &mut short } else { &mut long }) = length;
                    }
                    Err(error) if long - short < 1e-3 => return Err(error),
                    Err(_) => long = length,
                }
                length = if long.is_finite() { (short + long) / 2.0 } else { 2.0 * length };
            }
        }
        Err(MaterialError::NoConvergence("search for the strains of given stress"))
    }

    fn residual<State>(&self, response: &Response<6, State>) -> Vector6<f64> {
        Vector6::from_fn(|i, _| {
            if self.stress_given[i] { self.target[i] - response.stress[i] } else { 0.0 }
        })
    }

    /// The Newton correction, if the matrix gives one that lowers the energy.
    fn direction<State>(
        &self,
        response: &Response<6, State>,
        residual: &Vector6<f64>,
    ) -> Option<Vector6<f64>> {
        let mut matrix = response.stiffness?;
        let mut direction = *residual;
        for pivot in self.unknowns() {
            for row in self.unknowns().filter(|&row| row != pivot) {
                let factor = matrix[(row, pivot)] / matrix[(pivot, pivot)];
                direction[row] -= factor * direction[pivot];
                for column in self.unknowns() {
                    matrix[(row, column)] -= factor * matrix[(pivot, column)];
                }
            }
        }
        for row in self.unknowns() {
            direction[row] /= matrix[(row, row)];
        }
        let slope = direction.dot(residual);
        (slope > 0.0 && slope.is_finite()).then_some(direction)
    }

    fn condense(&self, mut matrix: Matrix6<f64>) -> Matrix6<f64> {
        for pivot in self.unknowns() {
            // A component without stiffness has nothing to pass on to the others.
            if matrix[(pivot, pivot)].abs() > 1e-14 * matrix.amax() {
                matrix -= matrix.column(pivot) * matrix.row(pivot) / matrix[(pivot, pivot)];
            }
        }
        matrix
    }

    fn unknowns(&self) -> impl Iterator<Item = usize> {
        (0..6).filter(|&component| self.stress_given[component])
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::elastic::Elastic;

    #[test]
    fn hookes_law_reduces_to_its_closed_forms() {
        let law = Elastic::new(30_000.0, 0.2).unwrap();
        let reduce = |state: StressState| {
            let mut strain = state.expand(&[1e-3]);
            let kind = Some(Stiffness::Tangent);
            let response = state.reduction().update(&law, &mut strain, &(), &Context::new(), kind);
            (strain, response.unwrap().stiffness.unwrap())
        };
        let (strain, matrix) = reduce(StressState::Uniaxial);
        assert_relative_eq!(strain[1], -0.2e-3, max_relative = 1e-10);
        assert_relative_eq!(matrix[(0, 0)], 30_000.0, max_relative = 1e-10);
        let (strain, matrix) = reduce(StressState::PlaneStress);
        assert_relative_eq!(strain[2], -0.25e-3, max_relative = 1e-10);
        assert_relative_eq!(matrix[(0, 1)], 0.2 * 30_000.0 / 0.96, max_relative = 1e-10);
    }

    /// σyy never passes 1, while another component stays stiff.
    #[test]
    fn a_runaway_strain_is_no_solution() {
        let at = |strain: &Vector6<f64>, _| {
            let mut matrix = Matrix6::identity() * 30_000.0;
            matrix[(1, 1)] = 1e-9;
            let stress = Vector6::ith(1, (1e-9 * strain[1]).min(1.0));
            Ok(Response::new(stress, Some(matrix), ()))
        };
        let reduction = Reduction::new([false, true, false, false, false, false]);
        let reduction = reduction.with_target(Vector6::ith(1, 2.0));
        assert!(reduction.solve(&mut Vector6::ith(0, 1e-3), &at).is_err());
    }
}
