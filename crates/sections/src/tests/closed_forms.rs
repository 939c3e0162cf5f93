//! Results that can be worked out by hand.

use std::f64::consts::PI;

use super::*;
use crate::{CrackFactors, Limit, Loading, Part, StrainPlane};

fn elastic(modulus: f64) -> SectionMaterial {
    SectionMaterial::elastic(modulus).unwrap()
}

/// The x of a cracked, linear, singly reinforced rectangle with the transformed area `steel`.
fn cracked_depth(width: f64, depth: f64, steel: f64) -> f64 {
    steel / width * ((1.0 + 2.0 * width * depth / steel).sqrt() - 1.0)
}

#[test]
fn stress_blocks_of_the_parabola_rectangle() {
    for (peak, ultimate, n, force, depth) in [
        (2e-3, 3.5e-3, 2.0, 17.0 / 21.0, 99.0 / 238.0),
        (2.4e-3, 2.7e-3, 1.45, 0.637_188_2, 0.362_006_5),
        (2.6e-3, 2.6e-3, 1.4, 7.0 / 12.0, 6.0 / 17.0),
    ] {
        let law = DesignConcrete::new(1.0).unwrap().with_shape(peak, ultimate, n).unwrap();
        let block = rectangle(1.0, 1.0, law).build().unwrap();
        let forces = block.forces(&StrainPlane::new(-0.5 * ultimate, -ultimate, 0.0)).unwrap();
        close(-forces.axial, force, 1e-7);
        close(0.5 - forces.moment_x / forces.axial, depth, 2e-7);
    }
}

#[test]
fn properties_of_named_shapes() {
    let ell = Polygon::l_shape(400.0, 400.0, 120.0).unwrap().properties();
    close(ell.centroid[0] + 200.0, 142.353, 1e-5);
    close(ell.principal_angle(), PI / 4.0, 1e-12);
    let turned = Polygon::rectangle(3.0, 5.0).unwrap().rotated(0.3).unwrap().properties();
    close(turned.principal_angle(), 0.3, 1e-12);
    close(turned.principal_inertias()[0], 3.0 * 125.0 / 12.0, 1e-12);
    close(turned.principal_inertias()[1], 5.0 * 27.0 / 12.0, 1e-12);
    let i = Polygon::i_shape(10.0, 1.0, [6.0, 2.0], [6.0, 2.0]).unwrap().properties();
    close(i.inertia_x, (6.0 * 1000.0 - 5.0 * 216.0) / 12.0, 1e-12);
    close(Polygon::tee(10.0, 1.0, [6.0, 2.0]).unwrap().properties().centroid[1], 2.0, 1e-12);
    close(Polygon::hollow_circle(4.0, 1.0, 1000).unwrap().properties().inertia_y, PI * 3.75, 2e-5);
}

#[test]
fn a_linear_section_has_the_stiffness_of_its_transformed_properties() {
    let shape = Polygon::l_shape(400.0, 300.0, 100.0).unwrap();
    let builder = Section::builder().region(shape, elastic(30e3));
    let builder =
        builder.bars(bars(&[[150.0, -100.0]], 500.0, &b500())).with_bars_displacing_concrete(true);
    let p = builder.clone().build().unwrap().transformed_properties(30e3).unwrap();
    close(p.area, 60e3 + 500.0 * (200.0 / 30.0 - 1.0), 1e-12);
    let section = builder.with_reference(Reference::Point(p.centroid)).build().unwrap();
    let k = section.stiffness(&StrainPlane::new(1e-4, 2e-7, -1e-7)).unwrap() / 30e3;
    close(k[(0, 0)], p.area, 1e-12);
    close(k[(1, 1)], p.inertia_x, 1e-12);
    close(k[(2, 2)], p.inertia_y, 1e-12);
    close(k[(1, 2)], -p.inertia_xy, 1e-12);
    assert!(k[(0, 1)].abs() + k[(0, 2)].abs() < 1e-6);
}

#[test]
fn a_singly_reinforced_beam_by_every_route() {
    let (section, force) = (beam().build().unwrap(), 1000.0 * 500.0 / 1.15);
    let moment = force * (450.0 - 99.0 / 238.0 * force / (17.0 / 21.0 * 20.0 * 300.0));
    let capacity = section.capacity(0.0, 0.0).unwrap();
    close(-capacity.forces.moment_x, moment, 1e-10);
    assert_eq!(capacity.limit, Limit::Compression(Part::Region(0)));
    close(-section.capacity_in_direction(0.0, PI).unwrap().forces.moment_x, moment, 1e-8);
    let utilisation =
        section.utilisation(kilo(0.0, -100.0, 0.0), Loading::From(kilo(0.0, -60.0, 0.0)));
    close(utilisation.unwrap(), 40e6 / (moment - 60e6), 1e-8);
    let curve = section.moment_curvature(0.0, 0.0, 7).unwrap();
    close(curve.peak().moment, moment, 1e-10);
    close(curve.first_yield().unwrap().plane.at([0.0, -200.0]), 500.0 / 1.15 / 200e3, 1e-10);
    assert_eq!(curve.cracking(), None);
}

#[test]
fn uniform_compression_stops_at_the_peak_strain() {
    let builder = beam().bars(bars(&[[0.0, 200.0]], 1000.0, &b500()));
    let squash = -(20.0 * 150e3 + 400.0 * 2000.0);
    let column = builder.clone().build().unwrap();
    close(column.axial_limits().unwrap()[0].forces.axial, squash, 1e-12);
    close(column.capacity_at_eccentricity([0.0; 2]).unwrap().forces.axial, squash, 1e-8);
    let net = builder.with_bars_displacing_concrete(true).build().unwrap();
    close(net.axial_limits().unwrap()[0].forces.axial, squash + 20.0 * 2000.0, 1e-12);
}

#[test]
fn plain_concrete_under_an_eccentric_force() {
    let pier = rectangle(300.0, 500.0, ec2(30.0)).build().unwrap();
    let block = 17.0 / 21.0 * 20.0 * 300.0 * 100.0 * 238.0 / 99.0;
    close(pier.capacity_at_eccentricity([0.0, 150.0]).unwrap().forces.axial, -block, 1e-8);
    assert!(pier.utilisation(kilo(0.0, -1.0, 0.0), Loading::Proportional).unwrap() > 1e3);
}

#[test]
fn one_sided_steel_carries_more_than_under_uniform_strain() {
    let heavy = bars(&[[-100.0, 200.0], [100.0, 200.0]], 3000.0, &b500());
    let column = rectangle(300.0, 500.0, ec2(30.0)).bars(heavy).build().unwrap();
    let axial = -(20.0 * 150e3 + 400.0 * 6000.0) - 50e3;
    close(column.capacity(axial, 0.0).unwrap().forces.axial, axial, 1e-10);
    assert!(column.capacity(axial, PI).is_err());
    let [low, high] =
        column.safe_interval(Forces::new(axial, 0.0, 0.0), kilo(0.0, 1.0, 0.0)).unwrap();
    close(low.forces.moment_x, column.capacity(axial, 0.0).unwrap().forces.moment_x, 1e-7);
    assert!(high.forces.moment_x < 0.0, "zero moment lies outside the contour");
    for point in column.moment_contour(axial, 12).unwrap() {
        close(point.axial, axial, 1e-9);
        close(column.utilisation(point, Loading::Proportional).unwrap(), 1.0, 1e-6);
    }
}

#[test]
fn cracked_and_uncracked_service_stresses() {
    let concrete = SectionMaterial::from(ec2(30.0)).with_modulus(25e3).unwrap();
    let row = Bar::round([-100.0, -200.0], 20.0, &b500()).unwrap().row([100.0, -200.0], 3).unwrap();
    let section = rectangle(300.0, 500.0, concrete).bars(row).build().unwrap();
    let (area, fctm) = (300.0 * PI, 0.3 * 30_f64.powf(2.0 / 3.0));
    let x = cracked_depth(300.0, 450.0, 8.0 * area);
    let inertia = 100.0 * x.powi(3) + 8.0 * area * (450.0 - x).powi(2);
    close(section.cracked_properties(0.0, 25e3).unwrap().inertia_x, inertia, 1e-10);
    let state = section.cracked(0.0).unwrap().equilibrium(kilo(0.0, -100.0, 0.0)).unwrap();
    let stress = 8.0 * 100e6 * (450.0 - x) / inertia;
    close(state.regions[0].stresses[0], -100e6 * x / inertia, 1e-8);
    close(state.bars[0].stress, stress, 1e-8);
    let crept = section.cracked(1.0).unwrap().equilibrium(kilo(0.0, -100.0, 0.0)).unwrap();
    close(
        450.0 * section.depth_ratio(&crept.plane).unwrap(),
        cracked_depth(300.0, 450.0, 16.0 * area),
        1e-8,
    );

    close(section.cover(1).unwrap(), 40.0, 1e-12);
    let ratio = area / (300.0 * (500.0 - x) / 3.0);
    let strain = (stress - 0.4 * fctm * (1.0 + 8.0 * ratio) / ratio) / 200e3;
    let width = section.eurocode2_crack_width(&state, CrackFactors::LONG_TERM).unwrap();
    close(width, (3.4 * 40.0 + 0.425 * 0.8 * 0.5 * 20.0 / ratio) * strain, 1e-8);

    let whole = section.transformed_properties(25e3).unwrap();
    let cracking = fctm * whole.inertia_x / (250.0 + whole.centroid[1]);
    close(-section.cracking_moment(0.0, 0.0).unwrap().moment_x, cracking, 1e-10);
}

#[test]
fn transfer_by_pretensioning_and_by_post_tensioning() {
    let strand = SectionMaterial::tendon(200e3, 1500.0, 1700.0, 0.035).unwrap();
    let tendon = |y| Bar::new([0.0, y], 1000.0, &strand).unwrap().with_prestress(1200.0).unwrap();
    let prism = || rectangle(300.0, 500.0, elastic(25e3).with_tensile_strength(3.0).unwrap());
    let state = prism().bar(tendon(0.0)).build().unwrap().equilibrium(Forces::ZERO).unwrap();
    close(state.regions[0].stresses[0], -1.2e6 / (150e3 + 8000.0), 1e-9);

    let weight = kilo(0.0, -50.0, 0.0);
    let grouted = prism().stage(weight).bar(tendon(-100.0).post_tensioned()).build().unwrap();
    let state = grouted.equilibrium(weight).unwrap();
    close(state.bars[0].stress, 1200.0, 1e-9);
    close(state.regions[0].stresses[0], -8.0 - 70e6 / 12.5e6, 1e-9);

    let unbonded =
        prism().bar(Bar::unbonded([0.0, -100.0], 1000.0, 1200.0).unwrap()).build().unwrap();
    close(
        unbonded.decompression_moment(0.0, 0.0).unwrap().moment_x,
        -1.2e6 * (100.0 + 500.0 / 6.0),
        1e-9,
    );
}

#[test]
fn parts_added_under_load_start_without_stress() {
    let load = kilo(0.0, -90.0, 0.0);
    let topping = Polygon::rectangle(800.0, 60.0).unwrap().translated([0.0, 280.0]).unwrap();
    let carbon = SectionMaterial::frp(160e3, 1280.0).unwrap();
    let strip = Bar::new([0.0, -251.0], 120.0, &carbon).unwrap().external();
    let section = beam().stage(load).region(topping, ec2(25.0)).bar(strip).build().unwrap();
    let before = section.equilibrium(load).unwrap();
    assert!(before.regions[1].strains.iter().all(|strain| strain.abs() < 1e-11));
    assert!(before.bars[1].strain.abs() < 1e-11);
    let capacity = section.capacity(0.0, 0.0).unwrap();
    assert_eq!(capacity.limit, Limit::Tension(Part::Bar(1)));
    close(capacity.plane.at([0.0, -251.0]) - before.plane.at([0.0, -251.0]), 0.008, 1e-8);
    close(section.utilisation(capacity.forces, Loading::From(load)).unwrap(), 1.0, 1e-7);
}

#[test]
fn deflection_of_a_linear_beam_with_camber() {
    let material = elastic(25e3).with_compression_limit(2e-3).unwrap();
    let tendon = Bar::unbonded([0.0, -100.0], 1000.0, 1200.0).unwrap();
    let section = rectangle(300.0, 500.0, material).bar(tendon).build().unwrap();
    let (curve, stiffness) = (section.moment_curvature(0.0, 0.0, 5).unwrap(), 25e3 * 3.125e9);
    close(curve.zero_moment().unwrap().curvature, -120e6 / stiffness, 1e-8);
    for a in [3000.0, 2000.0] {
        let points = curve.load_deflection(6000.0, a, 500.0).unwrap();
        assert!(points.len() > 5);
        for point in &points[1..] {
            close(
                point.deflection,
                point.load * a * (108e6 - 4.0 * a * a) / (48.0 * stiffness),
                1e-7,
            );
        }
    }
}

#[test]
fn deflection_of_an_elastic_plastic_beam() {
    let steel = SectionMaterial::steel(200e3, 200.0).unwrap().with_tension_limit(2e-3).unwrap();
    let curve =
        rectangle(60.0, 100.0, steel).build().unwrap().moment_curvature(0.0, 0.0, 400).unwrap();
    let end = *curve.load_deflection(2000.0, 1000.0, 0.0).unwrap().last().unwrap();
    // At twice the yield curvature M = 11/8 My, and δ/δy = (5 − (3 + m) √(3 − 2m)) / m².
    let (m, at_yield): (f64, f64) = (11.0 / 8.0, 2e-5 * 4e6 / 12.0);
    close(end.load, m * 40e3, 1e-9);
    close(end.deflection, at_yield * (5.0 - (3.0 + m) * (3.0 - 2.0 * m).sqrt()) / (m * m), 1e-5);
}

#[test]
fn the_surface_is_closed_and_the_cut_lies_in_its_plane() {
    let section = beam().bars(bars(&[[100.0, 200.0]], 300.0, &b500())).build().unwrap();
    let surface = section.interaction_surface(6, 5).unwrap();
    assert_eq!((surface.points().len(), surface.triangles().len()), (30, 36));
    // The area vectors of a closed surface cancel.
    let corner = |i: usize| {
        let point = surface.points()[i];
        nalgebra::Vector3::new(point.axial / 1e6, point.moment_x / 1e8, point.moment_y / 1e8)
    };
    let areas = surface
        .triangles()
        .into_iter()
        .map(|t| t.map(corner))
        .map(|[a, b, c]| (b - a).cross(&(c - a)));
    assert!(areas.sum::<nalgebra::Vector3<f64>>().norm() < 1e-9);
    for point in section.interaction_cut(0.0, 20).unwrap() {
        assert!(point.moment_y.abs() < 1.0);
        close(
            section.utilisation(point, Loading::From(kilo(-1000.0, 0.0, 0.0))).unwrap(),
            1.0,
            1e-6,
        );
    }
}
