//! What laws say about themselves and their points, in terms common to all of them.

use std::fmt::Display;

use nalgebra::Vector3;

/// A law's name and parameters.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Description {
    /// The name, as a heading.
    pub name: String,
    /// Each parameter's name and value, derived ones included.
    pub parameters: Vec<(String, String)>,
}

impl Description {
    /// A description with no parameters yet.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), parameters: Vec::new() }
    }

    /// Adds a parameter.
    pub fn with(mut self, name: impl Into<String>, value: impl Display) -> Self {
        self.parameters.push((name.into(), value.to_string()));
        self
    }
}

/// Where a crack stands in its cycle.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CrackStatus {
    /// At its largest opening so far, and still carrying tension.
    Opening,
    /// Open, but less than it has been.
    Unloading,
    /// Its faces are in contact.
    Closed,
    /// Open, and carrying practically no tension.
    FullyOpen,
}

/// One smeared crack.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Crack {
    /// The unit normal.
    pub normal: Vector3<f64>,
    /// The crack's share of the normal strain.
    pub strain: f64,
    /// The opening: the crack strain times the band width.
    pub width: f64,
    /// The magnitude of the sliding along the crack.
    pub slip: f64,
    /// Where it stands in its cycle.
    pub status: CrackStatus,
}

impl Crack {
    /// A crack smeared over `band_width`, with no slip.
    pub fn new(normal: Vector3<f64>, strain: f64, band_width: f64, status: CrackStatus) -> Self {
        Self { normal, strain, width: strain * band_width, slip: 0.0, status }
    }

    /// Sets the slip.
    pub fn with_slip(self, slip: f64) -> Self {
        Self { slip, ..self }
    }
}

/// The bond at one point of a bar or an interface.
///
/// A law gives magnitudes. Along a bar both have the sign of the slip, which is positive where the
/// bar has moved towards its end.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct BondReport {
    /// The slip.
    pub slip: f64,
    /// The bond stress.
    pub stress: f64,
    /// Whether the slip has passed that at which the bond reaches its strength.
    pub is_spent: bool,
    /// On a bar, the arc length from its start. A law leaves it at zero.
    pub distance: f64,
}

impl BondReport {
    /// Gathers the parts of a report.
    pub fn new(slip: f64, stress: f64, is_spent: bool) -> Self {
        Self { slip, stress, is_spent, distance: 0.0 }
    }
}

/// The condition of one material point. Start from the default, and set what applies.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct PointReport {
    /// Its cracks, closed ones included.
    pub cracks: Vec<Crack>,
    /// Whether it has passed its compressive peak.
    pub crushed: bool,
    /// Whether it has broken, and carries nothing for good.
    pub ruptured: bool,
    /// The accumulated plastic strain; positive once it has yielded.
    pub plastic_strain: f64,
    /// The energy dissipated per unit volume, if the law keeps count.
    pub dissipated_energy: Option<f64>,
    /// The slip and the bond stress, where there is a law of bond.
    pub bond: Option<BondReport>,
    /// Further named values of the particular law.
    pub values: Vec<(&'static str, f64)>,
}
