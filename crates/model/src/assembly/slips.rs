//! Targets on bars that slip.

use ferrocrete_elements::{Component, Point, SlipNode};

use super::rows::{Resolved, Resolver, Row, shares_of, unit_components};
use crate::{
    Direction,
    error::{Problem, Shown},
};

/// The least cosine between a bar and a direction for the one to count as having a share of the other.
const SQUARE: f64 = 1e-6;

impl Resolver<'_> {
    /// The displacement of the bars at a point: that of the host, and the slip along them.
    pub(super) fn bar_rows(
        &self,
        point: &Point,
        direction: Direction,
    ) -> Result<Resolved, Problem> {
        let host = self.resolve(&(*point).into(), direction)?;
        let slips = self.slips_at(point, direction)?;
        if slips.is_empty() {
            return Ok(host);
        }
        let row = |slip: &(usize, f64)| Row([&host.rows[0].0[..], &[*slip]].concat());
        Ok(Resolved { rows: slips.iter().map(row).collect(), unit_motion: motion(&slips) })
    }

    /// The displacement of the bars at a point, less that of their host.
    pub(super) fn slip_rows(
        &self,
        point: &Point,
        direction: Direction,
    ) -> Result<Resolved, Problem> {
        let slips = self.slips_at(point, direction)?;
        if slips.is_empty() {
            let point = Shown(point);
            return Err(format!(
                "the bar at {point} is anchored, or cannot slip along {direction}"
            ));
        }
        let rows = slips.iter().map(|&slip| Row(vec![slip])).collect();
        Ok(Resolved { rows, unit_motion: motion(&slips) })
    }

    /// Each slip at a point that has a share of the direction, with that share.
    fn slips_at(&self, point: &Point, direction: Direction) -> Result<Vec<(usize, f64)>, Problem> {
        let gap = |node: &SlipNode| (node.position - point).norm();
        let all = || self.dofs.slips().iter();
        let nearest = all().map(|(node, _)| node).min_by(|a, b| gap(a).total_cmp(&gap(b)));
        let nearest = nearest.ok_or("no reinforcement has a bond that lets it slip")?;
        let tolerance = self.model.mesh().tolerance();
        if gap(nearest).is_nan() || gap(nearest) > tolerance {
            return Err(format!(
                "no bar that slips has a node at {}; the nearest is at {}",
                Shown(point),
                Shown(&nearest.position)
            ));
        }
        let along = shares_of(&unit_components(direction)?, Component::TRANSLATIONS);
        let here = all().filter(|(node, _)| gap(node) <= tolerance);
        let shares = here.filter_map(|(node, dof)| Some(((*dof)?, node.tangent.dot(&along))));
        Ok(shares.filter(|(_, share)| share.abs() > SQUARE).collect())
    }
}

/// The bars alone move, so that their force is not mixed with that of a support on the host.
fn motion(slips: &[(usize, f64)]) -> Row {
    Row(slips.iter().map(|&(dof, share)| (dof, 1.0 / share)).collect())
}
