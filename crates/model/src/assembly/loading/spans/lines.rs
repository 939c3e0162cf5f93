//! Forces for each unit of length on beams and trusses.

use std::{any::Any, collections::HashMap};

use ferrocrete_elements::{Point, SpanLoad, Truss, Vector};

use super::Spans;
use crate::{
    Selection,
    assembly::{Owner, rows::components_of},
    error::{Problem, Shown},
    mesh::{Cover, Covered, Extent, Reading, Side},
};

impl Spans<'_, '_> {
    /// A force for each unit of length on what is selected of the beams and trusses. Returns warnings.
    pub(in crate::assembly::loading) fn line(
        &mut self,
        cells: &Selection,
        [(from, first), (to, second)]: [(Point, Vector); 2],
        is_local: bool,
        forces: &mut [f64],
    ) -> Result<Vec<String>, Problem> {
        if !(to - from).norm().is_normal() {
            return Err("its values must be given at two different points".into());
        }
        let intensity = |at: Point| {
            first.lerp(&second, (at - from).dot(&(to - from)) / (to - from).norm_squared())
        };
        let nodes = self.resolver.model.mesh().nodes();
        let Cover { sides, mut doubts, .. } = self.cover(cells)?;
        doubts.extend(cells.crossing(self.resolver.model.mesh(), &sides));
        let (trusses, beams): (Vec<_>, Vec<_>) = sides.iter().partition(|own| self.is_truss(own));
        let beams: HashMap<usize, &Covered> =
            beams.iter().map(|&b| (b.side.owners[0], b)).collect();
        let loads = |_, cell, ends: [Point; 2]| match beams.get(&cell) {
            None => Vec::new(),
            Some(beam) if beam.is_whole() => {
                vec![if is_local { SpanLoad::LocalLine } else { SpanLoad::Line }(
                    ends.map(intensity),
                )]
            }
            Some(beam) => {
                let load = |between: [f64; 2]| {
                    let forces = between.map(|share| intensity(ends[0].lerp(&ends[1], share)));
                    SpanLoad::Stretch { between, forces, is_local }
                };
                beam.stretches(nodes).into_iter().map(load).collect()
            }
        };
        self.apply(loads, Some(forces), usize::MAX)?;

        let loaded = if trusses.is_empty() { Vec::new() } else { self.loaded_trusses(cells)? };
        if is_local && !loaded.is_empty() {
            return Err("a truss has no local axes: give the load in those of the model".into());
        }
        for truss in &loaded {
            for sample in truss.samples(nodes, &Extent::EVERYWHERE) {
                let shares = truss.side.cell.nodes.iter().copied().zip(sample.shape_values);
                let row = self.resolver.row(shares, &components_of(&intensity(sample.position)))?;
                row.add_to(forces, sample.measure);
            }
        }
        let is_spared =
            |truss: &&&Covered| loaded.iter().all(|t| t.side.owners != truss.side.owners);
        if !cells.is_all()
            && loaded.len() < trusses.len()
            && let Some(truss) = trusses.iter().find(is_spared)
        {
            doubts.push(format!(
                "it acts on the beams, and not on the truss at {}. A truss needs a selection of \
                 its own",
                Shown(&truss.side.cell.centre(nodes))
            ));
        }
        Ok(doubts)
    }

    /// What is selected of the lines that can take a load.
    fn cover(&self, cells: &Selection) -> Result<Cover, Problem> {
        let (mesh, lines) = (self.resolver.model.mesh(), self.lines());
        let cover = cells.cover(mesh, lines.clone(), Reading::Cells)?;
        if !cover.sides.is_empty() {
            let Some(member) = cover.miss else { return Ok(cover) };
            return Err(format!("no beam or truss is selected by {member}"));
        }
        // A plane across a beam holds no length of it, but may name an element by its centre.
        let named = cells.some_cells(mesh)?;
        let is_named = |line: &Side| named.binary_search(&line.owners[0]).is_ok();
        let lines = lines.into_iter().filter(is_named).collect();
        let mut cover = Selection::all().cover(mesh, lines, Reading::Cells)?;
        if cover.sides.is_empty() {
            return Err(format!("no cell of {cells} is a beam or a truss"));
        }
        cover.doubts.push(
            "that holds no length of a beam, so the elements whose centres it holds are loaded as \
             a whole"
                .into(),
        );
        Ok(cover)
    }

    /// What is selected of the trusses by those members of a list that hold no beam.
    fn loaded_trusses(&self, cells: &Selection) -> Result<Vec<Covered>, Problem> {
        let mut members = Vec::new();
        for member in cells.members() {
            if self.cover(&member)?.sides.iter().all(|own| self.is_truss(own)) {
                members.push(member);
            }
        }
        let Some(all) = members.into_iter().reduce(Selection::or) else { return Ok(Vec::new()) };
        Ok(self.cover(&all)?.sides)
    }

    /// The cells of the trusses, and of the elements that take loads between their ends.
    fn lines(&self) -> Vec<Side> {
        let (model, nothing) = (self.resolver.model, SpanLoad::Body(Vector::zeros()));
        let takes_loads = |part: usize| {
            let owner = Some(Owner::Part(part));
            let mut groups = self.structure.groups.iter().filter(|group| group.owner == owner);
            self.is_truss_part(part)
                || groups.next().is_some_and(|group| group.block.span_effect(0, &nothing).is_some())
        };
        let is_loadable: Vec<bool> = (0..model.parts().len()).map(takes_loads).collect();
        let cells = self.resolver.part_of.iter().filter(|(_, part)| is_loadable[**part]);
        let cells = cells.map(|(&cell, _)| (cell, &model.mesh().cells()[cell]));
        let lines = cells.filter(|(_, cell)| cell.shape.dimension() == 1);
        lines.map(|(index, cell)| Side::from((index, cell.clone()))).collect()
    }

    fn is_truss(&self, line: &Covered) -> bool {
        self.is_truss_part(self.resolver.part_of[&line.side.owners[0]])
    }

    fn is_truss_part(&self, part: usize) -> bool {
        (&*self.resolver.model.parts()[part].formulation as &dyn Any).is::<Truss>()
    }
}
