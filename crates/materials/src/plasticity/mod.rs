//! Plasticity on one shared return mapping.
