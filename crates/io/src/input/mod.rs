//! Reading text files however they were saved, and saying where they are wrong.

mod code_page;
mod error;
mod inputs;
pub(crate) mod spelling;
#[cfg(test)]
pub(crate) mod tests;
mod text;
pub(crate) mod toml;

pub use error::InputError;
pub(crate) use inputs::Input;
pub use inputs::Inputs;
pub use text::Text;
pub(crate) use text::read_bytes;
