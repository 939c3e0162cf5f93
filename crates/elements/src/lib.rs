//! Finite elements for reinforced concrete: shapes, quadrature, kinematics and embedded bars.
//!
//! An [`Element`] is kinematics alone: it turns displacements into strains, and stresses into
//! forces. A [`Block`] joins a few dozen like elements to the points of one material. A
//! [`Formulation`] turns the cells of a mesh into blocks: see [`Continuum`] and [`Truss`].
//! [`Reinforcement`], such as a [`Bar`] or a [`Grid`], is cut against its [`Hosts`] and needs no
//! cells of its own.

mod axial;
pub mod beam;
mod block;
mod cell;
mod continuum;
mod dof;
mod element;
mod error;
mod formulation;
mod interface;
mod locator;
mod mapping;
mod point;
mod polygon;
mod quadrature;
mod reinforcement;
mod section_forces;
mod shape;
mod shell;
mod side;
mod span_load;
mod tendon_state;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
mod truss;

pub use block::{Block, Prestress, blocks, blocks_with_points};
pub use cell::{Cell, CellShape, Point, Vector};
pub use continuum::{BandWidth, Continuum};
pub use dof::{Component, Dof};
pub use element::Element;
pub use error::ElementError;
pub use formulation::{Formulation, map_cells};
pub use interface::{FacingInterface, Interface};
pub use locator::{Location, Locator};
pub use point::{IntegrationPoint, PointResult};
pub use quadrature::{GaussRule, LineRule, QuadraturePoint};
pub use reinforcement::{
    Anchored, Bar, BarSection, Bond, Grid, Hosts, Jacks, Reinforcement, Segment, SegmentPoint,
    ShellGrid, SlipNode, SlippingBars, Tendon, TendonStresses, gather_bond,
};
pub use section_forces::{SectionForces, SectionResult};
#[doc(hidden)]
pub use shell::FiniteRotation;
pub use shell::{Layers, Shell, add_reinforcement_forces, shell_forces_along};
pub use side::SideSample;
pub use span_load::{SpanEffect, SpanLoad};
pub use tendon_state::TendonState;
pub use truss::Truss;
