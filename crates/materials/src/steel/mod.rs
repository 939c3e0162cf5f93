//! Reinforcing steel.
