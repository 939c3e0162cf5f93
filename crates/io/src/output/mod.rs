//! The pieces that result files are made of: a safe folder, CSV, HTML and plots.

mod csv;
mod folder;
pub mod html;
mod number;
mod plot;

pub use csv::Csv;
pub(crate) use folder::at;
pub use folder::{OutputError, OutputFolder};
pub use number::significant;
pub use plot::{Plot, Series};
