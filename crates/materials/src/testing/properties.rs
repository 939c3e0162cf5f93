//! Each property, checked along one path.

use nalgebra::{Matrix6, Rotation3, Vector3, Vector6};

use crate::{Context, ContinuumLaw, Law, Response, Stiffness, StressState, view::View, voigt};

type Finding = Box<dyn std::error::Error>;
pub(super) type Outcome = Result<(), Finding>;

fn ensure(holds: bool, finding: impl FnOnce() -> String) -> Outcome {
    if holds { Ok(()) } else { Err(finding().into()) }
}

pub(super) struct Checker<'a, L: Law> {
    pub(super) view: &'a View<'a, L>,
    pub(super) context: &'a Context<'a>,
}

impl<L: Law> Checker<'_, L> {
    fn accept(
        &self,
        strain: &Vector6<f64>,
        old: &L::State,
    ) -> Result<Response<6, L::State>, Finding> {
        Ok(self.view.settle(old, |old| self.view.update(strain, old, self.context, None))?)
    }

    fn matrix(
        &self,
        strain: &Vector6<f64>,
        old: &L::State,
        kind: Stiffness,
    ) -> Result<Matrix6<f64>, Finding> {
        let response = self.view.update(strain, old, self.context, Some(kind))?;
        response.stiffness.ok_or_else(|| format!("no {kind:?} stiffness was returned").into())
    }

    /// Calls `check` with each strain of the path, and the history before it.
    fn along(
        &self,
        path: &[Vector6<f64>],
        check: impl Fn(&Vector6<f64>, &L::State) -> Outcome,
    ) -> Outcome {
        let mut state = self.view.law.initial_state();
        for strain in path {
            check(strain, &state)?;
            state = self.accept(strain, &state)?.state;
        }
        Ok(())
    }

    pub(super) fn finite_output(&self, path: &[Vector6<f64>], scale: f64) -> Outcome {
        let equal = |count: usize| {
            Vector6::from_fn(|i, _| if i < count.min(self.view.size) { scale } else { 0.0 })
        };
        self.along(path, |strain, old| {
            for strain in [
                *strain,
                100.0 * strain,
                Vector6::zeros(),
                equal(2),
                -equal(2),
                equal(3),
                -equal(3),
            ] {
                let stress = self.view.update(&strain, old, self.context, None)?.stress;
                let tangent = self.matrix(&strain, old, Stiffness::Tangent)?;
                let is_finite = stress.iter().chain(&tangent).all(|value| value.is_finite());
                ensure(is_finite, || format!("the output at {strain:?} is not finite"))?;
            }
            Ok(())
        })
    }

    pub(super) fn tangent(&self, path: &[Vector6<f64>]) -> Outcome {
        self.along(path, |strain, old| {
            let stress = |strain| {
                self.view.update(&strain, old, self.context, None).map(|response| response.stress)
            };
            let (tangent, here) = (self.matrix(strain, old, Stiffness::Tangent)?, stress(*strain)?);
            let step = 1e-6 * strain.amax();
            let allowed =
                1e-3 * tangent.amax() + 1e-5 * self.matrix(strain, old, Stiffness::Elastic)?.amax();
            for column in 0..self.view.size {
                let change = Vector6::ith(column, step);
                let sides = [
                    (stress(strain + change)? - here) / step,
                    (here - stress(strain - change)?) / step,
                ];
                let error = sides.map(|slope| (slope - tangent.column(column)).amax());
                ensure(error[0].min(error[1]) <= allowed, || {
                    format!("column {column} is off by {error:?}")
                })?;
            }
            Ok(())
        })
    }

    pub(super) fn definite_stiffness(&self, path: &[Vector6<f64>]) -> Outcome {
        self.along(path, |strain, old| {
            for kind in [Stiffness::PositiveDefinite, Stiffness::Secant, Stiffness::Elastic] {
                let mut matrix = self.matrix(strain, old, kind)?;
                let is_symmetric = (matrix - matrix.transpose()).amax() <= 1e-8 * matrix.amax();
                for unused in self.view.size..6 {
                    matrix[(unused, unused)] = 1.0;
                }
                let holds = is_symmetric && matrix.cholesky().is_some();
                ensure(holds, || {
                    format!("the {kind:?} matrix is not symmetric positive definite")
                })?;
            }
            Ok(())
        })
    }

    pub(super) fn rotation_invariance(&self, path: &[Vector6<f64>]) -> Outcome {
        let turn = match self.view.size {
            6 => voigt::strain_rotation(Rotation3::from_euler_angles(0.3, -1.1, 2.0).matrix()),
            3 => Rotation3::from_axis_angle(&Vector3::x_axis(), 0.7).matrix().fixed_resize(0.0),
            _ => return Ok(()),
        };
        let (mut plain, mut turned) =
            (self.view.law.initial_state(), self.view.law.initial_state());
        for strain in path {
            let elastic = self.matrix(strain, &plain, Stiffness::Elastic)?.amax() * strain.amax();
            let (one, other) =
                (self.accept(strain, &plain)?, self.accept(&(turn * strain), &turned)?);
            let error = (one.stress - turn.transpose() * other.stress).amax();
            ensure(error <= 1e-5 * one.stress.amax() + 1e-8 * elastic, || {
                format!("the stress is off by {error}")
            })?;
            (plain, turned) = (one.state, other.state);
        }
        Ok(())
    }

    /// The path is closed at zero strain. Sums over finite steps may be off by a little.
    pub(super) fn dissipation(&self, path: &[Vector6<f64>]) -> Outcome {
        const STEPS: usize = 60;
        let (mut strain, mut last) =
            (Vector6::zeros(), self.accept(&Vector6::zeros(), &self.view.law.initial_state())?);
        let (mut work, mut gross, mut most_dissipated) = (0.0, 0.0, 0.0_f64);
        for corner in path.iter().chain(&[Vector6::zeros()]) {
            let step = (corner - strain) / STEPS as f64;
            for _ in 0..STEPS {
                strain += step;
                let next = self.accept(&strain, &last.state)?;
                let increment = (last.stress + next.stress).dot(&step) / 2.0;
                (work, gross) = (work + increment, gross + increment.abs());
                ensure(work >= -0.02 * gross, || {
                    format!("the work is {work}, of {gross} exchanged")
                })?;
                let dissipated = self.view.report(&next.state).dissipated_energy.unwrap_or(0.0);
                let holds = dissipated >= most_dissipated - 0.02 * gross;
                ensure(holds, || {
                    format!("the dissipation fell from {most_dissipated} to {dissipated}")
                })?;
                (most_dissipated, last) = (most_dissipated.max(dissipated), next);
            }
        }
        Ok(())
    }
}

pub(super) fn plane_stress<L: ContinuumLaw>(
    law: &L,
    context: &Context,
    path: &[Vector6<f64>],
) -> Outcome {
    let state = StressState::PlaneStress;
    let (mut plane, mut solid, mut full) =
        (law.initial_state(), law.initial_state(), Vector6::zeros());
    for strain in path.iter().map(|strain| Vector3::new(strain[0], strain[1], strain[3])) {
        let Some(direct) =
            law.update_plane_stress(&strain, &plane, context, Some(Stiffness::Elastic))
        else {
            return Ok(());
        };
        let direct = direct?;
        full = state.expand(strain.as_slice()) + Vector6::ith(2, full[2]);
        let reduced = state.reduction().update(law, &mut full, &solid, context, None)?;
        let error = (state.expand(direct.stress.as_slice()) - reduced.stress).amax();
        let elastic = direct.stiffness.map_or(0.0, |matrix| matrix.amax() * strain.amax());
        ensure(error <= 1e-5 * direct.stress.amax() + 1e-8 * elastic, || {
            format!("the stress is off by {error}")
        })?;
        (plane, solid) = (direct.state, reduced.state);
    }
    Ok(())
}
