//! Resistance of members: shear, punching and hand methods.
