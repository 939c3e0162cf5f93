//! Roots of scalar functions.

/// The point where `margin`, positive at `low` and not at `high`, changes sign. It is `low` if
/// the margin is nowhere positive, and `high` if it is so everywhere.
pub(crate) fn bisect(margin: &dyn Fn(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    for _ in 0..100 {
        let middle = 0.5 * (low + high);
        if margin(middle) > 0.0 {
            low = middle;
        } else {
            high = middle;
        }
    }
    low
}

/// The first point between 0 and `end` at which `margin` is used up. It need not be monotone.
pub(crate) fn first_crossing(margin: &dyn Fn(f64) -> f64, end: f64) -> Option<f64> {
    const STEPS: u32 = 256;
    // Roots tend to lie far below `end`, so the steps are finest near zero.
    let at = |step: u32| end * (f64::from(step) / f64::from(STEPS)).powi(2);
    let step = (1..=STEPS).find(|&step| margin(at(step)) <= 0.0)?;
    Some(bisect(margin, at(step - 1), at(step)))
}
