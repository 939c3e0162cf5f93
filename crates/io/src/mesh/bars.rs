//! Embedded bars from the line cells of a mesh.

use std::collections::HashMap;

use ferrocrete_elements::{Bar, Cell, CellShape, ElementError, Point};
use ferrocrete_model::{Mesh, Selection};

/// Why line cells make no bars.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BarsError {
    /// The selection names an unknown set, or holds no line cell.
    #[error("{0}")]
    Selection(String),
    /// The area or the shape of a bar is invalid.
    #[error(transparent)]
    Bar(#[from] ElementError),
}

/// The line cells of a selection, as embedded bars of this `area` each.
///
/// Lines that meet end to end make one bar, whatever their order and direction. A bar ends where
/// lines branch, or change their number of nodes. Lines of three nodes are parabolas. They need
/// not share nodes with the cells that they cross. Selected cells that are not lines are ignored.
///
/// # Errors
/// If no line is selected, one has no length or folds back, or the area is not positive.
pub fn bars(mesh: &Mesh, lines: impl Into<Selection>, area: f64) -> Result<Vec<Bar>, BarsError> {
    let selection = lines.into();
    let cells = selection.cells(mesh).map_err(|error| BarsError::Selection(error.problem))?;
    let cells = cells.iter().map(|&cell| &mesh.cells()[cell]);
    let lines: Vec<&Cell> = cells.filter(|cell| cell.shape.dimension() == 1).collect();
    if lines.is_empty() {
        return Err(BarsError::Selection(format!("no line cell is selected by {selection}")));
    }
    let bar = |(shape, nodes): (CellShape, Vec<usize>)| {
        let points: Vec<Point> = nodes.iter().map(|&node| mesh.nodes()[node]).collect();
        if shape.is_quadratic() { Bar::curved(points, area) } else { Bar::polyline(points, area) }
    };
    Ok(chains(&lines).into_iter().map(bar).collect::<Result<_, _>>()?)
}

/// The shape of the lines of each chain, and all its nodes in order along it.
fn chains(lines: &[&Cell]) -> Vec<(CellShape, Vec<usize>)> {
    let mut meeting: HashMap<usize, Vec<usize>> = HashMap::new();
    for (index, line) in lines.iter().enumerate() {
        line.nodes[..2].iter().for_each(|&end| meeting.entry(end).or_default().push(index));
    }
    let mut is_used = vec![false; lines.len()];
    let mut chains = Vec::new();
    for (first, line) in lines.iter().enumerate() {
        if std::mem::replace(&mut is_used[first], true) {
            continue;
        }
        let mut walk_from = |mut end: usize| {
            let mut nodes = vec![end];
            while let [a, b] = meeting[&end][..]
                && let Some(next) = [a, b].into_iter().find(|&index| !is_used[index])
                && lines[next].shape == line.shape
            {
                is_used[next] = true;
                let next = &lines[next].nodes;
                end = if next[0] == end { next[1] } else { next[0] };
                nodes.extend(next[2..].iter().chain([&end]));
            }
            nodes
        };
        let ahead = walk_from(line.nodes[1]);
        let behind = walk_from(line.nodes[0]).into_iter().rev();
        let middle = line.nodes[2..].iter().copied();
        chains.push((line.shape, behind.chain(middle).chain(ahead).collect()));
    }
    chains
}
