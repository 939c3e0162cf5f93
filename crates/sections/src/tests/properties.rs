//! Properties that hold for any section, on seeded random ones.

use std::f64::consts::{PI, TAU};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::plane::Axis;
use crate::{DuctilityClass, FibreSection, Loading, MeanConcrete, Softening, StrainPlane};

/// A star-shaped outline with a hole, bars near some corners, and perhaps a tendon.
#[derive(Debug, Clone)]
struct Sample {
    radii: Vec<f64>,
    areas: Vec<f64>,
    fck: f64,
    steel: usize,
    prestrain: f64,
}

impl Sample {
    fn build(&self, concrete: SectionMaterial, map: &dyn Fn(Point) -> Point) -> SectionBuilder {
        let corner = |index: usize, share: f64| {
            let (sin, cos) = (TAU * index as f64 / self.radii.len() as f64).sin_cos();
            map([share * self.radii[index] * cos, 1.5 * share * self.radii[index] * sin])
        };
        let ring = |share| (0..self.radii.len()).map(move |index| corner(index, share));
        let hardening = SectionMaterial::eurocode2_steel(500.0, 1.15, Some(DuctilityClass::B));
        let steel = &[b500(), ca50(), hardening.unwrap()][self.steel];
        let strand = SectionMaterial::tendon(195e3, 1400.0, 1550.0, 0.02).unwrap();
        let tendon =
            Bar::new(corner(3, 0.5), 150.0, &strand).unwrap().with_prestrain(self.prestrain);
        Section::builder()
            .region(Polygon::new(ring(1.0)).unwrap().with_hole(ring(0.3)).unwrap(), concrete)
            .bars((0..).zip(&self.areas).map(|(i, &a)| Bar::new(corner(i, 0.8), a, steel).unwrap()))
            .bars(tendon.ok().filter(|_| self.prestrain > 2e-3))
    }

    fn mapped(&self, map: &dyn Fn(Point) -> Point) -> SectionBuilder {
        self.build(ec2(self.fck).into(), map)
    }

    fn section(&self) -> Section {
        self.mapped(&|point| point).build().unwrap()
    }

    fn softening(&self, softening: Softening) -> Section {
        let law = MeanConcrete::new(laws::concrete(), softening).build().unwrap();
        self.build(law, &|point| point).build().unwrap()
    }
}

fn samples() -> impl Strategy<Value = Sample> {
    let radii = prop::collection::vec(150.0..400.0, 5..10);
    let areas = prop::collection::vec(50.0..1500.0, 1..6);
    (radii, areas, 20.0..90.0, 0..3_usize, 0.0..6e-3).prop_map(
        |(radii, areas, fck, steel, prestrain)| Sample { radii, areas, fck, steel, prestrain },
    )
}

fn planes() -> impl Strategy<Value = StrainPlane> {
    (-1.5e-3..1e-3, 0.0..TAU, -12.0..-5.0).prop_map(|(strain, angle, power)| {
        Axis::new(angle).unwrap().plane([0.0; 2], strain, 10_f64.powf(power))
    })
}

/// The axial force at a share of the way from uniform tension to uniform compression.
fn axial(section: &Section, share: f64) -> f64 {
    let [least, greatest] = section.axial_limits().unwrap().map(|limit| limit.forces.axial);
    greatest + share * (least - greatest)
}

#[track_caller]
fn same(section: &Section, a: Forces, b: Forces, share: f64) {
    assert!(section.magnitude(a - b) <= share * section.force_scale, "{a} is not {b}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn capacity_follows_rotation_mirroring_translation_and_scale(
        sample in samples(), share in 0.01..0.99, angle in 0.0..TAU, turn in 0.0..TAU,
        shift in [-1e5..1e5, -1e5..1e5],
    ) {
        let section = sample.section();
        let n = axial(&section, share);
        let forces = section.capacity(n, angle).unwrap().forces;
        let capacity = |other: SectionBuilder, angle| other.build().unwrap().capacity(n, angle).unwrap().forces;

        let rotate = |point| Axis::new(-turn).unwrap().local(point, [0.0; 2]);
        let [moment_x, moment_y] = rotate([forces.moment_x, forces.moment_y]);
        same(&section, capacity(sample.mapped(&rotate), angle + turn), Forces::new(n, moment_x, moment_y), 1e-9);

        let mirrored = capacity(sample.mapped(&|[x, y]| [-x, y]), -angle);
        same(&section, mirrored, Forces::new(n, forces.moment_x, -forces.moment_y), 1e-9);

        let moved = sample.mapped(&|[x, y]| [x + shift[0], y + shift[1]]);
        same(&section, capacity(moved.clone(), angle), forces, 1e-9);
        let about_corner = capacity(moved.with_reference(Reference::Point(shift)), angle);
        same(&section, about_corner, forces.moved(section.reference(), [0.0; 2]), 1e-9);

        let areas = sample.areas.iter().map(|area| area * 1e-6).collect();
        let small = Sample { areas, prestrain: 0.0, ..sample.clone() }.mapped(&|p| p.map(|x| x * 1e-3));
        let large = Sample { prestrain: 0.0, ..sample }.section();
        let n = axial(&large, share);
        let small = small.build().unwrap().capacity(n * 1e-6, angle).unwrap().forces;
        let scaled = Forces::new(n, small.moment_x * 1e9, small.moment_y * 1e9);
        same(&large, scaled, large.capacity(n, angle).unwrap().forces, 1e-9);
    }

    #[test]
    fn splitting_a_region_changes_nothing(cut in 50.0..450.0, share in 0.01..0.99, angle in 0.0..TAU) {
        let part = |height: f64, y| Polygon::rectangle(300.0, height).unwrap().translated([0.0, y]).unwrap();
        let split = Section::builder()
            .region(part(cut, 0.5 * cut - 250.0), ec2(30.0))
            .region(part(500.0 - cut, 0.5 * cut), ec2(30.0))
            .bars(bars(&[[0.0, -200.0]], 1000.0, &b500()));
        let sections = [beam(), split].map(|builder| builder.build().unwrap());
        let n = axial(&sections[0], share);
        let [whole, split] = sections.each_ref().map(|section| section.capacity(n, angle).unwrap().forces);
        same(&sections[0], whole, split, 1e-9);
    }

    #[test]
    fn the_stiffness_is_the_derivative_of_the_forces(sample in samples(), plane in planes()) {
        let section = sample.section();
        let stiffness = section.stiffness(&plane).unwrap();
        for (column, step) in [[1e-10, 0.0, 0.0], [0.0, 1e-13, 0.0], [0.0, 0.0, 1e-13]].iter().enumerate() {
            let at = |sign: f64| {
                let change = StrainPlane::new(sign * step[0], sign * step[1], sign * step[2]);
                section.forces(&plane.since(&StrainPlane { origin: section.reference(), ..change })).unwrap()
            };
            let predicted = Forces::from_vector(stiffness.column(column) * (2.0 * step[column]));
            same(&section, at(-1.0) - at(1.0), predicted, 1e-11);
        }
    }

    #[test]
    fn equilibrium_recovers_every_allowed_plane(sample in samples(), plane in planes()) {
        let section = sample.section();
        if section.nearest_limit(&plane).0 > 0.0 {
            let forces = section.forces(&plane).unwrap();
            same(&section, section.equilibrium(forces).unwrap().forces, forces, 2e-11);
        }
    }

    #[test]
    fn every_failure_plane_is_fully_used(sample in samples(), share in 0.01..0.99, angle in 0.0..TAU) {
        let section = sample.section();
        let core = section.core().unwrap();
        let capacity = section.capacity(axial(&section, share), angle).unwrap().forces;
        for point in section.interaction_curve(angle, 5).unwrap().into_iter().chain([capacity]) {
            let used = section.utilisation(point, Loading::From(core)).unwrap();
            if (used - 1.0).abs() > 1e-6 {
                // At its tips the surface can be hollow or folded, so that a ray leaves it at
                // another failure plane close by.
                let other = section.capacity_along(core, point - core).unwrap();
                prop_assert!(section.nearest_limit(&other.plane).0 < 1e-7, "{used} at {point}");
                prop_assert!((0.99..1.05).contains(&used), "{used} at {point}");
            }
        }
    }

    #[test]
    fn every_moment_curvature_point_is_in_equilibrium(
        sample in samples(), share in 0.02..0.7, angle in -PI..PI, kind in 0..8,
    ) {
        let section = match kind {
            0 => sample.softening(Softening::Brittle),
            1 => sample.softening(Softening::Cornelissen { length: 150.0 }),
            _ => sample.section(),
        };
        let n = axial(&section, share);
        let curve = section.moment_curvature(n, angle, 20).unwrap();
        assert!(curve.points().is_sorted_by(|a, b| a.curvature < b.curvature));
        for point in curve.points() {
            assert!((section.forces(&point.plane).unwrap().axial - n).abs() <= 2e-11 * section.force_scale);
            assert!(section.nearest_limit(&point.plane).0 > -1e-12);
            assert!(point.moment <= curve.peak().moment);
        }
    }

    #[test]
    fn exact_and_fine_fibre_integration_agree(
        sample in samples(), plane in planes(), softens: bool, displace: bool,
    ) {
        let section = match softens {
            true => sample.softening(Softening::Cornelissen { length: 50.0 }),
            false => sample.mapped(&|p| p).with_bars_displacing_concrete(displace).build().unwrap(),
        };
        let (forces, _) = FibreSection::new(&section, 80, 80).unwrap().update(&plane).unwrap();
        same(&section, forces, section.forces(&plane).unwrap(), 2e-4);
    }
}
