//! Nodes that turn together, and the rotation that their displacements show.

use ferrocrete_elements::{Component, Point, Vector};
use nalgebra::{Matrix3, Rotation3, UnitQuaternion};

use super::{Resolver, Row};

/// Nodes this near to a line, for the size of their body, fix no rotation about it.
pub(super) const NEGLIGIBLE: f64 = 1e-5;

/// The nodes of a rigid constraint or of a plate.
#[derive(Debug)]
pub(crate) struct Body {
    /// Each translation of its nodes: the degree of freedom, its axis, and the node's position
    /// from their middle, over the size.
    pub(super) arms: Vec<(usize, usize, Vector)>,
    pub(super) size: f64,
    /// L: the rotation about each axis, if it is small or is an unknown itself.
    pub(super) rotation: [Row; 3],
    /// Without such unknowns, the two or three nodes whose places give a finite rotation.
    markers: Vec<Marker>,
}

#[derive(Debug)]
struct Marker {
    position: Point,
    dofs: [Option<usize>; 3],
}

/// A point that counts in a fitted rotation.
pub(super) struct Sample {
    pub(super) weight: f64,
    pub(super) position: Point,
    /// The nodes that it moves with, and their shares.
    pub(super) shares: Vec<(usize, f64)>,
}

/// The small rotation that fits the translations of some points best: θ = I⁻¹ Σ w r × u, with
/// r from their centroid and I their tensor of inertia.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Fit {
    pub(super) rows: [Row; 3],
    /// The projection on the axes about which the points can show a rotation.
    pub(super) seen: Matrix3<f64>,
}

impl Body {
    /// The rotation vector at these displacements.
    pub(super) fn rotation_at(&self, displacements: &[f64]) -> Vector {
        let Some((first, others)) = self.markers.split_first() else {
            return self.rotation.each_ref().map(|row| row.dot(displacements)).into();
        };
        let moved = |marker: &Marker| {
            Vector::from(marker.dofs.map(|dof| dof.map_or(0.0, |dof| displacements[dof])))
        };
        let before: Vec<Vector> = others.iter().map(|m| m.position - first.position).collect();
        let after = others.iter().zip(&before).map(|(m, r)| r + (moved(m) - moved(first)));
        let triad = |a: Vector, b: Vector| {
            let (x, z) = (a.normalize(), a.cross(&b).normalize());
            Matrix3::from_columns(&[x, z.cross(&x), z])
        };
        match (&before[..], &after.collect::<Vec<_>>()[..]) {
            (&[a], &[b]) => {
                let axis = a.cross(&b);
                axis.try_normalize(0.0).unwrap_or_default() * axis.norm().atan2(a.dot(&b))
            }
            (&[a, b], &[c, d]) => {
                let turn = Rotation3::from_matrix_unchecked(triad(c, d) * triad(a, b).transpose());
                UnitQuaternion::from_rotation_matrix(&turn).scaled_axis()
            }
            _ => Vector::zeros(),
        }
    }
}

impl Resolver<'_> {
    /// The body of these nodes. It turns by the `unknowns` about x, y and z if there are any.
    pub(super) fn body(&self, nodes: &[usize], unknowns: Option<[Option<usize>; 3]>) -> Body {
        let positions = self.model.mesh().nodes();
        let middle: Vector =
            nodes.iter().map(|&node| positions[node].coords / nodes.len() as f64).sum();
        let reach =
            nodes.iter().map(|&n| (positions[n].coords - middle).norm()).fold(0.0, f64::max);
        let size = reach.max(self.model.mesh().tolerance());
        let arms = nodes.iter().flat_map(|&node| {
            let arm = (positions[node].coords - middle) / size;
            let dofs = self.translations(node).into_iter().enumerate();
            dofs.filter_map(move |(axis, dof)| Some((dof?, axis, arm)))
        });
        let (rotation, markers) = match unknowns {
            Some(dofs) => {
                let row = |dof: usize| Row(vec![(dof, self.dofs.scale(dof))]);
                (dofs.map(|dof| dof.map(row).unwrap_or_default()), Vec::new())
            }
            None => (self.fit_to_markers(nodes).rows, self.markers(nodes)),
        };
        let marker =
            |node: usize| Marker { position: positions[node], dofs: self.translations(node) };
        let markers = markers.into_iter().map(marker).collect();
        Body { arms: arms.collect(), size, rotation, markers }
    }

    /// The rotations of the first of these nodes that can turn in every way that it can move.
    pub(super) fn own_rotations(&self, nodes: &[usize]) -> Option<[Option<usize>; 3]> {
        let is_in_space = nodes.iter().any(|&node| self.dofs.get(node, Component::Z).is_some());
        let needed = if is_in_space { 0..3 } else { 2..3 };
        let rotations = |&node: &usize| Component::ROTATIONS.map(|axis| self.dofs.get(node, axis));
        nodes.iter().map(rotations).find(|dofs| dofs[needed.clone()].iter().all(Option::is_some))
    }

    /// The rotation of rigid nodes, from the few that lie farthest apart.
    pub(super) fn fit_to_markers(&self, nodes: &[usize]) -> Fit {
        let positions = self.model.mesh().nodes();
        let sample = |node: usize| Sample {
            weight: 1.0,
            position: positions[node],
            shares: vec![(node, 1.0)],
        };
        self.fit(&self.markers(nodes).into_iter().map(sample).collect::<Vec<_>>())
    }

    pub(super) fn fit(&self, samples: &[Sample]) -> Fit {
        let total: f64 = samples.iter().map(|sample| sample.weight).sum();
        let centroid: Vector = samples.iter().map(|s| s.position.coords * (s.weight / total)).sum();
        let (mut inertia, mut moments) = (Matrix3::zeros(), std::collections::BTreeMap::new());
        for Sample { weight, position, shares } in samples {
            for &(node, share) in shares {
                for (axis, dof) in self.translations(node).into_iter().enumerate() {
                    let Some(dof) = dof else { continue };
                    let lever = (position.coords - centroid).cross(&Vector::ith(axis, 1.0));
                    inertia += lever * lever.transpose() * (weight * share);
                    *moments.entry(dof).or_insert(Vector::zeros()) += lever * (weight * share);
                }
            }
        }
        let least = NEGLIGIBLE.powi(2) * inertia.trace();
        let inverse = inertia.pseudo_inverse(least).unwrap_or_default();
        let weights: Vec<_> = moments.into_iter().map(|(dof, m)| (dof, inverse * m)).collect();
        let largest = weights.iter().map(|(_, weight)| weight.amax()).fold(0.0, f64::max);
        let row = |axis: usize| {
            let terms = weights.iter().map(|(dof, weight)| (*dof, weight[axis]));
            Row(terms.filter(|term| term.1.abs() > 1e-12 * largest).collect())
        };
        Fit { rows: [0, 1, 2].map(row), seen: inverse * inertia }
    }

    pub(super) fn translations(&self, node: usize) -> [Option<usize>; 3] {
        Component::TRANSLATIONS.map(|axis| self.dofs.get(node, axis))
    }

    /// Two nodes far apart and one far from their line, as far as there are such.
    fn markers(&self, nodes: &[usize]) -> Vec<usize> {
        let at = |node: usize| self.model.mesh().nodes()[node];
        let farthest = |distance: &dyn Fn(usize) -> f64| {
            let all = nodes.iter().map(|&node| (node, distance(node)));
            all.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
        };
        let (first, _) = farthest(&|node| (at(node) - at(nodes[0])).norm());
        let (second, length) = farthest(&|node| (at(node) - at(first)).norm());
        if length <= self.model.mesh().tolerance() {
            return vec![first];
        }
        let along = (at(second) - at(first)) / length;
        let (third, width) = farthest(&|node| (at(node) - at(first)).cross(&along).norm());
        if width > NEGLIGIBLE * length { vec![first, second, third] } else { vec![first, second] }
    }
}
