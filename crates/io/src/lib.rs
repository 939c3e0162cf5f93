//! Model files, mesh import and result files of ferrocrete.

pub mod mesh;
pub mod section;
