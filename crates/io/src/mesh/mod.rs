//! Reading meshes made by other programs.
