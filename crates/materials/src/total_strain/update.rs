//! The stress update in the local axes, for one, two or three of them.

use super::directions::{Directions, Failure, Point};
use super::root::try_root;
use super::state::{Axis, Damage};
use super::{Coupling, CrackOrientation};
use crate::MaterialError;

/// The axes of each local shear component.
const PAIRS: [(usize, usize); 3] = [(0, 1), (1, 2), (2, 0)];

/// The shear components that `N` axes have, each with its number.
#[inline(always)]
pub(super) fn pairs<const N: usize>() -> impl Iterator<Item = (usize, (usize, usize))> {
    (0..N * (N - 1) / 2).map(|k| (k, PAIRS[k]))
}

/// The outcome of an update in the local axes.
pub(super) struct Local<const N: usize> {
    pub normal_strains: [f64; N],
    pub points: [Point; N],
    /// The stresses of the points and of interlock together.
    pub normal_stresses: [f64; N],
    pub shear_stresses: [f64; 3],
    /// β G of each shear component, or zero while the frame turns.
    pub shear_moduli: [f64; 3],
    pub state: Damage,
}

impl<const N: usize> Directions<'_, N> {
    /// The stresses and the new history under the given local strains.
    #[inline(always)]
    pub fn update(
        &mut self,
        normal_strains: [f64; N],
        shear_strains: [f64; 3],
    ) -> Result<Local<N>, Failure> {
        let (model, old) = (self.model, self.old);
        if !(normal_strains.iter().sum::<f64>() + shear_strains.iter().sum::<f64>()).is_finite() {
            return Err(MaterialError::NotFinite.into());
        }
        let points = match model.coupling {
            Coupling::Lagged => self.solve(&normal_strains)?,
            Coupling::Current => {
                self.on_copy(move |copy| copy.solve_with_factors(&normal_strains))?
            }
        };
        let axes = self.histories(&points);

        // The trapezoidal rule for the work less the stored energy, in compression.
        let mut dissipated = old.dissipated;
        for (before, after) in old.axes.iter().zip(&axes).take(N) {
            dissipated += (before.stress.min(0.0) * after.strain.min(0.0)
                - after.stress.min(0.0) * before.strain.min(0.0))
                / 2.0;
        }

        let mut shear_moduli = [0.0; 3];
        if old.frozen {
            for (k, (i, j)) in pairs::<N>() {
                let before = self.retention(&old.axes[i], &old.axes[j]);
                let after = self.retention(&axes[i], &axes[j]);
                let used = if model.coupling == Coupling::Lagged { before } else { after };
                shear_moduli[k] = used * model.shear_modulus;
                dissipated +=
                    (before - after) * model.shear_modulus * shear_strains[k].powi(2) / 2.0;
            }
        }

        let threshold = match model.orientation {
            CrackOrientation::Fixed | CrackOrientation::Reorienting => 0.0,
            CrackOrientation::RotatingToFixed { strain } => strain,
            CrackOrientation::Rotating => f64::INFINITY,
        };
        let frozen = axes[..N].iter().any(|axis| axis.opening.reach > threshold);
        let state = Damage { frame: *self.frame, frozen, axes, shear_strains, dissipated };
        let mut normal_stresses = points.map(|point| point.stress);
        let mut shear_stresses = std::array::from_fn(|k| shear_moduli[k] * shear_strains[k]);
        model.contacts(old, &normal_strains, &shear_strains, |axis, contact| {
            let (normal, shear) = contact.stresses();
            normal_stresses[axis] += normal;
            shear_stresses = std::array::from_fn(|k| shear_stresses[k] + shear[k]);
        });
        let mut local =
            Local { normal_strains, points, normal_stresses, shear_stresses, shear_moduli, state };
        if old.frozen && model.orientation == CrackOrientation::Reorienting {
            local.state.frame = model.reoriented(self.frame, &local);
        }
        Ok(local)
    }

    /// β of the shear between two directions.
    #[inline(always)]
    fn retention(&self, one: &Axis, other: &Axis) -> f64 {
        let (law, concrete) = (&self.model.shear_retention, &self.model.concrete);
        law.factor(&one.opening, concrete).min(law.factor(&other.opening, concrete))
    }

    #[inline(always)]
    fn histories(&self, points: &[Point; N]) -> [Axis; 3] {
        let mut axes = [Axis::default(); 3];
        for (i, point) in points.iter().enumerate() {
            axes[i] = self.history(i, point);
        }
        axes
    }

    /// Finds the points together with the factors that follow from them.
    ///
    /// Confinement can feed on itself through Poisson's effect, so K is bracketed, from 1 upwards.
    #[inline(never)]
    fn solve_with_factors(&mut self, strains: &[f64; N]) -> Result<[Point; N], Failure> {
        let confinement = try_root::<Failure>(1.0, 0.02, &mut |confinement| {
            let points = self.solve_confined(strains, confinement)?;
            Ok(confinement - self.model.factors::<N>(&self.histories(&points)).confinement)
        })?;
        self.solve_confined(strains, confinement)
    }

    /// The lateral factors act back on their own cause only weakly, so substitution settles them.
    #[inline(never)]
    fn solve_confined(
        &mut self,
        strains: &[f64; N],
        confinement: f64,
    ) -> Result<[Point; N], Failure> {
        const MAX_SUBSTITUTIONS: usize = 200;
        self.factors.confinement = confinement;
        for _ in 0..MAX_SUBSTITUTIONS {
            let points = self.solve(strains)?;
            let lateral = self.model.factors::<N>(&self.histories(&points)).lateral;
            let used = std::mem::replace(&mut self.factors.lateral, lateral);
            if (0..N).all(|i| (lateral[i] - used[i]).abs() <= 1e-13) {
                return Ok(points);
            }
        }
        Err(MaterialError::NoConvergence("search for the lateral-cracking factors").into())
    }
}
