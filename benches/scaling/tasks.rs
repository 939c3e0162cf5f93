//! The tasks, on a beam of 8192 bricks with 40 stirrups and 4 bars, times a scale.

use std::{fmt::Write, path::PathBuf};

use ferrocrete::{
    elements::{Cell, Hosts, Reinforcement},
    io::{Recorder, mesh},
    prelude::*,
    solvers::{LinearError, LinearMethod, LinearSolver, SparseMatrix},
};

use crate::Outcome;

/// The part of a task that is timed.
type Work = Box<dyn FnOnce() -> Outcome>;

pub struct Task {
    pub name: &'static str,
    /// Whether the scale multiplies the steps, and not the model.
    pub adds_steps: bool,
    /// From the scale, and a folder to write in.
    pub prepare: fn(usize, PathBuf) -> Outcome<Work>,
}

pub const TASKS: [Task; 8] = [
    Task { name: "Meshing, from 2 patches", adds_steps: false, prepare: meshing },
    Task { name: "Reading a Gmsh file", adds_steps: false, prepare: reading_gmsh },
    Task { name: "Reading an Abaqus file", adds_steps: false, prepare: reading_abaqus },
    Task { name: "Embedding bars", adds_steps: false, prepare: embedding },
    Task { name: "Elements, pattern and assembly", adds_steps: false, prepare: assembly },
    Task { name: "Whole elastic analysis", adds_steps: false, prepare: analysis },
    Task { name: "Output, with a checkpoint", adds_steps: false, prepare: output },
    Task { name: "100 steps of a plate, all written", adds_steps: true, prepare: steps },
];

/// The length, depth and width of the beam at a scale of 1.
const SIZE: [f64; 3] = [2000.0, 500.0, 250.0];
const ELEMENT: f64 = 31.25;

/// It grows in length, by further patches.
fn beam_mesh(scale: usize) -> Outcome<Mesh> {
    let axis = |from: f64, length: f64| Axis::sized(&[from, from + length], ELEMENT);
    let (mut mesh, half) = (Mesh::new(), SIZE[0] / 2.0);
    for start in (0..2 * scale).map(|piece| piece as f64 * half) {
        let patch = Patch::cuboid(axis(start, half)?, axis(0.0, SIZE[1])?, axis(0.0, SIZE[2])?);
        mesh.add_patch("beam", &patch)?;
    }
    Ok(mesh)
}

fn bars(scale: usize) -> Outcome<Vec<Bar>> {
    let corners = [[40.0, 40.0], [460.0, 40.0], [460.0, 210.0], [40.0, 210.0]];
    let first = corners.map(|[y, z]| xyz(20.0, y, z));
    let mut bars = Bar::stirrups(first, 50.0 * Vector::x(), 40 * scale, 50.0)?;
    for [y, z] in corners {
        bars.push(Bar::straight(xyz(0.0, y, z), xyz(scale as f64 * SIZE[0], y, z), 300.0)?);
    }
    Ok(bars)
}

fn beam(scale: usize, solver: Solver) -> Outcome<Model> {
    let mut model = Model::new(beam_mesh(scale)?);
    model.add_part("beam", "beam", Continuum::solid(), Elastic::new(30e3, 0.2)?)?;
    model.add_reinforcement("bars", bars(scale)?, Elastic::new(200e3, 0.3)?);
    model.add_support(Support::fixed(Selection::z(0.0), [X, Y, Z]));
    let load = Load::pressure(Selection::y(SIZE[1]), 0.1);
    model.add_stage(Stage::new("load").with_load(load).with_solver(solver));
    Ok(model)
}

fn meshing(scale: usize, _: PathBuf) -> Outcome<Work> {
    Ok(Box::new(move || beam_mesh(scale).map(drop)))
}

fn reading_gmsh(scale: usize, folder: PathBuf) -> Outcome<Work> {
    let mesh = beam_mesh(scale)?;
    let (nodes, cells) = (mesh.nodes().len(), mesh.cells().len());
    let head = format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{nodes}\n");
    let middle = format!("$EndNodes\n$Elements\n{cells}\n");
    let text = listed(&mesh, [&head, &middle, "$EndElements\n"], " ", " 5 2 1 1")?;
    reading(folder.join("beam.msh"), text)
}

fn reading_abaqus(scale: usize, folder: PathBuf) -> Outcome<Work> {
    let headings = ["*NODE\n", "*ELEMENT, TYPE=C3D8, ELSET=beam\n", ""];
    reading(folder.join("beam.inp"), listed(&beam_mesh(scale)?, headings, ", ", "")?)
}

/// The nodes and the cells, between three headings. `kind` follows the number of each cell.
fn listed(mesh: &Mesh, headings: [&str; 3], gap: &str, kind: &str) -> Outcome<String> {
    let mut text = String::from(headings[0]);
    for (node, number) in mesh.nodes().iter().zip(1..) {
        writeln!(text, "{number}{gap}{}{gap}{}{gap}{}", node.x, node.y, node.z)?;
    }
    text += headings[1];
    for (cell, number) in mesh.cells().iter().zip(1..) {
        write!(text, "{number}{kind}")?;
        cell.nodes.iter().try_for_each(|node| write!(text, "{gap}{}", node + 1))?;
        text.push('\n');
    }
    Ok(text + headings[2])
}

fn reading(path: PathBuf, text: String) -> Outcome<Work> {
    std::fs::write(&path, text)?;
    Ok(Box::new(move || Ok(mesh::read(path).map(drop)?)))
}

fn embedding(scale: usize, _: PathBuf) -> Outcome<Work> {
    let (mesh, bars, steel) = (beam_mesh(scale)?, bars(scale)?, Steel::new(200e3, 500.0)?);
    Ok(Box::new(move || {
        let cells: Vec<&Cell> = mesh.cells().iter().collect();
        Ok(bars.embed(&Hosts::new(mesh.nodes(), &cells, false)?, &steel.into()).map(drop)?)
    }))
}

fn assembly(scale: usize, _: PathBuf) -> Outcome<Work> {
    let model = beam(scale, Solver::new().with_linear_solver(|| Identity))?;
    Ok(Box::new(move || Ok(Analysis::new(&model).map(drop)?)))
}

fn analysis(scale: usize, _: PathBuf) -> Outcome<Work> {
    let model = beam(scale, Solver::new().with_linear_method(LinearMethod::Iterative))?;
    Ok(Box::new(move || completed(&model.run()?)))
}

fn output(scale: usize, folder: PathBuf) -> Outcome<Work> {
    let analysis = Analysis::new(&beam(scale, Solver::new().with_linear_solver(|| Identity))?)?;
    Ok(Box::new(move || Ok(Recorder::new(folder)?.finish(analysis).map(drop)?)))
}

fn steps(scale: usize, folder: PathBuf) -> Outcome<Work> {
    let patch = Patch::rectangle(Axis::equal(0.0, 1000.0, 40)?, Axis::equal(0.0, 500.0, 20)?);
    let mut model = Model::new(Mesh::from_patch("plate", &patch)?);
    model.add_part("plate", "plate", Continuum::plane_stress(100.0)?, Elastic::new(30e3, 0.2)?)?;
    model.add_support(Support::fixed(Selection::x(0.0), [X, Y]));
    let solver = Solver::new().with_steps(Steps::equal(100 * scale)?);
    let load = Load::force(Selection::x(1000.0), Y, -1000.0);
    model.add_stage(Stage::new("load").with_load(load).with_solver(solver));
    Ok(Box::new(move || completed(&Recorder::new(folder)?.run(Analysis::new(&model)?)?)))
}

fn completed(results: &Results) -> Outcome {
    match results.stop_reason() {
        StopReason::Completed => Ok(()),
        other => Err(other.to_string().into()),
    }
}

/// Takes no time and no memory, so that only the work around a solver is measured.
struct Identity;

impl LinearSolver for Identity {
    fn factorise(&mut self, _: &SparseMatrix) -> Result<(), LinearError> {
        Ok(())
    }

    fn solve(&mut self, _: &SparseMatrix, _: &mut [f64]) -> Result<(), LinearError> {
        Ok(())
    }
}
