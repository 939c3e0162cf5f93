//! `ferrocrete mesh`: what a mesh file holds.
