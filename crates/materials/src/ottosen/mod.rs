//! Ottosen plasticity with cracking and crushing.
