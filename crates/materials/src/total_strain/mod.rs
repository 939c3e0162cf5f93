//! The total-strain crack model.
