//! Elastoplasticity with one yield surface and an optional tension cut-off.

use std::cell::OnceCell;

use nalgebra::{Vector3, Vector6};
use serde::{Deserialize, Serialize};

use super::principal::{Moduli, Orthotropic, Outcome, Return, Trial};
use super::{Hardening, Surface, return_mapping::Mechanism};
use crate::{
    Context, ContinuumLaw, Crack, CrackStatus, Description, Law, Material, MaterialError,
    PointReport, Response, Stiffness, StressState, elastic::Elastic, voigt,
};

/// Small-strain plasticity with isotropic hardening or softening.
///
/// σ = D (ε − εp) stays within a [`Surface`] whose size σy(κ) follows a [`Hardening`] curve. A
/// tension cut-off adds Rankine's surface with a curve and a κ of its own (Feenstra and de Borst
/// 1996). The flow is integrated by backward Euler, and the tangent is the consistent one. Any
/// consistent units.
///
/// Unloading is elastic, so a crack never closes, and softening in one direction weakens all of
/// them: the law does not suit reversed loading of concrete.
///
/// ```
/// use ferrocrete_materials::elastic::Elastic;
/// use ferrocrete_materials::plasticity::{Hardening, Plasticity, Surface};
///
/// let elastic = Elastic::new(200_000.0, 0.3)?;
/// let steel = Plasticity::new(elastic, Surface::von_mises(), Hardening::linear(500.0, 2000.0)?);
/// # Ok::<(), ferrocrete_materials::MaterialError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Plasticity {
    elastic: Elastic,
    moduli: Moduli,
    surface: Surface,
    hardening: Hardening,
    cut_off: Option<Hardening>,
    /// Those of the concrete, for a preset.
    pub(super) strengths: Option<crate::concrete::Strengths>,
}

/// The history of a [`Plasticity`] point.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct PlasticityState {
    plastic_strain: Vector6<f64>,
    stress: Vector6<f64>,
    /// κ of the surface and of the cut-off.
    hardening: [f64; 2],
    /// Their band widths, which are fixed when they start to soften.
    band_widths: [Option<f64>; 2],
    /// The largest band width in any direction, which sets the strength in a coarse mesh.
    largest_band_width: f64,
    /// Whether the last step opened a crack further.
    opening: bool,
}

impl PlasticityState {
    /// The plastic strain, as a Voigt vector.
    pub fn plastic_strain(&self) -> Vector6<f64> {
        self.plastic_strain
    }

    /// κ of the yield surface.
    pub fn hardening_variable(&self) -> f64 {
        self.hardening[0]
    }

    /// κ of the tension cut-off.
    pub fn cut_off_variable(&self) -> f64 {
        self.hardening[1]
    }
}

impl Plasticity {
    /// A solid that yields on `surface`, at the uniaxial stress given by `hardening`.
    pub fn new(elastic: Elastic, surface: Surface, hardening: Hardening) -> Self {
        Self {
            elastic,
            moduli: Moduli::of(&elastic),
            surface,
            hardening,
            cut_off: None,
            strengths: None,
        }
    }

    /// Replaces the yield surface, and keeps its curve.
    pub fn with_surface(self, surface: Surface) -> Self {
        Self { surface, ..self }
    }

    /// Replaces the curve of the yield surface.
    pub fn with_hardening(self, hardening: Hardening) -> Self {
        Self { hardening, ..self }
    }

    /// Limits the largest principal stress as well, by this curve of the crack strain.
    pub fn with_tension_cut_off(self, curve: Hardening) -> Self {
        Self { cut_off: Some(curve), ..self }
    }

    /// Sets the dilatancy angle of the yield surface, in degrees.
    ///
    /// # Errors
    /// See [`Surface::with_dilatancy_angle`].
    pub fn with_dilatancy_angle(self, angle: f64) -> Result<Self, MaterialError> {
        Ok(Self { surface: self.surface.with_dilatancy_angle(angle)?, ..self })
    }

    /// The yield surface and the cut-off, each with its index in the history.
    fn parts(&self) -> impl Iterator<Item = (usize, Surface, &Hardening)> {
        let cut_off = self.cut_off.as_ref().map(|curve| (1, Surface::rankine(), curve));
        std::iter::once((0, self.surface, &self.hardening)).chain(cut_off)
    }

    fn largest_band_width(&self, context: &Context) -> Result<f64, MaterialError> {
        let needed = self.parts().any(|(.., curve)| curve.needs_band_width());
        if needed { context.largest_band_width() } else { Ok(0.0) }
    }

    fn advance(
        &self,
        strain: &Vector6<f64>,
        plane: bool,
        old: &PlasticityState,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Outcome<PlasticityState>, MaterialError> {
        let moduli = self.moduli;
        let trial = Trial::new(moduli, &(strain - old.plastic_strain), plane)?;
        let largest = self.largest_band_width(context)?;
        let bands = [OnceCell::new(), OnceCell::new()];
        let band = |index: usize, surface: &Surface, curve: &Hardening| {
            let across = |stress, least| band_width(surface, stress, least, context);
            let new = || {
                across(&old.stress, GUIDING_STRESS * curve.strength())
                    .or_else(|| across(&trial.stress, 0.0))
                    .unwrap_or(largest)
            };
            old.band_widths[index].unwrap_or_else(|| *bands[index].get_or_init(new))
        };
        let at = |curve: &Hardening, index: usize, surface: &Surface, growth: f64| {
            let kappa = old.hardening[index] + growth;
            curve.at(kappa, &self.elastic, largest, || band(index, surface, curve))
        };
        let strength = |growth| at(&self.hardening, 0, &self.surface, growth);
        let tensile_strength = |growth| match &self.cut_off {
            Some(curve) => at(curve, 1, &Surface::rankine(), growth),
            None => (f64::INFINITY, 0.0),
        };
        let main = Mechanism::new(self.surface, moduli, &strength, 0);
        let cut_off = Mechanism::new(Surface::rankine(), moduli, &tensile_strength, 1);

        let mut state = PlasticityState {
            stress: trial.stress,
            largest_band_width: largest,
            opening: false,
            ..*old
        };
        let elastic = || Orthotropic::elastic(moduli).condensed(plane);
        let bound = trial.bound();
        if main.admits(&bound) && cut_off.admits(&bound) {
            let stiffness = stiffness.map(|_| elastic());
            return Ok(Outcome { stress: trial.stress, stiffness, state });
        }

        // Most yielding points only crack. Starting from that answer spares the nested searches.
        let cracking = if self.surface.is_rankine() { &main } else { &cut_off };
        let crack_strain = if plane && !cracking.admits(&bound) {
            cracking.guess_in_plane(bound.x, bound.sum() - bound.x)
        } else {
            0.0
        };
        let corrected = trial.correct(crack_strain, &|trial| {
            if !plane {
                cut_off.project(trial, |stress| Return::elastic(*stress));
            }
            cut_off.project(trial, |relaxed| main.project(relaxed, |s| Return::elastic(*s)))
        })?;
        let growth = corrected.result.hardening;
        state.stress = corrected.stress();
        state.plastic_strain += corrected.plastic_strain();
        for (index, surface, curve) in self.parts().filter(|part| growth[part.0] > 0.0) {
            state.hardening[index] += growth[index];
            state.opening |= surface.is_rankine();
            if curve.needs_band_width() && curve.is_past_peak(state.hardening[index], &self.elastic)
            {
                state.band_widths[index] = Some(band(index, &surface, curve));
            }
        }
        let stiffness = stiffness.map(|kind| match kind {
            _ if corrected.result.is_elastic() => elastic(),
            Stiffness::Secant | Stiffness::Elastic => elastic(),
            Stiffness::Tangent => corrected.tangent().condensed(plane),
            Stiffness::PositiveDefinite => {
                // A tenth of the smallest secant modulus of the uniaxial curves in use.
                let modulus = self.elastic.modulus();
                let compliance = [&main, &cut_off]
                    .into_iter()
                    .filter(|part| growth[part.index] > 0.0)
                    .map(|part| state.hardening[part.index] / (part.strength)(growth[part.index]).0)
                    .fold(0.0, f64::max);
                let floor = (0.1 / (1.0 / modulus + compliance)).max(1e-5 * modulus);
                corrected.tangent().condensed(plane).positive_definite(floor)
            }
        });
        Ok(Outcome { stress: state.stress, stiffness, state })
    }

    fn crack(&self, index: usize, curve: &Hardening, state: &PlasticityState) -> Option<Crack> {
        let kappa = state.hardening[index];
        if kappa <= 0.0 {
            return None;
        }
        // The plastic strain holds the opening, but also what the other surface has added.
        let (_, axes) = voigt::principal(&voigt::strain_tensor(&state.plastic_strain));
        let band_width = state.band_widths[index].unwrap_or(0.0);
        let at = |kappa| curve.at(kappa, &self.elastic, state.largest_band_width, || band_width).0;
        let status = if at(kappa) < 0.01 * at(0.0) {
            CrackStatus::FullyOpen
        } else if state.opening {
            CrackStatus::Opening
        } else {
            CrackStatus::Unloading
        };
        Some(Crack::new(axes.row(0).transpose(), kappa, band_width, status))
    }
}

/// From this share of the strength on, the last accepted stress gives the direction of a new band.
///
/// The current stress makes the width a function of the strain, which spoils both the energy and
/// the tangent. So it serves only in a step so long that the last one is no guide.
const GUIDING_STRESS: f64 = 0.5;

/// The band width across the largest tension or compression, if that exceeds `least`.
fn band_width(
    surface: &Surface,
    stress: &Vector6<f64>,
    least: f64,
    context: &Context,
) -> Option<f64> {
    let (values, axes) = voigt::principal(&voigt::stress_tensor(stress));
    let (axis, sign) = if surface.is_rankine() { (0, 1.0) } else { (2, -1.0) };
    let is_loaded = sign * values[axis] > least.max(1e-6 * values.amax());
    is_loaded.then(|| context.band_width(&axes.row(axis).transpose()).ok())?
}

impl Law for Plasticity {
    type State = PlasticityState;

    fn initial_state(&self) -> PlasticityState {
        PlasticityState::default()
    }

    fn describe(&self) -> Description {
        let prefix = if self.cut_off.is_some() { "Rankine/" } else { "" };
        let description = Description::new(format!("{prefix}{} plasticity", self.surface.name()))
            .with("modulus", self.elastic.modulus())
            .with("poisson_ratio", self.elastic.poisson_ratio())
            .with("hardening", &self.hardening);
        let description = self.surface.describe(description);
        match &self.cut_off {
            Some(curve) => description.with("tension_cut_off", curve),
            None => description,
        }
    }

    fn concrete_strengths(&self) -> Option<crate::concrete::Strengths> {
        let cracking = self.parts().find(|(_, surface, _)| surface.is_rankine());
        let tensile = cracking.map_or(f64::INFINITY, |(.., curve)| curve.strength());
        self.strengths.map(|strengths| strengths.cracking_at(tensile))
    }

    fn report(&self, state: &PlasticityState) -> PointReport {
        let mut report = PointReport::default();
        for (index, surface, curve) in self.parts() {
            let kappa = state.hardening[index];
            if surface.is_rankine() {
                report.cracks.extend(self.crack(index, curve, state));
            } else {
                report.plastic_strain = kappa;
                report.crushed = curve.is_past_peak(kappa, &self.elastic);
            }
        }
        report
    }

    fn check(&self, context: &Context) -> Result<Vec<String>, MaterialError> {
        let band_width = self.largest_band_width(context)?;
        Ok(self.parts().filter_map(|part| part.2.warning(&self.elastic, band_width)).collect())
    }
}

impl ContinuumLaw for Plasticity {
    fn update(
        &self,
        strain: &Vector6<f64>,
        old: &PlasticityState,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<6, PlasticityState>, MaterialError> {
        self.advance(strain, false, old, context, stiffness).map(Outcome::solid)
    }

    fn update_plane_stress(
        &self,
        strain: &Vector3<f64>,
        old: &PlasticityState,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Option<Result<Response<3, PlasticityState>, MaterialError>> {
        let strain = StressState::PlaneStress.expand(strain.as_slice());
        Some(self.advance(&strain, true, old, context, stiffness).map(Outcome::plane))
    }
}

impl From<Plasticity> for Material {
    fn from(law: Plasticity) -> Self {
        Material::continuum(law)
    }
}
