//! The local problem for a fixed set of cracks: each must carry the traction of the common stress.

use super::dense::{CAPACITY, Factors, Values};
use super::mandel::{self, Operator, Tensor};
use super::solid::{Solid, Stressed};
use super::state::MAX_CRACKS;
use super::{FixedCrack, MultiFixedCrack, MultiFixedState, ShearForm};

/// The stiffness that a fully open crack keeps, as a share of the shear modulus.
const RESIDUAL_STIFFNESS: f64 = 1e-6;

/// The equations of one step. For each crack in turn, the unknowns are its normal strain and the
/// increments of its one or two shear strains.
pub(super) struct System<'a, const N: usize> {
    pub(super) law: &'a MultiFixedCrack,
    pub(super) old: &'a MultiFixedState,
    pub(super) solid: Solid<N>,
    pub(super) size: usize,
    /// The strain of a unit value of each unknown, which also picks its traction from a stress.
    pub(super) rows: [Tensor<N>; CAPACITY],
    /// Each crack's shear stiffness and its derivative by the opening, if it can slide.
    pub(super) shear: [Option<(f64, f64)>; MAX_CRACKS],
    pub(super) residual_stiffness: f64,
    strain: Tensor<N>,
    /// The elastic trial strain when all unknowns are zero.
    pub(super) free_strain: Tensor<N>,
    /// The steepest fall that each crack may take in this step.
    slope_limits: [f64; MAX_CRACKS],
}

/// The system at one set of crack strains.
#[derive(Clone, Copy)]
pub(super) struct Point<const N: usize> {
    pub(super) unknowns: Values,
    pub(super) solid: Stressed<N>,
    /// The traction of the stress, less that of the crack's law.
    pub(super) forces: Values,
    /// The derivative of the crack's traction by its own unknown.
    pub(super) slopes: Values,
}

/// A selection of the unknowns.
pub(super) struct Selection {
    indices: [usize; CAPACITY],
    count: usize,
}

impl Selection {
    pub(super) fn new(indices: impl Iterator<Item = usize>) -> Self {
        let mut selection = Self { indices: [0; CAPACITY], count: 0 };
        for index in indices {
            selection.indices[selection.count] = index;
            selection.count += 1;
        }
        selection
    }

    pub(super) fn indices(&self) -> &[usize] {
        &self.indices[..self.count]
    }
}

impl<'a, const N: usize> System<'a, N> {
    /// The number of unknowns of one crack.
    pub(super) const STRIDE: usize = mandel::dimension::<N>();

    /// The step from `old` to the total `strain`, with the shear stiffnesses of its start.
    pub(super) fn new(
        law: &'a MultiFixedCrack,
        old: &'a MultiFixedState,
        solid: Solid<N>,
        strain: Tensor<N>,
    ) -> Self {
        let mut system = Self {
            law,
            old,
            solid,
            size: old.cracks().len() * Self::STRIDE,
            rows: [Tensor::zeros(); CAPACITY],
            shear: [None; MAX_CRACKS],
            residual_stiffness: RESIDUAL_STIFFNESS * law.concrete.shear_modulus(),
            strain,
            free_strain: strain - mandel::load::<N>(&old.plastic_strain),
            slope_limits: [f64::INFINITY; MAX_CRACKS],
        };
        for (number, crack) in old.cracks().iter().enumerate() {
            for (component, axis) in crack.axes()[..Self::STRIDE].iter().enumerate() {
                let row = mandel::dyad(&crack.normal, axis);
                system.rows[number * Self::STRIDE + component] = row;
                if component > 0 {
                    system.free_strain -= row * crack.shear_strains[component - 1];
                }
            }
            system.retain_shear(number, crack.strain);
        }
        system
    }

    /// Takes the shear stiffness of a crack from the normal strain `opening`.
    pub(super) fn retain_shear(&mut self, number: usize, opening: f64) {
        let crack = &self.old.cracks()[number];
        let least =
            if self.law.shear_form == ShearForm::Total { crack.largest_strain } else { 0.0 };
        let modulus = self.law.concrete.shear_modulus();
        let rate = if opening > least { modulus / crack.ultimate_strain } else { 0.0 };
        let relative =
            self.law.shear_retention.stiffness(opening.max(least) / crack.ultimate_strain);
        self.shear[number] = relative.map(|(stiffness, slope)| (modulus * stiffness, rate * slope));
    }

    /// Limits the softening slopes to what leaves the energy convex. The answer is then unique,
    /// and continuous in the strain. The limits depend only on the start of the step.
    pub(super) fn keep_convex(&mut self, factors: &mut Factors) {
        const MARGIN: f64 = 1.005;
        let mut steepest = [0.0; MAX_CRACKS];
        for (slope, crack) in steepest.iter_mut().zip(self.old.cracks()) {
            *slope = crack.steepest_slope(self.law.softening);
        }
        // 2G is the least elastic modulus in any stress state, so all of them get the same limits.
        let elastic = Operator::identity() * (2.0 * self.law.concrete.shear_modulus());
        let chosen = Selection::new((0..self.size).filter(|&index| !self.is_rigid(index)));
        let mut is_convex = |share: f64| {
            let own = |i: usize, j: usize| match self.shear[i / Self::STRIDE] {
                _ if i != j => 0.0,
                Some((stiffness, _)) if self.crack_of(i).is_none() => stiffness,
                _ => self.residual_stiffness - MARGIN * share * steepest[i / Self::STRIDE],
            };
            let mut convex = true;
            self.factorise(factors, &chosen, &elastic, own, |pivot| {
                convex &= pivot > 0.0;
                pivot
            });
            convex
        };
        let share = [1.0, 0.75, 0.5, 0.25, 0.1].into_iter().find(|&share| is_convex(share));
        if share != Some(1.0) {
            self.slope_limits = steepest.map(|slope| share.unwrap_or(0.0) * slope);
        }
    }

    /// The crack whose normal strain this unknown is, if it is one.
    pub(super) fn crack_of(&self, index: usize) -> Option<&'a FixedCrack> {
        index.is_multiple_of(Self::STRIDE).then(|| &self.old.cracks()[index / Self::STRIDE])
    }

    /// Whether this unknown is the slip of a crack that cannot slide.
    pub(super) fn is_rigid(&self, index: usize) -> bool {
        self.crack_of(index).is_none() && self.shear[index / Self::STRIDE].is_none()
    }

    /// The unknowns at the start of the step.
    pub(super) fn start(&self) -> Values {
        let mut unknowns = [0.0; CAPACITY];
        for (number, crack) in self.old.cracks().iter().enumerate() {
            unknowns[number * Self::STRIDE] = crack.strain;
        }
        unknowns
    }

    /// The strain that a shear stiffness multiplies.
    pub(super) fn sliding(&self, index: usize, increment: f64) -> f64 {
        let crack = &self.old.cracks()[index / Self::STRIDE];
        match self.law.shear_form {
            ShearForm::Total => crack.shear_strains[index % Self::STRIDE - 1] + increment,
            ShearForm::Incremental => increment,
        }
    }

    /// The traction of a crack's law for one unknown, and its slope.
    fn traction(&self, index: usize, value: f64) -> (f64, f64) {
        let number = index / Self::STRIDE;
        let Some(crack) = self.crack_of(index) else {
            let stiffness = self.shear[number].map_or(0.0, |(stiffness, _)| stiffness);
            let locked_in = match self.law.shear_form {
                ShearForm::Total => 0.0,
                ShearForm::Incremental => self.rows[index].dot(&mandel::load(&self.old.stress)),
            };
            return (locked_in + stiffness * self.sliding(index, value), stiffness);
        };
        let (stress, slope) = if value < crack.largest_strain {
            (crack.secant() * value, crack.secant())
        } else {
            let (stress, slope) = crack.envelope(self.law.softening, value);
            let limit = self.slope_limits[number];
            let least = crack.remaining_strength - limit * (value - crack.largest_strain);
            if limit.is_finite() && least >= stress { (least, -limit) } else { (stress, slope) }
        };
        (stress + self.residual_stiffness * value, slope + self.residual_stiffness)
    }

    fn elastic_trial(&self, unknowns: &Values) -> Tensor<N> {
        (0..self.size).fold(self.free_strain, |strain, i| strain - self.rows[i] * unknowns[i])
    }

    pub(super) fn evaluate(&self, solid: &Solid<N>, unknowns: Values) -> Point<N> {
        let solid = solid.respond(&self.elastic_trial(&unknowns));
        let mut point = Point { unknowns, solid, forces: [0.0; CAPACITY], slopes: [0.0; CAPACITY] };
        for index in (0..self.size).filter(|&index| !self.is_rigid(index)) {
            let (traction, slope) = self.traction(index, unknowns[index]);
            point.forces[index] = self.rows[index].dot(&solid.stress) - traction;
            point.slopes[index] = slope;
        }
        point
    }

    /// Factorises T D Tᵀ + `own` for the chosen unknowns, with T their rows and D = `matrix`.
    pub(super) fn factorise(
        &self,
        factors: &mut Factors,
        chosen: &Selection,
        matrix: &Operator<N>,
        own: impl Fn(usize, usize) -> f64,
        adjust: impl FnMut(f64) -> f64,
    ) {
        let chosen = chosen.indices();
        let entry = |row: usize, column: usize| {
            let (i, j) = (chosen[row], chosen[column]);
            self.rows[i].dot(&(matrix * self.rows[j])) + own(i, j)
        };
        factors.factorise(chosen.len(), entry, adjust);
    }

    /// The largest stress by which the slope limits keep a crack above its softening curve.
    pub(super) fn withheld_stress(&self, point: &Point<N>, new: &MultiFixedState) -> f64 {
        let withheld = |(number, crack): (usize, &FixedCrack)| {
            let (index, strain) = (number * Self::STRIDE, crack.strain);
            if self.slope_limits[number].is_infinite() || strain < crack.largest_strain {
                return 0.0;
            }
            let (traction, _) = self.traction(index, point.unknowns[index]);
            traction - self.residual_stiffness * strain - crack.remaining_strength
        };
        new.cracks().iter().enumerate().map(withheld).fold(0.0, f64::max)
    }

    /// The history at a solution.
    pub(super) fn history(&self, point: &Point<N>) -> MultiFixedState {
        let mut new = self.old.clone();
        new.record(&self.solid, &self.strain, &self.elastic_trial(&point.unknowns), &point.solid);
        for (crack, unknowns) in
            new.cracks_mut().iter_mut().zip(point.unknowns.chunks(Self::STRIDE))
        {
            crack.open_to(self.law.softening, unknowns[0]);
            crack.shear_strains.iter_mut().zip(&unknowns[1..]).for_each(|(g, step)| *g += step);
        }
        new
    }
}
