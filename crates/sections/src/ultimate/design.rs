//! Checking design actions, and finding the reinforcement that resists them.

use ferrocrete_materials::require;

use crate::bisection::boundary;
use crate::error::Result;
use crate::{Capacity, Forces, Section, SectionError};

/// How actions are taken to grow towards failure.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub enum Loading {
    /// N, Mx and My grow together from zero.
    #[default]
    Proportional,
    /// The moments grow at the given axial force.
    ConstantAxialForce,
    /// Only what exceeds these actions grows, such as the load beyond the permanent one.
    From(Forces),
}

impl Loading {
    /// The part of `actions` that does not grow.
    pub fn base(&self, actions: Forces) -> Forces {
        match *self {
            Self::Proportional => Forces::ZERO,
            Self::ConstantAxialForce => Forces::new(actions.axial, 0.0, 0.0),
            Self::From(base) => base,
        }
    }
}

/// The least reinforcement that resists some actions.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Design {
    /// The factor on the area of every bar that is not fixed.
    pub factor: f64,
    /// The area of those bars together.
    pub area: f64,
    /// The section with that reinforcement. Diameters stay as they were.
    pub section: Section,
}

impl Section {
    /// The growing part of the actions over its value at failure. Up to 1, they are resisted.
    ///
    /// Prestress belongs to the section: include only its secondary effects in the actions.
    /// Actions against which the section has no resistance give a huge or infinite value.
    ///
    /// A section may need some load to hold its prestress, or some moment to carry its axial force.
    /// Actions that fall short of that give the least that is resisted over their own value.
    ///
    /// # Errors
    /// If the actions of [`Loading::From`] are beyond capacity, nothing grows and the actions are,
    /// or no moment of their direction is resisted at a constant axial force.
    pub fn utilisation(&self, actions: Forces, loading: Loading) -> Result<f64> {
        Ok(self.failure_under(actions, loading)?.0)
    }

    /// The [utilisation](Self::utilisation), and the point of the failure surface that gives it.
    /// There is none if nothing grows, or nothing on the way is resisted.
    ///
    /// # Errors
    /// As for the utilisation.
    pub fn failure_under(
        &self,
        actions: Forces,
        loading: Loading,
    ) -> Result<(f64, Option<Capacity>)> {
        let base = loading.base(actions.checked()?);
        if actions == base {
            return self.equilibrium(base).map(|_| (0.0, None));
        }
        let stretch = match self.stretch(base, actions - base) {
            Err(SectionError::BeyondCapacity { .. }) if base == Forces::ZERO => {
                return Ok((f64::INFINITY, None));
            }
            other => other?,
        };
        match stretch.first {
            Some(_) if matches!(loading, Loading::From(_)) && base != Forces::ZERO => {
                Err(SectionError::BeyondCapacity { actions: base })
            }
            Some((least, capacity)) if least > 1.0 => Ok((least, Some(capacity))),
            _ => Ok((1.0 / stretch.last.0, Some(stretch.last.1))),
        }
    }

    /// The least factor on the bars that are not [fixed](crate::Bar::fixed) with which every load
    /// case is resisted. Tendons keep their prestrain. Minimum reinforcement is not applied.
    ///
    /// # Errors
    /// If all bars are fixed, or no total area of the others up to `largest_area` is enough.
    pub fn required_reinforcement(&self, cases: &[Forces], largest_area: f64) -> Result<Design> {
        require::positive("largest_area", largest_area)?;
        super::path::FailurePath::new(self, 0.0)?;
        let given: f64 = self.bars().iter().filter(|bar| !bar.fixed).map(|bar| bar.area).sum();
        if given == 0.0 {
            return Err(SectionError::Unsuitable("there is no bar whose area may change".into()));
        }
        let with_area = |area: f64| {
            let mut parts = self.parts.clone();
            parts.bars.iter_mut().filter(|bar| !bar.fixed).for_each(|bar| bar.area *= area / given);
            parts.assemble()
        };
        let mut suffices = |area: f64| {
            let section = match with_area(area) {
                Err(SectionError::Stage { .. }) => return Ok(false),
                other => other?,
            };
            for case in cases {
                if section.solve(case.checked()?, None)?.is_none() {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        // More prestress can do harm, so climb in small steps to the first area that suffices.
        let first = 1e-4 * self.gross_properties().area;
        let (mut short, mut area) = (0.0, 0.0);
        while !suffices(area)? {
            if area >= largest_area {
                return Err(SectionError::Infeasible { area: largest_area });
            }
            (short, area) = (area, (1.1 * area).max(first).min(largest_area));
        }
        let area = boundary(&mut suffices, area, short)?;
        Ok(Design { factor: area / given, area, section: with_area(area)? })
    }
}
