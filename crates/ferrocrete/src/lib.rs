//! Nonlinear finite element analysis of reinforced concrete, with every step in equilibrium.
