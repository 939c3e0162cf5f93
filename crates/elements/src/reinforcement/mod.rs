//! Reinforcement that is embedded in any mesh, with perfect bond or with slip.

mod bar;
mod bond;
mod bond_element;
mod bridge;
mod curve;
mod cut;
mod grid;
mod hosts;
mod in_shell;
mod layout;
mod sheet;
mod shell_grid;
mod slip_element;
#[cfg(test)]
mod slip_tests;
mod slipping;
mod survey;
mod tendon;
#[cfg(test)]
mod tests;
mod thinning;
mod transfer;

use std::{any::Any, fmt::Debug};

pub use bar::Bar;
pub use bond::{Anchored, BarSection, Bond};
pub use bond_element::gather_bond;
pub use cut::{Segment, SegmentPoint};
use ferrocrete_materials::{Description, Material};
pub use grid::Grid;
pub use hosts::Hosts;
pub use shell_grid::ShellGrid;
pub use slipping::{SlipNode, SlippingBars};
pub use tendon::{Jacks, Tendon, TendonStresses};

use crate::axial::AxialElement;
use crate::mapping::coordinates;
use crate::{Block, ElementError, Point};

/// Steel, or other fibres, placed by coordinates and with no regard to the mesh.
pub trait Reinforcement: Any + Debug + Send + Sync {
    /// Cuts the reinforcement against its hosts, and gives elements on the hosts' nodes.
    ///
    /// # Errors
    /// If a part lies outside the hosts, or the material does not serve uniaxial stress.
    fn embed(
        &self,
        hosts: &Hosts,
        material: &Material,
    ) -> Result<Vec<Box<dyn Block>>, ElementError>;

    /// The points at which the bars have a slip of their own, for loads and supports to act on.
    ///
    /// # Errors
    /// As for [`embed`](Self::embed).
    fn slip_nodes(
        &self,
        _hosts: &Hosts,
        _material: &Material,
    ) -> Result<Vec<SlipNode>, ElementError> {
        Ok(Vec::new())
    }

    /// The reinforcement's name and parameters, for reports.
    fn describe(&self) -> Description {
        Description::new(std::any::type_name::<Self>())
    }
}

impl dyn Reinforcement {
    /// The tendon, if this is one. Stages then stress, anchor and grout it.
    pub fn as_tendon(&self) -> Option<&Tendon> {
        (self as &dyn Any).downcast_ref()
    }
}

fn invalid(reason: impl Into<String>) -> ElementError {
    ElementError::Reinforcement(reason.into())
}

fn require_finite(points: &[Point]) -> Result<(), ElementError> {
    // The square must be finite too, as lengths are taken.
    match points.iter().find(|point| !point.coords.norm_squared().is_finite()) {
        Some(point) => {
            Err(invalid(format!("the reinforcement's point {} is not finite", coordinates(point))))
        }
        None => Ok(()),
    }
}

/// An element for each segment, with the fewest Gauss points that integrate all of them well.
/// One count for the whole bar keeps its elements in the same blocks.
fn with_fewest_points(
    segments: &[Segment],
    element: impl Fn(&Segment, usize) -> Result<AxialElement, ElementError>,
) -> Result<Vec<AxialElement>, ElementError> {
    const MOST_POINTS: usize = 4;
    const TOLERANCE: f64 = 1e-3;
    let with = |count| segments.iter().map(|s| element(s, count)).collect::<Result<Vec<_>, _>>();
    let mut elements = with(1)?;
    for count in 2..=MOST_POINTS {
        let finer = with(count)?;
        if elements.iter().zip(&finer).all(|(a, b)| a.integrates_like(b, TOLERANCE)) {
            break;
        }
        elements = finer;
    }
    Ok(elements)
}
