//! Miranda (2008) and Santos, Miranda and Costa (2007) to Eurocode 2, and Silva (2015) to NBR 6118.
//!
//! Values marked "independent" are from a separate strip integration of these equations. The
//! sources' figures are lost, so geometries are rebuilt from their listings and text.

use std::f64::consts::PI;

use super::*;
use crate::{DuctilityClass, Limit, Loading, Part};

fn flat_tendon(strength: f64) -> SectionMaterial {
    SectionMaterial::steel(200e3, strength).unwrap()
}

#[test]
fn prestressed_box_girder_of_miranda() {
    let half = [[2000, -1250], [2500, 850], [5000, 1050], [5000, 1250]];
    let outline: Vec<_> =
        half.into_iter().chain(half.into_iter().rev().map(|[x, y]| [-x, y])).collect();
    let half = [[1095.2, -950.0], [1642.9, -650.0], [1952.4, 650.0], [1500.0, 850.0]];
    let hole = half.into_iter().chain(half.into_iter().rev().map(|[x, y]| [-x, y]));
    let steel =
        SectionMaterial::eurocode2_steel(400.0, 400.0 / 348.0, Some(DuctilityClass::C)).unwrap();
    let row = |x: f64, y, area, n| Bar::new([-x, y], area, &steel).unwrap().row([x, y], n).unwrap();
    let strand = flat_tendon(1452.2).with_tension_limit(0.035).unwrap();
    let ducts = [
        [500, 1050],
        [1000, 1050],
        [1500, 1050],
        [1750, 1050],
        [1800, 1000],
        [1550, 1000],
        [1900, 850],
        [2000, 750],
    ];
    let ducts = ducts.into_iter().flat_map(|[x, y]| [[x, -y], [-x, -y]]).map(|p| p.map(f64::from));
    let girder = about_origin(
        Section::builder()
            .region(polygon(&outline).with_hole(hole).unwrap(), ec2(25.0))
            .bars(row(4900.0, 1200.0, 78.5, 50))
            .bars(row(1950.0, -1200.0, 201.0, 27))
            .bars(
                ducts
                    .map(|p| Bar::new(p, 1116.0, &strand).unwrap().with_prestress(1100.0).unwrap()),
            ),
    );
    let [sagging, hogging] =
        girder.safe_interval(kilo(0.0, 0.0, -25e3), kilo(0.0, 1.0, 0.0)).unwrap();
    close(sagging.forces.moment_x, -59_975e6, 5e-4);
    close(hogging.forces.moment_x, 4236e6, 5e-4);
    // Independent.
    close(sagging.plane.angle().to_degrees(), 1.097, 1e-3);
    close(hogging.plane.angle().to_degrees(), 167.254, 1e-5);
    close(
        1.0 / girder.utilisation(kilo(0.0, -50e3, -25e3), Loading::Proportional).unwrap(),
        1.1966,
        1e-4,
    );
}

#[test]
fn required_reinforcement_of_miranda() {
    let steel = SectionMaterial::eurocode2_steel(400.0, 1.15, Some(DuctilityClass::B)).unwrap();
    let trial = rectangle(300.0, 600.0, ec2(20.0))
        .bars(bars(&[[0.0, -250.0]], 603.19, &steel))
        .bars(bars(&[[0.0, 250.0]], 150.8, &steel));
    let action = kilo(0.0, -250.0, 0.0);
    let design = trial.build().unwrap().required_reinforcement(&[action], 7200.0).unwrap();
    close(design.factor, 2.334, 2e-3);
    close(design.area, 1761.0, 2e-3);
    close(design.section.utilisation(action, Loading::Proportional).unwrap(), 1.0, 1e-7);
}

#[test]
fn axial_limits_of_mirandas_circle() {
    let steel = SectionMaterial::eurocode2_steel(500.0, 1.15, Some(DuctilityClass::C)).unwrap();
    let column = Section::builder()
        .region(Polygon::circle(400.0, 32).unwrap(), ec2(25.0))
        .bars(Bar::round([160.0, 0.0], 12.0, &steel).unwrap().ring([0.0; 2], 8).unwrap());
    let [compression, tension] = column.build().unwrap().axial_limits().unwrap();
    close(compression.forces.axial, -2442e3, 2e-3);
    close(tension.forces.axial, 446e3, 2e-3);
    assert_eq!(compression.limit, Limit::MeanCompression(Part::Region(0)));
}

/// The inputs are published, and the results independent.
#[test]
fn prestressed_sections_of_santos() {
    let concrete = ec2(25.0).with_long_term_factor(0.85).unwrap();
    let strand = flat_tendon(1423.0).with_increment_limit(0.01).unwrap();
    let tendon = |at, area| Bar::new(at, area, &strand).unwrap().with_prestress(1067.0).unwrap();
    let outline =
        polygon(&[[-225, -525], [75, -525], [75, 75], [375, 75], [375, 375], [-225, 375]]);
    let tendons = [
        tendon([-125.0, -475.0], 0.33),
        tendon([-75.0, -425.0], 0.34),
        tendon([-25.0, -475.0], 0.33),
    ];
    let ell = about_origin(Section::builder().region(outline, concrete).bars(tendons));
    let design = ell.required_reinforcement(&[kilo(0.0, -1000.0, 0.0)], 1e4).unwrap();
    close(design.area, 1059.2, 1e-4);
    close(
        design.section.capacity_in_direction(0.0, PI).unwrap().plane.angle().to_degrees(),
        48.5,
        2e-4,
    );

    let steel = SectionMaterial::steel(200e3, 348.0).unwrap().with_tension_limit(0.01).unwrap();
    let hollow = about_origin(
        Section::builder()
            .region(Polygon::hollow_rectangle(500.0, 1000.0, 100.0).unwrap(), concrete)
            .bars([-200.0, 200.0].map(|x| tendon([x, -450.0], 1000.0)))
            .bars(bars(&[[-200.0, 450.0], [200.0, 450.0]], 1000.0, &steel)),
    );
    let [low, high] = hollow.safe_interval(kilo(-50.0, 0.0, 50.0), kilo(0.0, 1.0, 0.0)).unwrap();
    close(low.forces.moment_x, -2014.6e6, 2e-4);
    close(high.forces.moment_x, 402.2e6, 2e-4);
}

#[test]
fn rectangles_of_silva() {
    let section = |fck, area| {
        rectangle(120.0, 320.0, nbr(fck))
            .bars(bars(&[[0.0, -130.0]], area, &ca50()))
            .build()
            .unwrap()
    };
    let normal = section(20.0, 146.0).capacity(0.0, 0.0).unwrap();
    close(normal.forces.moment_x, -16.94e6, 5e-4);
    assert_eq!(normal.limit, Limit::Tension(Part::Bar(0)));
    let design =
        section(20.0, 146.0).required_reinforcement(&[kilo(0.0, -17.08, 0.0)], 1e3).unwrap();
    close(design.area, 147.0, 0.5 / 147.0);
    // Independent; the source says only that it is 1.1 % from 17.08.
    let strong = section(90.0, 139.0).capacity(0.0, 0.0).unwrap();
    close(strong.forces.moment_x, -16.8937e6, 1e-5);
    close(strong.plane.at([0.0, 160.0]), -1.189e-3, 5e-4);
}

#[test]
fn prestressed_rectangle_of_silva() {
    let strand = SectionMaterial::tendon(200e3, 1460.0, 1626.0, 0.035).unwrap();
    let tendon =
        Bar::new([0.0, -725.0], 5220.0, &strand.with_increment_limit(0.01).unwrap()).unwrap();
    let section = rectangle(700.0, 1450.0, nbr(30.0)).bar(tendon.with_prestrain(5.12e-3).unwrap());
    let section = section.build().unwrap();
    let capacity = section.capacity(0.0, 0.0).unwrap();
    close(capacity.forces.moment_x, -8740.2e6, 1e-4);
    close(capacity.plane.at([0.0, 725.0]), -3.5e-3, 1e-12);
    close(capacity.plane.at([0.0, -725.0]), 3.3405e-3, 1e-4);
    close(section.depth_ratio(&capacity.plane).unwrap(), 0.51166, 1e-4);
}

/// Silva sized these from design charts, so the factors, which are independent, are near 1.
#[test]
fn biaxial_columns_of_silva() {
    let factor = |width, height, [x, y]: Point, area, number, actions| {
        let side = |x| Bar::new([x, -y], area, &ca50()).unwrap().row([x, y], number).unwrap();
        let column =
            rectangle(width, height, nbr(25.0)).bars(side(-x)).bars(side(x)).build().unwrap();
        1.0 / column.utilisation(actions, Loading::ConstantAxialForce).unwrap()
    };
    close(
        factor(300.0, 450.0, [120.0, 195.0], 166.34, 10, kilo(-965.0, -54.3, 217.0)),
        0.9914,
        1e-4,
    );
    close(factor(200.0, 300.0, [70.0, 120.0], 492.8, 3, kilo(-1285.0, -64.0, 32.1)), 0.9967, 1e-4);
}

/// Checks (Mx, My) in kN m at every 45° of the neutral axis, against independent values.
#[track_caller]
fn check_contour(section: SectionBuilder, axial: f64, moment_x: [f64; 8], moment_y: [f64; 8]) {
    let section = section.build().unwrap();
    for step in 0..8 {
        let expected = kilo(axial, moment_x[step], moment_y[step]);
        let found = section.capacity(expected.axial, step as f64 * PI / 4.0).unwrap().forces;
        assert!(
            (found - expected).moment() < 5e-4 * expected.moment(),
            "{found} is not {expected}"
        );
    }
}

#[test]
fn contours_of_silvas_l_shape() {
    let outline = polygon(&[[0, 0], [400, 0], [400, 120], [120, 120], [120, 400], [0, 400]]);
    let positions = [[30, 30], [30, 90], [90, 30], [370, 30], [370, 90], [30, 370], [90, 370]];
    let ell = Section::builder()
        .region(outline, nbr(20.0).with_partial_factor(1.5).unwrap())
        .bars(bars(&positions.map(|p| p.map(f64::from)), 200.0, &ca50()));
    check_contour(
        ell.clone(),
        -1000.0,
        [-50.689, -48.617, -45.110, 35.047, 104.147, 71.185, 21.119, -44.648],
        [-21.119, -71.185, -104.147, -35.047, 45.110, 48.617, 50.689, 44.648],
    );
    check_contour(
        ell.clone(),
        500.0,
        [-23.569, -23.589, -1.104, 12.611, 13.389, 11.252, 10.128, -8.382],
        [-10.128, -11.252, -13.389, -12.611, 1.104, 23.589, 23.569, 8.382],
    );
    let ell = ell.build().unwrap();
    assert_eq!(ell.capacity(-1e6, 0.0).unwrap().limit, Limit::MeanCompression(Part::Region(0)));
    let [compression, tension] = ell.axial_limits().unwrap();
    close(compression.forces.axial, -1512.8e3, 1e-5);
    close(tension.forces.axial, 608.7e3, 1e-5);
}

#[test]
fn contours_of_silvas_hollow_square_with_a_hole_or_a_slit() {
    let hole = [[120.0, 120.0], [350.0, 120.0], [350.0, 350.0], [120.0, 350.0]];
    let holed = polygon(&[[0, 0], [500, 0], [500, 500], [0, 500]]).with_hole(hole).unwrap();
    let (x, y) = (
        [0, 500, 500, 350, 350, 120, 120, 350, 500, 500, 0],
        [0, 0, 350, 350, 120, 120, 350, 350, 350, 500, 500],
    );
    let slit = polygon(&std::array::from_fn::<_, 11, _>(|i| [x[i], y[i]]));
    for outline in [holed, slit] {
        check_contour(
            Section::builder()
                .region(outline, nbr(30.0))
                .bars(bars(&[[75.0, 75.0], [425.0, 75.0]], 320.0, &ca50()))
                .bars(bars(&[[75.0, 425.0], [425.0, 425.0]], 80.0, &ca50())),
            0.0,
            [-113.466, -101.162, -24.269, 28.847, 35.174, 28.847, -24.269, -101.162],
            [0.0, -64.640, -74.130, -65.369, 0.0, 65.369, 74.130, 64.640],
        );
    }
}

#[test]
fn contour_of_silvas_bottle_shape() {
    let outline =
        [[0, 0], [400, 0], [400, 150], [250, 300], [250, 500], [150, 500], [150, 300], [0, 150]];
    let steel = bars(&[[42.5, 42.5], [357.5, 42.5], [200.0, 457.5]], 490.0, &ca50());
    check_contour(
        Section::builder().region(polygon(&outline), nbr(30.0)).bars(steel),
        -500.0,
        [-197.410, -176.558, 47.900, 133.433, 157.776, 133.433, 47.900, -176.558],
        [0.0, -49.326, -134.541, -104.584, 0.0, 104.584, 134.541, 49.326],
    );
}
