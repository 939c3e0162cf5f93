//! Finite element models of concrete structures: meshes, supports, loads, analysis and results.
