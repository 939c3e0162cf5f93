//! The library on two ranks. Without an argument, this program starts itself with `mpirun` once
//! for each job. `.ci/mpi.sh` runs it, and keeps the ranks on shared memory.

use std::{env, process::Command};

use ferrocrete::{
    io::ModelFile,
    model::Model,
    solvers::{LinearError, LinearSolver, SparseMatrix},
    studies::{Plan, Status, Study},
};
use ferrocrete_mpi::{MpiError, Mumps, World};

type Job = fn(&World);

/// Each job, and the exit status that `mpirun` should give.
const JOBS: [(&str, Job, i32); 3] = [
    ("work and errors", work_and_errors, 0),
    ("a panic on rank 1", |world| panic_on(1, world), 101),
    ("a panic on rank 0", |world| panic_on(0, world), 101),
];

fn main() {
    if let Some((_, job, _)) = JOBS.iter().find(|job| env::args().any(|word| word == job.0)) {
        return job(&World::join().unwrap());
    }
    for (name, _, status) in JOBS {
        let mut command = Command::new("timeout");
        command.args(["120", "mpirun", "-np", "2"]).arg(env::current_exe().unwrap()).arg(name);
        let output = command.output().unwrap();
        let messages = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(status), "{name}: {messages}");
        assert!(messages.contains("on purpose"), "{name}: {messages}");
        println!("{name}: ok");
    }
}

fn panic_on(rank: usize, world: &World) {
    assert!(rank == 0 || world.rank() == 0, "on purpose");
    let _ = world.with_mumps(|mumps| {
        let mut solver = mumps.general();
        solver.factorise(&chain(1.0, -1.0)).unwrap();
        panic!("on purpose");
    });
}

fn work_and_errors(world: &World) {
    assert_eq!(world.size(), 2);
    let late = world.with_mumps(|mumps| {
        solves_chains(mumps);
        refuses_what_cholesky_refuses(mumps);
        let mut late = mumps.general();
        late.factorise(&chain(1.0, -1.0)).unwrap();
        late
    });
    if let Some(mut late) = late.unwrap() {
        assert!(late.factorise(&chain(1.0, -1.0)).unwrap_err().to_string().contains("returned"));
    }
    a_case_that_panics_on_another_rank_is_an_outcome(world);

    let problem = |error: MpiError| error.to_string();
    let missing = if world.rank() == 1 { Err("no such file") } else { Ok(()) };
    assert_eq!(world.agree(missing).map_err(problem), Err("on rank 1: no such file".into()));
    let own = Study::of_models(Plan::new(), move |_| Ok(bar())).unwrap();
    let own = own.depending_on("the rank", world.rank());
    assert!(problem(world.with_ranks(&own, 1, |_| ()).unwrap_err()).ends_with("in the rank"));
    // Rank 1 leaves, as it would with `?`.
    if world.rank() == 0 {
        assert!(problem(world.with_mumps(|_| ()).unwrap_err()).contains("rank 1: the program has"));
    }
}

const SPRINGS: usize = 300;

/// A chain of unit springs, tied to the ground at its start by a spring of stiffness `ground`.
/// The entries above the diagonal are `upper`, which is −1 for real springs.
fn chain(ground: f64, upper: f64) -> SparseMatrix {
    let pairs: Vec<[u32; 2]> = (0..SPRINGS as u32).map(|node| [node, node + 1]).collect();
    let mut matrix = SparseMatrix::from_groups(SPRINGS + 1, &pairs).unwrap();
    matrix.add(0, 0, ground).unwrap();
    for i in 0..SPRINGS {
        let entries = [(i, i, 1.0), (i + 1, i + 1, 1.0), (i + 1, i, -1.0), (i, i + 1, upper)];
        entries
            .into_iter()
            .for_each(|(row, column, value)| matrix.add(row, column, value).unwrap());
    }
    matrix
}

/// Two solvers at once, each with several matrices, find the x from which b = K x was made.
fn solves_chains(mumps: &Mumps) {
    let mut solvers = [mumps.positive_definite(), mumps.general()];
    let exact: Vec<f64> = (0..=SPRINGS).map(|node| (node as f64).sin()).collect();
    for (which, ground, upper) in [(0, 1.0, -1.0), (1, 1.0, -0.3), (0, 5.0, -1.0), (1, -3.0, -1.0)]
    {
        let (matrix, solver) = (chain(ground, upper), &mut solvers[which]);
        let mut vector = matrix.multiply(&exact);
        solver.factorise(&matrix).unwrap();
        solver.solve(&matrix, &mut vector).unwrap();
        assert!(vector.iter().zip(&exact).all(|(x, exact)| (x - exact).abs() < 1e-9));
        assert_eq!(solver.free_equation(&matrix), None);
    }
}

fn refuses_what_cholesky_refuses(mumps: &Mumps) {
    for mut solver in [mumps.positive_definite(), mumps.general()] {
        // Round-off may let it be factorised.
        let loose = chain(0.0, -1.0);
        match solver.factorise(&loose) {
            Ok(()) => assert!(solver.free_equation(&loose).is_some()),
            Err(error) => assert!(matches!(error, LinearError::Singular { .. }), "{error}"),
        }
        let broken = chain(f64::NAN, -1.0);
        assert_eq!(solver.factorise(&broken), Err(LinearError::Singular { equation: 0 }));
        assert!(solver.solve(&broken, &mut [1.0; SPRINGS + 1]).is_err());
        solver.factorise(&chain(1.0, -1.0)).unwrap();
    }
    assert!(mumps.positive_definite().factorise(&chain(-0.5, -1.0)).is_err());
}

fn bar() -> Model {
    let text = r#"format = 1
        mesh.patches = [{ x = [0, 100], y = [0, 10], size = 10 }]
        materials.steel = { type = "elastic", modulus = 200e3, poisson_ratio = 0 }
        parts = [{ type = "plane_stress", thickness = 1, material = "steel" }]
        supports = [{ nodes = { x = 0 }, fixed = ["x", "y"] }]
        [[stages]]
        loads = [{ type = "force", nodes = { x = 100 }, direction = "x", value = 1 }]"#;
    ModelFile::parse(text).unwrap().into_model()
}

/// The first three cases go to the first thread of each rank, and to the second of rank 1.
fn a_case_that_panics_on_another_rank_is_an_outcome(world: &World) {
    let (rank, plan) = (world.rank(), Plan::new().with_sweep("x", [1.0, 2.0, 3.0]).unwrap());
    let study = Study::of_models(plan, move |case| {
        assert!(case.index() == 0 || rank == 0, "on purpose");
        Ok(bar())
    });
    let study = study.unwrap();
    if let Some(results) = world.with_ranks(&study, 1 + rank, |all| study.run_on(all)).unwrap() {
        let statuses = Vec::from_iter(results.outcomes().iter().map(|outcome| outcome.status));
        assert_eq!(statuses, [Status::Done, Status::Panicked, Status::Panicked]);
    }
}
