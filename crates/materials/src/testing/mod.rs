//! The property suite that every law must pass.
