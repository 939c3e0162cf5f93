//! Assertions for the crate's tests.

use crate::CodeError;
use crate::error::Result;

/// Asserts that each value is within a relative `tolerance` of the one expected.
#[track_caller]
pub fn close<const N: usize>(found: [f64; N], expected: [f64; N], tolerance: f64) {
    let agree = found.iter().zip(&expected).all(|(a, b)| (a - b).abs() <= tolerance * b.abs());
    assert!(agree, "found {found:?}, expected {expected:?}");
}

/// Asserts that the result is an error that names `argument`.
#[track_caller]
pub fn rejects<T: std::fmt::Debug>(result: Result<T>, argument: &str) {
    let (CodeError::OutOfRange { name, .. } | CodeError::Invalid { name, .. }) =
        result.unwrap_err();
    assert_eq!(name, argument);
}
