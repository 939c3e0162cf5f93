//! The finite element equations of heat flow, in metres.

use std::{
    collections::{BTreeMap, BTreeSet},
    f64::consts::TAU,
};

use ferrocrete_elements::{Cell, CellShape, GaussRule, Point};
use ferrocrete_materials::{
    require,
    thermal::{Conductor, Curve},
};
use ferrocrete_solvers::SparseMatrix;
use nalgebra::{DMatrix, DVector};

use super::boundary::{Kind, require_temperature};
use super::{HeatBoundary, HeatFlow, Initial, TemperatureCurve};
use crate::{
    error::{Problem, Shown},
    mesh::{Covered, Extent, Reading, Side},
};

/// The value of each shape function at a point, and the volume or area that it stands for.
type Sample = (DVector<f64>, f64);

struct Body<'a> {
    nodes: &'a [usize],
    conductor: &'a Conductor,
    sources: Vec<&'a Curve>,
    /// At each Gauss point, the shape functions and w ∇Nᵀ ∇N.
    conduction: Vec<(DVector<f64>, DMatrix<f64>)>,
    storage: Vec<Sample>,
}

struct Surface<'a> {
    nodes: Vec<usize>,
    boundary: &'a HeatBoundary,
    samples: Vec<Sample>,
}

/// The rate of the enthalpy H in a step: Σ weight × H(T), over the new temperatures and those of
/// the two steps before.
pub(super) struct Rate<'a> {
    pub weights: [f64; 3],
    pub earlier: [&'a [f64]; 2],
}

pub(super) struct Equations<'a> {
    pub cells: Vec<usize>,
    pub initial: Vec<f64>,
    pub prescribed: BTreeMap<usize, &'a TemperatureCurve>,
    /// Whether each node's temperature is unknown.
    is_free: Vec<bool>,
    bodies: Vec<Body<'a>>,
    surfaces: Vec<Surface<'a>>,
}

fn text(error: impl ToString) -> Problem {
    error.to_string()
}

/// Linear cells keep their heat at the nodes, so that a sudden fire cools no node ahead of it.
fn lumped(shape: CellShape, samples: Vec<Sample>) -> Vec<Sample> {
    if shape.is_quadratic() {
        return samples;
    }
    let count = shape.node_count();
    let at = |node| {
        let weight = samples.iter().map(|(values, weight)| values[node] * weight).sum();
        (DVector::from_fn(count, |row, _| f64::from(row == node)), weight)
    };
    (0..count).map(at).collect()
}

impl HeatFlow {
    /// What turns a measure of the mesh, of so many dimensions, into one in metres.
    fn measure(&self, position: &Point, dimension: usize) -> f64 {
        let ring = if self.is_axisymmetric { TAU * position.x * self.length_unit } else { 1.0 };
        ring * self.length_unit.powi(dimension as i32)
    }

    fn body<'a>(&self, cell: &'a Cell, conductor: &'a Conductor) -> Result<Body<'a>, Problem> {
        let (shape, nodes) = (cell.shape, self.mesh.nodes());
        let (count, dimension) = (shape.node_count(), shape.dimension());
        let coordinates = DMatrix::from_fn(3, count, |axis, node| nodes[cell.nodes[node]][axis]);
        // The capacity of a quadratic simplex needs a finer rule than its conductance.
        let rule = match shape {
            CellShape::Tri6 | CellShape::Wedge15 => GaussRule::Simplex(6),
            CellShape::Tet10 => GaussRule::Simplex(14),
            _ => GaussRule::Full,
        };
        let (mut conduction, mut storage) = (Vec::new(), Vec::new());
        for point in rule.points(shape).map_err(text)? {
            let (values, slopes) = (
                DVector::from(shape.shape_values(point.natural)),
                shape.shape_derivatives(point.natural),
            );
            let slopes = DMatrix::from_fn(count, dimension, |node, axis| slopes[node][axis]);
            let (jacobian, position) =
                (&coordinates * &slopes, Point::from_slice((&coordinates * &values).as_slice()));
            let metric = jacobian.tr_mul(&jacobian);
            let weight =
                point.weight * metric.determinant().sqrt() * self.measure(&position, dimension);
            let inverse = metric.try_inverse().filter(|_| weight > 0.0);
            let inverse =
                inverse.ok_or_else(|| format!("the cell at {} has no volume", Shown(&position)))?;
            let products =
                &slopes * inverse * slopes.transpose() * (weight / self.length_unit.powi(2));
            conduction.push((values.clone(), products));
            storage.push((values, weight));
        }
        Ok(Body {
            nodes: &cell.nodes,
            conductor,
            sources: Vec::new(),
            conduction,
            storage: lumped(shape, storage),
        })
    }

    /// The outer sides of some cells. Those of lines are the nodes that only one of them has.
    fn outer_sides(&self, cells: &[usize]) -> Vec<Side> {
        let lines = cells.iter().filter(|&&cell| self.mesh.cells()[cell].shape.dimension() == 1);
        let mut ends = self.mesh.distinct_sides(&Vec::from_iter(lines.copied()), |_| true);
        ends.retain(|end| end.owners.len() == 1);
        self.mesh.boundary(cells).into_iter().map(Side::from).chain(ends).collect()
    }

    /// Where its boundaries may not be what was meant, such as a prescribed temperature whose range
    /// ends between two nodes.
    pub fn warnings(&self) -> Vec<String> {
        let (mesh, mut warnings) = (&*self.mesh, Vec::new());
        let regions = self.regions.iter().filter_map(|(cells, _)| cells.some_cells(mesh).ok());
        let cells: BTreeSet<usize> = regions.flatten().collect();
        let dimension = |cell: &usize| mesh.cells()[*cell].shape.dimension();
        let highest = cells.iter().map(dimension).max();
        let bodies = cells.into_iter().filter(|cell| Some(dimension(cell)) == highest);
        let sides = self.outer_sides(&Vec::from_iter(bodies));
        for ((selection, boundary), number) in self.boundaries.iter().zip(1..) {
            let Ok(cover) = selection.cover(mesh, sides.clone(), Reading::Sides) else { continue };
            let doubts = match boundary.0 {
                Kind::Prescribed(_) => Vec::from_iter(mesh.ragged_end(&cover.sides).map(|side| {
                    format!(
                        "a temperature holds at nodes, but its range ends within the side at {}",
                        Shown(&side.centre(mesh.nodes()))
                    )
                })),
                _ => cover.doubts,
            };
            warnings.extend(doubts.iter().map(|doubt| format!("heat boundary {number}: {doubt}")));
        }
        warnings
    }

    fn side_samples(&self, covered: &Covered) -> Vec<Sample> {
        let side = &covered.side.cell;
        let (nodes, dimension) = (self.mesh.nodes(), side.shape.dimension());
        if dimension == 0 {
            return vec![(DVector::repeat(1, 1.0), self.measure(&nodes[side.nodes[0]], 0))];
        }
        let samples = covered.samples(nodes, &Extent::EVERYWHERE).into_iter();
        let samples = samples
            .map(|at| (at.shape_values.into(), at.measure * self.measure(&at.position, dimension)));
        lumped(side.shape, samples.collect())
    }
}

impl<'a> Equations<'a> {
    pub fn new(flow: &'a HeatFlow) -> Result<Self, Problem> {
        let (mesh, count) = (&*flow.mesh, flow.mesh.nodes().len());
        require::between("length_unit", flow.length_unit, 1e-6, 1e3).map_err(text)?;
        let mut conductors = BTreeMap::new();
        for (cells, conductor) in &flow.regions {
            conductors.extend(cells.some_cells(mesh)?.into_iter().map(|cell| (cell, conductor)));
        }
        let dimension = |cell: &usize| mesh.cells()[*cell].shape.dimension();
        let highest = conductors.keys().map(dimension).max().filter(|&highest| highest > 0);
        let highest = highest.ok_or("the heat flow has no cells with a material")?;
        conductors.retain(|cell, _| dimension(cell) == highest);
        let cells: Vec<usize> = conductors.keys().copied().collect();
        let bodies = conductors.iter().map(|(&cell, own)| flow.body(&mesh.cells()[cell], own));
        let mut bodies = bodies.collect::<Result<Vec<_>, _>>()?;
        for (selection, power) in &flow.sources {
            power
                .range()
                .into_iter()
                .try_for_each(|own| require::finite("source", own).map(drop))
                .map_err(text)?;
            let heated = selection.some_cells(mesh)?.into_iter();
            heated
                .filter_map(|cell| cells.binary_search(&cell).ok())
                .for_each(|at| bodies[at].sources.push(power));
        }

        let (sides, mut surfaces, mut prescribed) =
            (flow.outer_sides(&cells), Vec::new(), BTreeMap::new());
        for (index, (selection, boundary)) in flow.boundaries.iter().enumerate() {
            let blame = |problem: Problem| format!("heat boundary {}: {problem}", index + 1);
            match &boundary.0 {
                Kind::Prescribed(curve) | Kind::Exchange { gas: curve, .. } => curve.check(),
                Kind::Flux(flux) => require::finite("flux", flux.at(0.0)).map(drop),
            }
            .map_err(|error| blame(text(error)))?;
            if let Kind::Prescribed(curve) = &boundary.0 {
                let nodes = selection.some_nodes(mesh).map_err(blame)?;
                prescribed.extend(nodes.into_iter().map(|node| (node, curve)));
                continue;
            }
            let cover = selection.cover(mesh, sides.clone(), Reading::Sides).map_err(blame)?;
            let nothing = cover.sides.is_empty().then(|| selection.to_string());
            if let Some(what) = nothing.or(cover.miss) {
                return Err(blame(format!("no outer side is selected by {what}")));
            }
            surfaces.extend(cover.sides.iter().map(|own| Surface {
                nodes: own.side.cell.nodes.clone(),
                boundary,
                samples: flow.side_samples(own),
            }));
        }
        let mut is_free = vec![false; count];
        bodies
            .iter()
            .flat_map(|body| body.nodes)
            .for_each(|&node| is_free[node] = !prescribed.contains_key(&node));
        let initial = match &flow.initial {
            Initial::Uniform(value) => vec![require_temperature(*value).map_err(text)?; count],
            Initial::Nodal(values) => values.clone(),
        };
        Ok(Self { cells, initial, prescribed, is_free, bodies, surfaces })
    }

    pub fn pattern(&self) -> Result<SparseMatrix, Problem> {
        let numbers = |body: &Body| body.nodes.iter().map(|&node| node as u32).collect::<Vec<_>>();
        SparseMatrix::from_groups(
            self.is_free.len(),
            &self.bodies.iter().map(numbers).collect::<Vec<_>>(),
        )
        .map_err(text)
    }

    /// The heat that each free node gains, and a symmetric matrix of how that falls with the
    /// temperatures. It leaves out the change of the conductivity.
    pub fn assemble(
        &self,
        seconds: f64,
        temperatures: &[f64],
        rate: Option<&Rate>,
        matrix: &mut SparseMatrix,
    ) -> Result<Vec<f64>, Problem> {
        let gather = |nodes: &[usize], all: &[f64]| {
            DVector::from_iterator(nodes.len(), nodes.iter().map(|&node| all[node]))
        };
        let mut gains = vec![0.0; temperatures.len()];
        matrix.values_mut().fill(0.0);
        let mut add = |nodes: &[usize], gain: DVector<f64>, fall: DMatrix<f64>| {
            let free = || nodes.iter().enumerate().filter(|(_, node)| self.is_free[**node]);
            for (i, &row) in free() {
                gains[row] += gain[i];
                free()
                    .try_for_each(|(j, &column)| matrix.add(row, column, fall[(i, j)]))
                    .map_err(text)?;
            }
            Ok::<(), Problem>(())
        };
        for Body { nodes, conductor, sources, conduction, storage } in &self.bodies {
            let now = gather(nodes, temperatures);
            let mut fall = DMatrix::zeros(nodes.len(), nodes.len());
            for (values, products) in conduction {
                fall += products * conductor.conductivity(values.dot(&now));
            }
            let (mut gain, power) =
                (-(&fall * &now), sources.iter().map(|own| own.at(seconds)).sum::<f64>());
            let earlier =
                rate.map(|rate| (rate.weights, rate.earlier.map(|all| gather(nodes, all))));
            for (values, weight) in storage {
                gain.axpy(weight * power, values, 1.0);
                let Some((weights, [last, before])) = &earlier else { continue };
                let at = [&now, last, before].map(|nodal| values.dot(nodal));
                let heat = at.map(|temperature| conductor.enthalpy(temperature));
                let stored: f64 =
                    heat.iter().zip(weights).map(|(heat, weight)| heat * weight).sum();
                gain.axpy(-weight * stored, values, 1.0);
                // The tangent alone would jump to and fro across a peak of the capacity.
                let secant = if (at[0] - at[1]).abs() > 1e-3 {
                    (heat[0] - heat[1]) / (at[0] - at[1])
                } else {
                    0.0
                };
                fall.ger(
                    weight * weights[0] * conductor.capacity(at[0]).max(secant),
                    values,
                    values,
                    1.0,
                );
            }
            add(nodes, gain, fall)?;
        }
        for Surface { nodes, boundary, samples } in &self.surfaces {
            let (now, count) = (gather(nodes, temperatures), nodes.len());
            let (mut gain, mut fall) = (DVector::zeros(count), DMatrix::zeros(count, count));
            for (values, weight) in samples {
                let (flow, slope) = boundary.inflow(seconds, values.dot(&now));
                gain.axpy(weight * flow, values, 1.0);
                fall.ger(weight * slope, values, values, 1.0);
            }
            add(nodes, gain, fall)?;
        }
        for node in (0..self.is_free.len()).filter(|&node| !self.is_free[node]) {
            matrix.add(node, node, 1.0).map_err(text)?;
        }
        Ok(gains)
    }
}
