//! Points that move with the structure: anchorages, deviators, and the stations of a duct in beams.

use std::collections::BTreeMap;

use nalgebra::{Matrix3, Matrix3xX, Rotation3};

use super::{Hosts, invalid};
use crate::beam::spin_per_rotation;
use crate::mapping::{Mapping, TOLERANCE, coordinates};
use crate::{Cell, Component, Dof, ElementError, Point, Vector};

/// A cell of a shell or a beam, whose nodes have rotations.
#[derive(Debug, Clone)]
pub(super) struct Carrier {
    mapping: Mapping,
    nodes: Vec<usize>,
    /// How far from the cell a point can still be in its section.
    pub reach: f64,
    /// How far from a beam its outline reaches, if that is known.
    pub extent: Option<f64>,
    dimension: usize,
}

/// The shells and beams among the hosts.
#[derive(Debug, Clone, Default)]
pub(crate) struct Carriers(pub(super) Vec<Carrier>);

impl Carriers {
    /// Adds a cell whose nodes move along `dimension` axes. Its own part reports a bad one.
    pub fn add(
        &mut self,
        nodes: &[Point],
        cell: &Cell,
        (reach, extent): (f64, Option<f64>),
        dimension: usize,
    ) {
        let carrier =
            |mapping| Carrier { mapping, nodes: cell.nodes.clone(), reach, extent, dimension };
        self.0.extend(Mapping::new(nodes, cell).map(carrier));
    }
}

impl Carrier {
    /// The vector from the first node to the second, if it is a beam.
    pub fn axis(&self) -> Option<Vector> {
        let ends = &self.mapping.points;
        (self.mapping.shape.dimension() == 1).then(|| ends[1] - ends[0])
    }

    /// The natural coordinates of the foot of a point on the cell, and its distance from there.
    pub fn foot(&self, point: &Point) -> Option<([f64; 3], f64)> {
        if self.dimension == 2 && point.z.abs() > TOLERANCE * self.mapping.size() {
            return None;
        }
        let natural = match self.axis() {
            Some(axis) => {
                let share = (point - self.mapping.points[0]).dot(&axis) / axis.norm_squared();
                [2.0 * share.clamp(0.0, 1.0) - 1.0, 0.0, 0.0]
            }
            None => self.mapping.inverse(point)?,
        };
        // Over the edge between two facets of a shell, a point projects on neither.
        let beyond = self.mapping.shape.excess(natural).max(0.0) * self.mapping.size();
        Some((natural, (self.mapping.position(natural) - point).norm() + beyond))
    }

    /// The point on a rigid arm from its foot. On a beam the foot follows the bent axis: half of
    /// the arm from each node gives the deflection of a constant curvature.
    pub fn attach(&self, position: Point, natural: [f64; 3]) -> Attachment {
        let (foot, bending) = (self.mapping.position(natural), self.axis().map_or(0.0, |_| 0.5));
        let values = self.mapping.shape.shape_values(natural);
        let each = self.nodes.iter().zip(&self.mapping.points).zip(values);
        let shares = each.filter(|(_, weight)| *weight != 0.0).map(|((&node, at), weight)| Share {
            node,
            weight,
            arm: position - foot + (foot - at) * bending,
        });
        Attachment { position, shares: shares.collect(), dimension: self.dimension, turns: true }
    }
}

#[derive(Debug, Clone)]
struct Share {
    node: usize,
    weight: f64,
    arm: Vector,
}

/// A point that moves by Σ w (**u** + (**R** − 1) **a**), from the displacement and the rotation
/// of some nodes, each with a weight w and an arm **a**.
#[derive(Debug, Clone)]
pub(super) struct Attachment {
    pub position: Point,
    shares: Vec<Share>,
    dimension: usize,
    turns: bool,
}

impl Attachment {
    /// An anchorage or a deviator: in plane or solid cells if it can, or else on the nearest shell
    /// or beam.
    pub fn new(position: Point, hosts: &Hosts, reach: Option<f64>) -> Result<Self, ElementError> {
        let weights = match reach {
            Some(reach) => affine_weights(&position, hosts, reach),
            None => hosts.locator.locate(&position).map(|place| {
                hosts.nodes[place.cell].iter().copied().zip(place.shape_values).collect()
            }),
        };
        if let Some(weights) = weights {
            let share = |(node, weight)| Share { node, weight, arm: Vector::zeros() };
            let shares = weights.into_iter().map(share).collect();
            return Ok(Self { position, shares, dimension: hosts.dimension(), turns: false });
        }
        let near = hosts.carriers.0.iter().filter_map(|carrier| {
            let (natural, gap) = carrier.foot(&position)?;
            let allowed = reach.unwrap_or(carrier.reach) + TOLERANCE * carrier.mapping.size();
            (gap <= allowed).then_some((carrier, natural, gap))
        });
        let nearest = near.min_by(|a, b| a.2.total_cmp(&b.2));
        nearest.map(|(carrier, natural, _)| carrier.attach(position, natural)).ok_or_else(|| {
            let place = coordinates(&position);
            invalid(match reach {
                Some(reach) => format!("too little of the structure is within {reach} of {place}"),
                None => format!("the point {place} lies outside the structure: give a `reach`"),
            })
        })
    }

    fn components(&self) -> Vec<Component> {
        let first_rotation = match (self.turns, self.dimension) {
            (false, _) => 3,
            (true, 2) => 2,
            _ => 0,
        };
        [&Component::TRANSLATIONS[..self.dimension], &Component::ROTATIONS[first_rotation..]]
            .concat()
    }

    pub fn dofs(&self) -> Vec<Dof> {
        let components = self.components();
        let of = |node| components.iter().map(move |&component| Dof::Nodal(node, component));
        self.shares.iter().flat_map(|share| of(share.node)).collect()
    }

    /// The displacement, and its derivative by the unknowns.
    pub fn motion(&self, u: &[f64]) -> (Vector, Matrix3xX<f64>) {
        let (mut moved, mut rates) = (Vector::zeros(), Matrix3xX::zeros(u.len()));
        let (each, axes) = (u.len() / self.shares.len(), self.dimension);
        let turning = each - axes;
        for (index, (share, u)) in self.shares.iter().zip(u.chunks_exact(each)).enumerate() {
            for (axis, value) in u[..axes].iter().enumerate() {
                moved[axis] += share.weight * value;
                rates[(axis, index * each + axis)] = share.weight;
            }
            if self.turns {
                let mut rotation = Vector::zeros();
                rotation.as_mut_slice()[3 - turning..].copy_from_slice(&u[axes..]);
                let arm = Rotation3::new(rotation) * share.arm;
                moved += (arm - share.arm) * share.weight;
                let rate = arm.cross_matrix() * spin_per_rotation(rotation) * -share.weight;
                rates
                    .columns_mut(index * each + axes, turning)
                    .copy_from(&rate.columns(3 - turning, turning));
            }
        }
        (moved, rates)
    }
}

/// The weights of the linear field that best fits the nodes within `reach`, if they span the
/// space. It follows any rigid motion, so it carries the moment of a bracket too.
fn affine_weights(point: &Point, hosts: &Hosts, reach: f64) -> Option<Vec<(usize, f64)>> {
    let cells = hosts.nodes.iter().zip(&hosts.mappings);
    let all = cells.flat_map(|(nodes, mapping)| nodes.iter().zip(&mapping.points));
    let near: BTreeMap<usize, Vector> = all
        .map(|(&node, position)| (node, (position - point) / reach))
        .filter(|(_, offset)| offset.norm() <= 1.0 + TOLERANCE)
        .collect();
    let count = near.len() as f64;
    let centre = near.values().sum::<Vector>() / count;
    let mut moments: Matrix3<f64> =
        near.values().map(|offset| (offset - centre) * (offset - centre).transpose()).sum();
    let is_plane = hosts.dimension() == 2;
    moments[(2, 2)] += if is_plane { count } else { 0.0 };
    if near.is_empty()
        || (moments / count).determinant() < 1e-9
        || is_plane && centre.z.abs() > TOLERANCE
    {
        return None;
    }
    let slope = moments.try_inverse()? * -centre;
    Some(near.iter().map(|(&node, at)| (node, 1.0 / count + slope.dot(&(at - centre)))).collect())
}
