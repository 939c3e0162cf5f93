//! Bars that slip along their hosts.

use ferrocrete_materials::{Description, Material, interface::BondCurve};

use super::bond_element::BondElement;
use super::bridge::Bridge;
use super::slip_element::{Slip, SlipElement};
use super::transfer::transfer_length;
use super::{Bar, Bond, Hosts, Reinforcement, Segment, invalid};
use crate::mapping::coordinates;
use crate::{Block, ElementError, LineRule, Point, Vector, blocks};

/// Bars that follow their hosts sideways, and slip along them against a [`Bond`].
///
/// The slip s is an unknown of the bar's own, quadratic along each of its elements. With l the arc
/// length and **t** the tangent, the bar's strain is ε = **t** · **ε**ₕₒₛₜ · **t** + ds/dl, and
/// the bond adds ∫ P τ(s) δs dl to the virtual work. The strain is sampled at two Gauss points,
/// and the bond at the three nodes. The bar slides round a kink as over a pulley, and it bridges
/// any [`Interface`](crate::Interface) that it crosses. Its hosts are plane or solid, not shells.
#[derive(Debug, Clone)]
pub struct SlippingBars {
    pub(super) bars: Vec<Bar>,
    pub(super) bond: Bond,
}

/// A point of a bar at which its slip is an unknown.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct SlipNode {
    /// Where it lies.
    pub position: Point,
    /// The bar's unit tangent, along which a positive slip moves it.
    pub tangent: Vector,
    /// Its number as a [`Dof::Shared`](crate::Dof::Shared), or `None` at an anchored end.
    pub unknown: Option<usize>,
}

/// The stretch of one element, with the unknowns at its start, middle and end.
struct Piece {
    segment: Segment,
    area: f64,
    unknowns: [Option<usize>; 3],
}

impl Bar {
    /// Lets the bar slip.
    pub fn with_bond(self, bond: Bond) -> SlippingBars {
        SlippingBars::new(vec![self], bond)
    }
}

impl SlippingBars {
    /// The share of a host's size below which a piece is left out, as it would be too stiff.
    const SLIVER: f64 = 1e-4;
    /// The most elements that the length of an element may make of one bar.
    const MOST_ELEMENTS: f64 = 1e5;
    /// The range of their number by default. A bond that would need more is as good as perfect.
    const DEFAULT_ELEMENTS: [f64; 2] = [8.0, 256.0];

    /// Bars that each slip by themselves, against the same bond.
    pub fn new(bars: Vec<Bar>, bond: Bond) -> Self {
        Self { bars, bond }
    }

    /// The greatest length of the elements of a bar that is `bonded` over this length.
    fn element_length(
        &self,
        bar: &Bar,
        material: &Material,
        bonded: f64,
    ) -> Result<f64, ElementError> {
        let Some((law, perimeter)) = &self.bond.grip else { return Ok(bonded) };
        let transfer = transfer_length(law, material, bar.area() / perimeter, bonded)?;
        let [fewest, most] = Self::DEFAULT_ELEMENTS;
        Ok(self.bond.element_length.unwrap_or(transfer.min(bonded / fewest).max(bonded / most)))
    }

    /// The stretches of one bar's elements, in order.
    fn divide(
        &self,
        bar: &Bar,
        hosts: &Hosts,
        material: &Material,
    ) -> Result<Vec<Segment>, ElementError> {
        if hosts.mappings.is_empty() {
            return Err(invalid("a bar that slips needs plane or solid hosts"));
        }
        let length = bar.length();
        let [from, to] = self.bond.bonded.unwrap_or([0.0, length]);
        if to > length * (1.0 + Self::SLIVER) {
            return Err(invalid(format!("the bond ends at {to}, but the bar is {length} long")));
        }
        let longest = self.element_length(bar, material, to - from)?;
        if to - from > Self::MOST_ELEMENTS * longest {
            return Err(invalid(format!(
                "an `element_length` of {longest} makes too many elements"
            )));
        }
        let mut pieces = bar.segments(hosts)?;
        for limit in [from, to] {
            pieces = pieces.iter().flat_map(|segment| segment.split_at(limit)).collect();
        }
        let start = pieces[0].ends()[0];
        pieces.retain(|piece| piece.length() > Self::SLIVER * hosts.mappings[piece.cell()].size());
        if self.bond.anchors() == [false; 2] && !pieces.iter().any(|p| self.perimeter(p) > 0.0)
            || pieces.is_empty()
        {
            let start = coordinates(&start);
            return Err(invalid(format!("neither bond nor an anchor holds the bar from {start}")));
        }
        let parts = |piece: &Segment| match self.perimeter(piece) > 0.0 {
            true => piece.divided((piece.length() / longest - 1e-6).ceil().max(1.0) as usize),
            false => vec![piece.clone()],
        };
        Ok(pieces.iter().flat_map(parts).collect())
    }

    fn perimeter(&self, segment: &Segment) -> f64 {
        self.bond.perimeter_at(segment.distance() + segment.length() / 2.0)
    }

    /// The pieces of all bars, with their unknowns numbered along them, and the links across joints.
    fn pieces(
        &self,
        hosts: &Hosts,
        material: &Material,
    ) -> Result<(Vec<Piece>, Vec<Bridge>), ElementError> {
        let (mut pieces, mut bridges, mut node) = (Vec::new(), Vec::new(), 0);
        let [start_is_anchored, end_is_anchored] = self.bond.anchors();
        for bar in &self.bars {
            let (segments, area) = (self.divide(bar, hosts, material)?, bar.area());
            for (index, segment) in segments.iter().enumerate() {
                if index > 0
                    && let Some(bridge) =
                        Bridge::between([&segments[index - 1], segment], area, hosts)?
                {
                    bridges.push(bridge.with_slips(node, node + 1));
                    node += 1;
                }
                let unknowns = [
                    (index > 0 || !start_is_anchored).then_some(node),
                    Some(node + 1),
                    (index + 1 < segments.len() || !end_is_anchored).then_some(node + 2),
                ];
                pieces.push(Piece { segment: segment.clone(), area, unknowns });
                node += 2;
            }
            node += 1;
        }
        Ok((pieces, bridges))
    }
}

impl Piece {
    fn bar_element(&self, hosts: &Hosts) -> Result<SlipElement, ElementError> {
        let (cell, points) = (self.segment.cell(), self.segment.points(hosts, LineRule::Gauss, 2)?);
        let mut bonded = hosts.element(cell);
        for point in &points {
            bonded.push(
                &hosts.mappings[cell],
                point.natural,
                point.tangent * point.length,
                self.area,
            );
        }
        let shapes = [-1.0, 1.0].map(|side| slip_shapes(side / 3f64.sqrt()));
        let slip = |node: usize| {
            Some(Slip {
                number: self.unknowns[node]?,
                values: shapes.map(|at_point| at_point[node].0),
                // Both weights are 1, so the length of a point is dl/dξ.
                slopes: [0, 1].map(|at| shapes[at][node].1 / points[at].length),
            })
        };
        Ok(SlipElement::new(bonded, (0..3).filter_map(slip).collect()))
    }
}

/// The value and the derivative of the shape functions of the start, the middle and the end.
fn slip_shapes(xi: f64) -> [(f64, f64); 3] {
    [
        (xi * (xi - 1.0) / 2.0, xi - 0.5),
        (1.0 - xi * xi, -2.0 * xi),
        (xi * (xi + 1.0) / 2.0, xi + 0.5),
    ]
}

impl Reinforcement for SlippingBars {
    fn embed(
        &self,
        hosts: &Hosts,
        material: &Material,
    ) -> Result<Vec<Box<dyn Block>>, ElementError> {
        let (mut bars, mut bonds) = (Vec::new(), Vec::new());
        let (pieces, bridges) = self.pieces(hosts, material)?;
        for piece in pieces {
            let nodes = piece.segment.points(hosts, LineRule::Lobatto, 3)?;
            bonds.push(BondElement::new(&nodes, piece.unknowns, self.perimeter(&piece.segment)));
            bars.push(piece.bar_element(hosts)?);
        }
        // With no perimeter the law does nothing, but its points still tell the slip.
        let law = match &self.bond.grip {
            Some((law, _)) => law.clone(),
            None => BondCurve::linear(1.0)?.into(),
        };
        let mut all = blocks(bars, material)?;
        all.extend(blocks(bonds, &law)?);
        all.extend(blocks(bridges, material)?);
        Ok(all)
    }

    fn slip_nodes(
        &self,
        hosts: &Hosts,
        material: &Material,
    ) -> Result<Vec<SlipNode>, ElementError> {
        let mut nodes: Vec<SlipNode> = Vec::new();
        for piece in self.pieces(hosts, material)?.0 {
            let points = piece.segment.points(hosts, LineRule::Lobatto, 3)?;
            nodes.extend(points.iter().zip(piece.unknowns).map(|(point, unknown)| SlipNode {
                position: point.position,
                tangent: point.tangent,
                unknown,
            }));
        }
        nodes.dedup_by(|next, last| next.unknown.is_some() && next.unknown == last.unknown);
        Ok(nodes)
    }

    fn describe(&self) -> Description {
        let mut description = self.bars.describe();
        description.name += " with slip";
        self.bond.describe(description)
    }
}
