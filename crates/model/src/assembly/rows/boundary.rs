//! The pieces of faces and edges that a selection loads or supports.

use std::collections::HashSet;

use ferrocrete_elements::Cell;

use super::{BoundarySample, Resolver};
use crate::{
    Selection,
    error::{Problem, Shown},
    mesh::{Cover, Covered, Extent, Reading, Side, corners},
};

/// The sides to integrate over.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Region<'a> {
    pub(crate) sides: &'a Selection,
    /// Only what lies within this counts.
    pub(crate) limits: Extent,
    /// Whether edges are meant, so that a narrow range round those of a shell is no strip of its face.
    pub(crate) is_line: bool,
}

impl<'a> Region<'a> {
    pub(crate) fn of(sides: &'a Selection) -> Self {
        Self { sides, limits: Extent::EVERYWHERE, is_line: false }
    }
}

impl Resolver<'_> {
    /// Calls `visit` at the integration points of a region, and returns warnings.
    ///
    /// The faces of shells and the boundary of all else come first. The edges of shells, inner ones
    /// included, count only if the region holds nothing of those.
    pub(crate) fn integrate_over(
        &self,
        region: Region,
        mut visit: impl FnMut(BoundarySample) -> Result<(), Problem>,
    ) -> Result<Vec<String>, Problem> {
        let (mesh, Region { sides, limits, .. }) = (self.model.mesh(), region);
        let faces = self.faces(region)?;
        let is_strip = |own: &Covered| !own.is_whole() && self.is_shell(own.side.owners[0]);
        let is_narrow = faces.sides.iter().all(is_strip)
            && (region.is_line || self.is_round_free_edges(region, &faces)?);
        let has_strips = is_narrow && !faces.sides.is_empty();
        let mut faces = Some(faces).filter(|_| !is_narrow);
        for are_edges in [false, true] {
            let cover =
                if are_edges { Some(self.edges(region, has_strips)?) } else { faces.take() };
            let Some(Cover { sides: covered, miss, mut doubts }) = cover else { continue };
            let mut measure = 0.0;
            for own in &covered {
                for mut sample in own.samples(mesh.nodes(), &limits) {
                    measure += sample.measure;
                    if own.is_bottom && self.is_shell(own.side.owners[0]) {
                        sample.normal = -sample.normal;
                    }
                    let Side { cell, owners } = &own.side;
                    let at = self.boundary_sample(owners[0], cell, sample);
                    visit(BoundarySample { is_whole: own.is_whole(), ..at })?;
                }
            }
            if measure > 0.0 {
                doubts.extend(sides.crossing(mesh, &covered));
                if let Some(member) = miss {
                    doubts.push(self.excuse(region, &member)?);
                }
                return Ok(doubts);
            } else if let Some(reason) = doubts.pop().filter(|_| are_edges && region.is_line) {
                return Err(format!("no edge is selected: {reason}"));
            }
        }
        let (min, max) = mesh.bounds();
        Err(match limits == Extent::EVERYWHERE {
            _ if has_strips => ARE_FACES.into(),
            true => format!(
                "no side of the boundary is selected by {sides}; the mesh reaches from {} to {}",
                Shown(&min),
                Shown(&max)
            ),
            false => format!(
                "no piece of the boundary lies between {} and {}",
                Shown(&limits.min),
                Shown(&limits.max)
            ),
        })
    }

    /// Whether these strips of the `faces` of shells are only the tolerance round their free edges.
    fn is_round_free_edges(&self, region: Region, faces: &Cover) -> Result<bool, Problem> {
        let mesh = self.model.mesh();
        let is_sliver = |own: &Covered| (0..3).any(|axis| own.is_sliver(mesh, axis));
        if faces.sides.is_empty() || !faces.sides.iter().all(is_sliver) {
            return Ok(false);
        }
        let edges = self.edges(region, true)?.sides;
        let of_faces = region.sides.thin_axes(mesh, &faces.sides);
        Ok(edges.iter().all(|edge| edge.side.owners.len() == 1)
            && region.sides.thin_axes(mesh, &edges).iter().any(|axis| !of_faces.contains(axis)))
    }

    /// A member of a list may miss the structure of one stage, but not the whole of it.
    fn excuse(&self, region: Region, member: &str) -> Result<String, Problem> {
        if self.absent.0.is_empty() {
            return Err(format!("no side of the boundary is selected by {member}"));
        }
        Resolver::new(self.model, self.dofs).integrate_over(region, |_| Ok(()))?;
        Ok(format!("no side that exists in this stage is selected by {member}"))
    }

    /// The cells of shells, and those of the other parts. An interface has no boundary.
    fn shells_and_others(&self) -> (Vec<usize>, Vec<usize>) {
        let is_body =
            |part: usize| self.model.parts()[part].formulation.opposite_nodes().is_empty();
        let bodies = self.part_of.iter().filter(|(_, part)| is_body(**part));
        bodies.map(|(&cell, _)| cell).partition(|&cell| self.is_shell(cell))
    }

    fn faces(&self, region: Region) -> Result<Cover, Problem> {
        let (mesh, (shells, others)) = (self.model.mesh(), self.shells_and_others());
        let wanted = self.may_cover(region)?;
        let faces = shells.into_iter().filter(|&cell| wanted(&mesh.cells()[cell]));
        let faces = faces.map(|cell| (cell, mesh.cells()[cell].clone()));
        let all = faces.chain(mesh.outer_sides(&others, &wanted)).map(Side::from);
        let mut cover = region.sides.cover(mesh, all.collect(), Reading::Sides)?;
        // A solid that ends in a shell would be loaded twice.
        let mut seen = HashSet::new();
        cover.sides.retain(|own| seen.insert(corners(&own.side.cell, |node| node)));
        Ok(cover)
    }

    /// The edges of shells. If the region `has_strips` of their faces, only whole ones count.
    fn edges(&self, region: Region, has_strips: bool) -> Result<Cover, Problem> {
        let (mesh, sides, (shells, _)) =
            (self.model.mesh(), region.sides, self.shells_and_others());
        let edges = mesh.distinct_sides(&shells, self.may_cover(region)?);
        let mut cover = sides.cover(mesh, edges, Reading::Sides)?;
        if has_strips {
            let ragged = mesh.ragged_end(&cover.sides).map(|edge| edge.centre(mesh.nodes()));
            cover.doubts.extend(ragged.map(|place| {
                format!(
                    "{sides} is a strip and no line, so only whole edges count, and not the one at \
                     {}. Give a single value of a coordinate, or a segment",
                    Shown(&place)
                )
            }));
            cover.sides.retain(Covered::is_whole);
        } else if !sides.is_all() {
            let faces = shells.iter().map(|&cell| Side::from((cell, mesh.cells()[cell].clone())));
            let crossed = sides.cover(mesh, faces.collect(), Reading::Crossed)?.sides;
            cover.doubts.extend(crossed.first().map(|face| {
                format!(
                    "{sides} crosses the cell at {}, and acts only where it runs along edges. Put \
                     a line of the mesh there, or load a narrow strip of the face",
                    Shown(&face.side.cell.centre(mesh.nodes()))
                )
            }));
        }
        Ok(cover)
    }

    /// A quick test that every side of the region passes.
    fn may_cover(
        &self,
        Region { sides, limits, .. }: Region,
    ) -> Result<impl Fn(&Cell) -> bool, Problem> {
        let mesh = self.model.mesh();
        let (may_cover, tolerance) = (sides.may_cover(mesh)?, mesh.tolerance());
        // The members of a list must be seen beyond the limits too.
        let is_limited = sides.is_all() && limits != Extent::EVERYWHERE;
        Ok(move |side: &ferrocrete_elements::Cell| {
            may_cover(side) && (!is_limited || limits.touches(side, mesh.nodes(), tolerance))
        })
    }
}

pub(crate) const ARE_FACES: &str =
    "the selected sides are faces: give them a traction or a pressure";
