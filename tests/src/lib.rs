//! Whole analyses checked against published results.
