//! Cross-section analysis of reinforced and prestressed concrete: normal stresses under an axial
//! force with bending about both axes.
//!
//! ```
//! use ferrocrete_sections::{
//!     Bar, DesignConcrete, Forces, Loading, Polygon, Section, SectionMaterial,
//! };
//!
//! let steel = SectionMaterial::eurocode2_steel(500.0, 1.15, None)?;
//! let beam = Section::builder()
//!     .region(Polygon::rectangle(300.0, 500.0)?, DesignConcrete::eurocode2(30.0)?)
//!     .bars(Bar::round([-100.0, -200.0], 20.0, &steel)?.row([100.0, -200.0], 3)?)
//!     .build()?;
//!
//! let resistance = beam.capacity(0.0, 0.0)?.forces.moment_x;
//! assert!((resistance / 1e6 + 170.0).abs() < 0.1);
//! assert!(beam.utilisation(Forces::new(0.0, -150e6, 0.0), Loading::Proportional)? < 1.0);
//! assert!(beam.moment_curvature(0.0, 0.0, 100)?.ductility() > Some(5.0));
//! # Ok::<(), ferrocrete_sections::SectionError>(())
//! ```
//!
//! # Conventions
//!
//! x points right and y up. Tension is positive, and moments are right-handed vectors about the
//! section's reference point, so **sagging gives Mx < 0**. Angles are in radians, and every query
//! says whether it fixes that of the neutral axis or that of the moment vector. Any consistent
//! units serve, except where a design code is named: those are in N, mm and MPa.

mod bar;
mod bisection;
mod curvature;
mod equilibrium;
mod error;
mod fibres;
mod geometry;
mod integration;
mod material;
mod part;
mod plane;
mod plausibility;
mod section;
mod service;
mod state;
#[cfg(test)]
mod tests;
mod ultimate;

pub use bar::{Bar, Surface};
pub use curvature::{CurvePoint, DeflectionPoint, MomentCurvature};
pub use error::SectionError;
pub use ferrocrete_codes::section::eurocode2::{CrackFactors, DuctilityClass};
pub use fibres::{Fibre, FibreSection};
pub use geometry::{Polygon, Properties};
pub use material::{DesignConcrete, MeanConcrete, SectionMaterial, Softening};
pub use part::Part;
pub use plane::{Forces, Point, StrainPlane};
pub use section::{Reference, Region, Section, SectionBuilder};
pub use state::{BarState, RegionState, State};
pub use ultimate::{Capacity, Design, InteractionSurface, Limit, Loading};
