//! Finding B and M, by eliminating the restraints with the entries of φ as parameters.

use std::{
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

use ferrocrete_elements::Vector;
use nalgebra::DMatrix;

use super::{
    Levers,
    cluster::{Cluster, ENTRIES},
};
use crate::{
    Direction, Item, Model,
    assembly::{
        Row,
        body::Body,
        elastic::scattered,
        equations::{Elimination, Equations, Restraint},
    },
    definition::ConstraintKind,
};

/// Weights below this are round-off. Those that matter are of the order of 1.
const ROUND_OFF: f64 = 1e-9;
/// A body whose rotation follows more unknowns is not turned as a whole, which would couple all
/// its nodes to all of them. Only the mean rotation of a soft plate does so.
const MOST_LEADERS: usize = 64;

/// A body, whose entries of φ are numbered on from the degrees of freedom.
struct Member {
    body: Arc<Body>,
    source: Item,
    first_entry: usize,
    arms: HashMap<usize, (usize, Vector)>,
}

impl Member {
    fn new(body: &Arc<Body>, source: Item, first_entry: usize) -> Self {
        let arms = body.arms.iter().map(|&(dof, axis, arm)| (dof, (axis, arm))).collect();
        Self { body: body.clone(), source, first_entry, arms }
    }

    /// The weights of the entries of φ in what a row reads of the motion N r.
    fn reading(&self, row: &Row) -> [f64; ENTRIES] {
        let mut weights = [0.0; ENTRIES];
        for (dof, weight) in &row.0 {
            if let Some((axis, arm)) = self.arms.get(dof) {
                (0..3).for_each(|along| weights[3 * along + axis] += weight * arm[along]);
            }
        }
        weights
    }

    /// The form that reads a row of the displacements less N r.
    fn less_turning(&self, row: &Row) -> Row {
        let entries = (self.first_entry..).zip(self.reading(row).map(|weight| -weight));
        Row(row.0.iter().copied().chain(entries).collect())
    }
}

impl Levers {
    /// The levers among the `restraints` that gave the `linear` equations, at rest.
    ///
    /// As far as it can, B leaves what the `control` row reads alone, so that a step has the
    /// length that was asked for.
    pub(crate) fn new(
        model: &Model,
        (restraints, linear): (&[Restraint], &Equations),
        is_absent: &[bool],
        control: &Row,
        warnings: &mut Vec<String>,
    ) -> Self {
        let mut found = linear_levers(model);
        let (members, index_of) = members(restraints, is_absent.len());
        let mut levers = Self::default();
        if !members.is_empty() {
            let (mut elimination, mut unmet) = (Elimination::new(is_absent), Vec::new());
            for Restraint { row, body, source, .. } in restraints {
                let index = body.as_ref().and_then(|body| index_of.get(&Arc::as_ptr(body)));
                let row = index.map_or(row.clone(), |&index| members[index].less_turning(row));
                let rest = elimination.add(&row, 0.0).filter(|rest| !rest.0.0.is_empty());
                unmet.extend(rest.map(|rest| (rest.0, *source)));
            }
            prefer(&mut elimination, &members, linear, control);
            let places;
            (levers.clusters, places) = clusters(&members, &elimination, is_absent.len());
            found.extend(levers.stretched(model, linear, &unmet, &places));
            let rest = vec![0.0; is_absent.len()];
            levers.poses = levers.clusters.iter().flat_map(|c| c.pose(&rest, &rest)).collect();
        }
        found.retain(|warning| !warnings.contains(warning));
        warnings.extend(found);
        levers
    }

    /// A warning if a rotation that the linear equations allow breaks one of the restraints that
    /// they found redundant. Each of those is a form in φ that must stay zero.
    fn stretched(
        &self,
        model: &Model,
        linear: &Equations,
        unmet: &[(Row, Option<Item>)],
        places: &[(usize, usize)],
    ) -> Option<String> {
        const ANGLE: f64 = 1e-3;
        let (count, size) = (linear.dof_count(), model.mesh().size());
        let (rest, mut trial) = (vec![0.0; count], vec![0.0; count]);
        let fastest = (0..count).map(|dof| linear.rate(dof).abs()).fold(0.0, f64::max);
        let factor = if fastest > 0.0 { 1.0 / fastest } else { 0.0 };
        linear.expand(&scattered(linear.free().len()), factor, &mut trial);
        let change = |cluster: &Cluster| {
            let largest = cluster.small_rotations(&rest, &trial).amax();
            (largest * size > 1e-6).then_some(ANGLE / largest)
        };
        let scale = self.clusters.iter().filter_map(change).reduce(f64::min)?;
        trial.iter_mut().for_each(|value| *value *= scale);
        let poses: Vec<_> = self.clusters.iter().map(|c| c.pose(&rest, &trial).ok()).collect();
        let (row, source) = unmet.iter().find(|(row, _)| {
            let terms = row.0.iter().map(|&(entry, weight)| {
                let (cluster, place) = places[(entry - count) / ENTRIES];
                let entry = ENTRIES * place + (entry - count) % ENTRIES;
                weight * poses[cluster].as_ref().map_or(0.0, |pose| pose.change[entry])
            });
            let (net, gross) = terms.fold((0.0, 0.0), |sum, x: f64| (sum.0 + x, sum.1 + x.abs()));
            net.abs() > 1e-2 * gross && net.abs() > 1e-16 * size
        })?;
        let (cluster, place) = places[(row.0[0].0 - count) / ENTRIES];
        let body = self.clusters[cluster].bodies[place].1;
        let holder = source.filter(|source| *source != body && *source != Item::Model);
        Some(format!(
            "{body}: its rigid body is held so that it can turn only by stretching{}. It is let \
             stretch, so its second-order effects are wrong. Hold it in no more directions than \
             it needs",
            holder.map_or(String::new(), |holder| format!(", or against {holder}"))
        ))
    }
}

/// A linear constraint is met as it is written, whatever it stands for.
fn linear_levers(model: &Model) -> Vec<String> {
    let is_lever = |terms: &[(f64, _, Direction)]| {
        [true, false].iter().all(|&turns| terms.iter().any(|term| term.2.is_rotation() == turns))
    };
    let constraints = model.constraints().iter().enumerate();
    constraints
        .filter(|(_, own)| matches!(&own.0, ConstraintKind::Linear(terms) if is_lever(terms)))
        .map(|(index, _)| {
            format!(
                "{}: it ties a rotation to a displacement, but stays linear, so the forces on that \
                 lever arm have no second-order effect. Use a `rigid` constraint",
                Item::Constraint(index)
            )
        })
        .collect()
}

/// The bodies that a finite rotation would take out of their linear ties, and the index of each.
/// A flat plate that bears only across itself is not among them.
fn members(
    restraints: &[Restraint],
    dof_count: usize,
) -> (Vec<Member>, HashMap<*const Body, usize>) {
    let (mut members, mut index_of) = (Vec::new(), HashMap::new());
    let of = |restraint: &Restraint| restraint.body.as_ref().map(Arc::as_ptr);
    for ties in restraints.chunk_by(|a, b| of(a) == of(b)) {
        let Some(body) = &ties[0].body else { continue };
        let source = ties[0].source.unwrap_or(Item::Model);
        let member = Member::new(body, source, dof_count + ENTRIES * members.len());
        let mut weights = ties.iter().flat_map(|tie| member.reading(&tie.row));
        if weights.any(|weight| weight.abs() > ROUND_OFF) {
            index_of.insert(Arc::as_ptr(body), members.len());
            members.push(member);
        }
    }
    (members, index_of)
}

/// Spends the freedom that the restraints leave in B. That changes what the unknowns mean, and not
/// the states that can be reached. It is best if they mean the control and the rotations.
fn prefer(elimination: &mut Elimination, members: &[Member], linear: &Equations, control: &Row) {
    let leaders = |member: &&Member| {
        let dofs = member.body.rotation.iter().flat_map(|row| &row.0);
        let unknowns = dofs.flat_map(|term| linear.terms(term.0)).map(|term| term.0);
        unknowns.collect::<std::collections::HashSet<_>>().len() <= MOST_LEADERS
    };
    let members: Vec<&Member> = members.iter().filter(leaders).collect();
    let reads = |member: &Member, dof: usize| {
        member.arms.contains_key(&dof)
            || member.body.rotation.iter().flat_map(|row| &row.0).any(|term| term.0 == dof)
    };
    let mut wish = |row: Row| {
        let largest = row.0.iter().map(|term| term.1.abs()).fold(0.0, f64::max);
        if largest > 0.0 {
            elimination.add_if_free(&row.scaled(1.0 / largest));
        }
    };
    // The share of a control that also reads other nodes may pass a dead point.
    if control.0.iter().all(|term| members.iter().any(|member| reads(member, term.0))) {
        wish(control.clone());
    }
    for member in &members {
        for row in &member.body.rotation {
            wish(member.less_turning(row));
        }
    }
    for member in &members {
        wish(Row(control.0.iter().copied().filter(|term| reads(member, term.0)).collect()));
    }
    for member in &members {
        for &(dof, ..) in &member.body.arms {
            wish(member.less_turning(&Row(vec![(dof, 1.0)])));
        }
    }
}

/// The clusters, and for each member its cluster and its place in that.
fn clusters(
    members: &[Member],
    elimination: &Elimination,
    dof_count: usize,
) -> (Vec<Cluster>, Vec<(usize, usize)>) {
    let member_of = |entry: usize| (entry - dof_count) / ENTRIES;
    // M = L (B − the body's own N r), row by row.
    let feedback = |member: &Member| {
        let size = member.body.size;
        let row = |row: &Row| elimination.in_parameters(&member.less_turning(&row.scaled(size)));
        member.body.rotation.each_ref().map(|own| row(own).scaled(1.0 / size))
    };
    let feedback: Vec<[Row; 3]> = members.iter().map(feedback).collect();
    let mut labels: Vec<usize> = (0..members.len()).collect();
    for (index, rows) in feedback.iter().enumerate() {
        for &(entry, _) in rows.iter().flat_map(|row| &row.0) {
            let (own, other) = (labels[index], labels[member_of(entry)]);
            labels.iter_mut().filter(|label| **label == other).for_each(|label| *label = own);
        }
    }

    let (mut clusters, mut numbers) = (Vec::<Cluster>::new(), BTreeMap::new());
    let mut places = Vec::new();
    for (member, label) in members.iter().zip(labels) {
        let number = *numbers.entry(label).or_insert(clusters.len());
        clusters.resize_with(numbers.len(), Cluster::default);
        places.push((number, clusters[number].bodies.len()));
        clusters[number].bodies.push((member.body.clone(), member.source));
    }
    for Cluster { bodies, feedback, .. } in &mut clusters {
        *feedback = DMatrix::zeros(3 * bodies.len(), ENTRIES * bodies.len());
    }
    let locate = |entry: usize| {
        let (cluster, place) = places[member_of(entry)];
        (cluster, ENTRIES * place + (entry - dof_count) % ENTRIES)
    };
    for (rows, &(cluster, place)) in feedback.iter().zip(&places) {
        for (axis, row) in rows.iter().enumerate() {
            for &(entry, weight) in &row.0 {
                clusters[cluster].feedback[(3 * place + axis, locate(entry).1)] = weight;
            }
        }
    }
    for dof in elimination.eliminated() {
        for (entry, weight) in elimination.in_parameters(&Row(vec![(dof, 1.0)])).0 {
            let (cluster, entry) = locate(entry);
            match clusters[cluster].moves.last_mut() {
                Some((last, terms)) if *last == dof => terms.push((entry, weight)),
                _ => clusters[cluster].moves.push((dof, vec![(entry, weight)])),
            }
        }
    }
    (clusters, places)
}
