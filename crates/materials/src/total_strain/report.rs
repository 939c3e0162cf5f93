//! What the model says about itself and its points.

use super::state::{Axis, Damage, Phase};
use super::update::pairs;
use super::{CrackOrientation, Interlock, TotalStrainCrack, TotalStrainState};
use crate::{Crack, CrackStatus, Description, MaterialError, PointReport, UnitSystem};

/// A crack is fully open once it can carry less than this share of its strength.
const FULLY_OPEN: f64 = 0.01;

impl TotalStrainCrack {
    pub(super) fn description(&self) -> Description {
        let mut description = self
            .concrete
            .describe("Total-strain crack model")
            .with("orientation", format_args!("{:?}", self.orientation))
            .with("tension", format_args!("{:?}", self.tension.curve()))
            .with("compression", format_args!("{:?}", self.compression.curve()))
            .with("residual_strength", self.compression.residual_share())
            .with("lateral_cracking", format_args!("{:?}", self.lateral_cracking))
            .with("least_lateral_factor", self.least_lateral_factor)
            .with("confinement", format_args!("{:?}", self.confinement))
            .with("poisson_effect", format_args!("{:?}", self.poisson_effect))
            .with("coupling", format_args!("{:?}", self.coupling))
            .with("snap_back", format_args!("{:?}", self.snap_back))
            .with("band_factor", self.band.factor);
        if self.orientation != CrackOrientation::Rotating {
            description = description
                .with("shear_retention", format!("{:?}", self.shear_retention))
                .with("interlock", format!("{:?}", self.interlock));
        }
        let units = self.concrete.units();
        if self.interlocks() && units != UnitSystem::NEWTON_MILLIMETRE {
            description = description
                .with("megapascal", units.megapascal())
                .with("millimetre", units.millimetre());
        }
        for (name, length) in [
            ("band_width", self.band.width),
            ("crack_spacing", self.band.crack_spacing),
            ("specimen_length", self.compression.specimen_length()),
        ] {
            if let Some(length) = length {
                description = description.with(name, length);
            }
        }
        description
    }

    /// The capacity of interlock is empirical, so the units of the concrete must be known.
    pub(super) fn check_units(&self) -> Result<Option<String>, MaterialError> {
        if !self.interlocks() || self.concrete.has_known_units() {
            return Ok(None);
        }
        let reason = "aggregate interlock is empirical, and the concrete is probably not in MPa \
                      and mm: declare its units, as with `units = { force = \"kN\", length = \"m\" }` \
                      at the top of a model file, or with `Concrete::in_units`";
        if (1.0..=300.0).contains(&self.concrete.compressive_strength()) {
            return Ok(Some(reason.into()));
        }
        Err(MaterialError::Invalid { name: "interlock", reason: reason.into() })
    }

    fn interlocks(&self) -> bool {
        self.interlock != Interlock::None && self.orientation != CrackOrientation::Rotating
    }

    /// A warning if the compression curve starts with a slope that is far from the modulus.
    pub(super) fn modulus_warning(&self) -> Option<String> {
        let (slope, modulus) = (self.compression.initial_slope(), self.concrete.modulus());
        ((slope / modulus - 1.0).abs() > 0.1).then(|| {
            format!(
                "the compression curve starts with the slope {slope:.0}, but the modulus is \
                 {modulus:.0}, and the lower of the two governs in compression: set the modulus \
                 to that slope"
            )
        })
    }

    pub(super) fn point_report(&self, state: &TotalStrainState) -> PointReport {
        let Phase::Damaged(damage) = &state.0 else {
            return PointReport { dissipated_energy: Some(0.0), ..PointReport::default() };
        };
        let axes = &damage.axes;
        let cracked = || (0..3).filter(|&i| axes[i].opening.is_cracked());
        let in_tension = cracked().map(|i| {
            let opening = &axes[i].opening;
            let crack_strain = opening.reach * (1.0 - opening.secant * self.compliance);
            self.tension.dissipation(crack_strain.max(0.0), opening.band_width)
        });
        let compressed = (0..3).filter(|&i| axes[i].strain < 0.0);
        let lateral = compressed.map(|i| self.lateral_factor::<3>(axes, i).0).fold(1.0, f64::min);
        PointReport {
            cracks: cracked().map(|i| self.crack(damage, i)).collect(),
            crushed: axes.iter().any(|axis| axis.crushing.band_width > 0.0),
            dissipated_energy: Some(damage.dissipated + in_tension.sum::<f64>()),
            values: vec![
                ("lateral_cracking_factor", lateral),
                ("confinement_factor", self.confinement_factor(axes)),
            ],
            ..PointReport::default()
        }
    }

    fn crack(&self, damage: &Damage, index: usize) -> Crack {
        let Axis { strain, stress, opening, .. } = damage.axes[index];
        let capacity = opening.secant * opening.reach;
        let status = if strain <= 0.0 {
            CrackStatus::Closed
        } else if capacity < FULLY_OPEN * self.tension.strength(opening.band_width)
            || opening.secant * self.compliance <= super::directions::RESIDUAL_STIFFNESS
        {
            CrackStatus::FullyOpen
        } else if strain < opening.reach {
            CrackStatus::Unloading
        } else {
            CrackStatus::Opening
        };
        let crack_strain =
            if strain > 0.0 { (strain - stress * self.compliance).max(0.0) } else { 0.0 };
        let sliding = pairs::<3>()
            .filter(|&(_, (i, j))| damage.frozen && (i == index || j == index))
            .fold(0.0, |sum: f64, (k, _)| sum.hypot(damage.shear_strains[k]));
        Crack::new(damage.frame.axis(index), crack_strain, opening.band_width, status)
            .with_slip(opening.band_width * sliding)
    }
}
