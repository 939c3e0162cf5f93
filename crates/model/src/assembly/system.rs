//! One stage of a model, as the solver sees it.

use std::cell::Cell;

use ferrocrete_materials as materials;
use ferrocrete_solvers::{
    Balance, FailureCause, History, LinearError, SparseMatrix, Stiffness, System, SystemError,
};
use serde::{Deserialize, Serialize};

use super::{
    Loading, Row, Structure,
    equations::Equations,
    loading::FixedEndForces,
    matrix::{Scatter, add_restrained, pattern_with},
    staging::{Standing, Transition},
};

/// What one stage hands to the next, at every degree of freedom.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Carried {
    pub(crate) displacements: Vec<f64>,
    pub(crate) external: Vec<f64>,
    /// External less internal forces: minus the reactions where held, the residual where free.
    pub(crate) unbalanced: Vec<f64>,
    /// The load factor of the present stage.
    #[serde(default)]
    pub(crate) factor: f64,
    /// The day.
    #[serde(default)]
    pub(crate) time: f64,
    /// What the unbalanced forces gain from the turned lever arms of rigid bodies.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    of_levers: Vec<(usize, f64)>,
}

impl Carried {
    /// The work of the unbalanced forces on a motion that the linear equations allow, with rigid
    /// bodies where they now are.
    pub(crate) fn unbalanced_work(&self, motion: &Row) -> f64 {
        match self.of_levers[..] {
            [] => motion.dot(&self.unbalanced),
            _ => motion.dot(&self.unbalanced) + self.work_of_levers(motion),
        }
    }

    pub(super) fn work_of_levers(&self, motion: &Row) -> f64 {
        let mut forces = vec![0.0; self.unbalanced.len()];
        self.of_levers.iter().for_each(|&(dof, force)| forces[dof] += force);
        motion.dot(&forces)
    }

    fn at_rest(dof_count: usize) -> Self {
        let zeros = vec![0.0; dof_count];
        Self {
            displacements: zeros.clone(),
            external: zeros.clone(),
            unbalanced: zeros,
            factor: 0.0,
            time: 0.0,
            of_levers: Vec::new(),
        }
    }
}

/// What a checkpoint holds ahead of the blocks' histories. It is stored by the names of its
/// fields: give new ones a serde default.
#[derive(Serialize, Deserialize)]
struct Saved {
    accepted: Carried,
    offset: Vec<f64>,
    held: Vec<f64>,
    #[serde(default)]
    transition: Transition,
    #[serde(default)]
    standings: Vec<Standing>,
    #[serde(default)]
    held_spans: FixedEndForces,
}

/// The equations r = Tᵀ (F₀ + λ F + (1 − λ) G − f(u, λ)), with u = u₀ + T x + λ ū.
///
/// G comes from changes of the structure, and f depends on λ through time and temperature.
/// Under large displacements, [levers](super::Levers) add to u what keeps rigid bodies rigid.
pub(crate) struct StageSystem {
    pub(crate) structure: Structure,
    pub(crate) loading: Loading,
    /// The last accepted state.
    pub(crate) accepted: Carried,
    /// The state last evaluated.
    pub(crate) trial: Carried,
    /// u₀.
    offset: Vec<f64>,
    /// What the levers have added to the trial state. It joins u₀ when that is accepted.
    turned: Row,
    /// F₀.
    pub(super) held: Vec<f64>,
    /// What the loads of earlier stages add to the section forces of beams.
    pub(super) held_spans: FixedEndForces,
    pub(super) transition: Transition,
    scatter: Scatter,
    /// The pattern that `scatter` was made with, until the solver takes it.
    pattern: Cell<Option<SparseMatrix>>,
}

impl StageSystem {
    /// The first stage, with the structure at rest.
    pub(crate) fn new(structure: Structure, loading: Loading) -> Result<Self, SystemError> {
        let rest = Carried::at_rest(structure.dofs.count());
        let mut system = Self {
            scatter: Scatter::default(),
            pattern: Cell::new(None),
            offset: Vec::new(),
            turned: Row::default(),
            held: Vec::new(),
            held_spans: FixedEndForces::default(),
            transition: Transition::default(),
            trial: rest.clone(),
            accepted: rest,
            structure,
            loading,
        };
        system.enter_stage().map(|()| system)
    }

    /// Holds the present loads, and goes on from the accepted state with those of `loading`.
    pub(crate) fn begin_stage(&mut self, loading: Loading) -> Result<(), FailureCause> {
        self.held_spans.add(&self.loading.spans, self.accepted.factor);
        self.leave_stage();
        self.loading = loading;
        self.enter_stage().map_err(|error| FailureCause::System(error.to_string()))
    }

    fn enter_stage(&mut self) -> Result<(), SystemError> {
        self.alter_structure()?;
        self.loading.levers.lay_out(&self.loading.equations);
        let matrix = self.zeros()?;
        self.scatter = Scatter::new(&self.structure, self.tangent(), &matrix);
        self.pattern.set(Some(matrix));
        let Loading { equations, levers, .. } = &mut self.loading;
        self.turned = levers.turn(&self.accepted.displacements, &self.accepted.displacements)?;
        levers.linearise(equations);
        self.held.clone_from(&self.accepted.external);
        self.offset.clone_from(&self.accepted.displacements);
        let backwards: Vec<f64> = equations.unknowns(&self.offset).iter().map(|x| -x).collect();
        equations.expand(&backwards, 0.0, &mut self.offset);
        self.trial.clone_from(&self.accepted);
        self.balance_changes()
    }

    /// The equations of small changes from the state last linearised.
    pub(super) fn tangent(&self) -> &Equations {
        self.loading.levers.tangent(&self.loading.equations)
    }

    fn zeros(&self) -> Result<SparseMatrix, LinearError> {
        let of_levers = self.loading.levers.unknowns(&self.loading.equations);
        pattern_with(&self.structure, self.tangent(), &of_levers)
    }

    /// The accepted state with all its histories, as a series of MessagePack values.
    pub(crate) fn save(&self) -> Result<Vec<u8>, SystemError> {
        let (accepted, offset, held) =
            (self.accepted.clone(), self.offset.clone(), self.held.clone());
        let standings =
            self.structure.groups().iter().map(|group| group.standing.clone()).collect();
        let (transition, held_spans) = (self.transition.clone(), self.held_spans.clone());
        let mut bytes = rmp_serde::to_vec_named(&Saved {
            accepted,
            offset,
            held,
            transition,
            standings,
            held_spans,
        })?;
        for block in self.structure.blocks() {
            rmp_serde::encode::write(&mut bytes, &block.save())?;
        }
        Ok(bytes)
    }

    /// Reads back what [`save`](Self::save) gave.
    pub(crate) fn restore(&mut self, bytes: &[u8]) -> Result<(), SystemError> {
        let mut reader = rmp_serde::Deserializer::from_read_ref(bytes);
        let Saved { accepted, offset, held, transition, standings, held_spans } =
            Saved::deserialize(&mut reader)?;
        let vectors =
            [&accepted.displacements, &accepted.external, &accepted.unbalanced, &offset, &held];
        if vectors.iter().any(|vector| vector.len() != self.held.len())
            || ![0, held.len()].contains(&transition.fading.len())
            || accepted.of_levers.iter().any(|term| term.0 >= held.len())
        {
            return Err("the number of degrees of freedom differs".into());
        }
        for block in self.structure.blocks_mut() {
            block.restore(ferrocrete_materials::Stored::new(&mut reader))?;
        }
        (self.accepted, self.offset, self.held) = (accepted, offset, held);
        (self.transition, self.held_spans) = (transition, held_spans);
        for (group, standing) in self.structure.groups.iter_mut().zip(standings) {
            group.standing = standing;
        }
        Ok(())
    }

    fn move_to(&mut self, unknowns: &[f64], factor: f64) -> Result<(), SystemError> {
        let displacements = &mut self.trial.displacements;
        displacements.copy_from_slice(&self.offset);
        self.loading.equations.expand(unknowns, factor, displacements);
        self.turned = self.loading.levers.turn(&self.accepted.displacements, displacements)?;
        self.turned.add_to(displacements, 1.0);
        Ok(())
    }

    /// Finds the external and the unbalanced forces of the trial state.
    fn sum_forces(&mut self, factor: f64) {
        let Carried { external, unbalanced, .. } = &mut self.trial;
        external.copy_from_slice(&self.held);
        self.loading.forces.add_to(external, factor);
        for (external, fading) in external.iter_mut().zip(&self.transition.fading) {
            *external += (1.0 - factor) * fading;
        }
        self.structure.sum_forces(unbalanced);
        for (unbalanced, external) in unbalanced.iter_mut().zip(&*external) {
            *unbalanced = external - *unbalanced;
        }
    }
}

impl System for StageSystem {
    fn size(&self) -> usize {
        self.loading.equations.free().len()
    }

    fn pattern(&self) -> SparseMatrix {
        self.pattern.take().or_else(|| self.zeros().ok()).unwrap_or_else(|| SparseMatrix::dense(0))
    }

    fn residual(
        &mut self,
        unknowns: &[f64],
        factor: f64,
        residual: &mut [f64],
    ) -> Result<Balance, SystemError> {
        self.move_to(unknowns, factor)?;
        self.impose(factor)?;
        self.structure.update(&self.trial.displacements)?;
        self.linearised_residual(unknowns, factor, residual)
    }

    fn linearised_residual(
        &mut self,
        _: &[f64],
        factor: f64,
        residual: &mut [f64],
    ) -> Result<Balance, SystemError> {
        self.sum_forces(factor);
        let Loading { equations, levers, resultant, measure, .. } = &self.loading;
        equations.reduce(&self.trial.unbalanced, residual);
        self.trial.of_levers = levers.moments(&self.trial.unbalanced).0;
        for &(dof, force) in &self.trial.of_levers {
            for &(unknown, weight) in equations.terms(dof) {
                residual[unknown as usize] += weight * force;
            }
        }

        let applied = factor * resultant;
        let load =
            measure.motion.as_ref().map_or(applied, |motion| -self.trial.unbalanced_work(motion));
        // Without loads, the largest movement shows whether the structure runs away.
        let displacements = &self.trial.displacements;
        let displacement = match measure.displacement.0[..] {
            [] => displacements.iter().fold(0.0, |largest, u| u.abs().max(largest)),
            _ => measure.displacement.dot(displacements),
        };
        Ok(Balance::new(displacement, load)
            .with_force_scale(applied.abs().max(self.transition.force_scale)))
    }

    fn linearise(
        &mut self,
        unknowns: &[f64],
        factor: f64,
        kind: Stiffness,
        matrix: &mut SparseMatrix,
        load: &mut [f64],
    ) -> Result<(), SystemError> {
        self.move_to(unknowns, factor)?;
        self.loading.levers.linearise(&self.loading.equations);
        self.add_rate_of_changes(factor, load);
        self.impose(factor)?;
        let equations = self.loading.levers.tangent(&self.loading.equations);
        for &(dof, force) in &self.loading.forces.0 {
            for &(unknown, weight) in equations.terms(dof) {
                load[unknown as usize] += weight * force;
            }
        }
        let kind = match kind {
            Stiffness::Tangent => materials::Stiffness::Tangent,
            Stiffness::PositiveDefinite => materials::Stiffness::PositiveDefinite,
            Stiffness::Secant => materials::Stiffness::Secant,
            Stiffness::Elastic => materials::Stiffness::Elastic,
        };
        let assemble = self.scatter.assembler(equations, matrix, load);
        self.structure.stiffness(&self.trial.displacements, kind, assemble)?;
        if !self.loading.levers.is_empty() {
            self.sum_forces(factor);
            let Loading { equations, levers, .. } = &self.loading;
            let is_exact = kind == materials::Stiffness::Tangent;
            for (dofs, entries) in levers.stiffness(&self.trial.unbalanced, is_exact) {
                add_restrained(equations, &dofs, entries.as_slice(), matrix, load);
            }
        }
        Ok(())
    }

    fn history(&mut self, action: History) {
        self.structure.history(match action {
            History::Advance => materials::History::Advance,
            History::Accept => materials::History::Accept,
            History::Revert => materials::History::Revert,
        });
        if action == History::Accept {
            self.accepted.clone_from(&self.trial);
            std::mem::take(&mut self.turned).add_to(&mut self.offset, 1.0);
        }
    }

    fn is_settled(&self) -> bool {
        self.structure.is_settled()
    }

    fn utilisation(&self) -> f64 {
        self.structure.blocks().map(|block| block.utilisation()).fold(0.0, f64::max)
    }

    fn weaken(&mut self) {
        // Among points that differ only by round-off, the first is taken.
        let least = (1.0 - 1e-9) * self.utilisation();
        self.structure.blocks_mut().any(|block| block.weaken(least));
    }
}
