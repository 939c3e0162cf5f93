//! The elements of a model, with their histories.

mod group;
mod mismatch;
mod sweep;

use std::collections::HashMap;

use ferrocrete_elements::{
    Block, Cell, ElementError, PointResult, SectionResult, Vector, gather_bond,
};
use ferrocrete_materials::{Clock, Context, Material};
pub(crate) use group::Group;

use super::{
    Resolver,
    budget::Allowance,
    dofs::DofTable,
    shells,
    springs::Springs,
    staging::{Life, Presence, Schedule, Standing, Tie},
};
use crate::{
    Item, Model, ModelError,
    definition::SupportKind,
    error::{Blame, Problem, Shown},
};

/// The part or reinforcement that elements belong to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Owner {
    Part(usize),
    Reinforcement(usize),
}

impl Owner {
    pub(crate) fn all(model: &Model) -> impl Iterator<Item = Self> + use<> {
        (0..model.parts().len())
            .map(Self::Part)
            .chain((0..model.reinforcement().len()).map(Self::Reinforcement))
    }

    pub(crate) fn item(self) -> Item {
        match self {
            Self::Part(index) => Item::Part(index),
            Self::Reinforcement(index) => Item::Reinforcement(index),
        }
    }

    pub(crate) fn name_and_material(self, model: &Model) -> (&str, &Material) {
        match self {
            Self::Part(index) => (&model.parts()[index].name, &model.parts()[index].material),
            Self::Reinforcement(index) => {
                (&model.reinforcement()[index].name, &model.reinforcement()[index].material)
            }
        }
    }
}

/// All elements of a model.
///
/// Threads only fill each group's own arrays. Sums over groups are taken afterwards, in one
/// order, so results do not depend on the number of threads.
#[derive(Debug)]
pub(crate) struct Structure {
    pub(crate) allowance: Allowance,
    pub(crate) dofs: DofTable,
    pub(crate) schedule: Schedule,
    /// The times of the next update.
    pub(super) clock: Clock,
    pub(super) groups: Vec<Group>,
    pub(super) ties: Vec<Tie>,
    /// The springs of each elastic support, with the index of their group.
    springs: Vec<(usize, Springs)>,
    /// Room for the element matrices of the groups that are worked on at one time.
    matrices: Vec<Vec<f64>>,
}

impl Structure {
    pub(crate) fn new(model: &Model, warnings: &mut Vec<String>) -> Result<Self, ModelError> {
        let mesh = model.mesh();
        let mut structure = Self {
            allowance: Allowance::new(model)?,
            dofs: DofTable::new(mesh),
            groups: Vec::new(),
            schedule: Schedule::new(model)?,
            clock: Clock::default(),
            ties: Vec::new(),
            springs: Vec::new(),
            matrices: Vec::new(),
        };
        let Some(first) = model.parts().first() else {
            return Err(ModelError::new(Item::Model, "it has no parts"));
        };
        let is_axisymmetric = first.formulation.is_axisymmetric();
        let mut lives: Vec<Life> = Vec::new();
        for (index, part) in model.parts().iter().enumerate() {
            let item = Item::Part(index);
            if part.formulation.is_axisymmetric() != is_axisymmetric {
                return Err(ModelError::new(item, "axisymmetric and other parts cannot be mixed"));
            }
            let cells: Option<Vec<&Cell>> =
                part.cells.iter().map(|&cell| mesh.cells().get(cell)).collect();
            let cells = cells.ok_or("it names a cell that the mesh does not have").blame(item)?;
            let shell = shells::joined(model, part);
            let formulation = shell.as_ref().map_or(&*part.formulation, |shell| shell);
            let blocks =
                formulation.build(mesh.nodes(), &cells, &part.material).map_err(
                    |error| match error {
                        ElementError::Cell { cell, reason } if cell < cells.len() => {
                            let labels: Vec<u64> = cells[cell]
                                .nodes
                                .iter()
                                .map(|&node| mesh.node_labels()[node])
                                .collect();
                            let centre = cells[cell].centre(mesh.nodes());
                            format!("the cell at {} with nodes {labels:?} {reason}", Shown(&centre))
                        }
                        other => other.to_string(),
                    },
                );
            structure.add(model, Owner::Part(index), blocks.blame(item)?, warnings)?;
            let notes = formulation.warnings(&cells);
            warnings.extend(notes.into_iter().map(|note| format!("{}: {note}", part.name)));
            lives.push(structure.schedule.life(item));
        }
        // Reinforcement lies in the parts that exist when it is added.
        let mut hosts_in = HashMap::new();
        for (index, rebar) in model.reinforcement().iter().enumerate() {
            let item = Item::Reinforcement(index);
            let life = structure.schedule.life(item);
            let stage = life.first();
            let hosts = hosts_in.entry(life.added).or_insert_with(|| {
                let parts = structure.schedule.hosts(model, life);
                let mut hosts = shells::hosts(model, parts.into_iter(), is_axisymmetric)?;
                if model.parts().iter().any(|part| !part.formulation.opposite_nodes().is_empty()) {
                    hosts.note_interfaces();
                }
                Ok::<_, ElementError>(hosts)
            });
            let blocks =
                structure.allowance.embed(rebar, hosts.as_ref().blame(item)?).blame(item)?;
            let blocks =
                blocks.map_err(|error| match lives.iter().all(|life| life.covers(stage)) {
                    true => error.to_string(),
                    false => format!("{error}, as that is in stage {}", stage + 1),
                });
            structure.add(model, Owner::Reinforcement(index), blocks.blame(item)?, warnings)?;
            if rebar.layout.as_tendon().is_some_and(|tendon| tendon.is_external())
                && !model.has_large_displacements()
            {
                warnings.push(format!(
                    "{}: an external tendon keeps its lever arm unless `large_displacements` is on",
                    rebar.name
                ));
            }
            let slips = rebar
                .layout
                .slip_nodes(hosts.as_ref().blame(item)?, &rebar.material)
                .blame(item)?;
            structure.dofs.place_slips(Owner::Reinforcement(index), slips);
        }
        warnings.extend(super::fit::check(model, &structure)?);
        warnings.extend(Resolver::new(model, &structure.dofs).check_mesh()?);
        warnings.extend(Resolver::new(model, &structure.dofs).loose_ends_at_symmetry());
        structure.add_turns(model);
        structure.plan_exposures(model)?;
        structure.add_springs(model)?;
        Ok(structure)
    }

    fn add_springs(&mut self, model: &Model) -> Result<(), ModelError> {
        for (index, support) in model.supports().iter().enumerate() {
            if matches!(support.kind, SupportKind::Fixed(_)) {
                continue;
            }
            let (item, whole) = (Item::Support(index), Resolver::new(model, &self.dofs));
            let life = self.schedule.life(item);
            let springs = Springs::new(&whole.in_stage(&self.schedule, life.first()), support);
            let springs = springs.or_else(|_| Springs::new(&whole, support)).blame(item)?;
            self.springs.push((self.groups.len(), springs.clone()));
            self.add_block(None, life, Box::new(springs)).blame(item)?;
        }
        Ok(())
    }

    fn add(
        &mut self,
        model: &Model,
        owner: Owner,
        mut blocks: Vec<Box<dyn Block>>,
        warnings: &mut Vec<String>,
    ) -> Result<(), ModelError> {
        let (name, material) = owner.name_and_material(model);
        let widest = blocks.iter().filter_map(|block| block.largest_band_width()).reduce(f64::max);
        let context = widest.map_or(Context::new(), |width| Context::new().with_band_width(width));
        // An elastic beam takes only the moduli of its material, whose softening then needs no band.
        let is_elastic_beam = matches!(owner, Owner::Part(index)
            if model.parts()[index].formulation.as_beam().is_some() && widest.is_none());
        let notes = if is_elastic_beam {
            Vec::new()
        } else {
            material.check(&context).blame(owner.item())?
        };
        warnings.extend(notes.into_iter().map(|note| format!("{name}: {note}")));
        if model.has_large_displacements()
            && blocks
                .iter_mut()
                .map(|block| usize::from(!block.use_large_displacements()))
                .sum::<usize>()
                > 0
        {
            warnings.push(format!("{name}: its elements take displacements as small"));
        }
        let life = self.schedule.life(owner.item());
        blocks
            .into_iter()
            .try_for_each(|block| self.add_block(Some(owner), life, block).blame(owner.item()))
    }

    pub(super) fn add_block(
        &mut self,
        owner: Option<Owner>,
        life: Life,
        block: Box<dyn Block>,
    ) -> Result<(), Problem> {
        let (mut dofs, mut elements) = (Vec::new(), Vec::new());
        for element in block.dofs() {
            elements.push(dofs.len()..dofs.len() + element.len());
            dofs.extend(self.dofs.number(owner, &element)?);
        }
        let (displacements, forces) = (vec![0.0; dofs.len()], vec![0.0; dofs.len()]);
        // The springs of the supports are made of rows, which are scaled already.
        let mut scales = Vec::new();
        if owner.is_some() && dofs.iter().any(|&dof| self.dofs.is_rotation(dof as usize)) {
            scales.extend(dofs.iter().map(|&dof| self.dofs.scale(dof as usize)));
        }
        let (presence, standing) = (Presence::new(life), Standing::default());
        self.groups.push(Group {
            owner,
            block,
            presence,
            standing,
            dofs,
            elements,
            scales,
            displacements,
            forces,
        });
        Ok(())
    }

    /// The forces that rigid and elastic supports exert, given those that are `unbalanced`.
    pub(crate) fn reactions(&self, displacements: &[f64], unbalanced: &[f64]) -> Vec<f64> {
        let mut reactions: Vec<f64> = unbalanced.iter().map(|force| -force).collect();
        for (group, springs) in &self.springs {
            let Group { standing, dofs, .. } = &self.groups[*group];
            if !standing.is_out {
                let mut stretch = displacements.to_vec();
                for (&dof, origin) in dofs.iter().zip(&standing.origin) {
                    stretch[dof as usize] = displacements[dof as usize] - origin;
                }
                springs.add_reactions(&stretch, &mut reactions);
            }
        }
        reactions
    }

    /// The forces that all springs would exert if they had been there from the start.
    pub(crate) fn spring_forces(&self, displacements: &[f64]) -> Vec<f64> {
        let mut forces = vec![0.0; displacements.len()];
        for (_, springs) in &self.springs {
            springs.add_reactions(displacements, &mut forces);
        }
        forces
    }

    pub(crate) fn groups(&self) -> &[Group] {
        &self.groups
    }

    pub(crate) fn blocks(&self) -> impl Iterator<Item = &dyn Block> {
        self.groups.iter().map(|group| &*group.block)
    }

    pub(crate) fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Box<dyn Block>> {
        self.groups.iter_mut().map(|group| &mut group.block)
    }

    /// Adds the nodal forces of a force per unit volume on `owner`, or returns `None` if its
    /// elements cannot carry one.
    pub(crate) fn add_body_forces(
        &self,
        owner: Owner,
        force_per_volume: &Vector,
        forces: &mut [f64],
    ) -> Option<()> {
        for group in self.groups.iter().filter(|group| group.owner == Some(owner)) {
            group.scatter(&group.block.body_forces(force_per_volume)?, forces);
        }
        Some(())
    }

    /// The accepted section forces of `owner`, with elements counted through all of it.
    /// Those of shells include their reinforcement.
    pub(crate) fn section_forces(&self, owner: Owner, displacements: &[f64]) -> Vec<SectionResult> {
        let mut owners: Vec<Owner> = self.groups.iter().filter_map(|group| group.owner).collect();
        owners.dedup();
        shells::with_reinforcement(owner, &owners, |owner| self.bare_forces(owner, displacements))
    }

    fn bare_forces(&self, owner: Owner, displacements: &[f64]) -> Vec<SectionResult> {
        let (mut results, mut local, mut first) = (Vec::new(), Vec::new(), 0);
        for group in self.groups.iter().filter(|group| group.owner == Some(owner)) {
            group.gather(displacements, &mut local);
            results.extend(group.block.section_forces(&local).into_iter().map(|mut result| {
                result.element += first;
                result
            }));
            first += group.elements.len();
        }
        results
    }

    /// The accepted results at the points of `owner`, with elements counted through all of it.
    pub(crate) fn results(&self, owner: Owner) -> Vec<PointResult> {
        let (mut results, mut first) = (Vec::new(), 0);
        let own: Vec<&Group> = self.groups.iter().filter(|g| g.owner == Some(owner)).collect();
        let append = |group: &Group, made: Vec<PointResult>| {
            if results.is_empty() {
                // Groups are mostly alike, and growing would copy all that is there.
                results.reserve(made.len() * own.len());
            }
            results.extend(made.into_iter().map(|mut result| {
                result.element += first;
                if group.standing.is_out { result.absent() } else { result }
            }));
            first += group.elements().count();
        };
        Self::each_of(&own, |group| group.block.results(), append);
        if matches!(owner, Owner::Reinforcement(_)) { gather_bond(results) } else { results }
    }
}
