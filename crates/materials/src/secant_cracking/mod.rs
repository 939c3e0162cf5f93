//! The secant cracking model.
