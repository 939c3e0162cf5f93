//! The range and the ticks of one axis.

use crate::output::significant;

/// An axis that covers some values and ends on ticks. A logarithmic one works on exponents.
pub(super) struct Scale {
    is_logarithmic: bool,
    /// The first and last tick, in units of the spacing.
    ends: [f64; 2],
    spacing: f64,
}

impl Scale {
    /// A linear axis includes zero if that at most doubles its range.
    pub(super) fn covering(values: impl Iterator<Item = f64>, is_logarithmic: bool) -> Self {
        let values = values.map(|value| if is_logarithmic { value.log10() } else { value });
        let range = values.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (mut low, mut high) = range.unwrap_or((0.0, 1.0));
        let is_flat = high - low <= 1e-9 * high.abs().max(low.abs());
        if !is_logarithmic && (is_flat || low.abs().min(high.abs()) <= high - low) {
            (low, high) = (low.min(0.0), high.max(0.0));
        }
        let rough = high / 7.0 - low / 7.0;
        let spacing = if is_logarithmic || rough < 1e-300 {
            rough.ceil().max(1.0)
        } else {
            let decade = 10f64.powf(rough.log10().floor());
            decade * [1.0, 2.0, 5.0].into_iter().find(|step| step * decade >= rough).unwrap_or(10.0)
        };
        // A value that is a hair beyond a tick does not earn a further one.
        let first = (low / spacing + 0.02).floor();
        let last = (high / spacing - 0.02).ceil().max(first + 1.0);
        Self { is_logarithmic, ends: [first, last], spacing }
    }

    /// Where a value lies, from 0 at the first tick to 1 at the last.
    pub(super) fn share(&self, value: f64) -> f64 {
        let value = if self.is_logarithmic { value.log10() } else { value };
        (value / self.spacing - self.ends[0]) / (self.ends[1] - self.ends[0])
    }

    /// The share and the label of each tick.
    pub(super) fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let count = ((self.ends[1] - self.ends[0]) as usize).clamp(1, 12);
        (0..=count).map(move |index| {
            let tick = (self.ends[0] + index as f64) * self.spacing;
            let value = if self.is_logarithmic { 10f64.powf(tick) } else { tick };
            (index as f64 / count as f64, significant(value, 10))
        })
    }
}
