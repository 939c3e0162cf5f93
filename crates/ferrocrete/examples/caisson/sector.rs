//! A twelfth of an offshore shaft on a ribbed caisson, in N and mm.
//!
//! The outline and the loads follow Engen et al. (2017). The thicknesses, the reinforcement and
//! the soil are assumed. The shaft's axis is z, and the rib lies along x.

use ferrocrete::prelude::*;

/// A value, or why there is none.
pub type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// The share of one sector in a topside of 18,000 t.
pub const TOP_LOAD: f64 = 14.7e6;
const STRENGTH: f64 = 45.0;
const TOP: f64 = 20_000.0;
const SEA_LEVEL: f64 = 80_000.0;
const HALF_ANGLE: f64 = 15.0;
/// The radius at which the rib is cut.
const RIB_CUT: f64 = 8200.0;

/// A wall or slab: its range of radius, angle and height, the axis across it, and its ratio of
/// steel in each of the other two.
type Member = (&'static str, [[f64; 2]; 3], usize, f64);

const ROUND: [f64; 2] = [-HALF_ANGLE, HALF_ANGLE];
const MEMBERS: [Member; 5] = [
    ("base slab", [[1500.0, 18_000.0], ROUND, [0.0, 900.0]], 2, 0.015),
    ("top slab", [[5400.0, 18_000.0], ROUND, [9400.0, 10_000.0]], 2, 0.01),
    ("shaft", [[5400.0, 6000.0], ROUND, [0.0, TOP]], 0, 0.01),
    ("outer wall", [[17_400.0, 18_000.0], ROUND, [0.0, 10_000.0]], 0, 0.01),
    ("rib", [[5400.0, 18_000.0], [-1.5, 1.5], [0.0, 10_000.0]], 1, 0.02),
];

/// The mesh lines in radius, angle and height.
#[derive(Debug, Clone)]
pub struct Sector([Axis; 3]);

impl Sector {
    /// Three bricks through every thickness, or one if `is_coarse`.
    pub fn new(is_coarse: bool) -> Outcome<Self> {
        let counts: [&[usize]; 3] = if is_coarse {
            [&[2, 1, 1, 4, 1], &[1, 1, 1], &[1, 4, 1, 3]]
        } else {
            [&[7, 3, 5, 20, 3], &[5, 3, 5], &[3, 15, 3, 18]]
        };
        Ok(Self([
            Axis::divided(&[1500.0, 5400.0, 6000.0, RIB_CUT, 17_400.0, 18_000.0], counts[0])?,
            Axis::divided(&[-HALF_ANGLE, -1.5, 1.5, HALF_ANGLE], counts[1])?,
            Axis::divided(&[0.0, 900.0, 9400.0, 10_000.0, TOP], counts[2])?,
        ]))
    }

    /// The model, with concrete that cracks, or that keeps its initial stiffness.
    pub fn model(&self, is_linear: bool) -> Outcome<Model> {
        let corner = |member: &Member, end: usize| Point::from(member.1.map(|range| range[end]));
        let boxes = MEMBERS.iter().map(|m| Selection::within(corner(m, 0), corner(m, 1)));
        let [radii, angles, heights] = self.0.clone();
        let patch = Patch::cuboid(radii, angles, heights)
            .without(boxes.fold(Selection::all(), Selection::except))
            .cylindrical();
        let mut model = Model::new(Mesh::from_patch("concrete", &patch)?);
        model.set_title("A sector of a shaft on a caisson");

        let law = Kotsovos::new(STRENGTH)?;
        let concrete: Material = match is_linear {
            true => Elastic::new(law.modulus(), law.poisson_ratio())?.into(),
            false => law.into(),
        };
        let bricks = Continuum::solid().enhanced();
        model.add_part("concrete", "concrete", bricks, concrete.with_density(2.5e-9)?)?;
        let steel = Steel::new(200_000.0, 500.0)?.with_hardening(2000.0)?;
        for member in &MEMBERS {
            model.add_reinforcement(member.0, self.bars(member)?, steel.clone());
        }

        for hoop in ROUND.map(hoop_direction) {
            model.add_support(Support::fixed(Selection::plane(Point::origin(), hoop), [hoop]));
        }
        model.add_support(Support::bedding(Selection::z(0.0), 0.01));
        load(&mut model, if is_linear { 1 } else { 10 })?;
        section_forces().into_iter().for_each(|monitor| model.add_monitor(monitor));
        Ok(model)
    }

    /// A point of the mesh, whose sides are flat between its angles.
    fn position(&self, [radius, angle, z]: [f64; 3]) -> Point {
        let angles = self.0[1].lines();
        let next = angles.partition_point(|&line| line < angle).clamp(1, angles.len() - 1);
        let (from, to) = (angles[next - 1], angles[next]);
        let at = |angle: f64| {
            xyz(radius * angle.to_radians().cos(), radius * angle.to_radians().sin(), z)
        };
        at(from).lerp(&at(to), (angle - from) / (to - from))
    }

    /// Near each face and in both directions, one bar for each strip of bricks.
    fn bars(&self, &(_, ranges, across, ratio): &Member) -> Outcome<Vec<Bar>> {
        let lines = |axis: usize| -> Vec<f64> {
            let range = ranges[axis][0] - 1e-6..ranges[axis][1] + 1e-6;
            self.0[axis].lines().iter().copied().filter(|line| range.contains(line)).collect()
        };
        let (others, [near, far]) = ([(across + 1) % 3, (across + 2) % 3], ranges[across]);
        let mut bars = Vec::new();
        for [along, beside] in [others, [others[1], others[0]]] {
            let at = |a, b, c| {
                let mut place = [0.0; 3];
                (place[along], place[beside], place[across]) = (a, b, c);
                self.position(place)
            };
            let middle = (ranges[along][0] + ranges[along][1]) / 2.0;
            for strip in lines(beside).windows(2) {
                let centre = (strip[0] + strip[1]) / 2.0;
                let width = (at(middle, strip[1], near) - at(middle, strip[0], near)).norm();
                let thickness = (at(middle, centre, far) - at(middle, centre, near)).norm();
                for depth in [0.1, 0.9].map(|share| near + share * (far - near)) {
                    let points: Vec<_> =
                        lines(along).iter().map(|&a| at(a, centre, depth)).collect();
                    bars.push(Bar::polyline(points, ratio / 2.0 * width * thickness)?);
                }
            }
        }
        Ok(bars)
    }
}

fn hoop_direction(degrees: f64) -> Vector {
    Vector::new(-degrees.to_radians().sin(), degrees.to_radians().cos(), 0.0)
}

fn load(model: &mut Model, steps: usize) -> Outcome<()> {
    // The water's forces nearly cancel, so the tolerance refers to the top load alone.
    let solver = Solver::new().with_convergence(Convergence::absolute(1e-3 * TOP_LOAD)?);
    let top = || Plate::on(Selection::z(TOP)).guided();
    // The caisson is flooded. On the planes of symmetry the supports take the pressure.
    let water =
        Load::hydrostatic(Selection::all(), xyz(0.0, 0.0, SEA_LEVEL), -9.81e-6 * Vector::z());
    let permanent = Stage::new("weight and water")
        .with_load(Load::gravity(-9810.0 * Vector::z()))
        .with_load(water)
        // The 70 m of shaft above the model, less their buoyancy.
        .with_load(Load::force(top(), Z, -3.3e6));
    model.add_stage(permanent.with_solver(solver.clone().with_steps(Steps::equal(1)?)));
    let topside = Stage::new("topside").with_load(Load::force(top(), Z, -TOP_LOAD));
    model.add_stage(topside.with_solver(solver.with_steps(Steps::equal(steps)?)));
    Ok(())
}

/// The section forces that are compared, in N and N mm. The first is statically determinate.
pub fn section_forces() -> Vec<Monitor> {
    let cells = |name: &str| {
        let ranges = MEMBERS.iter().find(|member| member.0 == name).map(|member| member.1);
        Selection::matching(move |p| {
            let place = [p.x.hypot(p.y), p.y.atan2(p.x).to_degrees(), p.z];
            ranges.is_some_and(|ranges| {
                (0..3).all(|k| (ranges[k][0]..ranges[k][1]).contains(&place[k]))
            })
        })
    };
    let shaft = Cut::new(xyz(0.0, 0.0, TOP), Vector::z());
    let rib = Cut::new(xyz(RIB_CUT - 10.0, 0.0, 5000.0), Vector::x()).through(cells("rib"));
    let hoop = hoop_direction(HALF_ANGLE);
    let side = |name, z| Cut::new(xyz(0.0, 0.0, z), hoop).through(cells(name));
    vec![
        Monitor::resultant("shaft, axial force", shaft, Z),
        Monitor::resultant("rib, radial force", rib.clone(), X),
        Monitor::resultant("rib, shear force", rib.clone(), Z),
        Monitor::resultant("rib, moment", rib, Component::Ry),
        Monitor::resultant("base slab, hoop force", side("base slab", 450.0), hoop),
        Monitor::resultant("top slab, hoop force", side("top slab", 9700.0), hoop),
        Monitor::resultant("shaft, hoop force", side("shaft", 0.0), hoop),
        Monitor::resultant("outer wall, hoop force", side("outer wall", 0.0), hoop),
    ]
}

/// The number of cracks at all integration points.
pub fn crack_count(snapshot: &ferrocrete::model::Snapshot) -> usize {
    snapshot.points().map(|point| point.condition.cracks.len()).sum()
}
