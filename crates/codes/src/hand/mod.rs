//! Hand methods, to size reinforcement and to check an analysis against. In N, mm and MPa.

pub mod bending;
pub mod strut_and_tie;
#[cfg(test)]
mod tests;
pub mod two_layer;
pub mod yield_line;
