//! Sparse linear solvers, equilibrium iteration and path following.
