//! Inserting interface elements in a model.

use std::sync::Arc;

use ferrocrete_elements::{Cell, Interface};
use ferrocrete_materials::Material;

use crate::{
    Item, Mesh, Model, ModelError, Part, Selection,
    error::{Blame, Problem, Shown},
    mesh::Reading,
};

impl Model {
    /// Inserts interface elements at the selected nodes, as a new part. Add the other parts first.
    ///
    /// | The interface | Goes |
    /// |---|---|
    /// | A line in a plane, a surface, or a point between line cells | On each side between two cells that is selected as a whole. The mesh is parted there, unless it is already. |
    /// | Any other point | Between two selected nodes in one place. |
    /// | A line in space | Between the selected line cells and the other selected nodes in the same places. |
    ///
    /// Where the selection meets nothing of the kind, the interface goes on its boundary sides, nodes
    /// or lines, and faces new nodes. Those are the set `NAME outside`, for a support or a load.
    ///
    /// A node that is parted stays in its sets on both sides, and regions select both. Cells keep
    /// their indices.
    ///
    /// # Errors
    /// If the selection holds no whole face, or touches an earlier interface. The model is then
    /// unchanged.
    pub fn add_interface(
        &mut self,
        name: impl Into<String>,
        nodes: impl Into<Selection>,
        interface: Interface,
        material: impl Into<Material>,
    ) -> Result<(), ModelError> {
        let (name, nodes, item) = (name.into(), nodes.into(), Item::Part(self.parts().len()));
        let mut mesh = self.mesh().clone();
        let mut bodies: Vec<usize> = self.parts().iter().flat_map(|p| &p.cells).copied().collect();
        let dimension = |cell: &usize| mesh.cells().get(*cell).map(|cell| cell.shape.dimension());
        let highest = bodies.iter().filter_map(dimension).max();
        bodies.retain(|cell| dimension(cell) == highest);
        bodies.sort_unstable();
        let mut selected = nodes.some_nodes(&mesh).blame(item)?;
        let mut sides = None;
        if highest == Some(interface.dimension() + 1) {
            let whole = whole_sides(&mut mesh, &bodies, &nodes, &name).blame(item)?;
            selected = whole.iter().flat_map(|side| &side.nodes).copied().collect();
            selected.sort_unstable();
            sides = Some(whole);
        }
        for part in self.parts().iter().filter(|part| !part.formulation.opposite_nodes().is_empty())
        {
            let own = part.cells.iter().filter_map(|&cell| Some(&mesh.cells().get(cell)?.nodes));
            let mut used = own.chain(part.formulation.opposite_nodes()).flatten();
            if let Some(&node) = used.find(|node| selected.binary_search(node).is_ok()) {
                let (other, place) = (&part.name, Shown(&mesh.nodes()[node]));
                let problem =
                    format!("it touches {other:?} at {place}; make one interface of both");
                return Err(ModelError::new(item, problem));
            }
        }

        let outside = format!("{name} outside");
        let faces = match highest {
            _ if let Some(sides) = sides => mesh.part_along(&bodies, &sides, &outside),
            Some(highest)
                if interface.dimension() <= highest.max(1) && interface.dimension() < 2 =>
            {
                mesh.link(interface.dimension(), &selected, &outside)
            }
            Some(_) => Err("an interface on a surface needs solid parts".into()),
            None => Err("add the parts that it lies between first".into()),
        };
        let (faces, opposite): (Vec<_>, Vec<_>) = faces.blame(item)?.into_iter().unzip();
        if faces.is_empty() {
            return Err(ModelError::new(
                item,
                format!("{nodes} holds no whole face that can open"),
            ));
        }
        let cells = faces.into_iter().map(|face| mesh.add_cell(face)).collect::<Result<_, _>>()?;
        let formulation = Arc::new(interface.facing(opposite));
        self.extend(mesh, Part { name, cells, formulation, material: material.into() });
        Ok(())
    }
}

/// The sides of `bodies` that are selected as a whole. The mesh keeps any warnings.
fn whole_sides(
    mesh: &mut Mesh,
    bodies: &[usize],
    selection: &Selection,
    name: &str,
) -> Result<Vec<Cell>, Problem> {
    let candidates = mesh.distinct_sides(bodies, selection.may_cover(mesh)?);
    let mut cover = selection.cover(mesh, candidates, Reading::Sides)?;
    if let Some(member) = cover.miss.filter(|_| !cover.sides.is_empty()) {
        return Err(format!("no side of a cell is selected by {member}"));
    }
    cover.doubts.extend(mesh.ragged_end(&cover.sides).map(|side| {
        format!(
            "an interface ends on nodes, so it leaves out the side at {}, of which a part is selected",
            Shown(&side.centre(mesh.nodes()))
        )
    }));
    cover.doubts.iter().for_each(|doubt| mesh.add_warning(format!("{name}: {doubt}")));
    Ok(cover.sides.into_iter().filter(|own| own.is_whole()).map(|own| own.side.cell).collect())
}
