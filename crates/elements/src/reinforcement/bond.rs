//! How a bar that slips is held by its hosts.

use ferrocrete_materials::{Context, Description, Material, StressState, require};

use crate::ElementError;

/// The ends of a bar that cannot slip.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Anchored {
    /// Both ends are free.
    #[default]
    Neither,
    /// Its first point is anchored.
    Start,
    /// Its last point is anchored.
    End,
    /// Both are anchored.
    Both,
}

/// The bond of a bar that slips: a law, a perimeter, and what holds at the ends.
///
/// An end at a plate, at a hook or on a plane of symmetry is anchored. Other ends are free.
///
/// ```
/// use ferrocrete_elements::{Anchored, Bar, BarSection, Bond, Point};
/// use ferrocrete_materials::interface::BondCurve;
///
/// let section = BarSection::round(16.0)?;
/// let bond = Bond::new(BondCurve::doerr(3.0, 0.06)?, section.perimeter())?;
/// let bar = Bar::straight(Point::origin(), Point::new(900.0, 0.0, 0.0), section.area())?
///     .with_bond(bond.anchored(Anchored::Start));
/// # Ok::<(), ferrocrete_elements::ElementError>(())
/// ```
#[derive(Debug, Clone)]
pub struct Bond {
    /// The law and the perimeter, unless the bar slides freely.
    pub(super) grip: Option<(Material, f64)>,
    anchored: Anchored,
    pub(super) bonded: Option<[f64; 2]>,
    pub(super) element_length: Option<f64>,
}

impl Bond {
    /// Bond over the whole length, with free ends. Where one line stands for several bars, the
    /// perimeter is that of them all, as the area is.
    ///
    /// # Errors
    /// If the perimeter is not positive, or the law is not one for interfaces.
    pub fn new(law: impl Into<Material>, perimeter: f64) -> Result<Self, ElementError> {
        let law = law.into();
        law.points(StressState::Interface, 0)?;
        law.check(&Context::new())?;
        let grip = Some((law, require::positive("perimeter", perimeter)?));
        Ok(Self { grip, anchored: Anchored::Neither, ..Self::unbonded() })
    }

    /// No bond at all: the bar slides in a duct, and is anchored at both ends.
    pub fn unbonded() -> Self {
        Self { grip: None, anchored: Anchored::Both, bonded: None, element_length: None }
    }

    /// Chooses the ends that cannot slip.
    pub fn anchored(self, anchored: Anchored) -> Self {
        Self { anchored, ..self }
    }

    /// Limits the bond to the stretch between two distances from the start of the bar.
    ///
    /// # Errors
    /// Unless the distances are zero or more, and rise.
    pub fn between(self, from: f64, to: f64) -> Result<Self, ElementError> {
        require::non_negative("bonded", from)?;
        require::that("bonded", to, to > from, format_args!("above its start, {from}"))?;
        Ok(Self { bonded: Some([from, to]), ..self })
    }

    /// Sets the greatest length of the bar's own elements. They also end at every side of a host.
    /// The default is the transfer length √(EA / (P k)), with the secant k of the bond at its
    /// strength, but from 1/256 to 1/8 of the bonded length.
    ///
    /// # Errors
    /// Unless the length is positive.
    pub fn with_element_length(self, length: f64) -> Result<Self, ElementError> {
        Ok(Self { element_length: Some(require::positive("element_length", length)?), ..self })
    }

    /// Whether the start and the end are anchored.
    pub(super) fn anchors(&self) -> [bool; 2] {
        [Anchored::Start, Anchored::End].map(|end| [end, Anchored::Both].contains(&self.anchored))
    }

    /// The perimeter that is bonded at a distance from the start.
    pub(super) fn perimeter_at(&self, distance: f64) -> f64 {
        let is_bonded = self.bonded.is_none_or(|[from, to]| (from..=to).contains(&distance));
        self.grip.as_ref().filter(|_| is_bonded).map_or(0.0, |(_, perimeter)| *perimeter)
    }

    pub(super) fn describe(&self, mut description: Description) -> Description {
        description = description.with("anchored", format_args!("{:?}", self.anchored));
        let Some((law, perimeter)) = &self.grip else { return description.with("bond", "none") };
        description = description.with("perimeter", perimeter);
        if let Some([from, to]) = self.bonded {
            description = description.with("bonded", format_args!("from {from} to {to}"));
        }
        let law = law.describe();
        description = description.with("bond", law.name);
        description.parameters.extend(law.parameters);
        description
    }
}

/// The area and the bonded perimeter of a bar, a strip or a sheet.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct BarSection {
    area: f64,
    perimeter: f64,
}

impl BarSection {
    /// A round bar.
    ///
    /// # Errors
    /// Unless the diameter is positive.
    pub fn round(diameter: f64) -> Result<Self, ElementError> {
        let perimeter = std::f64::consts::PI * require::positive("diameter", diameter)?;
        Ok(Self { area: perimeter * diameter / 4.0, perimeter })
    }

    /// A strip glued into a slit near the surface. Its two wide faces are bonded.
    ///
    /// # Errors
    /// Unless the thickness is positive, and at most the width.
    pub fn strip(thickness: f64, width: f64) -> Result<Self, ElementError> {
        Ok(Self { perimeter: 2.0 * width, ..Self::sheet(thickness, width)? })
    }

    /// A sheet or plate glued to the surface. One face is bonded.
    ///
    /// # Errors
    /// As for [`strip`](Self::strip).
    pub fn sheet(thickness: f64, width: f64) -> Result<Self, ElementError> {
        require::positive("thickness", thickness)?;
        let allowed = format_args!("at least the thickness, {thickness}");
        require::that("width", width, width >= thickness, allowed)?;
        Ok(Self { area: thickness * width, perimeter: width })
    }

    /// So many of them on one line, as across the thickness of a plane model.
    ///
    /// # Errors
    /// Unless the number is positive. It is a half for a bar in a plane of symmetry.
    pub fn times(self, number: f64) -> Result<Self, ElementError> {
        require::positive("number", number)?;
        Ok(Self { area: number * self.area, perimeter: number * self.perimeter })
    }

    /// The area.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// The bonded perimeter.
    pub fn perimeter(&self) -> f64 {
        self.perimeter
    }
}
