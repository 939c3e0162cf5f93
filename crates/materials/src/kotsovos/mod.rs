//! The triaxial concrete model of Kotsovos.
