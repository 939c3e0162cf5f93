//! The model's parameters and its stress update.

use ferrocrete_codes::brief;
use nalgebra::{Matrix6, Vector6};

use super::{
    KotsovosState,
    cracks::{CrackFrame, SHEAR_RETENTION},
    envelope::{Octahedral, contract},
    intact::Intact,
    state::FixedCrack,
};
use crate::{
    Context, ContinuumLaw, Crack, CrackStatus, Description, Law, Material, MaterialError,
    PointReport, Response, Stiffness, UnitSystem, concrete::Strengths, require,
};

/// When cracking, crushing, closing, reopening and scaling change the stress.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum EventTiming {
    /// Between searches for equilibrium. Within one update the cracks are frozen, so the stress is
    /// continuous in the strain. The events that it calls for enter the new history, which is not
    /// [settled](Law::is_settled) until the solver has found equilibrium with them.
    ///
    /// Closing, reopening and scaling wait for the next step if they change the stress by less
    /// than 2 % of its norm plus 0.001 fc, or once they have recurred some 200 times at a point.
    /// A closing crack takes up stress from zero, and a point whose cracks have all closed yields
    /// along the uniaxial curve.
    #[default]
    AfterEquilibrium,
    /// Within each update, as published. Cracks then come and go between iterations, and a step
    /// may have no state of equilibrium at all. A point that has cracked stays linear, so it is too
    /// stiff once its cracks have closed.
    Immediate,
}

/// Concrete that is nonlinear up to a triaxial envelope, and then brittle (Kotsovos and Pavlović
/// 1995; Engen, Hendriks, Øverli and Åldstedt 2017). Its one parameter is the cylinder strength
/// fc. Stresses are in MPa, unless [declared otherwise](Self::in_units).
///
/// With the octahedral pressure p, the deviator s and the octahedral shear stress τ,
///
/// ε = s / (2 Gs(τ)) − (p + p_id(p, τ)) / (3 Ks(p)) I.
///
/// Unloading has the initial moduli. On the envelope τ = τu(p, θ) a point with no tension crushes
/// and loses all its stress. Otherwise it cracks across its largest principal stress, and loses
/// that stress at once. It holds up to three fixed cracks at 45° or more to each other; where no
/// further crack may form, its stress is scaled back to the envelope. A point with an open
/// crack is incrementally linear, and keeps a tenth of its shear stiffness along it. Once all its
/// cracks have closed it yields along the uniaxial curve, unless the [timing](EventTiming) is the
/// published one.
///
/// The model is for the capacity of reinforced structures, on solid elements of about 100 to
/// 400 mm. It has no fracture energy, so it suits neither plain concrete nor crack widths. The
/// meridians agree with Engen et al.; the moduli and p_id had no source to be compared with.
///
/// ```
/// use ferrocrete_materials::{Context, driver::Driver, kotsovos::Kotsovos};
///
/// let law = Kotsovos::new(30.0)?;
/// let mut driver = Driver::continuum(&law, Context::new());
/// let stress = driver.strain_to(&[-1.27375e-3], 10)?.stress[0];
/// assert!((stress + 24.0).abs() < 0.01);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Kotsovos {
    pub(super) intact: Intact,
    timing: EventTiming,
    /// The strength in MPa.
    megapascals: f64,
}

impl Kotsovos {
    /// A change of stress that may wait: shares of its norm, and of the strength.
    const MAY_WAIT: (f64, f64) = (0.02, 0.001);
    /// The unrest that one larger change adds, and that at which any change may wait. Cracks can
    /// close and reopen each other for ever, and the step must end all the same.
    const UNREST: (u16, u16) = (10, 2000);

    /// Concrete of this cylinder strength, in MPa. Outside 15 to 65 MPa it has the moduli of the
    /// nearer end of that range, and analyses warn.
    ///
    /// # Errors
    /// Unless the strength is from 1 to 250 MPa.
    pub fn new(compressive_strength: f64) -> Result<Self, MaterialError> {
        Self::in_units(compressive_strength, UnitSystem::NEWTON_MILLIMETRE)
    }

    /// The same in other units, which are those of the strength and of all stresses.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn in_units(compressive_strength: f64, units: UnitSystem) -> Result<Self, MaterialError> {
        let megapascal = units.megapascal();
        let megapascals = compressive_strength / megapascal;
        let (least, most) = (brief(megapascal), brief(250.0 * megapascal));
        let strength = require::that(
            "compressive_strength",
            compressive_strength,
            (1.0..=250.0).contains(&megapascals),
            format_args!("from {least} to {most}, which is 1 to 250 MPa in these units"),
        )?;
        let intact = Intact::new(strength, megapascal);
        Ok(Self { intact, timing: EventTiming::default(), megapascals })
    }

    /// Sets when events change the stress.
    pub fn with_event_timing(self, timing: EventTiming) -> Self {
        Self { timing, ..self }
    }

    /// The cylinder strength.
    pub fn compressive_strength(&self) -> f64 {
        self.intact.envelope.strength
    }

    /// The uniaxial tensile strength that follows from the envelope, 0.064 fc.
    pub fn tensile_strength(&self) -> f64 {
        let strength = self.compressive_strength();
        strength * self.intact.envelope.scale(&Vector6::ith(0, strength))
    }

    /// The initial Young's modulus.
    pub fn modulus(&self) -> f64 {
        2.0 * self.intact.initial.shear * (1.0 + self.poisson_ratio())
    }

    /// The initial Poisson's ratio.
    pub fn poisson_ratio(&self) -> f64 {
        let initial = self.intact.initial;
        initial.lame() / (2.0 * (initial.lame() + initial.shear))
    }

    /// The stress at `strain` with no events, and whether that loads the point along the curves.
    fn deform(&self, strain: &Vector6<f64>, old: &KotsovosState) -> (Vector6<f64>, bool) {
        let increment = strain - old.strain;
        let Some(moduli) = &old.frozen else {
            return self.intact.advance(&old.stress, old.largest_shear, &increment);
        };
        let linear = old.stress + CrackFrame::of_open_cracks(old).stress(moduli, &increment);
        if old.is_whole() && self.timing == EventTiming::AfterEquilibrium {
            self.intact.yielded(moduli, &linear, old.largest_shear)
        } else {
            (linear, false)
        }
    }

    /// The derivative of [`deform`](Self::deform), by forward differences.
    fn differences(&self, strain: &Vector6<f64>, old: &KotsovosState) -> Matrix6<f64> {
        let step = 1e-7 * strain.amax().max(old.strain.amax()).max(1e-7);
        let stress = |strain| self.deform(&strain, old).0;
        let here = stress(*strain);
        let column = |index| (stress(strain + Vector6::ith(index, step)) - here) / step;
        Matrix6::from_columns(&[0, 1, 2, 3, 4, 5].map(column))
    }
}

impl Law for Kotsovos {
    type State = KotsovosState;

    fn initial_state(&self) -> KotsovosState {
        KotsovosState::default()
    }

    fn describe(&self) -> Description {
        let events = match self.timing {
            EventTiming::AfterEquilibrium => "after equilibrium",
            EventTiming::Immediate => "immediate",
        };
        Description::new("Kotsovos triaxial concrete")
            .with("compressive strength", self.compressive_strength())
            .with("tensile strength", format_args!("{:.3}", self.tensile_strength()))
            .with("initial modulus", format_args!("{:.0}", self.modulus()))
            .with("initial Poisson's ratio", format_args!("{:.3}", self.poisson_ratio()))
            .with("shear retention", SHEAR_RETENTION)
            .with("events", events)
    }

    fn concrete_strengths(&self) -> Option<Strengths> {
        Some(Strengths {
            tensile: self.tensile_strength(),
            mean: Some(self.megapascals),
            class: None,
        })
    }

    fn report(&self, state: &KotsovosState) -> PointReport {
        let crack = |crack: &FixedCrack| {
            let opening = (state.strain_along(&crack.normal) - crack.opening_strain).max(0.0);
            let (strain, status) = if crack.is_open {
                (opening, CrackStatus::FullyOpen)
            } else {
                (0.0, CrackStatus::Closed)
            };
            Crack::new(crack.normal, strain, crack.band_width, status)
        };
        let cracks = state.cracks.iter().flatten().map(crack).collect();
        PointReport { cracks, crushed: state.is_crushed, ..PointReport::default() }
    }

    fn check(&self, _: &Context) -> Result<Vec<String>, MaterialError> {
        let strength = self.megapascals;
        let warning = (!Intact::FITTED.contains(&strength)).then(|| {
            format!(
                "the Kotsovos model was fitted from 15 to 65 MPa; at {strength} MPa it has the \
                 moduli of the nearer end of that range"
            )
        });
        Ok(warning.into_iter().collect())
    }

    fn is_settled(&self, state: &KotsovosState) -> bool {
        !state.is_unsettled
    }
}

impl ContinuumLaw for Kotsovos {
    fn update(
        &self,
        strain: &Vector6<f64>,
        old: &KotsovosState,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<6, KotsovosState>, MaterialError> {
        let (smooth, is_loading) = self.deform(strain, old);
        if !(smooth.norm_squared() + strain.norm_squared()).is_finite() {
            return Err(MaterialError::NotFinite);
        }
        let mut state = KotsovosState { stress: smooth, strain: *strain, ..*old };
        if let Some(moduli) = &old.frozen {
            state.release();
            if !old.is_crushed {
                state.close_and_reopen(&self.intact, moduli, self.timing);
            }
        }
        let has_failed = !old.is_crushed && state.meet_envelope(&self.intact, context);
        state.largest_shear = Octahedral::of(&state.stress).shear.max(old.largest_shear);

        let waits = self.timing == EventTiming::AfterEquilibrium;
        let norm = |stress: Vector6<f64>| contract(&stress, &stress).sqrt();
        let allowed =
            Self::MAY_WAIT.0 * norm(smooth) + Self::MAY_WAIT.1 * self.compressive_strength();
        let is_large = waits && norm(state.stress - smooth) > allowed;
        let (rise, limit) = Self::UNREST;
        state.unrest = match is_large {
            true => old.unrest.saturating_add(rise).min(limit + 2 * rise),
            false => old.unrest.saturating_sub(1),
        };
        state.is_unsettled = (waits && has_failed) || (is_large && state.unrest < limit);
        let (stress, cracks) = if waits { (smooth, old) } else { (state.stress, &state) };
        let moduli = cracks.frozen.as_ref().unwrap_or(&self.intact.initial);
        let matrix = stiffness.map(|kind| match kind {
            Stiffness::Elastic => self.intact.initial.matrix(),
            _ if !cracks.is_whole() => CrackFrame::of_open_cracks(cracks).matrix(moduli),
            Stiffness::Tangent if old.is_whole() => self.differences(strain, old),
            Stiffness::PositiveDefinite if waits && is_loading => match old.frozen {
                Some(_) => self.intact.yielding_matrix(moduli, &stress),
                None => self.intact.loading_matrix(&stress),
            },
            _ => moduli.matrix(),
        });
        Ok(Response::new(stress, matrix, state))
    }
}

impl From<Kotsovos> for Material {
    fn from(law: Kotsovos) -> Self {
        Self::continuum(law)
    }
}
