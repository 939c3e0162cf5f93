//! The loads and prescribed displacements of linear load cases.

use std::collections::BTreeMap;

use ferrocrete_elements::Vector;

use super::{FixedEndForces, constraint_restraints, forces, sum};
use crate::{
    Item, Load, Model, ModelError,
    assembly::{
        Bearings, Levers, Resolver, Row, Structure,
        equations::{Equations, Restraint},
        staging::Supports,
    },
    definition::LoadKind,
    error::Blame,
};

/// The forces of one case.
#[derive(Debug, Clone, Default)]
pub(crate) struct CaseForces {
    pub(crate) nodal: Row,
    pub(crate) spans: FixedEndForces,
}

impl CaseForces {
    pub(crate) fn new(
        loads: &[(Item, &Load)],
        resolver: &Resolver,
        structure: &Structure,
        warnings: &mut Vec<String>,
    ) -> Result<Self, ModelError> {
        let mut case = Self::default();
        for &(item, load) in loads {
            let nodal =
                forces::nodal_forces(&load.0, resolver, structure, &mut case.spans, warnings);
            case.nodal.0.extend(Row::from_dense(&nodal.blame(item)?.forces).0);
        }
        Ok(case)
    }

    pub(crate) fn resultant(&self, resolver: &Resolver) -> Vector {
        sum(resolver, &self.nodal)
    }
}

/// The restraints that all cases share. What is prescribed in any case is held in all.
pub(crate) struct Restraints {
    all: Vec<Restraint>,
    /// The index of each row, and its size as a multiple of its [`key`].
    known: BTreeMap<Vec<(usize, i64)>, (usize, f64)>,
}

/// The values that some loads prescribe, by the index of the restraint, each with its source.
pub(crate) type Values = BTreeMap<usize, (f64, Item)>;

impl Restraints {
    /// Those of the supports and constraints.
    pub(crate) fn new(resolver: &Resolver, structure: &Structure) -> Result<Self, ModelError> {
        let mut own = Self { all: constraint_restraints(resolver)?, known: BTreeMap::new() };
        let mut supports = Supports::new(resolver.model.supports().len());
        for restraint in supports.in_stage((&structure.schedule, 0), resolver, resolver)? {
            own.hold(restraint);
        }
        Ok(own)
    }

    /// The index of the restraint of this row, and the ratio of its row to this one.
    fn hold(&mut self, restraint: Restraint) -> (usize, f64) {
        let (key, size) = key(&restraint.row);
        let (index, known_size) = *self.known.entry(key).or_insert((self.all.len(), size));
        self.all.extend((index == self.all.len()).then_some(restraint));
        (index, known_size / size)
    }

    /// Holds what these loads prescribe, and their rigid plates.
    pub(crate) fn add(
        &mut self,
        loads: &[(Item, &Load)],
        resolver: &Resolver,
    ) -> Result<Values, ModelError> {
        let mut values = Values::new();
        for &(item, load) in loads {
            let (LoadKind::Force { target, direction, value }
            | LoadKind::Displacement { target, direction, value }) = &load.0
            else {
                continue;
            };
            let ties = resolver.plate_ties(target, &[*direction]).blame(item)?;
            self.all.extend(ties.into_iter().map(|tie| tie.asked_by(item)));
            if matches!(load.0, LoadKind::Force { .. }) {
                continue;
            } else if !value.is_finite() {
                return Err(ModelError::new(item, forces::NOT_FINITE));
            }
            for row in resolver.resolve(target, *direction).blame(item)?.rows {
                let (index, ratio) = self.hold(Restraint::still(row).asked_by(item));
                let (earlier, source) = *values.entry(index).or_insert((value * ratio, item));
                if (earlier - value * ratio).abs() > 1e-10 * earlier.abs() {
                    let dof = self.all[index].row.0.first().map_or(0, |term| term.0);
                    let place = resolver.dofs.place(dof, resolver.model.mesh());
                    return Err(ModelError::new(
                        item,
                        format!("it contradicts {source} at {place}"),
                    ));
                }
            }
        }
        Ok(values)
    }

    /// The equations with these values, and zeros elsewhere. Their unknowns are always the same.
    pub(crate) fn equations(
        &self,
        values: &Values,
        resolver: &Resolver,
    ) -> Result<Equations, ModelError> {
        let mut restraints = self.all.clone();
        for (&index, &(rate, source)) in values {
            (restraints[index].rate, restraints[index].source) = (rate, Some(source));
        }
        Equations::new(&vec![false; resolver.dofs.count()], &restraints).map_err(|clash| {
            let place = resolver.dofs.place(clash.dof, resolver.model.mesh());
            let problem = format!(
                "it contradicts a support, a constraint or a displacement at {place}. What one \
                 case prescribes is held in all"
            );
            ModelError::new(clash.source, problem)
        })
    }

    /// ū: displacements that meet the restraints with these values.
    pub(crate) fn motion(&self, values: &Values, resolver: &Resolver) -> Result<Row, ModelError> {
        if values.values().all(|(value, _)| *value == 0.0) {
            return Ok(Row::default());
        }
        let equations = self.equations(values, resolver)?;
        let rates: Vec<f64> = (0..resolver.dofs.count()).map(|dof| equations.rate(dof)).collect();
        Ok(Row::from_dense(&rates))
    }

    /// The levers of their rigid bodies, given their `equations`.
    pub(crate) fn levers(
        &self,
        model: &Model,
        equations: &Equations,
        warnings: &mut Vec<String>,
    ) -> Levers {
        let is_absent = vec![false; equations.dof_count()];
        Levers::new(model, (&self.all, equations), &is_absent, &Row::default(), warnings)
    }

    pub(crate) fn bearings(&self) -> Bearings {
        Bearings::new(&self.all)
    }

    /// The degrees of freedom that any restraint involves.
    pub(crate) fn dofs(&self) -> impl Iterator<Item = usize> {
        self.all.iter().flat_map(|restraint| &restraint.row.0).map(|term| term.0)
    }
}

/// What all multiples of a row have in common, and the row's size.
fn key(row: &Row) -> (Vec<(usize, i64)>, f64) {
    let mut terms = row.0.clone();
    terms.sort_by_key(|term| term.0);
    let length = terms.iter().map(|term| term.1 * term.1).sum::<f64>().sqrt();
    let size = length.copysign(terms.first().map_or(1.0, |term| term.1));
    (terms.iter().map(|&(dof, weight)| (dof, (1e9 * weight / size).round() as i64)).collect(), size)
}
