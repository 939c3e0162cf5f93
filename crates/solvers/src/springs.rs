//! Small systems with closed forms, for the tests.

use std::ops::ControlFlow;

use crate::*;

/// The force of a spring at an elongation, and its slope.
pub(crate) type Spring = fn(f64) -> (f64, f64);

/// The force 2u − u², which is zero from u = 2 on.
pub(crate) const SOFTENING: Spring =
    |u| if u < 2.0 { (2.0 * u - u * u, 2.0 - 2.0 * u) } else { (0.0, 0.0) };
pub(crate) const SOFT_LINK: Spring = |u| (0.5 * u, 0.5);
pub(crate) const STIFF_LINK: Spring = |u| (5.0 * u, 5.0);

/// Springs in a row from the ground. The far end bears the force λ `drive`, or is moved by that.
#[derive(Clone)]
pub(crate) struct Chain {
    springs: Vec<Spring>,
    drive: f64,
    is_prescribed: bool,
}

impl Chain {
    pub(crate) fn forced(springs: &[Spring], drive: f64) -> Self {
        Self { springs: springs.to_vec(), drive, is_prescribed: false }
    }

    pub(crate) fn pulled(springs: &[Spring], drive: f64) -> Self {
        Self { is_prescribed: true, ..Self::forced(springs, drive) }
    }

    fn elongations(&self, u: &[f64], factor: f64) -> Vec<f64> {
        let at = |node: usize| *u.get(node).unwrap_or(&(factor * self.drive));
        (0..self.springs.len()).map(|i| at(i) - i.checked_sub(1).map_or(0.0, at)).collect()
    }
}

impl System for Chain {
    fn size(&self) -> usize {
        self.springs.len() - usize::from(self.is_prescribed)
    }

    fn residual(&mut self, u: &[f64], factor: f64, r: &mut [f64]) -> Result<Balance, SystemError> {
        let elongations = self.elongations(u, factor);
        let mut forces: Vec<f64> =
            self.springs.iter().zip(&elongations).map(|(spring, &e)| spring(e).0).collect();
        forces.push(factor * self.drive);
        for (i, r) in r.iter_mut().enumerate() {
            *r = forces[i + 1] - forces[i];
        }
        Ok(Balance::new(elongations.iter().sum(), forces[r.len()]))
    }

    fn linearise(
        &mut self,
        u: &[f64],
        factor: f64,
        kind: Stiffness,
        matrix: &mut SparseMatrix,
        load: &mut [f64],
    ) -> Result<(), SystemError> {
        load[u.len() - 1] = self.drive;
        for (i, (spring, e)) in self.springs.iter().zip(self.elongations(u, factor)).enumerate() {
            let k = match kind {
                Stiffness::Tangent => spring(e).1,
                Stiffness::PositiveDefinite => spring(e).1.max(spring(0.0).1 / 40.0),
                Stiffness::Secant if e != 0.0 => spring(e).0 / e,
                Stiffness::Secant | Stiffness::Elastic => spring(0.0).1,
            };
            let ends = [(i.checked_sub(1), -1.0), ((i < u.len()).then_some(i), 1.0)];
            let ends = || ends.iter().filter_map(|&(node, sign)| Some((node?, sign)));
            for (row, a) in ends() {
                ends().try_for_each(|(column, b)| matrix.add(row, column, a * b * k))?;
            }
            if i == u.len() {
                load[i - 1] *= k;
            }
        }
        Ok(())
    }
}

/// All that was seen of a path.
#[derive(Default)]
pub(crate) struct Trace {
    /// Each step, with its unknowns.
    pub(crate) steps: Vec<(Step, Vec<f64>)>,
    /// The unknowns of each iteration, with its force, displacement and energy norms.
    pub(crate) iterates: Vec<(Vec<f64>, [f64; 3])>,
    pub(crate) end: Option<Result<End, FailureCause>>,
}

impl Trace {
    pub(crate) fn of(solver: Solver, mut system: impl System) -> Self {
        let (mut path, mut trace) = (Path::new(solver, &system), Self::default());
        let end = loop {
            match path.step_with(&mut system, &mut trace) {
                Ok(Some(step)) => trace.steps.push((step, path.unknowns().to_vec())),
                Ok(None) => break Ok(path.end().unwrap()),
                Err(failure) => break Err(failure.cause),
            }
        };
        Self { end: Some(end), ..trace }
    }

    pub(crate) fn factors(&self) -> Vec<f64> {
        self.steps.iter().map(|(step, _)| step.factor).collect()
    }

    /// The unknowns and the load factor after a step, counted from 1.
    pub(crate) fn point(&self, step: usize) -> Vec<f64> {
        let (step, unknowns) = &self.steps[step - 1];
        [unknowns, &[step.factor][..]].concat()
    }

    pub(crate) fn peak(&self) -> f64 {
        self.steps.iter().map(|(step, _)| step.load).fold(0.0, f64::max)
    }
}

impl Observer for Trace {
    fn iteration(&mut self, iteration: &Iteration) -> ControlFlow<()> {
        let norms = [Norm::Force, Norm::Displacement, Norm::Energy];
        self.iterates.push((iteration.unknowns.to_vec(), norms.map(|norm| iteration.norm(norm))));
        ControlFlow::Continue(())
    }
}

/// The default solver with a tight tolerance.
pub(crate) fn strict() -> Solver {
    Solver::new().with_convergence(Convergence::relative(1e-10).unwrap())
}

/// A scheme as the textbooks have it: no line search, and no peak rule.
pub(crate) fn textbook(scheme: Scheme) -> Solver {
    strict().with_scheme(scheme).with_line_search(None).with_peak_rule(None)
}

pub(crate) fn all_schemes() -> [Scheme; 8] {
    [
        Scheme::default(),
        Scheme::newton(),
        Scheme::modified_newton(),
        Scheme::initial_stiffness(),
        Scheme::secant_stiffness(),
        Scheme::broyden(),
        Scheme::bfgs(),
        Scheme::crisfield(),
    ]
}
