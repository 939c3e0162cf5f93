//! The statistics of one output over some cases.

/// The moments, extremes and fractiles of one or more values.
#[derive(Debug, Clone, PartialEq)]
pub struct Statistics {
    /// Each value with the index of its case, from the least up.
    sorted: Vec<(f64, usize)>,
}

impl Statistics {
    pub(super) fn of(values: impl Iterator<Item = (f64, usize)>) -> Option<Self> {
        let mut sorted: Vec<(f64, usize)> = values.collect();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        (!sorted.is_empty()).then_some(Self { sorted })
    }

    /// The number of values.
    pub fn count(&self) -> usize {
        self.sorted.len()
    }

    /// The values, from the least up.
    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.sorted.iter().map(|&(value, _)| value)
    }

    /// The mean.
    pub fn mean(&self) -> f64 {
        self.values().sum::<f64>() / self.count() as f64
    }

    /// The sample standard deviation, with the divisor n − 1. It needs two values.
    pub fn deviation(&self) -> Option<f64> {
        let mean = self.mean();
        let squares: f64 = self.values().map(|value| (value - mean).powi(2)).sum();
        (self.count() > 1).then(|| (squares / (self.count() - 1) as f64).sqrt())
    }

    /// The coefficient of variation: the deviation over the magnitude of the mean.
    pub fn variation(&self) -> Option<f64> {
        Some(self.deviation()? / self.mean().abs()).filter(|variation| variation.is_finite())
    }

    /// The least value, and the index of its case.
    pub fn least(&self) -> (f64, usize) {
        self.sorted[0]
    }

    /// The largest value, and the index of its case.
    pub fn largest(&self) -> (f64, usize) {
        self.sorted[self.count() - 1]
    }

    /// The value that is not reached with this probability. The kth of n values stands at
    /// k/(n + 1), with straight lines between. Nothing is extrapolated, so the 5 % fractile
    /// needs 19 values.
    pub fn fractile(&self, probability: f64) -> Option<f64> {
        let (place, last) = (probability * (self.count() + 1) as f64 - 1.0, self.count() - 1);
        (-1e-9..=last as f64 + 1e-9).contains(&place).then(|| {
            let below = place as usize;
            let (from, to) = (self.sorted[below].0, self.sorted[last.min(below + 1)].0);
            from + (to - from) * (place - below as f64).max(0.0)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The numbers 1 to n have the mean (n + 1)/2 and the sample variance n (n + 1)/12.
    #[test]
    fn the_first_whole_numbers_give_their_closed_forms() {
        let of = |n: usize| Statistics::of((0..n).map(|index| ((n - index) as f64, index)));
        let all = of(19).unwrap();
        assert_eq!((all.mean(), all.least(), all.largest()), (10.0, (1.0, 18), (19.0, 0)));
        assert!((all.variation().unwrap() - (19.0 * 20.0 / 12.0_f64).sqrt() / 10.0).abs() < 1e-14);
        assert_eq!([0.05, 0.125, 0.95].map(|p| all.fractile(p)), [1.0, 2.5, 19.0].map(Some));
        assert_eq!((of(18).unwrap().fractile(0.05), of(1).unwrap().deviation()), (None, None));
        assert_eq!(of(0), None);
    }
}
