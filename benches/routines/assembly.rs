//! The assembly of reinforced beams. The linear solver does nothing, so that it is not timed.

use std::ops::ControlFlow;

use criterion::Criterion;
use ferrocrete::{
    model::StepResult,
    prelude::*,
    solvers::{Iteration, LinearError, LinearSolver, Observer, SparseMatrix},
};

use crate::Outcome;

pub fn measure(criterion: &mut Criterion) -> Outcome {
    for (name, is_solid) in [("plane stress", false), ("solid", true)] {
        let model = beam(is_solid)?;
        let mut analysis = Analysis::new(&model)?;
        let mut group = criterion.benchmark_group(format!("assembly/{name}"));
        group.bench_function("elements, bars and pattern", |bencher| {
            bencher.iter(|| Analysis::new(&model))
        });
        group.bench_function("predictor", |bencher| {
            bencher.iter(|| analysis.step_with(&mut StopAfter(0)).is_some())
        });
        group.bench_function("predictor, matrix and correction", |bencher| {
            bencher.iter(|| analysis.step_with(&mut StopAfter(1)).is_some())
        });
        group.bench_function("results", |bencher| bencher.iter(|| analysis.snapshot()));
    }
    Ok(())
}

/// A cantilever of 2000 elements with one bar, under a load that leaves it uncracked.
fn beam(is_solid: bool) -> Outcome<Model> {
    let axis = |length: f64, count: usize| Axis::divided(&[0.0, length], &[count]);
    let (patch, formulation, depth) = if is_solid {
        let patch = Patch::cuboid(axis(2000.0, 40)?, axis(500.0, 10)?, axis(250.0, 5)?);
        (patch, Continuum::solid(), 120.0)
    } else {
        let patch = Patch::rectangle(axis(2000.0, 100)?, axis(500.0, 20)?);
        (patch, Continuum::plane_stress(250.0)?, 0.0)
    };
    let mut model = Model::new(Mesh::from_patch("beam", &patch)?);
    let concrete = TotalStrainCrack::new(Concrete::from_mean_strength(38.0)?);
    model.add_part("beam", "beam", formulation, concrete)?;
    let bar = Bar::polyline([xyz(0.0, 440.0, depth), xyz(2000.0, 440.0, depth)], 1000.0)?;
    model.add_reinforcement("bar", bar, Steel::new(200e3, 500.0)?);
    let axes = if is_solid { vec![X, Y, Z] } else { vec![X, Y] };
    model.add_support(Support::fixed(Selection::x(0.0), axes));
    let solver = Solver::new().with_steps(Steps::equal(1)?).with_linear_solver(|| Diagonal);
    let load = Load::force(Selection::x(2000.0), Y, -1.0);
    model.add_stage(Stage::new("load").with_load(load).with_solver(solver));
    Ok(model)
}

/// Solves with the diagonal alone.
struct Diagonal;

impl LinearSolver for Diagonal {
    fn factorise(&mut self, _: &SparseMatrix) -> Result<(), LinearError> {
        Ok(())
    }

    fn solve(&mut self, matrix: &SparseMatrix, vector: &mut [f64]) -> Result<(), LinearError> {
        vector.iter_mut().enumerate().for_each(|(i, value)| *value /= matrix.get(i, i));
        Ok(())
    }
}

/// Takes the step back after this iteration, so that it can be made again.
struct StopAfter(usize);

impl Observer<StepResult> for StopAfter {
    fn iteration(&mut self, iteration: &Iteration) -> ControlFlow<()> {
        if iteration.number < self.0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}
