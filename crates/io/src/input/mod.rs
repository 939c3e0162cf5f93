//! Reading text files however they were saved, and saying where they are wrong.

mod error;
pub(crate) mod spelling;
mod text;
pub(crate) mod toml;

pub use error::InputError;
pub use text::{decode_text, read_text};
