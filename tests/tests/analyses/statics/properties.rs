//! The reactions balance the load that was asked for, whatever the load, the selection and the mesh.
//!
//! Every body is a box. The ranges of the selections end on a lattice that is finer than the mesh and
//! mostly misses its lines. The expected resultants are sums over the tiles of that lattice, and know
//! nothing of the mesh.

use std::f64::consts::TAU;

use ferrocrete::{elements::CellShape::*, prelude::*};
use proptest::{prelude::*, sample::select, test_runner::RngSeed};

use super::carried;

/// The tiles along each side of the box.
const TILES: i32 = 14;
const SIDES: [f64; 3] = [700.0, 420.0, 280.0];
/// Where the box begins along x, which is the radius of a ring.
const START: f64 = 140.0;
const THICKNESS: f64 = 50.0;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Body {
    Plane,
    Ring,
    Solid,
    ShellFace,
    ShellEdge,
    /// A column along the first side of the box, and a girder along its top.
    Frame,
}

impl Body {
    fn axes(self) -> usize {
        if self == Self::Solid { 3 } else { 2 }
    }

    /// The faces of the box that can be loaded: an axis, and the tile line on it.
    fn faces(self) -> Vec<(usize, i32)> {
        match self {
            Self::ShellFace => vec![(2, 0)],
            Self::Frame => vec![(0, 0), (1, TILES)],
            _ => (0..self.axes()).flat_map(|axis| [(axis, 0), (axis, TILES)]).collect(),
        }
    }
}

fn coordinate(axis: usize, tiles: f64) -> f64 {
    tiles * SIDES[axis] / f64::from(TILES) + if axis == 0 { START } else { 0.0 }
}

/// A range along each axis, in tiles, perhaps on one face alone.
#[derive(Debug, Clone)]
struct Zone {
    ranges: Vec<[i32; 2]>,
    face: Option<(usize, i32)>,
}

impl Zone {
    fn random(body: Body) -> impl Strategy<Value = Self> {
        let range = (-2..TILES, 1..=TILES).prop_map(|(low, width)| [low, low + width]);
        let range = prop_oneof![3 => range, 1 => Just([-1, TILES + 1])];
        let share = if body == Body::ShellEdge { 1.0 - f64::EPSILON } else { 0.6 };
        let face = prop::option::weighted(share, select(body.faces()));
        (prop::collection::vec(range, body.axes()), face).prop_map(|(mut ranges, face)| {
            if let Some(range) = face.and_then(|(axis, _)| ranges.get_mut(axis)) {
                *range = [-1, TILES + 1];
            }
            Self { ranges, face }
        })
    }

    fn holds(&self, tile: &[f64; 3]) -> bool {
        let within =
            |(&[low, high], &at): (&[i32; 2], &f64)| (low.into()..=high.into()).contains(&at);
        self.ranges.iter().zip(tile).all(within)
            && self.face.is_none_or(|(axis, line)| tile[axis] == f64::from(line))
    }

    fn selection(&self) -> Selection {
        let corner = |end: usize| {
            let of = |axis| {
                self.ranges.get(axis).map_or(0.0, |r: &[i32; 2]| coordinate(axis, r[end].into()))
            };
            Point::from([0, 1, 2].map(of))
        };
        let within = Selection::within(corner(0), corner(1));
        self.face.into_iter().fold(within, |within, (axis, line)| {
            within.and([Selection::x, Selection::y, Selection::z][axis](coordinate(
                axis,
                line.into(),
            )))
        })
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Traction,
    Pressure,
    Projected,
    /// Up to this tile line along y.
    Liquid(i32),
    Edge,
    /// Rising along x + y.
    Line,
}

#[derive(Debug, Clone)]
struct Action {
    kind: Kind,
    value: Vector,
    members: Vec<Zone>,
    except: Option<Zone>,
}

impl Action {
    fn random(body: Body) -> impl Strategy<Value = Self> {
        let mut kinds = vec![Kind::Traction, Kind::Pressure, Kind::Projected];
        kinds.extend([Kind::Liquid(TILES - 3), Kind::Liquid(TILES + 2)]);
        match body {
            Body::Frame => kinds = vec![Kind::Line],
            Body::Plane | Body::ShellEdge => kinds.push(Kind::Edge),
            _ => {}
        }
        let value = prop::array::uniform3(-2.0..2.0).prop_map(move |[x, y, z]| {
            let is_flat = matches!(body, Body::Plane | Body::Ring);
            Vector::new(x, y, if is_flat { 0.0 } else { z })
        });
        let members = prop::collection::vec(Zone::random(body), 1..4);
        (select(kinds), value, members, prop::option::weighted(0.4, Zone::random(body)))
            .prop_map(|(kind, value, members, except)| Self { kind, value, members, except })
    }

    fn load(&self) -> Load {
        let all = self.members.iter().map(Zone::selection).reduce(Selection::or).unwrap();
        let sides = self.except.iter().map(Zone::selection).fold(all, Selection::except);
        match self.kind {
            Kind::Traction => Load::traction(sides, self.value),
            Kind::Pressure => Load::pressure(sides, self.value.x),
            Kind::Projected => Load::projected(sides, self.value),
            Kind::Liquid(level) => {
                Load::hydrostatic(sides, xy(0.0, coordinate(1, level.into())), -0.01 * Vector::y())
            }
            Kind::Edge => Load::edge(sides, self.value),
            Kind::Line => Load::varying_line(
                sides,
                (xy(0.0, 0.0), self.value),
                (xy(500.0, 500.0), 3.0 * self.value),
            ),
        }
    }

    /// The force for each unit of a tile's length or area.
    fn intensity(&self, body: Body, at: &Point, normal: &Vector) -> Vector {
        let width = match body {
            Body::Plane | Body::ShellEdge => THICKNESS,
            Body::Ring => TAU * at.x,
            _ => 1.0,
        };
        match self.kind {
            Kind::Traction => self.value * width,
            Kind::Pressure => -normal * self.value.x * width,
            Kind::Projected => self.value * self.value.normalize().dot(normal).abs() * width,
            Kind::Liquid(level) => {
                -normal * 0.01 * (coordinate(1, level.into()) - at.y).max(0.0) * width
            }
            Kind::Edge => self.value,
            Kind::Line => self.value * (1.0 + (at.x + at.y) / 500.0),
        }
    }

    /// The force, the moment and the sum of all magnitudes. There are none if a member of the list
    /// selects nothing, or nothing is left to load.
    fn resultants(&self, body: Body) -> Option<([Vector; 2], f64)> {
        let (mut sums, mut gross, mut is_hit) =
            ([Vector::zeros(); 2], 0.0, vec![false; self.members.len()]);
        for (tile, along, normal) in tiles(body) {
            let hits: Vec<bool> = self.members.iter().map(|zone| zone.holds(&tile)).collect();
            is_hit.iter_mut().zip(&hits).for_each(|(known, hit)| *known |= hit);
            if !hits.contains(&true) || self.except.iter().any(|zone| zone.holds(&tile)) {
                continue;
            }
            // Two Gauss points along each side of the tile.
            for point in 0..1 << along.len() {
                let (mut place, mut weight) = (tile, 1.0);
                for (bit, &axis) in along.iter().enumerate() {
                    place[axis] += (f64::from(point >> bit & 1) - 0.5) / 3.0_f64.sqrt();
                    weight *= 0.5 * SIDES[axis] / f64::from(TILES);
                }
                let at = Point::from([0, 1, 2].map(|axis| coordinate(axis, place[axis])));
                let force = self.intensity(body, &at, &normal) * weight;
                sums = [sums[0] + force, sums[1] + at.coords.cross(&force)];
                gross += force.norm();
            }
        }
        (gross > 0.0 && !is_hit.contains(&false)).then_some((sums, gross))
    }
}

/// The centre of each tile, the axes along it, and its outward normal.
fn tiles(body: Body) -> Vec<([f64; 3], Vec<usize>, Vector)> {
    let mut tiles = Vec::new();
    for (axis, line) in body.faces() {
        let along: Vec<usize> = (0..body.axes()).filter(|&other| other != axis).collect();
        let sign = if line == 0 && body != Body::ShellFace { -1.0 } else { 1.0 };
        for index in 0..TILES.pow(along.len() as u32) {
            let mut centre = [0.0; 3];
            centre[axis] = line.into();
            for (&other, place) in along.iter().zip([index % TILES, index / TILES]) {
                centre[other] = f64::from(place) + 0.5;
            }
            tiles.push((centre, along.clone(), Vector::ith(axis, sign)));
        }
    }
    tiles
}

#[derive(Debug, Clone)]
struct Sample {
    body: Body,
    shape: CellShape,
    divisions: [usize; 3],
    /// How far the inner lines of the mesh lean. Those of quadratic cells then curve.
    lean: f64,
    /// Whether plane cells run clockwise, and beams from their other end.
    is_mirrored: bool,
    actions: Vec<Action>,
}

impl Sample {
    fn random(body: Body, shapes: &[CellShape]) -> impl Strategy<Value = Self> + use<> {
        let is_loaded = move |action: &Action| action.resultants(body).is_some();
        let action = Action::random(body).prop_filter("it loads nothing", is_loaded);
        let lean = prop_oneof![Just(0.0), -0.3..0.3];
        let divisions = prop::array::uniform3(1..=if body == Body::Solid { 2_usize } else { 4 });
        (select(shapes.to_vec()), divisions, lean, any::<bool>(), prop::collection::vec(action, 2))
            .prop_map(move |(shape, divisions, lean, is_mirrored, actions)| Self {
                body,
                shape,
                divisions,
                lean,
                is_mirrored,
                actions,
            })
    }

    fn mesh(&self) -> Mesh {
        let Self { body, lean, divisions, .. } = *self;
        if body == Body::Frame {
            let corners = [xy(START, 0.0), xy(START, SIDES[1]), xy(START + SIDES[0], SIDES[1])];
            let mut mesh = Mesh::new();
            for (ends, count) in corners.windows(2).zip(divisions) {
                let first = usize::from(self.is_mirrored);
                let member = Patch::member(ends[first], ends[1 - first], count).unwrap();
                mesh.add_patch("body", &member).unwrap();
            }
            return mesh;
        }
        let [x, y, z] = divisions.map(|count| Axis::equal(0.0, 1.0, count).unwrap());
        let patch =
            if body == Body::Solid { Patch::cuboid(x, y, z) } else { Patch::rectangle(x, y) };
        let is_mirrored = self.is_mirrored && matches!(body, Body::Plane | Body::Ring);
        let patch = patch.with_shape(self.shape).mapped(move |mut p| {
            p.x = if is_mirrored { 1.0 - p.x } else { p.x };
            let moved = |k: usize| p[k] + lean * p[k] * (1.0 - p[k]) * (2.0 * p[(k + 1) % 3] - 1.0);
            Point::from([0, 1, 2].map(|k| coordinate(k, f64::from(TILES) * moved(k))))
        });
        Mesh::from_patch("body", &patch).unwrap()
    }

    fn model(&self) -> Model {
        let (mut model, law) = (Model::new(self.mesh()), Elastic::new(30e3, 0.2).unwrap());
        let mut held = vec![X, Y, Z, Component::Rx, Component::Ry, Component::Rz];
        let mut continuum = |kind: Continuum, count| {
            held.truncate(count);
            model.add_part("body", "body", kind, law)
        };
        match self.body {
            Body::Plane => continuum(Continuum::plane_stress(THICKNESS).unwrap(), 2),
            Body::Ring => continuum(Continuum::axisymmetric(), 2),
            Body::Solid => continuum(Continuum::solid(), 3),
            Body::Frame => {
                let beam = beam::Beam::elastic(beam::Profile::circle(THICKNESS).unwrap());
                model.add_part("body", "body", beam, law)
            }
            _ => model.add_part("body", "body", Shell::new(THICKNESS).unwrap(), law),
        }
        .unwrap();
        model.add_support(Support::fixed(Selection::y(0.0), held));
        model
    }

    /// Checks two stages that follow one another, and two load cases.
    fn check(&self) -> Result<(), TestCaseError> {
        let (mut model, mut cases) = (self.model(), LinearAnalysis::new());
        for (action, name) in self.actions.iter().zip(["first", "second"]) {
            let solver = Solver::default().with_steps(Steps::equal(1).unwrap());
            model.add_stage(Stage::new(name).with_load(action.load()).with_solver(solver));
            cases = cases.with_case(LoadCase::new(name).with_load(action.load()));
        }
        let fail = |error: ferrocrete::model::ModelError| TestCaseError::fail(error.to_string());
        let (staged, cases) = (model.run().map_err(fail)?, cases.run(&model).map_err(fail)?);
        let [first, second] = [0, 1].map(|k| self.actions[k].resultants(self.body).unwrap());
        let both = ([0, 1].map(|k| first.0[k] + second.0[k]), first.1 + second.1);
        let states = [cases.snapshot(0).unwrap(), cases.snapshot(1).unwrap()];
        let states = [&states[0], &states[1], staged.last_snapshot()];
        // A side with curved edges is cut as facets.
        let is_curved = self.shape.is_quadratic() && self.lean != 0.0;
        let tolerance = if is_curved { 1e-3 } else { 1e-7 };
        for (state, (expected, gross)) in states.into_iter().zip([first, second, both]) {
            let found = carried(model.mesh(), state);
            let error = match self.body {
                // The radial forces on a ring balance each other.
                Body::Ring => (found[0].y - expected[0].y).abs(),
                _ => (found[0] - expected[0]).norm() + (found[1] - expected[1]).norm() / SIDES[0],
            };
            prop_assert!(error <= tolerance * gross, "{found:?} for {expected:?}");
        }
        Ok(())
    }
}

const SURFACES: &[CellShape] = &[Tri3, Tri6, Quad4, Quad8, Quad9];
const SHELLS: &[CellShape] = &[Quad4, Quad8, Quad9];
const SOLIDS: &[CellShape] = &[Tet4, Tet10, Wedge6, Wedge15, Hex8, Hex20, Hex27];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40, rng_seed: RngSeed::Fixed(17), failure_persistence: None, max_shrink_iters: 200,
        ..ProptestConfig::default()
    })]

    #[test]
    fn plane_bodies_carry_their_loads(sample in Sample::random(Body::Plane, SURFACES)) {
        sample.check()?;
    }

    #[test]
    fn rings_carry_their_loads(sample in Sample::random(Body::Ring, SURFACES)) {
        sample.check()?;
    }

    #[test]
    fn solids_carry_their_loads(sample in Sample::random(Body::Solid, SOLIDS)) {
        sample.check()?;
    }

    #[test]
    fn shells_carry_the_loads_on_their_faces(sample in Sample::random(Body::ShellFace, SHELLS)) {
        sample.check()?;
    }

    #[test]
    fn shells_carry_the_loads_on_their_edges(sample in Sample::random(Body::ShellEdge, SHELLS)) {
        sample.check()?;
    }

    #[test]
    fn frames_carry_their_loads(sample in Sample::random(Body::Frame, &[Line2])) {
        sample.check()?;
    }

    #[test]
    fn a_list_is_refused_if_one_member_selects_nothing(
        sample in Sample::random(Body::Plane, SURFACES), place in 0..3_usize,
    ) {
        let (mut model, mut action) = (sample.model(), sample.actions[0].clone());
        let inside = Zone { ranges: vec![[3, 5]; 2], face: None };
        let name = inside.selection().to_string();
        action.members.insert(place.min(action.members.len()), inside);
        model.add_stage(Stage::new("load").with_load(action.load()));
        let error = model.run().map(drop).unwrap_err().to_string();
        prop_assert!(error.contains(&format!("{name}, a member of the list")), "{error}");
    }
}
