//! Keeping all ranks in step: rank 0 announces each call of MUMPS, and then all make it.

use std::collections::BTreeMap;

use ferrocrete::solvers::LinearError;
use serde::{Deserialize, Serialize};

use super::ffi::{Instance, Job, Pattern, Report, Symmetry};
use crate::{World, world::Topic};

#[derive(Debug, Serialize, Deserialize)]
enum Order {
    Create { key: usize, symmetry: Symmetry },
    Call { key: usize, job: Job, margin: i32 },
    Free { key: usize },
    End,
}

/// Does as rank 0 says, until it has finished.
pub(super) fn serve(world: &World) {
    let mut instances = BTreeMap::new();
    loop {
        match world.wait(0, Topic::Work) {
            Order::Create { key, symmetry } => {
                instances.insert(key, Instance::new(world, symmetry, Pattern::default()));
            }
            Order::Call { key, job, margin } => {
                instances.get_mut(&key).expect(KNOWN).call(job, margin, &mut []);
            }
            Order::Free { key } => drop(instances.remove(&key)),
            Order::End => return,
        }
    }
}

const KNOWN: &str = "a key is used only between its creation and its release";

/// The matrices in MUMPS, as rank 0 sees them.
pub(super) struct Host<'a> {
    world: &'a World,
    matrices: BTreeMap<usize, Matrix<'a>>,
    created: usize,
}

struct Matrix<'a> {
    instance: Instance<'a>,
    is_analysed: bool,
    /// The workspace beyond MUMPS's estimate, in per cent.
    margin: i32,
}

impl<'a> Host<'a> {
    pub(super) fn new(world: &'a World) -> Self {
        Self { world, matrices: BTreeMap::new(), created: 0 }
    }

    /// Returns the key of the new matrix.
    pub(super) fn create(&mut self, symmetry: Symmetry, pattern: Pattern) -> usize {
        self.created += 1;
        self.world.tell_all(Topic::Work, &Order::Create { key: self.created, symmetry });
        let instance = Instance::new(self.world, symmetry, pattern);
        self.matrices.insert(self.created, Matrix { instance, is_analysed: false, margin: 30 });
        self.created
    }

    /// Returns the number of negative pivots, or `None` if it could not go on for a bad one.
    pub(super) fn factorise(
        &mut self,
        key: usize,
        values: Vec<f64>,
    ) -> Result<Option<i32>, LinearError> {
        const SINGULAR: [i32; 3] = [-6, -10, -40];
        self.matrix(key).instance.set_values(values);
        let jobs: &[Job] = if self.matrix(key).is_analysed {
            &[Job::Factorise]
        } else {
            &[Job::Analyse, Job::Factorise]
        };
        let mut negative_pivots = 0;
        for &job in jobs {
            let report = self.perform(key, job, &mut []);
            match report.status {
                0.. => {
                    (self.matrix(key).is_analysed, negative_pivots) = (true, report.negative_pivots)
                }
                status if SINGULAR.contains(&status) => return Ok(None),
                _ => return Err(error(report)),
            }
        }
        Ok(Some(negative_pivots))
    }

    pub(super) fn solve(&mut self, key: usize, vector: &mut [f64]) -> Result<(), LinearError> {
        let report = self.perform(key, Job::Solve, vector);
        if report.status < 0 { Err(error(report)) } else { Ok(()) }
    }

    pub(super) fn free(&mut self, key: usize) {
        self.world.tell_all(Topic::Work, &Order::Free { key });
        self.matrices.remove(&key);
    }

    /// Frees what is left, and releases the other ranks.
    pub(super) fn end(mut self) {
        while let Some((&key, _)) = self.matrices.first_key_value() {
            self.free(key);
        }
        self.world.tell_all(Topic::Work, &Order::End);
    }

    fn matrix(&mut self, key: usize) -> &mut Matrix<'a> {
        self.matrices.get_mut(&key).expect(KNOWN)
    }

    fn perform(&mut self, key: usize, job: Job, vector: &mut [f64]) -> Report {
        let (world, Matrix { instance, margin, .. }) = (self.world, self.matrix(key));
        with_enough_workspace(job, margin, vector, |job, margin, vector| {
            world.tell_all(Topic::Work, &Order::Call { key, job, margin });
            instance.call(job, margin, vector)
        })
    }
}

/// Repeats a job with a doubled `margin` while its workspace is too small: pivoting fills in more
/// than the analysis can foresee. A solution has the workspace of its factorisation, so it needs
/// that again too.
fn with_enough_workspace(
    job: Job,
    margin: &mut i32,
    vector: &mut [f64],
    mut call: impl FnMut(Job, i32, &mut [f64]) -> Report,
) -> Report {
    const TOO_SMALL: [i32; 6] = [-8, -9, -11, -14, -17, -20];
    const LARGEST_MARGIN: i32 = 1000;
    let given = vector.to_vec();
    let mut report = call(job, *margin, vector);
    while TOO_SMALL.contains(&report.status) && *margin < LARGEST_MARGIN {
        *margin *= 2;
        if job == Job::Solve {
            vector.copy_from_slice(&given);
            report = call(Job::Factorise, *margin, &mut []);
            if report.status < 0 {
                continue;
            }
        }
        report = call(job, *margin, vector);
    }
    report
}

fn error(Report { status, detail, .. }: Report) -> LinearError {
    let cause = match status {
        -5 | -7 | -13 => "ran out of memory; spread the ranks over more machines",
        _ => "reported an error",
    };
    LinearError::Other(format!("MUMPS {cause} (INFOG(1) = {status}, INFOG(2) = {detail})"))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The remedy for error −14 in the users' guide of MUMPS 5.5.1.
    #[test]
    fn a_solution_without_room_is_factorised_again_with_more() {
        for (needed, status, calls) in [(120, 0, 5), (5000, -14, 13)] {
            let (mut margin, mut vector, mut jobs) = (30, [3.0], Vec::new());
            let report = with_enough_workspace(
                Job::Solve,
                &mut margin,
                &mut vector,
                |job, margin, vector| {
                    jobs.push(job);
                    vector.iter_mut().for_each(|value| *value *= 2.0);
                    let status = if job == Job::Solve && margin < needed { -14 } else { 0 };
                    Report { status, detail: 0, negative_pivots: 0 }
                },
            );
            assert_eq!(
                (report.status, vector, jobs.len(), jobs[1]),
                (status, [6.0], calls, Job::Factorise)
            );
        }
    }
}
