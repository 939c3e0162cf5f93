//! Finite elements for reinforced concrete: shapes, quadrature, kinematics and embedded bars.
//!
//! An [`Element`] is kinematics alone: it turns displacements into strains, and stresses into
//! forces. A [`Block`] joins a few dozen like elements to the points of one material. A
//! [`Formulation`] turns the cells of a mesh into blocks.

mod block;
mod cell;
mod dof;
mod element;
mod error;
mod formulation;

pub use block::{Block, PointResult, blocks};
pub use cell::{Cell, CellShape, Point, Vector};
pub use dof::{Component, Dof};
pub use element::{Element, IntegrationPoint};
pub use error::ElementError;
pub use formulation::Formulation;
