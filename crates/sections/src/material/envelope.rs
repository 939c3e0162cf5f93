//! The monotonic curve of any law of the materials crate.

use ferrocrete_materials::nalgebra::Vector3;
use ferrocrete_materials::{
    Clock, History, Material, MaterialPoints, Stiffness, StressState, Surroundings, require,
};

use super::{Curve, SectionMaterial, limit};
use crate::SectionError;
use crate::error::Result;

/// How far a side with no limit is traced.
const FARTHEST: f64 = 0.25;
/// The greatest gap between a law and its chords, as a share of the peak stress on that side.
const CHORD_ERROR: f64 = 2e-5;

/// One band width for all points and directions.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Band(pub Option<f64>);

impl Surroundings for Band {
    fn band_width(&self, _: usize, _: &Vector3<f64>) -> Option<f64> {
        self.0
    }

    fn largest_band_width(&self, _: usize) -> Option<f64> {
        self.0
    }
}

impl Band {
    /// Updates uniaxial points, until none holds back an event.
    pub fn update(
        &self,
        points: &mut dyn MaterialPoints,
        strains: &[f64],
        stresses: &mut [f64],
        tangents: &mut [f64],
    ) -> Result<()> {
        points.history(History::Revert);
        for _ in 0..100 {
            let tangents = Some((Stiffness::Tangent, &mut *tangents));
            points
                .update(strains, self, Clock::default(), stresses, tangents)
                .map_err(|error| error.cause)?;
            if points.is_settled() {
                return Ok(());
            }
            points.history(History::Advance);
        }
        Err(SectionError::NoConvergence("a settled state of a law"))
    }
}

impl SectionMaterial {
    /// Any uniaxial or continuum law, with the magnitudes of its strain limits.
    ///
    /// A [`Section`](crate::Section) uses the curve that the law traces under monotonic loading,
    /// as chords within 2e-5 of its peak stress. Its [fibres](crate::Section::fibres) use the law
    /// itself, history included. A softening law needs the `band_width` over which it localises.
    ///
    /// # Errors
    /// If a value is out of range, or the law fails on the way to a limit.
    pub fn from_law(
        law: impl Into<Material>,
        compression_limit: Option<f64>,
        tension_limit: Option<f64>,
        band_width: Option<f64>,
    ) -> Result<Self> {
        let law = law.into();
        let shortest = compression_limit.map_or(Ok(FARTHEST), |e| limit("compression_limit", e))?;
        let longest = tension_limit.map_or(Ok(FARTHEST), |e| limit("tension_limit", e))?;
        let band = Band(band_width.map(|w| require::positive("band_width", w)).transpose()?);
        let mut points = trace(&law, band, -shortest)?.points;
        let tension = trace(&law, band, longest)?;
        points.reverse();
        points.extend(&tension.points[1..]);
        Ok(Self {
            compression_limit,
            tension_limit,
            band_width,
            cracking_strain: tension.cracking.map(|point| point[0]),
            tensile_strength: tension.cracking.map(|point| point[1]),
            yield_strain: tension.yielding.map(|point| point[0]),
            strengths: law.concrete_strengths(),
            source: Some(law.clone()),
            ..Self::of_curve(law.describe(), Curve::polyline(&points))?
        })
    }
}

/// One side of an envelope, from the origin outwards.
#[derive(Default)]
struct Trace {
    points: Vec<[f64; 2]>,
    cracking: Option<[f64; 2]>,
    yielding: Option<[f64; 2]>,
}

fn trace(law: &Material, band: Band, end: f64) -> Result<Trace> {
    // The curve has no date, so it leaves out creep and ageing.
    let mut point = law.instantaneous().points(StressState::Uniaxial, 1)?;
    let mut trace = Trace { points: vec![[0.0; 2]], ..Trace::default() };
    let (mut last, mut step, mut peak) = ([0.0_f64; 2], 1e-7_f64, 0.0_f64);
    for _ in 0..100_000 {
        if last[0] == end {
            return Ok(trace);
        }
        let strain = (last[0].abs() + step).min(end.abs()).copysign(end);
        let mut stress_at = |strain: f64| {
            let mut stress = [0.0];
            band.update(&mut *point, &[strain], &mut stress, &mut [0.0]).map(|()| stress[0])
        };
        let trial = stress_at(0.5 * (last[0] + strain)).and_then(|a| Ok((a, stress_at(strain)?)));
        let straight = trial.as_ref().is_ok_and(|&(middle, stress)| {
            (middle - 0.5 * (last[1] + stress)).abs() <= 0.5 * CHORD_ERROR * peak.max(stress.abs())
        });
        if !straight && step > 1e-10 {
            step *= 0.5;
            continue;
        }
        let stress = trial?.1;
        point.history(History::Accept);
        let report = point.report(0).unwrap_or_default();
        if !report.cracks.is_empty() {
            trace.cracking.get_or_insert(last);
        } else if report.plastic_strain > 0.0 {
            trace.yielding.get_or_insert(last);
        }
        (last, step, peak) = ([strain, stress], 1.5 * step, peak.max(stress.abs()));
        trace.points.push(last);
    }
    Err(SectionError::Unsuitable(format!(
        "{} cannot be used in a section: it has no steady curve under uniaxial stress",
        law.describe().name
    )))
}
