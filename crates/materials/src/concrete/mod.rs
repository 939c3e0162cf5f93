//! Properties of a concrete from its strength.
