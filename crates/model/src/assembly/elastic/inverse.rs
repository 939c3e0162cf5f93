//! The solver of a linear structure.

use std::sync::Mutex;

use ferrocrete_solvers::{Cholesky, LinearError, LinearSolver, Multigrid, SparseMatrix};

use super::given::{Given, MakeSolver};

/// What decides between a factorisation and iteration.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) given: Option<&'a MakeSolver>,
    /// The number of right-hand sides, or `None` if modes are sought, which need a factor.
    pub(crate) solutions: Option<usize>,
    /// The bytes that a factor may take.
    pub(crate) room: usize,
}

/// K⁻¹.
#[derive(Debug)]
pub(crate) enum Inverse {
    Direct(Box<Cholesky>),
    /// The iterative solver, or one of the user's.
    Other(Given),
}

impl Inverse {
    /// The given solver; or whichever is cheaper, and failing that the other one.
    ///
    /// # Errors
    /// [`LinearError::Singular`] if the structure is not held, or why neither can be used.
    pub(super) fn new(stiffness: &SparseMatrix, task: Task) -> Result<Self, LinearError> {
        if let Some(make) = task.given {
            let mut solver = make.0();
            factorise(&mut *solver, stiffness)?;
            return Ok(Self::Other(Given(Mutex::new(solver))));
        }
        if task.solutions.is_some_and(|count| Multigrid::is_cheaper(stiffness, count)) {
            return match Self::iterative(stiffness) {
                Err(LinearError::Stalled { .. }) => Self::direct(stiffness, task.room),
                outcome => outcome,
            };
        }
        match Self::direct(stiffness, task.room) {
            Err(shortage @ LinearError::Memory { .. }) if task.solutions.is_some() => {
                Self::iterative(stiffness).map_err(|error| match error {
                    LinearError::Stalled { .. } => shortage,
                    other => other,
                })
            }
            outcome => outcome,
        }
    }

    fn direct(stiffness: &SparseMatrix, room: usize) -> Result<Self, LinearError> {
        let mut solver = Cholesky::new().with_memory_limit(room);
        factorise(&mut solver, stiffness)?;
        Ok(Self::Direct(Box::new(solver)))
    }

    fn iterative(stiffness: &SparseMatrix) -> Result<Self, LinearError> {
        let mut solver = Multigrid::new();
        solver.factorise(stiffness)?;
        solver.probe()?;
        Ok(Self::Other(Given(Mutex::new(Box::new(solver)))))
    }

    pub(crate) fn factor(&self) -> Option<&Cholesky> {
        match self {
            Self::Direct(factor) => Some(factor),
            Self::Other(_) => None,
        }
    }

    /// How many threads may solve at once. Another solver may use them all itself.
    pub(crate) fn threads(&self) -> usize {
        self.factor().map_or(1, |_| rayon::current_num_threads())
    }

    /// As [`Cholesky::solve_columns`].
    pub(crate) fn solve_columns(
        &self,
        stiffness: &SparseMatrix,
        values: &mut [f64],
        width: usize,
    ) -> Result<(), LinearError> {
        match self {
            Self::Direct(factor) => factor.solve_columns(values, width),
            Self::Other(solver) => solver.solve_columns(stiffness, values, width),
        }
    }
}

/// Also fails if round-off has let a free motion pass.
fn factorise(solver: &mut dyn LinearSolver, stiffness: &SparseMatrix) -> Result<(), LinearError> {
    solver.factorise(stiffness)?;
    solver
        .free_equation(stiffness)
        .map_or(Ok(()), |equation| Err(LinearError::Singular { equation }))
}
