//! The width over which an element smears a crack.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use ferrocrete_materials::{MaterialError, require};

use crate::mapping::Mapping;
use crate::{Point, Vector};

/// A rule for the crack band width h, for a crack with the unit normal **n**.
///
/// In plane elements, a crack parallel to the plane gets the root of the area under the two
/// rules that depend on **n**. The formulas were not checked against the original papers.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub enum BandWidth {
    /// The extent of the corners along **n** (Govindjee, Kay and Simo 1995).
    #[default]
    Govindjee,
    /// √(2A) in linear plane elements, √A in quadratic ones and ∛V in solids (Rots 1988).
    Rots,
    /// 1 / |**n** · Σ ∇Nₐ| at the centre, over the corners ahead of it (Oliver 1989), but no
    /// more than the element's diameter.
    Oliver,
    /// This width, such as a crack spacing that is smaller than the elements.
    Given(f64),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct BandSettings {
    pub rule: BandWidth,
    pub factor: f64,
    pub radial_cracks: Option<f64>,
}

impl Default for BandSettings {
    fn default() -> Self {
        Self { rule: BandWidth::default(), factor: 1.0, radial_cracks: None }
    }
}

impl BandSettings {
    pub fn with_rule(self, rule: BandWidth) -> Result<Self, MaterialError> {
        if let BandWidth::Given(width) = rule {
            require::positive("band_width", width)?;
        }
        Ok(Self { rule, ..self })
    }

    pub fn with_factor(self, factor: f64) -> Result<Self, MaterialError> {
        Ok(Self { factor: require::positive("band_factor", factor)?, ..self })
    }
}

/// What one element needs to give its band widths.
#[derive(Debug)]
pub(crate) struct Band {
    settings: BandSettings,
    /// Each corner's offset from the centre, and the gradient there of its linear function.
    corners: Vec<(Vector, Vector)>,
    is_plane: bool,
    /// The width of a band for which the direction plays no part.
    size: f64,
    diameter: f64,
    largest: f64,
}

impl Band {
    /// `measure` is the cell's area or volume, and `radius` the largest of its points.
    pub fn new(settings: BandSettings, cell: &Mapping, measure: f64, radius: f64) -> Self {
        let linear = Mapping { shape: cell.shape.linear(), points: cell.corners().to_vec() };
        let centre = linear.centre();
        let offsets = linear.points.iter().map(|corner| corner - centre);
        let corners = offsets.zip(linear.gradients(linear.shape.reference_centre())).collect();
        let distances =
            linear.points.iter().flat_map(|a| linear.points.iter().map(move |b| (a - b).norm()));
        let diameter = distances.fold(0.0, f64::max);
        let is_plane = cell.shape.dimension() == 2;
        let size = match settings.rule {
            BandWidth::Given(width) => width,
            BandWidth::Rots if is_plane && !cell.shape.is_quadratic() => (2.0 * measure).sqrt(),
            _ if is_plane => measure.sqrt(),
            _ => measure.cbrt(),
        };
        let largest = match settings.rule {
            BandWidth::Govindjee | BandWidth::Oliver => diameter.max(size),
            BandWidth::Rots | BandWidth::Given(_) => size,
        };
        let radial = settings.radial_cracks.map_or(0.0, |count| TAU * radius / count);
        let largest = radial.max(settings.factor * largest);
        Self { settings, corners, is_plane, size, diameter, largest }
    }

    pub fn width(&self, position: &Point, normal: &Vector) -> f64 {
        let BandSettings { rule, factor, radial_cracks } = self.settings;
        let mut normal = *normal;
        if self.is_plane && normal.z != 0.0 {
            if normal.z.abs() > FRAC_1_SQRT_2 {
                return radial_cracks.map_or(factor * self.size, |count| TAU * position.x / count);
            }
            normal = Vector::new(normal.x, normal.y, 0.0).normalize();
        }
        let width = match rule {
            BandWidth::Govindjee => {
                let along = self.corners.iter().map(|(offset, _)| offset.dot(&normal));
                let (low, high) =
                    along.fold((0.0, 0.0), |(low, high), x| (x.min(low), x.max(high)));
                high - low
            }
            BandWidth::Oliver => {
                // A corner level with the centre counts half, so that neither round-off nor the
                // sign of the normal decides.
                let ahead = |offset: &Vector| match offset.dot(&normal) {
                    distance if distance.abs() <= 1e-9 * self.diameter => 0.5,
                    distance => f64::from(distance > 0.0),
                };
                let terms = self.corners.iter().map(|(offset, gradient)| gradient * ahead(offset));
                let slope = terms.sum::<Vector>().dot(&normal);
                slope.abs().recip().min(self.diameter)
            }
            BandWidth::Rots | BandWidth::Given(_) => self.size,
        };
        factor * width
    }

    pub fn largest(&self) -> f64 {
        self.largest
    }
}
