//! The solution of the local problem.
//!
//! With the shear stiffnesses held, it is the minimum of an energy over the crack strains, under
//! the bound that no crack overlaps. Closing and reopening need no special treatment, and descent
//! finds a stable state even where several softening cracks make the Jacobian indefinite.

use super::dense::{CAPACITY, Factors, Values};
use super::mandel::Tensor;
use super::solid::Solid;
use super::system::{Point, Selection, System};
use crate::MaterialError;

impl<const N: usize> System<'_, N> {
    /// Solves with an elastic solid, and if that stress lies outside the yield surface, goes on
    /// from there with plasticity. Also returns the first of these stresses.
    pub(super) fn solve(
        &self,
        factors: &mut Factors,
    ) -> Result<(Point<N>, Tensor<N>), MaterialError> {
        let point = self.minimise(factors, &self.solid.elastic(), self.start())?;
        let stress = point.solid.stress;
        match self.solid.yields_at(&stress) {
            true => Ok((self.minimise(factors, &self.solid, point.unknowns)?, stress)),
            false => Ok((point, stress)),
        }
    }

    /// Newton's method with an active set and a line search.
    pub(super) fn minimise(
        &self,
        factors: &mut Factors,
        solid: &Solid<N>,
        start: Values,
    ) -> Result<Point<N>, MaterialError> {
        const MAX_ITERATIONS: usize = 200;
        let round_off = 2e-15 * self.law.concrete.modulus() * self.free_strain.amax();
        let near = 1e-9 * self.law.concrete.tensile_strength() + 1e3 * round_off;
        let mut point = self.evaluate(solid, start);
        let mut final_steps = 0;
        for _ in 0..MAX_ITERATIONS {
            let is_pressed_shut = |i: usize| {
                self.crack_of(i).is_some() && point.unknowns[i] <= 0.0 && point.forces[i] <= 0.0
            };
            let free = Selection::new(
                (0..self.size).filter(|&i| !self.is_rigid(i) && !is_pressed_shut(i)),
            );
            let error =
                free.indices().iter().fold(0.0, |error, &i| point.forces[i].abs().max(error));
            // Close to the answer, round-off may keep the error from falling any further.
            final_steps += usize::from(error <= near);
            if error <= round_off + 1e-13 * point.solid.stress.amax()
                || (error <= near && final_steps > 2)
            {
                return Ok(point);
            }
            let direction = self.direction(factors, solid, &point, free);
            point = self.search(solid, &point, &direction, error <= near);
        }
        Err(MaterialError::NoConvergence("search for the crack strains"))
    }

    /// A direction of descent in which no crack leaves the branch that its slope was taken from.
    fn direction(
        &self,
        factors: &mut Factors,
        solid: &Solid<N>,
        point: &Point<N>,
        mut free: Selection,
    ) -> Values {
        let Point { unknowns, forces, slopes, .. } = point;
        let at_kink = |i: usize| self.crack_of(i).filter(|c| unknowns[i] == c.largest_strain);
        let own = |i: usize, j: usize| match at_kink(i) {
            _ if i != j => 0.0,
            Some(crack) if forces[i] < 0.0 => crack.secant() + self.residual_stiffness,
            _ => slopes[i],
        };
        let mut stable = false;
        loop {
            // Turning negative pivots over sends the step downhill where the energy is concave.
            let positive = |pivot: f64| pivot.abs().max(1e-3 * self.residual_stiffness);
            self.factorise(factors, &free, &solid.tangent(&point.solid, stable), own, positive);
            let (mut packed, mut direction) = ([0.0; CAPACITY], [0.0; CAPACITY]);
            free.indices().iter().zip(&mut packed).for_each(|(&i, entry)| *entry = forces[i]);
            factors.solve(&mut packed);
            free.indices().iter().zip(packed).for_each(|(&i, entry)| direction[i] = entry);
            let descends = self.slope(point, &direction) > 0.0;
            if !descends && !stable {
                stable = true;
                continue;
            }
            let is_blocked = |i: usize| {
                let is_shut = self.crack_of(i).is_some() && unknowns[i] <= 0.0;
                (is_shut || at_kink(i).is_some()) && (direction[i] < 0.0) != (forces[i] < 0.0)
            };
            if !free.indices().iter().any(|&i| is_blocked(i)) {
                return direction;
            }
            free = Selection::new(free.indices().iter().copied().filter(|&i| !is_blocked(i)));
        }
    }

    /// The rate at which the energy falls along a direction.
    fn slope(&self, point: &Point<N>, direction: &Values) -> f64 {
        (0..self.size).map(|i| direction[i] * point.forces[i]).sum()
    }

    /// Moves along `direction` until the energy levels off, or a crack shuts or changes branch.
    fn search(
        &self,
        solid: &Solid<N>,
        from: &Point<N>,
        direction: &Values,
        near: bool,
    ) -> Point<N> {
        const MAX_TRIALS: usize = 50;
        let stop = |i: usize| {
            let (largest, strain) = (self.crack_of(i)?.largest_strain, from.unknowns[i]);
            let target = match direction[i] {
                rate if rate < 0.0 && strain <= largest => 0.0,
                rate if rate < 0.0 || (rate > 0.0 && strain < largest) => largest,
                _ => return None,
            };
            Some(((target - strain) / direction[i], target))
        };
        let longest = (0..self.size).filter_map(stop).fold(f64::INFINITY, |a, (b, _)| a.min(b));
        let at = |length: f64| {
            let mut unknowns = from.unknowns;
            for i in 0..self.size {
                unknowns[i] = match stop(i) {
                    Some((reach, target)) if length >= reach * (1.0 - 1e-12) => target,
                    _ => unknowns[i] + length * direction[i],
                };
            }
            self.evaluate(solid, unknowns)
        };
        let first = self.slope(from, direction);
        let (mut short, mut long, mut length) = ((0.0, first), None, longest.min(1.0));
        for _ in 0..MAX_TRIALS {
            let point = at(length);
            let slope = self.slope(&point, direction);
            if near || slope.abs() <= 0.5 * first || (slope > 0.0 && length >= longest) {
                return point;
            }
            match slope > 0.0 {
                true => short = (length, slope),
                false => long = Some((length, slope)),
            }
            length = long.map_or(longest.min(3.0 * length), |long: (f64, f64)| {
                short.0 + (long.0 - short.0) * (short.1 / (short.1 - long.1)).clamp(0.1, 0.7)
            });
        }
        at(length)
    }
}
