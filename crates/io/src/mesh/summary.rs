//! What a mesh file holds, as JSON.

use std::collections::BTreeMap;

use serde_json::json;

use super::ImportedMesh;

/// The format, counts, sets, bounds and warnings of a mesh file, as a JSON object.
///
/// `sets` gives the size of every set. Where a set of nodes and one of cells share a name, it is
/// that of the cells; `node_sets` and `cell_sets` tell them apart.
pub fn summary_json(imported: &ImportedMesh) -> String {
    fn sizes<T>(sets: &BTreeMap<String, Vec<T>>) -> impl Iterator<Item = (&String, usize)> {
        sets.iter().map(|(name, members)| (name, members.len()))
    }
    let mesh = &imported.mesh;
    let mut shapes = BTreeMap::new();
    for cell in mesh.cells() {
        *shapes.entry(cell.shape.to_string()).or_insert(0_usize) += 1;
    }
    let (min, max) = mesh.bounds();
    let summary = json!({
        "format": imported.format.to_string(),
        "nodes": imported.node_count,
        "elements": imported.element_count,
        "cells": shapes,
        "sets": BTreeMap::from_iter(sizes(mesh.node_sets()).chain(sizes(mesh.cell_sets()))),
        "node_sets": BTreeMap::from_iter(sizes(mesh.node_sets())),
        "cell_sets": BTreeMap::from_iter(sizes(mesh.cell_sets())),
        "side_sets": BTreeMap::from_iter(sizes(mesh.side_sets())),
        "bounds": [[min.x, min.y, min.z], [max.x, max.y, max.z]],
        "warnings": imported.warnings,
    });
    format!("{summary:#}")
}
