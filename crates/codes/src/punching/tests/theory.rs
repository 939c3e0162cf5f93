//! The critical shear crack theory.

use super::critical_shear_crack::{self as theory, AxisymmetricSlab, Bending};
use super::*;

fn laws(thickness: f64) -> [Bending; 3] {
    [Bending::Quadrilinear { thickness }, Bending::Bilinear, Bending::Simplified]
}

fn slab_pg1() -> Result<(Column, Slab)> {
    Ok((Column::rectangular(260.0, 260.0)?, Slab::new(210.0, 0.015, 27.6, 573.0)?))
}

/// Reference values from an independent implementation of these equations.
#[test]
fn load_rotation_curves() -> Result<()> {
    let (column, slab) = slab_pg1()?;
    let bilinear = [23.98, 239.82, 599.54, 1819.95];
    for (bending, expected) in [
        (Bending::Quadrilinear { thickness: 250.0 }, [88.37, 318.92, 676.07, 1861.84]),
        (Bending::Bilinear, bilinear),
        (Bending::MomentCurvature(vec![[320_021.0 / 1.06785e10, 320_021.0]]), bilinear),
    ] {
        let model = AxisymmetricSlab::new(1500.0, 1500.0, bending)?;
        let force = |rotation| model.force(&column, &slab, rotation).unwrap() / 1e3;
        close([0.0002, 0.002, 0.005, 0.02].map(force), expected, 2e-4);
        close([model.flexural_capacity(&column, &slab)?], [2260.2e3], 1e-4);
    }
    Ok(())
}

/// Slabs of Kinnunen & Nylander (1960) and Guandalini (2005). The strengths on the three laws are
/// reference values from an independent implementation of these equations.
#[test]
fn strengths_of_tested_slabs() -> Result<()> {
    let (small, medium, large, round) =
        ([750.0, 752.0], [1500.0; 2], [3000.0, 2850.0], [920.0, 855.0]);
    // The radii, then h, d, c, ρ in per cent, fc, fy and dg.
    let slabs = [
        (round, [149.0, 117.0, 150.0, 0.8, 25.5, 441.0, 32.0], [253.0, 246.0, 237.0], false),
        (round, [158.0, 128.0, 300.0, 1.01, 25.1, 455.0, 32.0], [427.0, 419.0, 404.0], false),
        (round, [155.0, 123.0, 300.0, 0.49, 25.0, 448.0, 32.0], [260.0, 260.0, 260.0], true),
        (round, [156.0, 125.0, 300.0, 0.48, 25.3, 462.0, 32.0], [272.0, 271.0, 272.0], true),
        (medium, [250.0, 210.0, 260.0, 1.5, 27.6, 573.0, 16.0], [857.1, 834.6, 836.8], false),
        (medium, [250.0, 210.0, 260.0, 0.25, 40.5, 552.0, 16.0], [422.0, 415.0, 422.0], true),
        (large, [500.0, 456.0, 520.0, 0.33, 32.4, 520.0, 16.0], [2118.0, 1889.0, 1725.0], false),
        (medium, [250.0, 210.0, 260.0, 0.25, 32.2, 541.0, 4.0], [392.0, 360.0, 342.0], false),
        (medium, [250.0, 210.0, 260.0, 0.33, 29.3, 555.0, 4.0], [457.0, 420.0, 387.0], false),
        (small, [125.0, 96.0, 130.0, 1.5, 34.7, 526.0, 16.0], [244.0, 240.0, 231.0], false),
        (small, [125.0, 117.0, 130.0, 0.28, 34.7, 525.0, 16.0], [139.0, 139.0, 139.0], true),
        (small, [125.0, 117.0, 130.0, 0.22, 34.7, 525.0, 16.0], [109.0, 109.0, 109.0], true),
        (medium, [250.0, 210.0, 260.0, 0.33, 28.5, 577.0, 16.0], [512.0, 481.0, 454.0], false),
        (medium, [250.0, 210.0, 260.0, 0.75, 31.5, 570.0, 16.0], [766.0, 732.0, 678.0], false),
    ];
    for (radii, [h, d, c, rho, fc, fy, dg], expected, yields) in slabs {
        let column = if radii == round { Column::circular(c)? } else { Column::rectangular(c, c)? };
        let slab = Slab::new(d, rho / 100.0, fc, fy)?.with_aggregate_size(dg)?;
        let failures = laws(h).map(|bending| {
            let model = AxisymmetricSlab::new(radii[0], radii[1], bending).unwrap();
            theory::capacity(&column, &slab, &model).unwrap()
        });
        close(failures.map(|failure| failure.force / 1e3), expected, 5e-3);
        assert_eq!(failures[0].mode == Mode::Flexure, yields, "{expected:?}");
    }
    Ok(())
}

#[test]
fn a_sampled_curve_gives_the_same_strength() -> Result<()> {
    let (column, slab) = slab_pg1()?;
    let model = AxisymmetricSlab::new(1500.0, 1500.0, Bending::Bilinear)?;
    let point = |rotation| [rotation, model.force(&column, &slab, rotation).unwrap()];
    let curve = LoadRotation::new(&[0.002, 0.004, 0.006, 0.008].map(point))?;
    let failure = theory::capacity_on_curve(&column, &slab, &curve)?;
    close([failure.force, failure.rotation], [834.6e3, 0.00696], 1e-3);
    rejects(theory::capacity(&column.with_edge_x(0.0)?, &slab, &model), "column");
    Ok(())
}

#[test]
fn each_mode_of_a_slab_with_shear_bars() -> Result<()> {
    let (column, slab) = slab_pg1()?;
    let (plain, _) = theory::resistance(&column, &slab, 0.02)?;
    let with =
        |bars| theory::resistance(&column, &slab.clone().with_shear_reinforcement(bars), 0.02);
    let studs = rings(12, 40, 16.0).with_anchorage(Anchorage::Studs);
    let found = [with(rings(12, 12, 6.0))?, with(studs)?, with(rings(2, 40, 16.0))?];
    // Only the first ring crosses the crack, and it yields.
    let outside = (1040.0 + 650.0 * PI) * 175.0 / ((1040.0 + 210.0 * PI) * 210.0);
    close(
        found.map(|f| f.0),
        [plain + 12.0 * 9.0 * PI * 500.0, 3.0 * plain, outside * plain],
        1e-12,
    );
    assert_eq!(
        found.map(|f| f.1),
        [Mode::WithinReinforcement, Mode::Crushing, Mode::OutsideReinforcement]
    );
    Ok(())
}
