//! The directors at the nodes: shared where the shell is smooth, and apart at folds.

use std::collections::HashMap;

use crate::mapping::Mapping;
use crate::{Cell, ElementError, Vector};

/// For each node of each cell, the mean of the normals there that lie within `fold_angle`, in
/// radians, of the cell's own.
///
/// # Errors
/// If two cells continue one another but face opposite ways, so that "top" has no meaning.
pub(super) fn directors(
    cells: &[&Cell],
    mappings: &[Mapping],
    fold_angle: f64,
) -> Result<Vec<Vec<Vector>>, ElementError> {
    let normals: Vec<Vec<Vector>> = mappings.iter().map(nodal_normals).collect();
    let least_cosine = fold_angle.cos();
    check_facing(cells, &normals)?;
    let mut at_node: HashMap<usize, Vec<Vector>> = HashMap::new();
    for (cell, normals) in cells.iter().zip(&normals) {
        for (&node, &normal) in cell.nodes.iter().zip(normals) {
            at_node.entry(node).or_default().push(normal);
        }
    }
    let director = |(node, own): (&usize, &Vector)| {
        let smooth = at_node[node].iter().filter(|other| other.dot(own) >= least_cosine - 1e-12);
        smooth.sum::<Vector>().normalize()
    };
    let each = cells.iter().zip(&normals);
    Ok(each.map(|(cell, normals)| cell.nodes.iter().zip(normals).map(director).collect()).collect())
}

/// A node where the cell is collapsed takes the normal of the centre.
fn nodal_normals(mapping: &Mapping) -> Vec<Vector> {
    let centre = mapping.frame(mapping.shape.reference_centre());
    let normal = |&natural: &[f64; 3]| {
        let frame = mapping.frame(natural);
        let frame = if frame.measure() > 1e-6 * centre.measure() { frame } else { centre };
        frame.jacobian.column(2).into()
    };
    mapping.shape.reference_nodes().iter().map(normal).collect()
}

/// Neighbours that face one way run along their common edge in opposite directions.
fn check_facing(cells: &[&Cell], normals: &[Vec<Vector>]) -> Result<(), ElementError> {
    const OPPOSITE: f64 = -0.9;
    let mut edges: HashMap<[usize; 2], Vector> = HashMap::new();
    for (index, (cell, normals)) in cells.iter().zip(normals).enumerate() {
        for &(_, ends) in cell.shape.sides() {
            let (edge, normal) = ([cell.nodes[ends[0]], cell.nodes[ends[1]]], normals[ends[0]]);
            if edges.insert(edge, normal).is_some_and(|other| other.dot(&normal) < OPPOSITE) {
                let reason = "faces the other way than its neighbour: reverse the order of its \
                              nodes, so that the shell has one top face";
                return Err(ElementError::Cell { cell: index, reason: reason.into() });
            }
        }
    }
    Ok(())
}
