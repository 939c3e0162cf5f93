//! Roots and extremes of functions of one variable.

/// An argument with its function value.
pub type Sample = (f64, f64);

/// The root between two samples of opposite sign, by the method of Chandrupatla (1997): inverse
/// quadratic interpolation where the function is regular enough, and bisection elsewhere.
///
/// It stops at |f| ≤ `tolerance`, or when the bracket cannot shrink. The caller checks which.
pub fn root(f: &mut dyn FnMut(f64) -> f64, mut a: Sample, mut b: Sample, tolerance: f64) -> Sample {
    let best = |a: Sample, b: Sample| if a.1.abs() <= b.1.abs() { a } else { b };
    let mut share = (a.1 / (a.1 - b.1)).clamp(0.01, 0.99);
    for _ in 0..200 {
        let x = a.0 + share * (b.0 - a.0);
        if best(a, b).1.abs() <= tolerance || x == a.0 || x == b.0 {
            break;
        }
        let new = (x, f(x));
        let c = if (new.1 > 0.0) == (a.1 > 0.0) { a } else { std::mem::replace(&mut b, a) };
        a = new;
        let (xi, phi) = ((a.0 - b.0) / (c.0 - b.0), (a.1 - b.1) / (c.1 - b.1));
        share = if phi * phi < xi && (1.0 - phi).powi(2) < 1.0 - xi {
            let step = a.1 / (b.1 - a.1) * c.1 / (b.1 - c.1)
                + (c.0 - a.0) / (b.0 - a.0) * a.1 / (c.1 - a.1) * b.1 / (c.1 - b.1);
            step.clamp(1e-9, 1.0 - 1e-9)
        } else {
            0.5
        };
    }
    best(a, b)
}

/// The nearest root to `start` at which f rises, within `[low, high]`.
///
/// The search goes outwards from a first `step`, each being `growth` times the one before, so it
/// keeps to the branch that `start` is on. It ends at |f| ≤ `tolerance`.
pub fn rising_root(
    f: &mut dyn FnMut(f64) -> f64,
    start: f64,
    [mut step, growth]: [f64; 2],
    [low, high]: [f64; 2],
    tolerance: f64,
) -> Option<f64> {
    let start = start.max(low).min(high);
    let mut last = (start, f(start));
    for _ in 0..200 {
        if last.1.abs() <= tolerance {
            return Some(last.0);
        }
        let x = (last.0 - step.copysign(last.1)).max(low).min(high);
        if x == last.0 {
            break;
        }
        let next = (x, f(x));
        if (next.1 > 0.0) != (last.1 > 0.0) {
            let (x, residual) = root(f, last, next, tolerance);
            return (residual.abs() <= tolerance).then_some(x);
        }
        (last, step) = (next, growth * step);
    }
    None
}

/// The minimum inside `(low, high)` by golden sections, or the first value below `enough`.
pub fn minimum(f: &mut dyn FnMut(f64) -> f64, mut low: f64, mut high: f64, enough: f64) -> Sample {
    const SHARE: f64 = 0.381_966_011_250_105;
    let start = low + SHARE * (high - low);
    let mut best = (start, f(start));
    for _ in 0..48 {
        if best.1 < enough {
            break;
        }
        let far = if high - best.0 > best.0 - low { high } else { low };
        let x = best.0 + SHARE * (far - best.0);
        let mut other = (x, f(x));
        if other.1 < best.1 {
            std::mem::swap(&mut best, &mut other);
        }
        *(if other.0 < best.0 { &mut low } else { &mut high }) = other.0;
    }
    best
}
