//! What the curves have in common.

use crate::{MaterialError, require};

/// A point of a stress–strain curve, in positive magnitudes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CurvePoint {
    /// The stress.
    pub stress: f64,
    /// The slope of the curve there.
    pub slope: f64,
}

impl CurvePoint {
    #[inline]
    pub(super) fn new(stress: f64, slope: f64) -> Self {
        Self { stress, slope }
    }
}

/// The steepest loss of stress with inelastic strain that has a unique solution, as a share of E.
///
/// The material around a band must be stiffer than the band is soft. Its softest mode, with one
/// band opening while another closes, has the modulus E / (1 + ν). The 5 % margin is our choice.
pub(super) fn steepest_softening(poisson_ratio: f64) -> f64 {
    0.95 / (1.0 + poisson_ratio)
}

/// Checks a user's table: not empty, nothing negative, and rising arguments.
pub(crate) fn check_table(name: &'static str, points: &[(f64, f64)]) -> Result<(), MaterialError> {
    for &(argument, value) in points {
        require::non_negative(name, argument)?;
        require::non_negative(name, value)?;
    }
    let reason = match points.windows(2).position(|pair| pair[1].0 <= pair[0].0) {
        Some(index) => format!("point {} does not lie beyond the one before it", index + 2),
        None if points.is_empty() => "the table has no points".into(),
        None => return Ok(()),
    };
    Err(MaterialError::Invalid { name, reason })
}

/// Checks a table of reduction factors, which lie from 0 to 1.
pub(super) fn check_factors(name: &'static str, table: &[(f64, f64)]) -> Result<(), MaterialError> {
    check_table(name, table)?;
    table.iter().try_for_each(|&(_, factor)| require::between(name, factor, 0.0, 1.0).map(drop))
}

/// A user's (strain, stress) table from its elastic limit on, with that point put exactly on the
/// elastic line. The table may start with the origin.
pub(super) fn beyond_elastic_limit(
    name: &'static str,
    points: &[(f64, f64)],
    modulus: f64,
) -> Result<Vec<(f64, f64)>, MaterialError> {
    check_table(name, points)?;
    let mut points = points.strip_prefix(&[(0.0, 0.0)]).unwrap_or(points).to_vec();
    let invalid = |reason| Err(MaterialError::Invalid { name, reason });
    match points.first_mut() {
        Some((strain, stress)) if (*stress / *strain / modulus - 1.0).abs() <= 0.01 => {
            *strain = *stress / modulus;
        }
        _ => return invalid(format!("the first segment must have the modulus {modulus} as slope")),
    }
    if points.windows(2).any(|pair| pair[1].0 <= pair[0].0 || slope(pair) >= modulus) {
        return invalid(format!("later segments must be less steep than the modulus {modulus}"));
    }
    Ok(points)
}

/// The value and slope of the straight lines through `points`. The end values hold beyond them.
#[inline]
pub(crate) fn interpolate(points: &[(f64, f64)], at: f64) -> (f64, f64) {
    let next = points.partition_point(|point| point.0 <= at);
    let (argument, value) = points[next.saturating_sub(1)];
    if next == 0 || next == points.len() {
        return (value, 0.0);
    }
    let slope = slope(&points[next - 1..]);
    (value + slope * (at - argument), slope)
}

/// The area under the straight lines through `points`, from the first of them up to `end`.
pub(crate) fn area(points: &[(f64, f64)], end: f64) -> f64 {
    let last = (end, interpolate(points, end).0);
    let corners = points.iter().copied().take_while(|point| point.0 < end).chain([last]);
    corners.clone().zip(corners.skip(1)).map(|(a, b)| (b.0 - a.0) * (a.1 + b.1) / 2.0).sum()
}

/// The magnitude of the steepest falling slope between `points`, or zero if none falls.
pub(super) fn steepest_fall(points: &[(f64, f64)]) -> f64 {
    points.windows(2).map(|pair| -slope(pair)).fold(0.0, f64::max)
}

fn slope(pair: &[(f64, f64)]) -> f64 {
    (pair[1].1 - pair[0].1) / (pair[1].0 - pair[0].0)
}
