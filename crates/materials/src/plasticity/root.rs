//! A scalar root search that cannot diverge.

/// A function's value and slope at a point, and whatever else was worked out there.
pub(crate) type Sample<T> = (f64, f64, T);

/// Finds where a function that is positive at 0 falls to zero, given its sample `start` at 0.
///
/// Takes Newton steps, and bisects whenever they leave the bracket or stop shrinking. Until the
/// sign has changed, a step goes at most ten times as far as the search has come, or as `reach`,
/// the expected size of the root. Returns the last sample, which is the root to round-off unless
/// the function jumps across zero or never reaches it.
pub(crate) fn falling_root<T>(
    start: Sample<T>,
    reach: f64,
    tolerance: f64,
    mut sample: impl FnMut(f64) -> Sample<T>,
) -> Sample<T> {
    const MAX_ITERATIONS: usize = 120;
    let (mut low, mut high) = (0.0, f64::INFINITY);
    let (mut x, mut current) = (0.0, start);
    let mut last_steps = [f64::INFINITY; 2];
    for _ in 0..MAX_ITERATIONS {
        let (value, slope, _) = current;
        if value.abs() <= tolerance || value.is_nan() {
            break;
        }
        *(if value > 0.0 { &mut low } else { &mut high }) = x;
        let newton = x - value / slope;
        let next = if high.is_infinite() {
            if slope < 0.0 { newton.min(10.0 * x.max(reach)) } else { 2.0 * x + reach }
        } else if (low..=high).contains(&newton) && (newton - x).abs() < 0.5 * last_steps[0] {
            newton
        } else {
            (low + high) / 2.0
        };
        last_steps = [last_steps[1], (next - x).abs()];
        if last_steps[1] <= f64::EPSILON * x {
            break;
        }
        x = next;
        current = sample(x);
    }
    current
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn finds_a_root_behind_a_plateau_where_newton_diverges() {
        let sample = |x: f64| (-(x - 50.0).atan(), -1.0 / (1.0 + (x - 50.0).powi(2)), x);
        assert_relative_eq!(falling_root(sample(0.0), 1.0, 1e-14, sample).2, 50.0, epsilon = 1e-13);
    }
}
