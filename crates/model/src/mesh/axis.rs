//! The divisions of a structured mesh along one direction.

use super::invalid;
use crate::ModelError;

/// The coordinates of the mesh lines along one axis, in increasing order.
#[derive(Debug, Clone, PartialEq)]
pub struct Axis {
    lines: Vec<f64>,
}

impl Axis {
    const MAX_DIVISIONS: usize = 1_000_000;

    /// `count` equal divisions.
    ///
    /// # Errors
    /// Unless `from` is below `to`, and the count is from 1 to a million.
    pub fn equal(from: f64, to: f64, count: usize) -> Result<Self, ModelError> {
        Self::divided(&[from, to], &[count])
    }

    /// Lines at all of `breaks`, and between them equal divisions as near to `size` as they fit.
    ///
    /// # Errors
    /// Unless there are two or more increasing breaks, and the size is positive.
    pub fn sized(breaks: &[f64], size: f64) -> Result<Self, ModelError> {
        if !(size > 0.0 && size.is_finite()) {
            return Err(invalid(format!(
                "the element size is {size}, but must be a finite number above 0"
            )));
        }
        let count = |ends: &[f64]| (((ends[1] - ends[0]) / size).round() as usize).max(1);
        Self::divided(breaks, &breaks.windows(2).map(count).collect::<Vec<_>>())
    }

    /// Lines at all of `breaks`, and `counts` equal divisions in the intervals between them.
    ///
    /// # Errors
    /// Unless there are two or more increasing breaks, and a positive count for each interval.
    pub fn divided(breaks: &[f64], counts: &[usize]) -> Result<Self, ModelError> {
        if breaks.len() < 2 || !breaks.is_sorted_by(|a, b| a < b && (b - a).is_finite()) {
            return Err(invalid(format!(
                "an axis needs two or more increasing coordinates, not {breaks:?}"
            )));
        }
        if counts.len() != breaks.len() - 1 || counts.contains(&0) {
            let intervals = breaks.len() - 1;
            return Err(invalid(format!(
                "each of {intervals} intervals needs 1 or more divisions, not {counts:?}"
            )));
        }
        let total = counts.iter().fold(0, |sum: usize, &count| sum.saturating_add(count));
        if total > Self::MAX_DIVISIONS {
            return Err(invalid(format!(
                "an axis has {total} divisions; the limit is {}",
                Self::MAX_DIVISIONS
            )));
        }
        let mut lines = vec![breaks[0]];
        for (ends, &count) in breaks.windows(2).zip(counts) {
            lines.extend(
                (1..count).map(|i| ends[0] + (ends[1] - ends[0]) * i as f64 / count as f64),
            );
            lines.push(ends[1]);
        }
        Ok(Self { lines })
    }

    /// The coordinates of the lines.
    pub fn lines(&self) -> &[f64] {
        &self.lines
    }

    pub(super) fn divisions(&self) -> usize {
        self.lines.len() - 1
    }

    /// The coordinate after this many half divisions.
    pub(super) fn at_half(&self, halves: usize) -> f64 {
        (self.lines[halves / 2] + self.lines[halves.div_ceil(2)]) / 2.0
    }
}
