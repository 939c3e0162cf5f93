//! The steps of a linear analysis, in order.

use std::{collections::HashSet, sync::Mutex};

use ferrocrete_elements::{Component, Vector};

use super::{
    Buckling, Case, Envelope, Extremes, LinearAnalysis, LinearResults,
    materials::{linearised, refuse_replacements},
    modes::Modes,
    monitors::Monitors,
    plan::{Family, Plan},
    recovery::recover,
    solution::{Action, Solution},
    vehicle::Stop,
};
use crate::{
    Item, Load, Model, ModelError,
    analysis::plausibility,
    assembly::{
        CaseForces, ElasticSystem, Levers, Resolver, Restraints, Roadway, Stiffest, Structure, Task,
    },
    error::Blame,
};

/// The residual that round-off may leave, as a share of the loads.
const TOLERANCE: f64 = 1e-4;

impl LinearAnalysis {
    /// Solves all cases on one factorisation, and finds the envelopes and modes.
    ///
    /// # Errors
    /// If anything in the model or the analysis is invalid, the structure is not held, or a fibre
    /// section is not linear even under small loads.
    pub fn run(&self, model: &Model) -> Result<LinearResults, ModelError> {
        refuse_replacements(model)?;
        let mut warnings = plausibility::check(model)?;
        let loads = self.cases.iter().map(|case| case.loads());
        warnings.extend(plausibility::odd_weight(model, loads, self.frequencies.is_some()));
        let linear = linearised(model, &mut warnings);
        let mut structure = Structure::new(&linear, &mut warnings)?;
        let room = structure.allowance.room_for_a_factor();
        let loads = self.cases.iter().flat_map(|case| &case.loads).chain(&self.prescribed);
        structure.add_turns_of(model, loads);
        let stops = self.stops(model, &structure, &mut warnings)?;
        let plan = Plan::new(self, &stops)?;
        if plan.cases.is_empty() && self.frequencies.is_none() {
            return Err(ModelError::new(
                Item::Model,
                "it has no load case, vehicle or frequencies",
            ));
        }
        let (names, families): (Vec<_>, Vec<_>) = plan.envelopes(self)?.into_iter().unzip();
        let buckled = self.buckling.iter().enumerate();
        let buckled = buckled.map(|(k, (name, _))| plan.single(name).blame(Item::Buckling(k)));
        let buckled = buckled.collect::<Result<Vec<_>, _>>()?;
        let monitors = Monitors::new(model, &structure)?;

        let resolver = Resolver::new(model, &structure.dofs);
        let (restraints, actions) = self.actions(&plan, &resolver, &structure, &mut warnings)?;
        let loads: Vec<Vector> = actions.iter().map(|a| a.forces.resultant(&resolver)).collect();
        let equations = restraints.equations(&Default::default(), &resolver)?;
        let has_modes = self.frequencies.is_some() || !self.buckling.is_empty();
        if has_modes && self.linear_solver.is_some() {
            warnings
                .push("modes need the built-in direct solver, so the given one is unused".into());
        }
        let given = self.linear_solver.as_ref().filter(|_| !has_modes);
        let task = Task { given, solutions: (!has_modes).then_some(actions.len()), room };
        let system = ElasticSystem::new(model, &mut structure, equations, restraints.dofs(), task)?;
        let solution = Solution::new(&system, actions, structure.dofs.count())?;
        let mut cases = plan.cases;
        measure(&mut cases, &loads, &solution, &structure);
        warnings.extend(round_off(model, &mut structure, &cases, has_modes));

        let envelope =
            |(name, of): (String, &Vec<Family>)| at_nodes(name, of, model, &structure, &solution);
        let mut envelopes: Vec<Envelope> = names.into_iter().zip(&families).map(envelope).collect();
        let watches = monitors.watches();
        let watched = match solution.width() {
            0 => Vec::new(),
            _ => {
                recover(structure.probes(model), &solution, (&mut envelopes, &families), &watches)?
            }
        };

        let count = structure.dofs.count();
        let levers = match buckled[..] {
            [] => Levers::default(),
            _ => restraints.levers(model, &system.equations, &mut warnings),
        };
        let readings = monitors.readings(&structure, &restraints.bearings(), &solution);
        let mut modes =
            Modes { model, structure: &mut structure, system: &system, warnings: &mut warnings };
        let frequencies =
            self.frequencies.map_or(Ok(Vec::new()), |count| modes.vibration(count))?;
        let mut buckling = Vec::new();
        for (index, (case, (name, wanted))) in buckled.into_iter().zip(&self.buckling).enumerate() {
            let state: Vec<f64> = (0..count).map(|dof| cases[case].sum(solution.at(dof))).collect();
            let mut loads = vec![0.0; count];
            for &(column, factor) in &cases[case].terms {
                solution.actions[column].forces.nodal.add_to(&mut loads, factor);
            }
            let modes =
                modes.buckling((name, &state, loads), &levers, *wanted, Item::Buckling(index))?;
            buckling.push(Buckling { case, modes });
        }

        let mut seen = HashSet::new();
        warnings.retain(|warning| seen.insert(warning.clone()));
        let is_nodal = |dof: &&usize| structure.dofs.component(**dof).is_some();
        let mut results = LinearResults {
            model: model.clone(),
            analysis: self.clone(),
            dofs: system.equations.free().iter().filter(is_nodal).count(),
            structure: Mutex::new(structure),
            solution,
            cases,
            envelopes,
            frequencies,
            buckling,
            warnings,
        };
        let values = monitors.read(&results, readings, watched)?;
        for Envelope { cases, monitors, .. } in &mut results.envelopes {
            let extremes =
                |k: usize| Extremes::of(cases.iter().map(|&case| (case, values[case][k])));
            *monitors = (0..model.monitors().len()).map(extremes).collect();
        }
        results.cases.iter_mut().zip(values).for_each(|(case, values)| case.monitors = values);
        Ok(results)
    }

    /// The positions of each vehicle.
    fn stops(
        &self,
        model: &Model,
        structure: &Structure,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Vec<Stop>>, ModelError> {
        let dofs = &structure.dofs;
        let has_z = (0..dofs.count()).any(|dof| dofs.component(dof) == Some(Component::Z));
        let downwards = if has_z { -Vector::z() } else { -Vector::y() };
        let vehicles = self.vehicles.iter().enumerate();
        vehicles
            .map(|(k, v)| v.stops(model.mesh(), downwards, warnings).blame(Item::Vehicle(k)))
            .collect()
    }

    /// What all columns hold, and what acts in each.
    fn actions(
        &self,
        plan: &Plan,
        resolver: &Resolver,
        structure: &Structure,
        warnings: &mut Vec<String>,
    ) -> Result<(Restraints, Vec<Action>), ModelError> {
        let mut restraints = Restraints::new(resolver, structure)?;
        let common: Vec<(Item, &Load)> =
            (0..).map(Item::Prescribed).zip(&self.prescribed).collect();
        let common = restraints.add(&common, resolver)?;
        if !self.combinations.is_empty() && common.values().any(|(value, _)| *value != 0.0) {
            warnings.push(
                "a displacement that is prescribed for all cases counts once for each case in a \
                 combination, times its factor"
                    .into(),
            );
        }
        let mut roadways = Vec::new();
        for (index, vehicle) in self.vehicles.iter().enumerate() {
            roadways.push(
                Roadway::new(&vehicle.cells, resolver, structure).blame(Item::Vehicle(index))?,
            );
        }

        let (mut columns, mut most_wheels) = (Vec::new(), vec![(0, 0); roadways.len()]);
        for column in &plan.columns {
            let mut loads = Vec::new();
            for &case in &column.cases {
                let items = (0..).map(|index| Item::CaseLoad { case, index });
                loads.extend(items.zip(&self.cases[case].loads));
            }
            let mut forces = CaseForces::new(&loads, resolver, structure, warnings)?;
            for &(vehicle, stop) in &column.stops {
                let mut count = 0;
                for wheel in &stop.wheels {
                    let is_on = roadways[vehicle].load(wheel, &mut forces);
                    count += usize::from(is_on.blame(Item::Vehicle(vehicle))?);
                }
                most_wheels[vehicle] = most_wheels[vehicle].max((count, stop.wheels.len()));
            }
            columns.push((forces, restraints.add(&loads, resolver)?));
        }
        for (index, (most, all)) in most_wheels.into_iter().enumerate() {
            if most == 0 {
                let problem = "none of its wheels ever stands on a beam, a shell or a continuum";
                return Err(ModelError::new(Item::Vehicle(index), problem));
            } else if most < all {
                let name = &self.vehicles[index].name;
                warnings.push(format!(
                    "{name}: at most {most} of its {all} wheels are on the structure"
                ));
            }
        }

        let shared = restraints.motion(&common, resolver)?;
        let mut actions = Vec::new();
        for (forces, own) in columns {
            let motion = match own.is_empty() {
                true => shared.clone(),
                false => {
                    restraints.motion(&common.clone().into_iter().chain(own).collect(), resolver)?
                }
            };
            actions.push(Action { forces, motion });
        }
        Ok((restraints, actions))
    }
}

/// Gives each case its load, its largest displacement and its residual.
fn measure(cases: &mut [Case], loads: &[Vector], solution: &Solution, structure: &Structure) {
    for case in cases.iter_mut() {
        for &(column, factor) in &case.terms {
            let [residual, size] = solution.norms[column];
            case.load += loads[column] * factor;
            case.residual += factor.abs() * residual;
            case.tolerance += factor.abs() * TOLERANCE * size;
        }
    }
    let dofs = &structure.dofs;
    let is_translation = |dof: &usize| dofs.component(*dof).is_some() && !dofs.is_rotation(*dof);
    let rows = (0..dofs.count()).filter(is_translation).map(|dof| solution.at(dof));
    for row in rows.filter(|row| row.iter().any(|u| *u != 0.0)) {
        for case in cases.iter_mut() {
            case.largest_displacement = case.largest_displacement.max(case.sum(row).abs());
        }
    }
}

/// A warning if round-off has spoilt a case, or will spoil the modes.
fn round_off(
    model: &Model,
    structure: &mut Structure,
    cases: &[Case],
    has_modes: bool,
) -> Option<String> {
    let spoilt = cases.iter().find(|case| !case.is_converged());
    if spoilt.is_none() && !has_modes {
        return None;
    }
    let stiffest = structure.stiffest(model, &vec![0.0; structure.dofs.count()]);
    let Some(Case { name, .. }) = spoilt else {
        return stiffest
            .filter(Stiffest::is_fatal)
            .map(|own| format!("the modes are unsure: {own}"));
    };
    let cause = stiffest.map_or("the stiffnesses differ too widely".into(), |own| own.to_string());
    Some(format!("round-off has left {name:?} out of equilibrium: {cause}"))
}

/// An envelope with its displacements and reactions, and nothing else yet.
fn at_nodes(
    name: String,
    families: &[Family],
    model: &Model,
    structure: &Structure,
    solution: &Solution,
) -> Envelope {
    let (dofs, zero) = (&structure.dofs, Extremes::over(families, &vec![0.0; solution.width()]));
    let components = [Component::TRANSLATIONS, Component::ROTATIONS].concat();
    let gather = |extremes: &dyn Fn(usize) -> Option<Extremes>| {
        let at = |node, k: usize| dofs.get(node, components[k]).and_then(extremes).unwrap_or(zero);
        (0..model.mesh().nodes().len()).map(|node| std::array::from_fn(|k| at(node, k))).collect()
    };
    let scaled = |row: &[f64], scale: f64| {
        let stored = Extremes::over(families, row);
        Extremes { least: stored.least * scale, largest: stored.largest * scale, ..stored }
    };
    let mut cases: Vec<usize> = families.iter().flat_map(Family::cases).collect();
    cases.sort_unstable();
    cases.dedup();
    Envelope {
        name,
        cases,
        displacements: gather(&|dof| Some(scaled(solution.at(dof), dofs.scale(dof)))),
        reactions: gather(&|dof| {
            Some(scaled(solution.reactions.get(&dof)?, 1.0 / dofs.scale(dof)))
        }),
        monitors: Vec::new(),
        sections: vec![Vec::new(); model.parts().len()],
        parts: vec![Vec::new(); model.parts().len()],
        reinforcement: vec![Vec::new(); model.reinforcement().len()],
    }
}
