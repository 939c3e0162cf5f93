//! Results for ParaView: an unstructured grid (`.vtu`) for each step, and their collection (`.pvd`).

mod array;
mod cells;
mod faces;
mod linear;
mod sections;
#[cfg(test)]
mod tests;

use array::Arrays;
use ferrocrete_elements::{Cell, CellShape, Vector};
use ferrocrete_model::{Model, Selection, Snapshot, Stage};

use crate::scene::{CellState, Scene};

/// The geometry of a model, encoded once for all its steps.
#[derive(Debug)]
pub(crate) struct Grid {
    /// The piece up to its results.
    head: String,
    /// The arrays of cell data that never change.
    labels: String,
}

impl Grid {
    const START: &str = "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" \
        version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n<UnstructuredGrid>\n";
    const END: &str = "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";

    pub(crate) fn new(model: &Model, scene: &Scene, snapshot: &Snapshot) -> Self {
        let nodes = model.mesh().nodes();
        let ends = scene.pieces.as_flattened();
        let lines: Vec<Cell> = (nodes.len()..nodes.len() + ends.len())
            .step_by(2)
            .map(|first| Cell { shape: CellShape::Line2, nodes: vec![first, first + 1] })
            .collect();
        let cells: Vec<&Cell> = scene.mesh_cells(model).chain(&lines).collect();

        let mut head = Arrays(format!(
            "<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n<Points>\n",
            nodes.len() + ends.len(),
            cells.len()
        ));
        let positions = nodes.iter().chain(ends.iter().map(|end| &end.position));
        head.doubles("position", positions.map(|position| position.coords.into()));
        head.0 += "</Points>\n<Cells>\n";
        head.integers("connectivity", cells.iter().flat_map(|cell| cell.nodes.iter().copied()));
        let offsets = cells.iter().scan(0, |end, cell| {
            *end += cell.nodes.len();
            Some(*end)
        });
        head.integers("offsets", offsets);
        head.bytes("types", cells.iter().map(|cell| cells::type_number(cell.shape)));
        head.0 += "</Cells>\n";

        let none = |count| std::iter::repeat_n(0, count);
        let groups = snapshot.reinforcement.iter().zip(1..);
        let groups = groups.flat_map(|(points, number)| std::iter::repeat_n(number, points.len()));
        let mut labels = Arrays(String::new());
        labels.integers(
            "part",
            scene.cells.iter().map(|(part, _)| part + 1).chain(none(lines.len())),
        );
        labels.integers("reinforcement", none(scene.cells.len()).chain(groups));
        Self { head: head.0, labels: labels.0 }
    }

    /// The text of one step's file, on this `day`.
    pub(crate) fn vtu(
        &self,
        model: &Model,
        scene: &Scene,
        snapshot: &Snapshot,
        day: f64,
    ) -> String {
        let ends = scene.pieces.as_flattened();
        let mut file = Arrays(format!(
            "{}<FieldData>\n\
             <DataArray type=\"Float64\" Name=\"day\" NumberOfTuples=\"1\" format=\"ascii\">{day}\
             </DataArray>\n</FieldData>\n{}",
            Self::START,
            self.head
        ));
        file.0 += "<PointData Vectors=\"displacement\">\n";
        let moved_ends = ends.iter().map(|end| end.displacement(snapshot));
        file.doubles(
            "displacement",
            snapshot.displacements.iter().copied().chain(moved_ends).map(Into::into),
        );
        let reactions =
            snapshot.reactions.iter().copied().chain(ends.iter().map(|_| Vector::zeros()));
        file.floats::<3>("reaction", reactions.map(Into::into));
        let mut smoothed = snapshot.nodal_stresses(model, Selection::all()).unwrap_or_default();
        smoothed.resize(snapshot.displacements.len() + ends.len(), None);
        file.floats::<6>(
            "nodal_stress",
            smoothed.iter().map(|stress| stress.unwrap_or_default().into()),
        );
        sections::point_data(&mut file, snapshot, smoothed.len());

        file.0 += "</PointData>\n<CellData Scalars=\"crack_width\">\n";
        file.0 += &self.labels;
        let states = scene.states(model, snapshot);
        let each = || states.iter();
        // VTK orders a symmetric tensor as the library does, but takes shear strains by halves.
        let tensor = |state: &CellState, components: [f64; 6], shear: f64| match state.is_bar {
            true => [0.0; 6],
            false => {
                std::array::from_fn(|k| if k < 3 { components[k] } else { shear * components[k] })
            }
        };
        file.floats("stress", each().map(|state| tensor(state, state.stress.into(), 1.0)));
        file.floats("strain", each().map(|state| tensor(state, state.strain.into(), 0.5)));
        file.floats("crack_width", each().map(|state| [state.crack_width()]));
        file.floats(
            "crack_normal",
            each().map(|state| state.cracks.first().map_or([0.0; 3], |crack| crack.normal.into())),
        );
        file.bytes("crack_count", each().map(|state| state.cracks.len() as u8));
        file.floats("crushed", each().map(|state| [state.crushed]));
        file.floats("plastic_strain", each().map(|state| [state.plastic_strain]));
        file.bytes("ruptured", each().map(|state| state.is_ruptured.into()));
        if each().any(|state| state.bond.is_some()) {
            for (index, name) in ["slip", "bond_stress", "bond_spent"].into_iter().enumerate() {
                file.floats(name, each().map(|state| [state.bond.unwrap_or_default()[index]]));
            }
        }
        if each().any(|state| state.interface.is_some()) {
            for (index, name) in ["interface_jump", "interface_traction"].into_iter().enumerate() {
                file.floats(name, each().map(|state| state.interface.unwrap_or_default()[index]));
            }
        }
        file.floats("bar_stress", each().map(|state| [state.bar_stress()]));
        file.floats(
            "bar_strain",
            each().map(|state| [if state.is_bar { state.strain[0] } else { 0.0 }]),
        );
        if model.stages().iter().any(Stage::alters_the_structure) {
            file.bytes("present", each().map(|state| (!state.is_absent).into()));
        }
        if model.stages().iter().any(Stage::sets_temperatures) {
            file.floats("temperature", each().map(|state| [state.temperature.unwrap_or(20.0)]));
        }
        if let Some(forces) = crate::tendons::forces(model, snapshot, states.len()) {
            file.floats("tendon_force", forces.into_iter().map(|force| [force]));
        }
        faces::cell_data(&mut file, &states);
        sections::cell_data(&mut file, model, snapshot, states.len());
        file.0 + Self::END
    }
}

/// The name of a step's file.
pub(crate) fn file_name(step: usize) -> String {
    format!("step-{step:04}.vtu")
}

/// The collection of the files of these steps, with the step number as the time.
pub(crate) fn collection(steps: &[usize]) -> String {
    let entry = |&step: &usize| {
        format!("<DataSet timestep=\"{step}\" part=\"0\" file=\"{}\"/>\n", file_name(step))
    };
    format!(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n{}\
         </Collection>\n</VTKFile>\n",
        steps.iter().map(entry).collect::<String>()
    )
}

/// The files of steps that a collection lists. Files under other names are the user's.
pub(crate) fn listed_files(collection: &str) -> impl Iterator<Item = String> {
    let step = |rest: &str| rest.split_once(".vtu\"")?.0.parse().ok();
    collection.split("file=\"step-").skip(1).filter_map(step).map(file_name)
}
