//! Prestressing tendons: pre-tensioned, post-tensioned, unbonded and external.

mod attachment;
mod friction;
mod piece;
mod route;
mod span;
#[cfg(test)]
mod tests;

pub(super) use attachment::Carriers;
use ferrocrete_materials::{Description, Material, StressState, require};
pub use friction::TendonStresses;
use piece::Piece;

use super::{Bar, Hosts, Reinforcement, curve::Curve, invalid};
use crate::{Block, ElementError, Point, blocks, quadrature};

/// The ends of a tendon at which it is stressed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Jacks {
    /// Its first point.
    Start,
    /// Its last point.
    End,
    /// Both at once.
    Both,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Pretensioned,
    Internal,
    External,
}

/// A prestressing tendon in plane or solid elements, shells or beams.
///
/// The stage that adds it stresses it. A post-tensioned one is anchored after that stage, and
/// stays unbonded unless a later one grouts it. The manual's page `theory/prestress.md` has the
/// equations.
///
/// ```
/// use ferrocrete_elements::{Bar, Point, Tendon};
///
/// let path = [[0.0, 600.0], [10e3, 100.0], [20e3, 600.0]].map(|[x, y]| Point::new(x, y, 0.0));
/// let tendon = Tendon::post_tensioned(Bar::curved(path, 1800.0)?, 1400.0)?
///     .with_friction(0.2, 1e-5)?
///     .with_draw_in(6.0)?;
/// assert!((tendon.stresses(195e3)?.at(0.0) - 1243.0).abs() < 1.0);
/// # Ok::<(), ferrocrete_elements::ElementError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Tendon {
    bar: Bar,
    kind: Kind,
    stress: f64,
    jacks: Jacks,
    friction: f64,
    wobble: f64,
    draw_in: f64,
    transmission_length: f64,
    reach: Option<f64>,
}

impl Tendon {
    /// Strands that have this `stress` just before their release, and are bonded from then on.
    ///
    /// # Errors
    /// If the stress is not positive, or the bar is a hoop.
    pub fn pretensioned(bar: Bar, stress: f64) -> Result<Self, ElementError> {
        Self::new(bar, Kind::Pretensioned, stress)
    }

    /// A tendon in a duct, with this `stress` at the jack.
    ///
    /// # Errors
    /// As for [`pretensioned`](Self::pretensioned).
    pub fn post_tensioned(bar: Bar, stress: f64) -> Result<Self, ElementError> {
        Self::new(bar, Kind::Internal, stress)
    }

    /// A tendon that touches the structure only at its `points`: an anchorage, the deviators,
    /// and the other anchorage. It loses lever arm between them if displacements are large.
    ///
    /// # Errors
    /// As for [`Bar::polyline`], and if the stress is not positive.
    pub fn external(
        points: impl AsRef<[Point]>,
        area: f64,
        stress: f64,
    ) -> Result<Self, ElementError> {
        Self::new(Bar::polyline(points, area)?, Kind::External, stress)
    }

    fn new(bar: Bar, kind: Kind, stress: f64) -> Result<Self, ElementError> {
        if bar.curves().is_empty() {
            return Err(invalid("a tendon needs two ends, which a hoop does not have"));
        }
        Ok(Self {
            bar,
            kind,
            stress: require::positive("stress", stress)?,
            jacks: Jacks::Start,
            friction: 0.0,
            wobble: 0.0,
            draw_in: 0.0,
            transmission_length: 0.0,
            reach: None,
        })
    }

    /// Sets the ends with a jack. The default is the start.
    pub fn with_jacks(self, jacks: Jacks) -> Self {
        Self { jacks, ..self }
    }

    /// Sets μ and k in σ = σ₀ exp(−μ (α + k s)), where α is the sum of the changes of direction.
    /// The `wobble` k is in radians for a unit of length: about 10⁻⁵ in mm.
    ///
    /// # Errors
    /// Unless μ is from 0 to 1 and k adds up to at most 10 radians, or if it is pre-tensioned.
    pub fn with_friction(self, friction: f64, wobble: f64) -> Result<Self, ElementError> {
        self.require_jack("friction")?;
        let most = 10.0 / self.bar.length();
        let allowed = format_args!("from 0 to {most:.1e}, in radians for a unit of length");
        let wobble = require::that("wobble", wobble, (0.0..=most).contains(&wobble), allowed)?;
        Ok(Self { friction: require::between("friction", friction, 0.0, 1.0)?, wobble, ..self })
    }

    /// Sets the length by which the wedges slip at each jack.
    ///
    /// # Errors
    /// If it is negative, or the tendon is pre-tensioned.
    pub fn with_draw_in(self, slip: f64) -> Result<Self, ElementError> {
        self.require_jack("draw_in")?;
        Ok(Self { draw_in: require::non_negative("draw_in", slip)?, ..self })
    }

    /// Lets the stress of pre-tensioned strands build up linearly over this length from each end.
    /// An end that [`with_jacks`](Self::with_jacks) leaves out, as on a plane of symmetry, has the
    /// full stress; call that afterwards.
    ///
    /// # Errors
    /// If it is negative, or the tendon is post-tensioned.
    pub fn with_transmission_length(self, length: f64) -> Result<Self, ElementError> {
        if !self.is_pretensioned() {
            return Err(invalid("only a pre-tensioned tendon has a `transmission_length`"));
        }
        let transmission_length = require::non_negative("transmission_length", length)?;
        Ok(Self { transmission_length, jacks: Jacks::Both, ..self })
    }

    /// Lets the points of an external tendon lie up to this far from the structure, on stiff
    /// brackets. In plane and solid elements, all nodes within this distance share their forces.
    ///
    /// # Errors
    /// Unless it is positive and the tendon is external.
    pub fn with_reach(self, reach: f64) -> Result<Self, ElementError> {
        if !self.is_external() {
            return Err(invalid("only an external tendon has a `reach`"));
        }
        Ok(Self { reach: Some(require::positive("reach", reach)?), ..self })
    }

    fn require_jack(&self, key: &str) -> Result<(), ElementError> {
        match self.is_pretensioned() {
            true => Err(invalid(format!("a pre-tensioned tendon has no `{key}`"))),
            false => Ok(()),
        }
    }

    /// Whether it is bonded from its release.
    pub fn is_pretensioned(&self) -> bool {
        self.kind == Kind::Pretensioned
    }

    /// Whether it touches the structure only at anchorages and deviators.
    pub fn is_external(&self) -> bool {
        self.kind == Kind::External
    }

    /// The force at the jack, or on the bed.
    pub fn jacking_force(&self) -> f64 {
        self.stress * self.bar.area()
    }

    /// The area of the cross-section.
    pub fn area(&self) -> f64 {
        self.bar.area()
    }

    /// The stresses that stressing leaves in a steel of this elastic modulus.
    ///
    /// # Errors
    /// If the modulus is not positive, or the draw-in leaves no stress.
    pub fn stresses(&self, modulus: f64) -> Result<TendonStresses, ElementError> {
        TendonStresses::new(self, require::positive("modulus", modulus)?)
    }

    /// The ends with a jack, if it matters which those are.
    pub(super) fn ends_with_losses(&self) -> Vec<(Point, crate::Vector)> {
        let has_losses = self.friction + self.draw_in + self.transmission_length > 0.0;
        self.bar.ends([Jacks::End, Jacks::Start].map(|other| has_losses && self.jacks != other))
    }

    fn curves(&self) -> &[Curve] {
        self.bar.curves()
    }
}

impl Reinforcement for Tendon {
    fn embed(
        &self,
        hosts: &Hosts,
        material: &Material,
    ) -> Result<Vec<Box<dyn Block>>, ElementError> {
        let modulus = material.elastic_stiffness(StressState::Uniaxial)?[(0, 0)];
        let (stresses, elements) = (self.stresses(modulus)?, route::elements(self, hosts)?);
        let (count, area) = (elements.len(), self.area());
        let lengths: Vec<f64> = elements.iter().map(|e| piece::volume(&**e) / area).collect();
        // Chords are a little shorter than the curve that they stand for.
        let (stretch, mut start) = (self.bar.length() / lengths.iter().sum::<f64>(), 0.0);
        let pieces = elements.into_iter().zip(lengths).enumerate().map(|(index, (own, length))| {
            let rule = quadrature::gauss(own.point_count());
            let distances = rule
                .iter()
                .map(|point| stretch * (start + length * (1.0 + point.natural[0]) / 2.0));
            let stations = distances.map(|distance| [distance, stresses.at(distance)]).collect();
            start += length;
            let slides = |node: &usize| !self.is_pretensioned() && (1..count).contains(node);
            let slips = [index, index + 1].map(|node| Some(node).filter(slides));
            Piece::new(own, stations, slips, area, modulus)
        });
        blocks(pieces, material)
    }

    fn describe(&self) -> Description {
        let name = match self.kind {
            Kind::Pretensioned => "Pre-tensioned tendon",
            Kind::Internal => "Post-tensioned tendon",
            Kind::External => "External tendon",
        };
        let all = Description::new(name)
            .with("area", self.area())
            .with("length", self.bar.length() as f32)
            .with("stress", self.stress)
            .with("ends", format!("{:?}", self.jacks).to_lowercase());
        let options = [
            ("friction", self.friction),
            ("wobble", self.wobble),
            ("draw-in", self.draw_in),
            ("transmission length", self.transmission_length),
            ("reach", self.reach.unwrap_or(0.0)),
        ];
        let given = options.into_iter().filter(|(_, value)| *value > 0.0);
        given.fold(all, |all, (name, value)| all.with(name, value))
    }
}
