//! The multi-fixed smeared crack model.
