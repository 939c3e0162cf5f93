//! The size of a model's units, for the formulas that are in N, mm and MPa.

use crate::{MaterialError, require};

/// The units of force and length in which a material is given.
///
/// ```
/// use ferrocrete_materials::UnitSystem;
///
/// let kilonewtons_and_metres = UnitSystem::new(1e3, 1e3)?;
/// assert_eq!(kilonewtons_and_metres.megapascal(), 1000.0);
/// # Ok::<(), ferrocrete_materials::MaterialError>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct UnitSystem {
    newtons: f64,
    millimetres: f64,
}

impl UnitSystem {
    /// N, mm and MPa.
    pub const NEWTON_MILLIMETRE: Self = Self { newtons: 1.0, millimetres: 1.0 };

    /// The system whose unit of force is so many N, and whose unit of length is so many mm.
    ///
    /// # Errors
    /// Unless both are positive.
    pub fn new(newtons: f64, millimetres: f64) -> Result<Self, MaterialError> {
        Ok(Self {
            newtons: require::positive("newtons", newtons)?,
            millimetres: require::positive("millimetres", millimetres)?,
        })
    }

    /// The value of 1 MPa in these units.
    pub fn megapascal(&self) -> f64 {
        self.millimetres * self.millimetres / self.newtons
    }

    /// The value of 1 mm in these units.
    pub fn millimetre(&self) -> f64 {
        self.millimetres.recip()
    }
}
