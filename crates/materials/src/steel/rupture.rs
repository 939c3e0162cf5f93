//! The breaking of a bar, which all steels share.

use crate::{Description, MaterialError, Stiffness, require};

/// What a bar would do if it could not break.
pub(super) struct Whole {
    pub(super) stress: f64,
    pub(super) tangent: f64,
    /// The mean slope on the way to this stress.
    pub(super) chord: f64,
    /// Young's modulus.
    pub(super) modulus: f64,
}

/// The strain in tension, if any, past which the stress falls to nothing.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Rupture(Option<f64>);

impl Rupture {
    /// The least stiffness, as a share of E, that keeps a broken bar's nodes from floating free.
    const RESIDUAL: f64 = 1e-6;
    /// The length of the fall, as a share of the rupture strain.
    const FALL: f64 = 0.1;

    pub(super) fn at(strain: f64) -> Result<Self, MaterialError> {
        let holds = strain > 0.0 && strain <= 1.0;
        require::that("rupture_strain", strain, holds, "above 0, and at most 1")?;
        Ok(Self(Some(strain)))
    }

    pub(super) fn describe(self, description: Description) -> Description {
        match self.0 {
            Some(strain) => description.with("rupture_strain", strain),
            None => description,
        }
    }

    /// Advances the share of the bar that is `broken`, and gives the stress and modulus of the rest.
    pub(super) fn weaken(
        self,
        strain: f64,
        whole: Whole,
        broken: &mut f64,
        stiffness: Stiffness,
    ) -> (f64, f64) {
        let mut breaking = 0.0;
        if let Some(limit) = self.0 {
            let share = (strain / limit - 1.0) / Self::FALL;
            if share > *broken && share <= 1.0 - Self::RESIDUAL {
                breaking = whole.stress / (Self::FALL * limit);
            }
            // Unlike `clamp`, this takes any share that a damaged checkpoint may hold.
            *broken = share.max(*broken).clamp(0.0, 1.0 - Self::RESIDUAL);
        }
        let intact = 1.0 - *broken;
        let modulus = match stiffness {
            Stiffness::Tangent => intact * whole.tangent - breaking,
            Stiffness::PositiveDefinite => {
                intact * whole.tangent.max(0.01 * whole.chord.min(whole.modulus))
            }
            Stiffness::Secant => intact * whole.modulus,
            Stiffness::Elastic => whole.modulus,
        };
        (intact * whole.stress, modulus)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stored_share_out_of_range_comes_back_into_it() {
        for mut broken in [f64::NAN, 2.0, -1.0] {
            let whole = Whole { stress: 100.0, tangent: 1.0, chord: 1.0, modulus: 1.0 };
            Rupture(Some(0.05)).weaken(0.01, whole, &mut broken, Stiffness::Secant);
            assert!((0.0..1.0).contains(&broken), "{broken}");
        }
    }
}
