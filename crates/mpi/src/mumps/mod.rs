//! Parallel MUMPS as a linear solver.
//!
//! The analysis runs on rank 0, on a thread of its own. Its solvers pass their work to that rank's
//! first thread, which alone calls MPI. They can therefore be sent anywhere, and outlive MPI.

mod ffi;
mod host;
mod solver;

use std::{
    panic::resume_unwind,
    sync::mpsc::{self, Sender},
    thread,
};

use ferrocrete::{
    model::Model,
    solvers::{LinearError, Solver, Stiffness},
};
use ffi::Symmetry;
use host::Host;
pub use solver::MumpsSolver;

use crate::{MpiError, World, world::Intent};

type Task = Box<dyn FnOnce(&mut Host) + Send>;

/// The access to MUMPS that [`World::with_mumps`] gives to rank 0. After that call has returned,
/// its solvers give errors.
#[derive(Debug, Clone)]
pub struct Mumps {
    /// `None` ends the work.
    tasks: Sender<Option<Task>>,
}

impl World {
    /// Calls `lead` on rank 0, and returns its value there. The other ranks take part in its
    /// factorisations and solutions until then, and return `None`. Every rank must call it.
    ///
    /// ```no_run
    /// use ferrocrete::{io::ModelFile, safety::BuildError};
    ///
    /// let world = ferrocrete_mpi::World::join()?;
    /// let peak = world.with_mumps(|mumps| -> Result<f64, BuildError> {
    ///     let model = mumps.in_model(ModelFile::read("dam.toml")?.into_model());
    ///     Ok(model.run()?.peak_load())
    /// })?;
    /// if let Some(peak) = peak {
    ///     println!("{}", peak?);
    /// }
    /// # Ok::<(), BuildError>(())
    /// ```
    ///
    /// # Errors
    /// If a rank has left.
    pub fn with_mumps<T: Send>(
        &self,
        lead: impl FnOnce(&Mumps) -> T + Send,
    ) -> Result<Option<T>, MpiError> {
        let _guard = self.guard();
        self.roll_call(Intent::Solve)?;
        if self.rank() > 0 {
            host::serve(self);
            return Ok(None);
        }
        let (tasks, queue) = mpsc::channel();
        let (leader, mut host) = (Leader(Mumps { tasks }), Host::new(self));
        thread::scope(|scope| {
            let _guard = self.guard();
            let analysis = scope.spawn(move || {
                let leader = leader;
                lead(&leader.0)
            });
            queue.into_iter().map_while(|task| task).for_each(|task| task(&mut host));
            host.end();
            Ok(Some(analysis.join().unwrap_or_else(|panic| resume_unwind(panic))))
        })
    }
}

/// Ends the work when it is dropped, whether the analysis returns or panics.
struct Leader(Mumps);

impl Drop for Leader {
    fn drop(&mut self) {
        let _ = self.0.tasks.send(None);
    }
}

impl Mumps {
    /// A solver for symmetric positive definite matrices, which refuses others as
    /// [`Cholesky`](ferrocrete::solvers::Cholesky) does. It reads only the lower triangle.
    pub fn positive_definite(&self) -> MumpsSolver {
        MumpsSolver::new(self.clone(), Symmetry::PositiveDefinite)
    }

    /// A solver for any regular matrix: L U with pivoting, in twice the memory.
    pub fn general(&self) -> MumpsSolver {
        MumpsSolver::new(self.clone(), Symmetry::General)
    }

    /// The same methods on MUMPS: [`general`](Self::general) for a scheme on the tangent, and
    /// otherwise [`positive_definite`](Self::positive_definite).
    pub fn in_solver(&self, solver: Solver) -> Solver {
        let mumps = self.clone();
        solver.with_linear_solver_for(move |stiffness| match stiffness {
            Stiffness::Tangent => mumps.general(),
            _ => mumps.positive_definite(),
        })
    }

    /// The same model, with MUMPS [in the solver](Self::in_solver) of every stage.
    pub fn in_model(&self, mut model: Model) -> Model {
        for stage in model.stages_mut() {
            *stage = stage.clone().with_solver(self.in_solver(stage.solver().clone()));
        }
        model
    }

    /// Has a task done on the thread of MPI, and waits for its value.
    fn ask<T: Send + 'static>(
        &self,
        task: impl FnOnce(&mut Host) -> T + Send + 'static,
    ) -> Result<T, LinearError> {
        let (reply, answer) = mpsc::channel();
        // A task that is never done drops `reply`, which ends the wait.
        let _ = self.tasks.send(Some(Box::new(move |host| drop(reply.send(task(host))))));
        let ended = |_| LinearError::Other("MUMPS is used after `with_mumps` has returned".into());
        answer.recv().map_err(ended)
    }
}
