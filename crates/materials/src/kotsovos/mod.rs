//! The triaxial, brittle concrete model of Kotsovos and Pavlović (1995), in the form of Engen,
//! Hendriks, Øverli and Åldstedt (2017).
//!
//! Start from [`Kotsovos`].

mod closed;
mod cracks;
mod envelope;
mod events;
mod intact;
mod law;
mod state;
#[cfg(test)]
mod tests;

pub use law::{EventTiming, Kotsovos};
pub use state::KotsovosState;

/// The root of a function that is negative at 0 and not at `bound`, by safeguarded secants.
fn root(function: impl Fn(f64) -> f64, bound: f64) -> f64 {
    let mut last = (0.0, function(0.0));
    let tolerance = 1e-14 * last.1.abs();
    let sample = |x: f64| {
        let value = function(x);
        let slope = (value - last.1) / (x - last.0);
        last = (x, value);
        (-value, -slope, x)
    };
    crate::plasticity::root::falling_root(bound, bound, tolerance, sample).2
}
