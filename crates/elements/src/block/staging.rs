//! Elements that come and go, and the strains that they start from.

use ferrocrete_materials::MaterialError;
use serde::{Deserialize, Serialize};

use crate::ElementError;

/// What the values of a prestress are. See [`Block::prestress`](crate::Block::prestress).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Prestress {
    /// Strains, which are added to the present ones.
    Strain,
    /// Stresses. The strains are those at which the law gives them.
    Stress,
}

/// What a block remembers of its stages. Each array stays empty until it is needed.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(super) struct Staging {
    /// For each element, whether it is out of the structure.
    pub(super) is_absent: Vec<bool>,
    /// ε₀ of each point: the law sees ε(u) − ε₀.
    pub(super) strain_origins: Vec<f64>,
    /// The forces at birth that do not come from stresses, such as those of a drilling stiffness.
    pub(super) force_origins: Vec<f64>,
    /// The accepted temperature of each point.
    pub(super) temperatures: Vec<f64>,
}

impl Staging {
    #[inline]
    pub(super) fn is_present(&self, element: usize) -> bool {
        !self.is_absent.get(element).is_some_and(|&is_absent| is_absent)
    }

    /// Whether it belongs to a block of so many elements, strains, forces and points.
    pub(super) fn fits(&self, sizes: [usize; 4]) -> bool {
        let Self { is_absent, strain_origins, force_origins, temperatures } = self;
        let own = [is_absent.len(), strain_origins.len(), force_origins.len(), temperatures.len()];
        own.into_iter().zip(sizes).all(|(own, size)| own == 0 || own == size)
    }
}

/// Takes its share of `origins`, if there are any, from the values of one element.
#[inline]
pub(super) fn subtract(values: &mut [f64], origins: &[f64], element: usize) {
    let origins = origins.get(element * values.len()..).unwrap_or_default();
    values.iter_mut().zip(origins).for_each(|(value, origin)| *value -= origin);
}

pub(super) fn refusal(name: &'static str, reason: impl Into<String>) -> ElementError {
    MaterialError::Invalid { name, reason: reason.into() }.into()
}
