//! Moment-curvature of Silva (2015), and the fibre-concrete hinge of Ribeiro et al.

use ferrocrete_materials::concrete::Concrete;

use super::*;
use crate::{FibreSection, Limit, MeanConcrete, Part, Softening};

/// `thetas` are 1000 h κ. The moments in kN m are published; the end of the curve is independent.
#[track_caller]
fn check_curve(axial: f64, thetas: [f64; 19], moments: [f64; 19], quoted: f64, end: [f64; 2]) {
    let steel = bars(&[[0.0, -92.0], [0.0, 92.0]], 900.0, &ca50());
    let section = rectangle(450.0, 250.0, nbr(20.0)).bars(steel).build().unwrap();
    let points = section.bend_to(axial * 1e3, 0.0, &thetas.map(|theta| theta / 250e3)).unwrap();
    for (point, moment) in points.iter().zip(moments) {
        close(point.moment / 1e6, moment, 0.02 / moment);
    }
    let failure = *section.moment_curvature(axial * 1e3, 0.0, 10).unwrap().failure();
    close(failure.moment / 1e6, quoted, 4e-4);
    close(failure.moment / 1e6, end[0], 1e-5);
    close(failure.curvature * 250e3, end[1], 1e-4);
}

#[test]
#[rustfmt::skip]
fn three_tabulated_curves_of_silva() {
    check_curve(
        0.0,
        [1., 2., 3., 4., 5., 6., 7., 7.5, 8., 8.5, 9., 9.5, 10., 10.5, 11., 11.5, 12., 12.5, 12.6],
        [19.36, 38.23, 56.55, 72.74, 73.35, 73.75, 74.03, 74.14, 74.23, 74.31, 74.38, 74.43, 74.48,
         74.52, 74.56, 74.59, 74.62, 74.64, 74.65],
        74.73, [74.734, 14.904],
    );
    check_curve(
        -321.43,
        [1., 2., 3., 4., 4.5, 5., 5.5, 6., 6.5, 7., 7.5, 8., 8.5, 9., 9.5, 10., 10.5, 11., 11.4],
        [30.79, 49.87, 67.34, 83.77, 91.57, 97.75, 98.42, 98.98, 99.46, 99.87, 100.23, 100.55,
         100.83, 101.08, 101.31, 101.51, 101.69, 101.86, 101.98],
        101.97, [102.0, 11.471],
    );
    check_curve(
        -803.57,
        [0.3, 0.6, 0.9, 1.2, 1.5, 1.8, 2.1, 2.4, 2.7, 3., 3.3, 3.6, 3.9, 4.2, 4.5, 4.8, 5.1, 5.4, 5.6],
        [10.18, 20.32, 30.36, 40.04, 48.00, 54.78, 60.82, 66.36, 71.53, 76.39, 81.01, 85.44, 89.74,
         93.95, 96.73, 98.34, 99.82, 101.17, 102.01],
        102.3, [102.32, 5.676],
    );
}

/// Reference values from an independent implementation of these equations.
#[test]
fn column_of_silva_with_two_concrete_curves() {
    for (axial, factor, moments, curvature) in [
        (-280e3, 0.85, [6.699, 11.989, 17.018, 20.203, 26.354], 35.80e-6),
        (-280e3, 1.10, [8.815, 14.127, 19.335, 22.933, 29.621], 42.34e-6),
        (-588e3, 0.85, [4.837, 9.438, 16.671, 20.160, 20.642], 21.95e-6),
        (-588e3, 1.10, [7.045, 13.814, 22.882, 26.480, 29.254], 26.44e-6),
    ] {
        let column = rectangle(300.0, 200.0, nbr(20.0).with_long_term_factor(factor).unwrap());
        let column =
            column.bars(bars(&[[0.0, -50.0], [0.0, 50.0]], 246.0, &ca50())).build().unwrap();
        let end = column.moment_curvature(axial, 0.0, 5).unwrap().failure().curvature;
        close(end, curvature, 1e-3);
        let points = column.bend_to(axial, 0.0, &[3e-6, 6e-6, 12e-6, 18e-6, end]).unwrap();
        points
            .iter()
            .zip(moments)
            .for_each(|(point, moment)| close(point.moment, moment * 1e6, 1e-3));
    }
}

/// The inputs are published. Reference values from an independent implementation in 120 layers.
#[test]
fn fibre_concrete_hinge_of_ribeiro() {
    let concrete = Concrete::from_mean_strength(25.0).unwrap();
    let concrete = concrete.with_modulus(35e3).unwrap().with_tensile_strength(3.0).unwrap();
    let softening =
        Softening::Openings { points: vec![[0.05, 0.497], [10.0, 0.0], [10.0, 0.0]], length: 75.0 };
    let law = MeanConcrete::new(concrete, softening).with_strains(2.2e-3, 3.5e-3).unwrap();
    let prism = rectangle(150.0, 150.0, law.build().unwrap()).build().unwrap();
    // The control strain in per mille, the depth of the neutral axis, the load and the deflection.
    let table = [
        [-0.05, 75.399, 7.804, 0.01383],
        [-0.10, 75.392, 15.192, 0.02721],
        [-0.15, 70.413, 19.927, 0.03886],
        [-0.20, 63.472, 22.389, 0.04983],
        [-0.25, 56.239, 23.220, 0.06129],
        [-0.30, 48.755, 22.463, 0.07444],
        [-0.50, 28.558, 18.352, 0.16378],
        [-1.00, 16.355, 17.942, 0.53052],
        [-1.50, 12.506, 17.375, 1.03380],
        [-2.00, 10.499, 16.481, 1.64623],
        [-3.50, 7.913, 12.826, 3.87467],
    ];
    let points =
        prism.bend_to_strains(0.0, 0.0, [0.0, 74.375], &table.map(|row| row[0] / 1e3)).unwrap();
    let mut layers = FibreSection::new(&prism, 1, 120).unwrap();
    for (exact, [strain, depth, load, deflection]) in points.into_iter().zip(table) {
        let layered = layers.bend(0.0, 0.0, -strain / 1e3 / (depth - 0.625)).unwrap();
        // In the end only six layers are compressed, which puts them 2 % from the exact integral.
        for (point, share) in [(layered, 5e-4), (exact, if depth > 15.0 { 5e-3 } else { 0.02 })] {
            let beam = point.hinge_deflection(500.0, 75.0, 35e3 * 150_f64.powi(4) / 12.0).unwrap();
            close(-point.plane.at([0.0, 75.0]) / point.curvature, depth, share);
            close(beam.load, load * 1e3, share);
            close(beam.deflection, deflection, share);
        }
    }

    let curve = prism.moment_curvature(0.0, 0.0, 12).unwrap();
    close(curve.peak().moment, 2.9025e6, 5e-3);
    close(curve.cracking().unwrap().plane.at([0.0, -75.0]), 3.0 / 35e3, 1e-9);
    close(curve.failure().plane.at([0.0, 75.0]), -3.5e-3, 1e-7);
    assert_eq!(curve.limit(), Limit::Compression(Part::Region(0)));
    assert!(curve.failure().moment < 0.6 * curve.peak().moment);
    let [compression, tension] = prism.axial_limits().unwrap();
    close(compression.forces.axial, -25.0 * 22_500.0, 1e-9);
    close(tension.forces.axial, 3.0 * 22_500.0, 1e-9);
    // Under load control the section gives way at the peak.
    let capacity = prism.capacity_in_direction(0.0, std::f64::consts::PI).unwrap();
    close(-capacity.forces.moment_x, curve.peak().moment, 1e-6);
    assert_eq!(capacity.limit, Limit::Peak);
}
