//! The one load and the one displacement that stand for all the loads of a stage.

use ferrocrete_elements::Vector;

use crate::assembly::{Resolver, Row};

/// How a stage's loads make one load and one displacement, whose product is their work.
///
/// The solver always sees a force and a length. The user sees that force times the
/// [`curve_scale`](Self::curve_scale), and that length over it.
#[derive(Debug, Clone)]
pub(crate) struct Measure {
    /// The displacement.
    pub(crate) displacement: Row,
    /// If displacements are prescribed, the motion whose work with the reactions is the load.
    pub(crate) motion: Option<Row>,
    /// The direction in which the loads push, on the whole. It is zero if there is none.
    pub(crate) direction: Vector,
    /// The solver's length for each unit of the loads' own displacement or rotation.
    pub(crate) lever: f64,
    /// What turns the sum of the loads into the load on the curve: a half for two that balance
    /// each other, the mean arm for a couple, and otherwise 1.
    pairing: f64,
    /// If the load on the curve is a moment, its axis. That is zero for moments that cancel.
    pub(crate) moment: Option<Vector>,
}

/// One load of a stage, as the solver sees it.
#[derive(Debug, Clone)]
pub(super) struct Share {
    /// Its nodal forces, or the row that a displacement prescribes times its value.
    pub(super) row: Row,
    pub(super) is_moment: bool,
    /// Its intensity summed over its sides, or zero if it acts on none.
    pub(super) gross: f64,
}

/// The force of a row, and its moment about the middle of the mesh over the lever.
#[derive(Clone, Copy)]
struct Resultant {
    force: Vector,
    moment: Vector,
}

/// Forces cancel if their sum is below this share of their size.
const CANCELLED: f64 = 1e-6;
/// The resultant of a load says nothing of its size if it is below this share of it.
const NEARLY_CANCELLED: f64 = 0.01;
/// Forces that cancel make a couple if its mean arm is above this share of the lever.
const LEAST_ARM: f64 = 0.01;

impl Measure {
    /// That of a stage without loads.
    pub(super) fn none() -> Self {
        Self {
            displacement: Row::default(),
            motion: None,
            direction: Vector::zeros(),
            lever: 1.0,
            pairing: 1.0,
            moment: None,
        }
    }

    /// That of forces and moments whose sum is `total`, and which the solver counts as `resultant`.
    pub(super) fn of_forces(
        resolver: &Resolver,
        shares: &[Share],
        total: &Row,
        resultant: f64,
    ) -> Self {
        let loads = joined_by_place(resolver, shares);
        let only_turns = loads.iter().all(|load| load.is_moment);
        let lever = resolver.dofs.lever();
        // A moment beside a force makes it eccentric, and no larger.
        let sizes = loads.iter().filter(|load| load.is_moment == only_turns).map(|load| {
            let moment = || lever * Resultant::of(resolver, &load.row).moment.norm();
            if only_turns { moment() } else { load.size(resolver) }
        });
        let size = Some(sizes.sum::<f64>()).filter(|size| *size > 0.0).unwrap_or(resultant);
        let whole = Resultant::of(resolver, total);
        let mut measure = Self {
            displacement: total.scaled(1.0 / resultant),
            direction: common_direction(resolver, &loads, significant(whole.force, resultant)),
            lever: size / resultant,
            moment: only_turns.then(|| significant(whole.moment, resultant)),
            ..Self::none()
        };
        if are_a_balanced_pair(resolver, &loads) {
            measure.pairing = 0.5;
        } else if !only_turns && whole.is_a_couple(resultant) && !resolver.is_axisymmetric() {
            measure.pairing = lever * whole.moment.norm() / size;
            measure.moment = Some(whole.moment);
        }
        measure
    }

    /// That of prescribed displacements. `displacement` reads the largest, and each of the
    /// `shares` is in proportion to it.
    pub(super) fn of_motion(
        resolver: &Resolver,
        shares: &[Share],
        (displacement, is_rotation): (&Row, bool),
        motion: Row,
    ) -> Self {
        let (own, lever) = (Resultant::of(resolver, displacement), resolver.dofs.lever());
        let mut measure = Self {
            displacement: displacement.clone(),
            motion: Some(motion),
            direction: significant(own.force, 1.0),
            lever: if is_rotation { lever } else { 1.0 },
            pairing: 1.0,
            moment: is_rotation.then_some(own.moment),
        };
        let whole = Resultant::of_all(resolver, shares);
        if are_a_balanced_pair(resolver, shares) {
            measure.pairing = 0.5;
        } else if !is_rotation && whole.is_a_couple(1.0) && twists(resolver, &whole.moment) {
            // Reactions need not pair up as their displacements do, but they do in a twisted bar.
            // The rotation that fits movements m at arms r best is Σ m² / Σ r m.
            let squared = |share: &Share| sum(resolver, &share.row).norm_squared();
            measure.pairing = lever * whole.moment.norm() / shares.iter().map(squared).sum::<f64>();
            measure.moment = Some(whole.moment);
        }
        measure
    }

    /// The load on the curve for each unit of the solver's.
    pub(crate) fn curve_scale(&self) -> f64 {
        self.lever * self.pairing
    }
}

impl Share {
    /// Its resultant or, where that nearly cancels, its intensity summed over its sides.
    fn size(&self, resolver: &Resolver) -> f64 {
        let is_cancelled = sum(resolver, &self.row).norm() < NEARLY_CANCELLED * self.gross;
        if is_cancelled { self.gross } else { magnitude(resolver, &self.row) }
    }
}

impl Resultant {
    fn of(resolver: &Resolver, row: &Row) -> Self {
        let mut sum = Self { force: Vector::zeros(), moment: Vector::zeros() };
        for &(dof, force) in &row.0 {
            let modes = resolver.dofs.rigid_modes(dof);
            sum.force += force * Vector::from_column_slice(&modes[..3]);
            sum.moment += force * Vector::from_column_slice(&modes[3..]);
        }
        sum
    }

    fn of_all(resolver: &Resolver, shares: &[Share]) -> Self {
        let terms = shares.iter().flat_map(|share| &share.row.0).copied().collect();
        Self::of(resolver, &Row(terms))
    }

    fn is_a_couple(&self, size: f64) -> bool {
        self.force.norm() < CANCELLED * size && self.moment.norm() > LEAST_ARM * size
    }
}

/// The vector sum of the translational entries.
pub(super) fn sum(resolver: &Resolver, row: &Row) -> Vector {
    Resultant::of(resolver, row).force
}

/// The size of a load: its resultant, or the sum of its nodal forces where those nearly cancel.
pub(super) fn magnitude(resolver: &Resolver, forces: &Row) -> f64 {
    let gross: f64 = forces.0.iter().map(|(_, force)| force.abs()).sum();
    let net = sum(resolver, forces).norm();
    if net > NEARLY_CANCELLED * gross { net } else { gross }
}

/// The vector, or zero if it is only the round-off of something of this `size`.
fn significant(vector: Vector, size: f64) -> Vector {
    if vector.norm() > CANCELLED * size { vector } else { Vector::zeros() }
}

/// Loads of one kind on the same nodes are components of one load.
fn joined_by_place(resolver: &Resolver, shares: &[Share]) -> Vec<Share> {
    let mut places = std::collections::BTreeMap::new();
    let mut joined: Vec<Share> = Vec::new();
    for share in shares.iter().filter(|share| !share.row.0.is_empty()) {
        let mut nodes: Vec<usize> =
            share.row.0.iter().map(|&(dof, _)| resolver.dofs.node(dof)).collect();
        nodes.sort_unstable();
        nodes.dedup();
        let index = *places.entry((share.is_moment, nodes)).or_insert(joined.len());
        match joined.get_mut(index) {
            Some(load) => {
                load.row.0.extend(&share.row.0);
                load.gross += share.gross;
            }
            None => joined.push(share.clone()),
        }
    }
    joined
}

/// The `resultant` of forces or, where they cancel, the line along which they all act, if any.
fn common_direction(resolver: &Resolver, loads: &[Share], resultant: Vector) -> Vector {
    let own = |load: &Share| significant(sum(resolver, &load.row), magnitude(resolver, &load.row));
    let mut lines = loads.iter().filter_map(|load| own(load).try_normalize(0.0));
    match lines.next().filter(|_| resultant == Vector::zeros()) {
        Some(first) if lines.all(|line| line.cross(&first).norm() < CANCELLED) => first,
        _ => resultant,
    }
}

/// Whether there are two loads that hold each other in equilibrium, as at the ends of a tie.
fn are_a_balanced_pair(resolver: &Resolver, loads: &[Share]) -> bool {
    let [first, _] = loads else { return false };
    let (own, both) = (Resultant::of(resolver, &first.row), Resultant::of_all(resolver, loads));
    let size = if first.is_moment { own.moment.norm() } else { own.force.norm() };
    let is_balanced = both.force.norm() < CANCELLED * size && both.moment.norm() < LEAST_ARM * size;
    let gross: f64 = first.row.0.iter().map(|(_, force)| force.abs()).sum();
    is_balanced && size > CANCELLED * gross
}

/// Whether a moment turns about the direction in which the mesh is longest.
fn twists(resolver: &Resolver, moment: &Vector) -> bool {
    let (min, max) = resolver.model.mesh().bounds();
    moment.iamax() == (max - min).imax()
}
