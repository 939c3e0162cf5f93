//! The choice between the direct and the iterative solver.

use super::{
    Cholesky, Gmres, LinearError, LinearSolver, Multigrid, Ordering, SparseMatrix, graph::Graph,
};

/// How K x = b is solved, unless the caller brings a [`LinearSolver`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LinearMethod {
    /// Iterative for a large and bulky solid, for as long as that is the cheaper way, and for any
    /// structure whose factor does not fit into memory. Otherwise direct.
    #[default]
    Automatic,
    /// A sparse factorisation: [`Cholesky`], or [`Ldlt`](super::Ldlt) for a tangent.
    Direct,
    /// [`Multigrid`]. If that stalls, the direct solver takes over for the rest of the path.
    Iterative,
}

/// All that decides on the built-in linear solver.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct LinearSettings {
    pub(crate) method: LinearMethod,
    pub(crate) ordering: Ordering,
    pub(crate) factor_memory: Option<usize>,
}

impl LinearSettings {
    /// A solver for positive definite matrices, or else for any.
    pub(crate) fn solver(self, is_definite: bool) -> Box<dyn LinearSolver> {
        let mut direct = Cholesky::new().with_ordering(self.ordering);
        if let Some(bytes) = self.factor_memory {
            direct = direct.with_memory_limit(bytes);
        }
        let choice = |direct| Choice {
            method: self.method,
            direct,
            iterative: Multigrid::new(),
            state: State::Undecided,
            shortage: None,
            retired_iterations: 0,
        };
        match is_definite {
            true => Box::new(choice(direct)),
            false => Box::new(Gmres::new(choice(direct.without_roots()))),
        }
    }
}

/// Both solvers, of which one is at work. Nothing in the choice depends on a clock or on threads.
struct Choice {
    method: LinearMethod,
    direct: Cholesky,
    iterative: Multigrid,
    state: State,
    /// Why the direct solver cannot be used, once that is known.
    shortage: Option<LinearError>,
    /// The iterations of an iterative solver that has been dropped.
    retired_iterations: usize,
}

#[derive(Clone, Copy)]
enum State {
    Undecided,
    Direct,
    /// With the iterations that cost as much as a factorisation, and the count up to which the
    /// present matrix costs less than it would with the direct solver.
    Iterative {
        allowance: f64,
        limit: f64,
    },
}

impl Choice {
    /// The iterative solver is chosen if a factorisation costs more than this many iterations.
    const BREAK_EVEN: f64 = 60.0;
    /// The iterations that cost as much as a solution with a factor.
    const SUBSTITUTION: f64 = 8.0;

    fn decide(&self, matrix: &SparseMatrix) -> State {
        let allowance = match self.method {
            LinearMethod::Automatic => factorisation_cost(matrix),
            LinearMethod::Direct => 0.0,
            LinearMethod::Iterative => f64::INFINITY,
        };
        match allowance > Self::BREAK_EVEN {
            true => State::Iterative { allowance, limit: allowance },
            false => State::Direct,
        }
    }

    /// Turns to the direct solver for good. If it has no room, the iterative one is set up again.
    fn factorise_directly(&mut self, matrix: &SparseMatrix) -> Result<(), LinearError> {
        self.retired_iterations += std::mem::take(&mut self.iterative).iterations();
        self.state = State::Direct;
        match self.direct.factorise(matrix) {
            Err(error @ LinearError::Memory { .. })
                if self.method != LinearMethod::Direct && matrix.rigid_modes().is_some() =>
            {
                self.shortage = Some(error);
                self.state = State::Iterative { allowance: f64::INFINITY, limit: f64::INFINITY };
                self.iterative.factorise(matrix).map_err(|error| self.explain(error))
            }
            outcome => outcome,
        }
    }

    /// Lets the direct solver take over after the iterative one has failed with `error`.
    fn fall_back(&mut self, matrix: &SparseMatrix, error: LinearError) -> Result<(), LinearError> {
        if self.shortage.is_none() {
            self.factorise_directly(matrix)?;
        }
        if self.shortage.is_none() { Ok(()) } else { Err(self.explain(error)) }
    }

    fn explain(&self, error: LinearError) -> LinearError {
        match (error, &self.shortage) {
            (LinearError::Stalled { .. }, Some(shortage)) => {
                LinearError::Other(format!("conjugate gradients stalled, and {shortage}"))
            }
            (error, _) => error,
        }
    }

    fn solve_by(
        &mut self,
        matrix: &SparseMatrix,
        vector: &mut [f64],
        solve: fn(&mut Multigrid, &SparseMatrix, &mut [f64]) -> Result<(), LinearError>,
    ) -> Result<(), LinearError> {
        if let State::Iterative { limit, .. } = &mut self.state {
            *limit += Self::SUBSTITUTION;
            match solve(&mut self.iterative, matrix, vector) {
                Ok(()) => return Ok(()),
                Err(error) => self.fall_back(matrix, error)?,
            }
        }
        self.direct.solve(matrix, vector)
    }
}

impl LinearSolver for Choice {
    fn factorise(&mut self, matrix: &SparseMatrix) -> Result<(), LinearError> {
        if matches!(self.state, State::Undecided) {
            self.state = self.decide(matrix);
        }
        let now = self.iterative.iterations() as f64;
        match self.state {
            // The change costs an ordering too, and takes far more memory: hence the margin.
            State::Iterative { allowance, limit } if now <= limit + allowance => {
                self.state = State::Iterative { allowance, limit: now + allowance };
                match self.iterative.factorise(matrix) {
                    Err(error @ LinearError::Singular { .. }) if self.direct.takes_roots() => {
                        Err(error)
                    }
                    Err(error) => self.fall_back(matrix, error),
                    Ok(()) => Ok(()),
                }
            }
            _ => self.factorise_directly(matrix),
        }
    }

    fn solve(&mut self, matrix: &SparseMatrix, vector: &mut [f64]) -> Result<(), LinearError> {
        self.solve_by(matrix, vector, Multigrid::solve)
    }

    fn solve_roughly(
        &mut self,
        matrix: &SparseMatrix,
        vector: &mut [f64],
    ) -> Result<(), LinearError> {
        self.solve_by(matrix, vector, Multigrid::solve_roughly)
    }

    fn free_equation(&mut self, matrix: &SparseMatrix) -> Option<usize> {
        if matches!(self.state, State::Iterative { .. }) {
            let outcome = match self.iterative.probe() {
                Ok(()) => return None,
                Err(error @ LinearError::Stalled { .. }) => self.fall_back(matrix, error),
                singular => singular,
            };
            if let Err(LinearError::Singular { equation }) = outcome {
                return Some(equation);
            }
        }
        self.direct.free_equation(matrix)
    }

    fn iterations(&self) -> usize {
        self.retired_iterations + self.iterative.iterations()
    }
}

/// Whether the unknowns move in three dimensions, and hardly any is a rotation.
fn is_solid(matrix: &SparseMatrix) -> bool {
    let modes = matrix.rigid_modes().unwrap_or_default();
    let is_rotation = |mode: &&[f64; 6]| mode[..3] == [0.0; 3] && mode[3..] != [0.0; 3];
    (0..3).all(|axis| modes.iter().any(|mode| mode[axis] != 0.0))
        && 20 * modes.iter().filter(is_rotation).count() < modes.len()
}

/// About how many iterations cost as much as one factorisation; 0 unless it is a large solid.
///
/// With w equations in a cross-section, nested dissection takes about w³ operations for each cube
/// of w^1.5 equations, and an iteration a few for each entry. The constant is measured.
pub(super) fn factorisation_cost(matrix: &SparseMatrix) -> f64 {
    const ITERATIONS: f64 = 0.3;
    const SMALLEST: usize = 10_000;
    if matrix.size() < SMALLEST || !is_solid(matrix) {
        return 0.0;
    }
    let graph = Graph::new(matrix, 6);
    let fronts = graph.fronts();
    let width = |front| -> usize {
        fronts.get(front).iter().map(|&block| graph.equations(block as usize).len()).sum()
    };
    let operations: f64 = (0..fronts.len()).map(|front| (width(front) as f64).powf(2.5)).sum();
    ITERATIONS * operations / matrix.values().len() as f64
}
