//! Loads that are valid, but probably do not do what was meant.

use super::{
    super::{Resolver, Row, equations::Equations},
    measure::{Share, magnitude},
};
use crate::{
    Item, Load, Stage,
    definition::{Growth, LoadKind},
};

/// The warning for a load that the supports take before it strains anything.
pub(super) fn on_supports_alone(
    item: Item,
    load: &Load,
    forces: &Row,
    equations: &Equations,
) -> Option<String> {
    let mut reduced = std::collections::HashMap::new();
    for &(dof, force) in &forces.0 {
        for &(unknown, weight) in equations.terms(dof) {
            *reduced.entry(unknown).or_insert(0.0) += weight * force;
        }
    }
    let largest = forces.0.iter().map(|(_, force)| force.abs()).reduce(f64::max)?;
    reduced.values().all(|force: &f64| force.abs() < 1e-9 * largest).then(|| {
        format!(
            "{item} acts on supports only, so it strains nothing. Check its place and its \
             direction: it is a {load}"
        )
    })
}

/// The warning for a stage in which something grows without bound that was meant to be held.
/// There is one of the `shares` for each of its loads.
pub(super) fn grows_along(
    resolver: &Resolver,
    (item, stage): (Item, &Stage),
    shares: &[Share],
) -> Option<String> {
    /// A force below this share of another was probably given as a unit load.
    const NEGLIGIBLE: f64 = 1e-3;
    if stage.growth == Growth::InFull {
        return None;
    }
    let sizes: Vec<f64> = (shares.iter().filter(|share| !share.is_moment))
        .map(|share| magnitude(resolver, &share.row))
        .filter(|size| *size > 0.0)
        .collect();
    let moves =
        |load: &Load| matches!(load.0, LoadKind::Displacement { value, .. } if value != 0.0);
    let is_driven = stage.loads().iter().any(moves);
    let is_weight = |load: &Load| matches!(load.0, LoadKind::Gravity { .. });
    let largest = sizes.iter().copied().fold(0.0, f64::max);

    let what = if stage.loads().iter().any(is_weight) && (sizes.len() > 1 || is_driven) {
        "the self-weight grows with its other loads"
    } else if is_driven && shares.iter().any(|share| !share.row.0.is_empty()) {
        "its forces grow with its prescribed displacement, and are not on the curve"
    } else if sizes.iter().any(|size| *size < NEGLIGIBLE * largest) {
        "all its loads grow together, and one is over a thousand times another"
    } else {
        return None;
    };
    Some(format!(
        "in {item} the values of the loads are only ratios, so {what}. Put loads that should stay \
         as they are in an earlier stage"
    ))
}
