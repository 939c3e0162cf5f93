//! The section forces and stresses of all columns, reduced at once to their extremes.
//!
//! An element's results are S uₑ. With more columns than it has unknowns, S is found by moving one
//! unknown at a time, and all columns then take one dense product.

use std::{collections::HashMap, ops::Range};

use ferrocrete_elements::{PointResult, SectionForces, SectionResult, add_reinforcement_forces};
use nalgebra::DMatrix;
use rayon::prelude::*;

use super::{
    Envelope, Extremes, SectionExtremes, StressExtremes, plan::Family, solution::Solution,
};
use crate::{
    ModelError,
    assembly::{Owner, Probe},
};

/// A quantity whose value in every column is kept, for a monitor.
#[derive(Debug, Clone, Copy)]
pub(super) enum Watch {
    /// The indices of a part, of a section in it, and of a component.
    SectionForce([usize; 3]),
    /// The first stress of every point.
    AxialStress(Owner),
}

/// What else adds to the section forces of an element, by part and element: a column, and a value
/// for each force.
type Additions = HashMap<(usize, usize), Vec<(usize, Vec<f64>)>>;

/// A group at rest. Its rows are all its section forces, and then all its stresses.
struct Layout {
    /// The index of its first element in its owner.
    first: usize,
    sections: Vec<SectionResult>,
    points: Vec<PointResult>,
    /// The rows of each element: of its section forces, and of its stresses.
    rows: Vec<[Range<usize>; 2]>,
    /// The index of a watch, and a row that it wants.
    watched: Vec<(usize, usize)>,
}

struct Recovery<'a> {
    solution: &'a Solution,
    families: &'a [Vec<Family>],
    additions: Additions,
}

/// The extremes of each row in each envelope, and the watched rows.
type Recovered = (Vec<Vec<Extremes>>, Vec<(usize, Vec<f64>)>);

/// Fills in the sections and points of the `envelopes`, whose cases are the `families`, and
/// returns the rows of each watch.
pub(super) fn recover(
    mut probes: Vec<Probe>,
    solution: &Solution,
    (envelopes, families): (&mut [Envelope], &[Vec<Family>]),
    watches: &[Watch],
) -> Result<Vec<Vec<Vec<f64>>>, ModelError> {
    let (mut layouts, mut counts) = (Vec::new(), HashMap::new());
    for probe in &probes {
        let (elements, sections) = counts.entry(probe.owner).or_insert((0, 0));
        let layout = Layout::new(probe, (*elements, *sections), watches);
        (*elements, *sections) = (*elements + layout.rows.len(), *sections + layout.sections.len());
        layouts.push(layout);
    }
    let additions = additions(&mut probes, &layouts, solution)?;
    let recovery = Recovery { solution, families, additions };
    let groups = probes.par_iter_mut().zip(&layouts);
    let recovered: Vec<_> = groups.map(|(probe, layout)| recovery.group(probe, layout)).collect();

    let mut watched = vec![Vec::new(); watches.len()];
    for ((probe, layout), recovered) in probes.iter().zip(&layouts).zip(recovered) {
        let (extremes, rows) = recovered?;
        rows.into_iter().for_each(|(watch, row)| watched[watch].push(row));
        for (envelope, extremes) in envelopes.iter_mut().zip(extremes) {
            layout.hand_over(probe.owner, &extremes, envelope);
        }
    }
    Ok(watched)
}

/// The sections of a part. Those of reinforcement are only shares of a shell's.
fn own_sections(probe: &Probe) -> Vec<SectionResult> {
    if matches!(probe.owner, Owner::Part(_)) { probe.sections() } else { Vec::new() }
}

impl Layout {
    /// The group comes after so many elements and sections of its owner.
    fn new(probe: &Probe, (first, earlier): (usize, usize), watches: &[Watch]) -> Self {
        let (sections, points) = (own_sections(probe), probe.points());
        let width = sections.first().map_or(0, |section| section.forces.values().len());
        let rows_before = |element: usize| {
            let stresses = 6 * points.partition_point(|point| point.element < element);
            let forces = width * sections.partition_point(|section| section.element < element);
            [forces, width * sections.len() + stresses]
        };
        let rows = (0..probe.elements().count())
            .map(|element| [0, 1].map(|k| rows_before(element)[k]..rows_before(element + 1)[k]));
        let mut watched = Vec::new();
        for (index, watch) in watches.iter().enumerate() {
            match *watch {
                Watch::SectionForce([part, section, component])
                    if probe.owner == Owner::Part(part)
                        && (earlier..earlier + sections.len()).contains(&section) =>
                {
                    watched.push((index, width * (section - earlier) + component));
                }
                Watch::AxialStress(owner) if owner == probe.owner => {
                    watched.extend((0..points.len()).map(|k| (index, rows_before(0)[1] + 6 * k)));
                }
                _ => {}
            }
        }
        Self { first, rows: rows.collect(), sections, points, watched }
    }

    fn hand_over(&self, owner: Owner, mut extremes: &[Extremes], envelope: &mut Envelope) {
        let points = match owner {
            Owner::Part(part) => {
                for mut section in self.sections.iter().copied() {
                    let forces;
                    (forces, extremes) = extremes.split_at(section.forces.values().len());
                    section.element += self.first;
                    envelope.sections[part]
                        .push(SectionExtremes { section, forces: forces.into() });
                }
                &mut envelope.parts[part]
            }
            Owner::Reinforcement(index) => &mut envelope.reinforcement[index],
        };
        points.extend(self.points.iter().zip(extremes.as_chunks().0).map(|(at, &stress)| {
            StressExtremes { element: at.element + self.first, point: at.point, stress }
        }));
    }
}

/// The fixed-end forces of beams, and the share of the reinforcement in shells.
fn additions(
    probes: &mut [Probe],
    layouts: &[Layout],
    solution: &Solution,
) -> Result<Additions, ModelError> {
    let mut additions = Additions::new();
    let has_shares = |probe: &Probe| {
        matches!(probe.owner, Owner::Reinforcement(_)) && !probe.sections().is_empty()
    };
    let bars: Vec<usize> = (0..probes.len()).filter(|&k| has_shares(&probes[k])).collect();
    for (column, action) in solution.actions.iter().enumerate() {
        for (key, forces) in action.forces.spans.elements() {
            additions.entry(key).or_default().push((column, forces.as_flattened().into()));
        }
        let mut shares = Vec::new();
        for &bar in &bars {
            probes[bar].displace(&|_, dof| solution.at(dof)[column])?;
            shares.extend(probes[bar].sections());
        }
        if shares.is_empty() {
            continue;
        }
        let mut groups: Vec<_> = layouts.iter().map(|layout| layout.sections.clone()).collect();
        add_reinforcement_forces(&mut groups, &shares);
        for ((probe, layout), sections) in probes.iter().zip(layouts).zip(groups) {
            for element in sections.chunk_by(|a, b| a.element == b.element) {
                if let (Owner::Part(part), SectionForces::Shell(_)) =
                    (probe.owner, element[0].forces)
                {
                    let forces = element.iter().flat_map(|at| at.forces.values()).copied();
                    let key = (part, layout.first + element[0].element);
                    additions.entry(key).or_default().push((column, forces.collect()));
                }
            }
        }
    }
    Ok(additions)
}

impl Recovery<'_> {
    fn group(&self, probe: &mut Probe, layout: &Layout) -> Result<Recovered, ModelError> {
        let (solution, width) = (self.solution, self.solution.width());
        // The places in an element whose unknowns move in any column. In a flat slab few do.
        let moves = |dof: &u32| solution.at(*dof as usize).iter().any(|u| *u != 0.0);
        let slots = 0..probe.elements().map(<[u32]>::len).max().unwrap_or(0);
        let slots: Vec<usize> = slots
            .filter(|&k| probe.elements().any(|dofs| dofs.get(k).is_some_and(moves)))
            .collect();
        let is_direct = width <= slots.len();
        let mut responses: Vec<Vec<f64>> = Vec::new();
        for (column, &moved) in slots.iter().enumerate().take(width) {
            probe.displace(&|slot, dof| match is_direct {
                true => solution.at(dof)[column],
                false => f64::from(slot == moved),
            })?;
            let mut rows = Vec::new();
            own_sections(probe).iter().for_each(|at| rows.extend_from_slice(at.forces.values()));
            probe.points().iter().for_each(|at| rows.extend_from_slice(at.stress.as_slice()));
            responses.push(rows);
        }

        let (zeros, count) = (vec![0.0; width], layout.rows.last().map_or(0, |rows| rows[1].end));
        let mut extremes: Vec<_> =
            self.families.iter().map(|of| vec![Extremes::over(of, &zeros); count]).collect();
        let mut watched: Vec<_> = layout.watched.iter().map(|w| (w.0, zeros.clone())).collect();
        let (mut motions, mut table) = (DMatrix::zeros(width, slots.len()), DMatrix::zeros(0, 0));
        for (element, (dofs, [forces, stresses])) in probe.elements().zip(&layout.rows).enumerate()
        {
            let added = match probe.owner {
                Owner::Part(part) => self.additions.get(&(part, layout.first + element)),
                Owner::Reinforcement(_) => None,
            };
            let is_live = |row: &usize| {
                responses.iter().any(|response| response[*row] != 0.0)
                    || (added.is_some() && forces.contains(row))
            };
            let rows: Vec<usize> = forces.clone().chain(stresses.clone()).filter(is_live).collect();
            let own =
                DMatrix::from_fn(responses.len(), rows.len(), |k, row| responses[k][rows[row]]);
            if is_direct {
                table = own;
            } else {
                for (motion, &slot) in motions.as_mut_slice().chunks_exact_mut(width).zip(&slots) {
                    motion.copy_from_slice(
                        dofs.get(slot).map_or(&zeros, |&d| solution.at(d as usize)),
                    );
                }
                if table.shape() != (width, rows.len()) {
                    table = DMatrix::zeros(width, rows.len());
                }
                table.gemm(1.0, &motions, &own, 0.0);
            }
            for (column, forces) in added.into_iter().flatten() {
                forces.iter().enumerate().for_each(|(row, force)| table[(*column, row)] += force);
            }
            for (&row, values) in rows.iter().zip(table.as_slice().chunks_exact(width)) {
                for (extremes, families) in extremes.iter_mut().zip(self.families) {
                    extremes[row] = Extremes::over(families, values);
                }
                let wanted = layout.watched.iter().zip(&mut watched).filter(|(w, _)| w.1 == row);
                wanted.for_each(|(_, kept)| kept.1.copy_from_slice(values));
            }
        }
        Ok((extremes, watched))
    }
}
