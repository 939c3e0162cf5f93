//! A scalar root search that cannot diverge.

/// A function's value and slope at a point, and whatever else was worked out there.
pub(crate) type Sample<T> = (f64, f64, T);

/// Finds where a function falls to zero for x ≥ 0, starting from `guess`. If the function is not
/// positive at 0, that is the answer.
///
/// Takes Newton steps, and bisects whenever they leave the bracket or stop shrinking. Until the
/// sign has changed, a step goes at most ten times as far as the search has come, or as `reach`,
/// the expected size of the root. Returns the last sample, which is the root to round-off unless
/// the function jumps across zero or never reaches it.
#[inline]
pub(crate) fn falling_root<T>(
    guess: f64,
    reach: f64,
    tolerance: f64,
    mut sample: impl FnMut(f64) -> Sample<T>,
) -> Sample<T> {
    const MAX_ITERATIONS: usize = 120;
    let (mut x, mut low, mut high) = (guess, None, f64::INFINITY);
    let mut last_steps = [f64::INFINITY; 2];
    let mut iterations = 0;
    loop {
        let current = sample(x);
        let (value, slope, _) = current;
        iterations += 1;
        if value.abs() <= tolerance || value.is_nan() || iterations == MAX_ITERATIONS {
            return current;
        }
        if value > 0.0 {
            low = Some(x);
        } else {
            high = x;
        }
        let newton = x - value / slope;
        let is_inside = (low.unwrap_or(0.0)..=high).contains(&newton);
        let next = if high.is_infinite() {
            if slope < 0.0 { newton.min(10.0 * x.max(reach)) } else { 2.0 * x + reach }
        } else if is_inside && (newton - x).abs() < 0.5 * last_steps[0] {
            newton
        } else {
            low.map_or(0.0, |low| (low + high) / 2.0)
        };
        last_steps = [last_steps[1], (next - x).abs()];
        if last_steps[1] <= 2.0 * f64::EPSILON * x {
            return current;
        }
        x = next;
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn finds_a_root_behind_a_plateau_where_newton_diverges() {
        let sample = |x: f64| (-(x - 50.0).atan(), -1.0 / (1.0 + (x - 50.0).powi(2)), x);
        assert_relative_eq!(falling_root(0.0, 1.0, 1e-14, sample).2, 50.0, epsilon = 1e-13);
        assert_relative_eq!(falling_root(900.0, 1.0, 1e-14, sample).2, 50.0, epsilon = 1e-13);
    }

    #[test]
    fn stops_at_zero_if_the_root_is_negative() {
        assert_eq!(falling_root(3.0, 1.0, 1e-14, |x| (-1.0 - x, -1.0, x)).2, 0.0);
    }
}
