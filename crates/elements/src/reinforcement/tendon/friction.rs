//! The stress along a tendon after friction and draw-in. No structure is involved.

use super::{Curve, Jacks, Tendon, invalid};
use crate::{ElementError, Vector};

/// The stress that stressing leaves along a [`Tendon`].
///
/// With g = μ (α + k s) from a jack, the stress is σ₀ exp(−g); of two jacks the larger counts.
/// When the wedges slip by w, friction reverses: the stress is cut to C exp(g), with C such that
/// the integral of the loss is E w.
#[derive(Debug, Clone, PartialEq)]
pub struct TendonStresses {
    /// They rise, and stand still at a kink.
    distances: Vec<f64>,
    stresses: Vec<f64>,
    elongation: f64,
}

impl TendonStresses {
    /// The intervals in each curve. The trapezoidal rule then keeps six digits.
    const INTERVALS: usize = 400;

    pub(super) fn new(tendon: &Tendon, modulus: f64) -> Result<Self, ElementError> {
        let (distances, angles) = changes_of_direction(tendon.curves());
        let length = distances[distances.len() - 1];
        let exponent = |(s, angle): (&f64, &f64)| tendon.friction * (angle + tendon.wobble * s);
        let forwards: Vec<f64> = distances.iter().zip(&angles).map(exponent).collect();
        let backwards = forwards.iter().map(|g| forwards[forwards.len() - 1] - g).collect();
        let (at_start, at_end) = (tendon.jacks != Jacks::End, tendon.jacks != Jacks::Start);
        let jacks: Vec<Vec<f64>> = [at_start.then_some(forwards), at_end.then_some(backwards)]
            .into_iter()
            .flatten()
            .collect();

        let stress = |(index, &distance): (usize, &f64)| {
            let least = jacks.iter().map(|g| g[index]).fold(f64::INFINITY, f64::min);
            let from_end = [(at_start, distance), (at_end, length - distance)]
                .map(|(is_free, gap)| if is_free { gap } else { f64::INFINITY });
            let transmitted = match tendon.transmission_length {
                0.0 => 1.0,
                needed => (from_end[0].min(from_end[1]) / needed).clamp(0.0, 1.0),
            };
            tendon.stress * (-least).exp() * transmitted
        };
        let stresses = distances.iter().enumerate().map(stress).collect();
        let mut own = Self { distances, stresses, elongation: 0.0 };
        own.elongation = own.integral(|index| own.stresses[index]) / modulus;
        if tendon.draw_in * jacks.len() as f64 >= own.elongation {
            return Err(invalid(format!(
                "a draw-in of {} leaves no stress, as the tendon is stretched by only {:.4}",
                tendon.draw_in, own.elongation
            )));
        }
        for exponents in jacks.iter().filter(|_| tendon.draw_in > 0.0) {
            own.draw_in(exponents, modulus * tendon.draw_in, tendon.stress);
        }
        Ok(own)
    }

    /// Finds C by bisection, between zero and the stress at the jack.
    fn draw_in(&mut self, exponents: &[f64], loss: f64, jack: f64) {
        let growth: Vec<f64> = exponents.iter().map(|g| g.exp()).collect();
        let (mut anchor, mut step) = (jack / 2.0, jack / 4.0);
        for _ in 0..50 {
            let lost = self.integral(|at| (self.stresses[at] - anchor * growth[at]).max(0.0));
            anchor += step.copysign(lost - loss);
            step /= 2.0;
        }
        self.stresses.iter_mut().zip(growth).for_each(|(own, by)| *own = own.min(anchor * by));
    }

    fn integral(&self, value: impl Fn(usize) -> f64) -> f64 {
        let intervals = self.distances.windows(2).enumerate();
        intervals.map(|(at, ends)| (ends[1] - ends[0]) * (value(at) + value(at + 1)) / 2.0).sum()
    }

    /// The stress at a distance along the tendon from its start.
    pub fn at(&self, distance: f64) -> f64 {
        let last = self.distances.len() - 1;
        let next = self.distances.partition_point(|&known| known <= distance).clamp(1, last);
        let (from, to) = (self.distances[next - 1], self.distances[next]);
        let share = ((distance - from) / (to - from)).clamp(0.0, 1.0);
        self.stresses[next - 1] + share * (self.stresses[next] - self.stresses[next - 1])
    }

    /// By how much the jacks together stretch the steel before the wedges are set. The concrete
    /// shortens on top of that.
    pub fn elongation(&self) -> f64 {
        self.elongation
    }
}

/// Distances along a path, and the sum of all changes of direction up to each, kinks included.
fn changes_of_direction(path: &[Curve]) -> (Vec<f64>, Vec<f64>) {
    let (mut distances, mut angles) = (Vec::new(), Vec::new());
    let (mut distance, mut angle, mut last) = (0.0, 0.0, None::<Vector>);
    let at = |index: usize| index as f64 / TendonStresses::INTERVALS as f64;
    for curve in path {
        for index in 0..=TendonStresses::INTERVALS {
            let tangent = curve.derivative(at(index));
            angle += last.map_or(0.0, |last| last.cross(&tangent).norm().atan2(last.dot(&tangent)));
            distance += curve.length(at(index.saturating_sub(1)), at(index));
            last = Some(tangent);
            distances.push(distance);
            angles.push(angle);
        }
    }
    (distances, angles)
}
