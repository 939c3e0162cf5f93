//! A structure with its supports and loading.

use std::sync::Arc;

use ferrocrete_elements::{Formulation, Reinforcement};
use ferrocrete_materials::Material;

use crate::{Constraint, Item, Mesh, ModelError, Monitor, Selection, Stage, Support, error::Blame};

/// Cells of one kind of element and one material.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Part {
    /// The name.
    pub name: String,
    /// The indices of its cells in the mesh, in the order of its elements.
    pub cells: Vec<usize>,
    /// The kind of element.
    pub formulation: Arc<dyn Formulation>,
    /// The material.
    pub material: Material,
}

/// Bars or a grid of one material, embedded in whichever parts they cross.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Rebar {
    /// The name.
    pub name: String,
    /// The geometry.
    pub layout: Arc<dyn Reinforcement>,
    /// The material.
    pub material: Material,
}

/// A mesh with its parts, reinforcement, supports, stages and monitors.
///
/// It is only a description: [`Analysis::new`](crate::Analysis::new) checks it as a whole, and
/// [`run`](Self::run) analyses it. Cells in no part take no part.
#[derive(Debug, Clone)]
pub struct Model {
    title: String,
    mesh: Arc<Mesh>,
    parts: Vec<Part>,
    reinforcement: Vec<Rebar>,
    supports: Vec<Support>,
    constraints: Vec<Constraint>,
    stages: Vec<Stage>,
    monitors: Vec<Monitor>,
    symmetry_factor: f64,
    start_date: f64,
    has_large_displacements: bool,
    memory_limit: Option<u64>,
}

impl Model {
    /// A model of this mesh, with nothing in it yet.
    pub fn new(mesh: Mesh) -> Self {
        Self {
            title: String::new(),
            mesh: Arc::new(mesh),
            parts: Vec::new(),
            reinforcement: Vec::new(),
            supports: Vec::new(),
            constraints: Vec::new(),
            stages: Vec::new(),
            monitors: Vec::new(),
            symmetry_factor: 1.0,
            start_date: 0.0,
            has_large_displacements: false,
            memory_limit: None,
        }
    }

    /// Sets the title of reports.
    pub fn set_title(&mut self, title: impl Into<String>) {
        self.title = title.into();
    }

    /// Adds a warning, such as what a reader had to guess. The results of every analysis repeat it.
    pub fn add_warning(&mut self, warning: impl Into<String>) {
        let warning = warning.into();
        if !self.mesh.warnings().contains(&warning) {
            Arc::make_mut(&mut self.mesh).add_warning(warning);
        }
    }

    /// Sets how many times the model fits into the specimen: 2 for half a beam. The curve's
    /// load is multiplied by it.
    ///
    /// # Errors
    /// Unless the factor is positive.
    pub fn set_symmetry_factor(&mut self, factor: f64) -> Result<(), ModelError> {
        self.symmetry_factor = ferrocrete_materials::require::positive("symmetry_factor", factor)
            .blame(Item::Model)?;
        Ok(())
    }

    /// Sets whether parts and reinforcement find equilibrium in their deformed shape. Strains must
    /// stay small. Loads, supports and constraints keep their directions.
    pub fn set_large_displacements(&mut self, is_on: bool) {
        self.has_large_displacements = is_on;
    }

    /// Whether equilibrium is found in the deformed shape.
    pub fn has_large_displacements(&self) -> bool {
        self.has_large_displacements
    }

    /// Sets the bytes of memory that an analysis may take, in place of what the machine and the
    /// process's control groups allow. One that is [estimated](Self::estimated_memory) to need
    /// more is refused before it starts.
    pub fn set_memory_limit(&mut self, bytes: u64) {
        self.memory_limit = Some(bytes);
    }

    /// The limit of memory, if one has been set.
    pub fn memory_limit(&self) -> Option<u64> {
        self.memory_limit
    }

    /// Sets the day on which the first stage begins. The default is 0.
    pub fn set_start_date(&mut self, day: f64) {
        self.start_date = day;
    }

    /// The day on which the first stage begins.
    pub fn start_date(&self) -> f64 {
        self.start_date
    }

    /// Makes elements of the selected cells. Where the selection holds cells of several
    /// dimensions, as meshes with boundary cells do, those of the highest are taken.
    ///
    /// Plane cells may run either way round, and the model's mesh then has them anticlockwise.
    /// Those of a shell keep their order, which marks the top face.
    ///
    /// # Errors
    /// If no cell is selected, or one already belongs to a part.
    pub fn add_part(
        &mut self,
        name: impl Into<String>,
        cells: impl Into<Selection>,
        formulation: impl Formulation,
        material: impl Into<Material>,
    ) -> Result<(), ModelError> {
        let item = Item::Part(self.parts.len());
        let selection = cells.into();
        let mut cells = selection.some_cells(&self.mesh).blame(item)?;
        let dimension = |&cell: &usize| self.mesh.cells()[cell].shape.dimension();
        let highest = cells.iter().map(dimension).max();
        cells.retain(|cell| Some(dimension(cell)) == highest);
        let overlaps =
            |part: &&Part| part.cells.iter().any(|cell| cells.binary_search(cell).is_ok());
        if let Some(other) = self.parts.iter().find(overlaps) {
            return Err(ModelError::new(
                item,
                format!("some of its cells already belong to {:?}", other.name),
            ));
        }
        let (name, formulation, material) = (name.into(), Arc::new(formulation), material.into());
        for doubt in selection.doubts_on_cells(&self.mesh) {
            self.add_warning(format!("{name}: {doubt}"));
        }
        if self.mesh.is_plane_part(&cells, &*formulation)
            && let clockwise @ [_, ..] = &self.mesh.clockwise(&cells)[..]
        {
            Arc::make_mut(&mut self.mesh).turn(clockwise);
        }
        self.parts.push(Part { name, cells, formulation, material });
        Ok(())
    }

    /// Adds a part of another material in the place of the parts named `old`. A stage must
    /// [remove](Stage::removing) those, and the same or a later one [add](Stage::adding) this.
    ///
    /// # Errors
    /// If no part has that name.
    pub fn add_replacement(
        &mut self,
        name: impl Into<String>,
        old: &str,
        material: impl Into<Material>,
    ) -> Result<(), ModelError> {
        let (name, material, count) = (name.into(), material.into(), self.parts.len());
        let replaced = self.parts.iter().filter(|part| part.name == old).cloned();
        let new =
            replaced.map(|old| Part { name: name.clone(), material: material.clone(), ..old });
        self.parts.extend(new.collect::<Vec<_>>());
        if self.parts.len() == count {
            return Err(ModelError::new(
                Item::Part(count),
                format!("no earlier part is named {old:?}"),
            ));
        }
        Ok(())
    }

    /// Takes a mesh that has all the cells of the present one, with a part on its new ones.
    pub(super) fn extend(&mut self, mesh: Mesh, part: Part) {
        self.mesh = Arc::new(mesh);
        self.parts.push(part);
    }

    /// A copy without the mesh and the cells of the parts, which is small whatever their size.
    pub(crate) fn without_geometry(&self) -> Self {
        let mut copy = Self { mesh: Arc::default(), ..self.clone() };
        copy.parts.iter_mut().for_each(|part| part.cells = Vec::new());
        copy
    }

    /// Embeds a bar, several bars or a grid.
    pub fn add_reinforcement(
        &mut self,
        name: impl Into<String>,
        layout: impl Reinforcement,
        material: impl Into<Material>,
    ) {
        self.reinforcement.push(Rebar {
            name: name.into(),
            layout: Arc::new(layout),
            material: material.into(),
        });
    }

    /// Adds a support.
    pub fn add_support(&mut self, support: Support) {
        self.supports.push(support);
    }

    /// Adds a constraint.
    pub fn add_constraint(&mut self, constraint: Constraint) {
        self.constraints.push(constraint);
    }

    /// Adds a stage after the others. The curve shows the load of the last one that has any.
    pub fn add_stage(&mut self, stage: Stage) {
        self.stages.push(stage);
    }

    /// Keeps only the stages for which `keep` holds.
    pub fn retain_stages(&mut self, keep: impl FnMut(&Stage) -> bool) {
        self.stages.retain(keep);
    }

    /// Adds a monitor.
    pub fn add_monitor(&mut self, monitor: Monitor) {
        self.monitors.push(monitor);
    }

    /// The title.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The mesh.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// The parts.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The parts, to swap a material or an element.
    pub fn parts_mut(&mut self) -> &mut [Part] {
        &mut self.parts
    }

    /// The reinforcement.
    pub fn reinforcement(&self) -> &[Rebar] {
        &self.reinforcement
    }

    /// The reinforcement, to swap a material or a layout.
    pub fn reinforcement_mut(&mut self) -> &mut [Rebar] {
        &mut self.reinforcement
    }

    /// The supports.
    pub fn supports(&self) -> &[Support] {
        &self.supports
    }

    /// The constraints.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// The stages.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// The stages, to change a solver or the loads.
    pub fn stages_mut(&mut self) -> &mut [Stage] {
        &mut self.stages
    }

    /// The monitors.
    pub fn monitors(&self) -> &[Monitor] {
        &self.monitors
    }

    /// How many times the model fits into the specimen.
    pub fn symmetry_factor(&self) -> f64 {
        self.symmetry_factor
    }
}
