//! Plates and shells against closed forms and published results.
