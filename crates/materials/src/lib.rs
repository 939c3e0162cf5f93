//! Constitutive laws for concrete, steel and interfaces.
//!
//! A law is a set of immutable parameters, and its history is a plain value. The update is a pure
//! function of the total strain and the last accepted history, so a caller can try any number of
//! strains before it keeps one. See [`UniaxialLaw`], [`ContinuumLaw`] and [`InterfaceLaw`].
//!
//! # Conventions
//!
//! Tension is positive, and strengths are positive magnitudes. The Voigt order is
//! (xx, yy, zz, xy, yz, zx), with engineering shear strains. Laws are unit-free, except where
//! they rest on an empirical formula: those are in N, mm, MPa and days, and say so.

pub mod concrete;
pub mod driver;
pub mod elastic;
pub mod fibre_concrete;
pub mod frp;
pub mod interface;
pub mod kotsovos;
pub mod multi_fixed;
pub mod ottosen;
pub mod plasticity;
pub mod saw_tooth;
pub mod search;
pub mod secant_cracking;
pub mod steel;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
pub mod thermal;
pub mod time;
pub mod total_strain;
pub mod voigt;

mod context;
mod error;
mod law;
mod material;
mod points;
mod reduction;
mod report;
mod saved;
mod stress_state;
mod units;
mod view;
mod wrapped;

pub use context::{Clock, Context, Surroundings};
pub use error::{MaterialError, require};
pub use law::{
    ContinuumLaw, InterfaceLaw, Law, Response, Stiffness, UniaxialLaw, UniaxialResponse,
};
pub use material::Material;
pub use nalgebra;
pub use points::{History, MaterialPoints, PointError};
pub use reduction::Reduction;
pub use report::{BondReport, Crack, CrackStatus, Description, PointReport};
pub use saved::{Saved, Stored};
pub use stress_state::StressState;
pub use units::UnitSystem;
