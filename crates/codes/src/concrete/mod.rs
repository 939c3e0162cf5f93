//! Properties of concrete from its strength.
