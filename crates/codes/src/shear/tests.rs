use super::model_code_2010::{self as mc, Forces, Level};
use super::*;
use crate::NationalAnnex;
use crate::testing::{close, rejects};

const DESIGN: &PartialFactors = &PartialFactors::DESIGN;
const UNITY: &PartialFactors = &PartialFactors::UNITY;
const RECOMMENDED: &NationalAnnex = &NationalAnnex::RECOMMENDED;

fn forces(shear: f64, moment: f64) -> Forces {
    Forces { shear, moment, ..Forces::default() }
}

fn beam(stirrups: f64) -> Result<Section> {
    Ok(Section::new(300.0, 500.0, 2500.0, 30.0)?.with_stirrups(Stirrups::new(stirrups, 500.0)?))
}

#[test]
fn beam_and_tunnel_of_larsen_2015() -> Result<()> {
    let annex = NationalAnnex { shear_coefficient: 0.15, ..NationalAnnex::UNFACTORED };
    let of = |section| eurocode2::concrete_resistance(&section, 0.0, &annex);
    let beam = of(Section::new(300.0, 450.0, 1100.0, 37.2)?)?;
    close([beam, of(Section::new(960.0, 615.0, 4200.0, 45.0)?)?], [105.23e3, 441.4e3], 1e-3);
    Ok(())
}

/// Reference values from an independent implementation of these equations.
#[test]
fn members_without_stirrups() -> Result<()> {
    let beam = Section::new(300.0, 450.0, 1100.0, 37.2)?.with_aggregate_size(10.0)?;
    let roof = Section::new(960.0, 615.0, 4200.0, 45.0)?.with_aggregate_size(10.0)?;
    for (section, expected) in [
        (beam, [126.28e3, 62.01e3, 88.56e3, 137.23e3]),
        (roof, [529.86e3, 272.76e3, 379.23e3, 660.09e3]),
    ] {
        let bare = Section { steel_area: 1.0, ..section };
        let found = [
            eurocode2::resistance(&section, 0.0, &NationalAnnex::UNFACTORED)?,
            eurocode2::resistance(&bare, 0.0, &NationalAnnex::UNFACTORED)?,
            mc::resistance(&section, &Forces::default(), Level::I, UNITY)?.total,
            aci_318_concrete_resistance(&section),
        ];
        close(found, expected, 1e-4);
    }
    let failure = mc::capacity(&beam, &forces(1.0, 900.0), Level::II, UNITY)?;
    close([failure.total, failure.strain], [114.11e3, 8.357e-4], 1e-4);
    Ok(())
}

/// Reference values from an independent implementation of these equations.
#[test]
fn members_with_stirrups() -> Result<()> {
    let section = beam(0.67)?;
    let at = |level| mc::resistance(&section, &forces(300e3, 200e6), level, DESIGN);
    let parts = |truss: Truss| [truss.stirrups, truss.crushing];
    close(parts(at(Level::I)?.truss.unwrap()), [227.05e3, 643.02e3], 1e-4);
    close(parts(at(Level::II)?.truss.unwrap()), [252.41e3, 613.32e3], 1e-4);
    let third = at(Level::III)?;
    close([third.strain, third.concrete, third.total], [7.444e-4, 47.59e3, 300e3], 1e-4);
    close(parts(eurocode2::strongest_truss(&section, RECOMMENDED)?), [327.72e3, 491.59e3], 1e-4);
    Ok(())
}

/// Values from structuralcodes 0.7.2.
#[test]
fn eurocode_2_agrees_with_structuralcodes() -> Result<()> {
    for [fck, d, area, stress, expected] in [
        [30.0, 500.0, 2500.0, -3.0, 175_752.316_8],
        [30.0, 500.0, 2500.0, 1.0, 85_752.316_8],
        [80.0, 150.0, 1200.0, -15.0, 130_631.420_5],
        [25.0, 900.0, 400.0, 0.0, 84_333.464_5],
    ] {
        let section = Section::new(300.0, d, area, fck)?;
        close([eurocode2::concrete_resistance(&section, stress, RECOMMENDED)?], [expected], 1e-8);
    }
    let stirrups = Stirrups::new(2.0, 500.0)?.with_angle_degrees(60.0)?;
    let section = Section::new(300.0, 500.0, 2500.0, 45.0)?.with_stirrups(stirrups);
    let truss = eurocode2::truss(&section, 1.8, RECOMMENDED)?;
    close([truss.stirrups, truss.crushing], [805_635.284_4, 1_117_242.487], 1e-8);
    Ok(())
}

/// Values from structuralcodes 0.7.2.
#[test]
fn model_code_agrees_with_structuralcodes() -> Result<()> {
    for ([fck, dg, axial], expected) in [
        ([30.0, 16.0, 0.0], [89_889.243, 438_496.475, 759_974.805, 73_875.709]),
        ([45.0, 32.0, 2e5], [109_174.160, 421_017.970, 1_055_447.781, 91_038.910]),
        ([80.0, 16.0, -4e5], [123_157.895, 478_394.003, 1_284_580.807, 151_975.294]),
    ] {
        let forces = Forces { shear: 2e5, moment: 2e8, axial, axial_eccentricity: 50.0 };
        let plain = Section::new(300.0, 500.0, 2500.0, fck)?.with_aggregate_size(dg)?;
        let reinforced = plain.with_stirrups(Stirrups::new(1.0, 500.0)?.with_angle_degrees(60.0)?);
        let second = mc::resistance(&plain, &forces, Level::II, DESIGN)?;
        let third = mc::resistance(&reinforced, &forces, Level::III, DESIGN)?;
        let truss = third.truss.unwrap();
        close([second.total, truss.stirrups, truss.crushing, third.concrete], expected, 1e-7);
    }
    Ok(())
}

/// Plasticity gives cot θ = √(1/ω − 1), with ω = Asw fywd/(s bw ν fcd), down to 45°.
#[test]
fn heavy_stirrups_steepen_the_struts() -> Result<()> {
    let omega: f64 = 2.0 * (500.0 / 1.15) / (300.0 * 0.528 * 20.0);
    let cotangent =
        |area| Ok(eurocode2::strongest_truss(&beam(area)?, RECOMMENDED)?.strut_cotangent);
    close([cotangent(2.0)?, cotangent(9.0)?], [(1.0 / omega - 1.0).sqrt(), 1.0], 1e-12);
    let at = |level| mc::resistance(&beam(3.0)?, &forces(6e5, 2e8), level, DESIGN);
    assert_eq!(at(Level::III)?, at(Level::II)?);
    Ok(())
}

#[test]
fn capacity_equals_its_own_resistance() -> Result<()> {
    for area in [0.3, 1.0, 3.0, 9.0] {
        for level in [Level::I, Level::II, Level::III] {
            let found = mc::capacity(&beam(area)?, &forces(-2.0, 1500.0), level, DESIGN)?.total;
            let again = mc::resistance(&beam(area)?, &forces(found, 750.0 * found), level, DESIGN)?;
            close([again.total], [found], 1e-9);
        }
    }
    Ok(())
}

#[test]
fn a_load_near_the_support_counts_for_less() -> Result<()> {
    let section = Section::new(300.0, 500.0, 2500.0, 30.0)?;
    let at = |span| eurocode2::resistance_near_support(&section, span, 0.0, RECOMMENDED);
    let far = eurocode2::resistance(&section, 0.0, RECOMMENDED)?;
    close([at(2000.0)?, at(500.0)?, at(0.0)?], [far, 2.0 * far, 4.0 * far], 1e-12);
    let crushed = eurocode2::resistance_near_support(&beam(9.0)?, 500.0, 0.0, RECOMMENDED)?;
    close([crushed], [0.5 * 300.0 * 500.0 * 0.528 * 20.0], 1e-12);
    Ok(())
}

#[test]
fn bad_input_is_named() -> Result<()> {
    assert!(Section::new(300.0, 500.0, 1e3, 30e6).unwrap_err().to_string().contains("pascals"));
    rejects(Section::new(0.3, 0.5, 1e-3, 30.0), "effective_depth");
    rejects(Section::new(f64::NAN, 500.0, 1e3, 30.0), "width");
    let strong = Section::new(300.0, 500.0, 1e3, 80.0)?;
    rejects(mc::resistance(&strong, &Forces::default(), Level::I, DESIGN), "level");
    rejects(mc::capacity(&strong, &Forces::default(), Level::II, DESIGN), "shear");
    rejects(mc::resistance(&beam(0.1)?, &Forces::default(), Level::II, DESIGN), "area_per_length");
    rejects(eurocode2::strongest_truss(&strong, RECOMMENDED), "section");
    rejects(eurocode2::truss(&beam(1.0)?, 3.0, RECOMMENDED), "strut_cotangent");
    let annex = NationalAnnex { shear_coefficient: -1.0, ..*RECOMMENDED };
    rejects(eurocode2::resistance(&strong, 0.0, &annex), "shear_coefficient");
    Ok(())
}

/// By the formulas: V = 180 / (1000 + 1.25 z) √fck z bw at level I, and εx ∝ 1/Es.
#[test]
fn the_lever_arm_and_the_steel_modulus_enter_the_model_code() -> crate::error::Result<()> {
    use mc::resistance;
    let section = Section::new(300.0, 500.0, 3000.0, 36.0)?.with_lever_arm(400.0)?;
    let forces = Forces { shear: 100e3, moment: 100e6, ..Forces::default() };
    let at = |section, level| resistance(&section, &forces, level, &crate::PartialFactors::UNITY);
    close([at(section, Level::I)?.total], [0.12 * 6.0 * 400.0 * 300.0], 1e-9);
    let softer = at(section.with_steel_modulus(100e3)?, Level::II)?;
    close([softer.strain], [350e3 / (2.0 * 100e3 * 3000.0)], 1e-9);
    Ok(())
}

/// By hand, as structuralcodes 0.7.2 has it: kv = 0.4/(1 + 1500 εx) × 1300/(1000 + z).
#[test]
fn a_large_strain_goes_on_lowering_the_resistance_and_gets_a_caveat() -> crate::error::Result<()> {
    use model_code_2010::{Forces, Level, resistance};
    let section = Section::new(300.0, 500.0, 500.0, 36.0)?;
    let at = |strain: f64| {
        let forces = Forces { moment: strain * 2.0 * 2e5 * 500.0 * 450.0, ..Forces::default() };
        resistance(&section, &forces, Level::II, &PartialFactors::UNITY)
    };
    let found = at(0.0062)?;
    close([found.total], [0.4 / 10.3 * 1300.0 / 1450.0 * 6.0 * 450.0 * 300.0], 1e-12);
    assert!(matches!(found.caveat, Some(Caveat::YieldedInShear(_))));
    assert_eq!(at(0.002)?.caveat, None);
    Ok(())
}
