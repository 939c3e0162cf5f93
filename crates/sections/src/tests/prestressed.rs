//! Sections that do not carry their own prestress without a load.

use super::*;
use crate::{CrackFactors, Loading, SectionError};

fn tendon() -> SectionMaterial {
    SectionMaterial::tendon(200e3, 1460.0, 1626.0, 0.035).unwrap()
}

/// 700 × 1450 in C30 to NBR 6118, with a tendon in its bottom face.
fn girder(area: f64) -> SectionBuilder {
    let bar = Bar::new([0.0, -725.0], area, &tendon()).unwrap().with_prestrain(0.00512).unwrap();
    let concrete = DesignConcrete::nbr6118(30.0).unwrap();
    Section::builder().region(Polygon::rectangle(700.0, 1450.0).unwrap(), concrete).bar(bar)
}

/// By hand: the stress block of 17/21 fc acts at 99/238 x, and balances the tendon.
fn resistance() -> f64 {
    let (block, mut x) = (17.0 / 21.0 * 0.85 * 30.0 / 1.4 * 700.0, 700.0);
    for _ in 0..50 {
        x = 5220.0 * tendon().stress(0.00512 + 0.0035 * (1450.0 - x) / x) / block;
    }
    block * x * (1450.0 - 99.0 / 238.0 * x)
}

#[test]
fn the_utilisation_is_found_although_the_unloaded_section_fails() {
    let section = girder(5220.0).build().unwrap();
    assert!(matches!(section.equilibrium(Forces::ZERO), Err(SectionError::BeyondCapacity { .. })));
    let sagging = |share: f64| Forces::new(0.0, -share * resistance(), 0.0);
    for loading in [Loading::Proportional, Loading::ConstantAxialForce] {
        for share in [0.6, 1.0, 1.3] {
            close(section.utilisation(sagging(share), loading).unwrap(), share, 1e-6);
        }
    }
    close(
        section.capacity_along(Forces::ZERO, sagging(1.0)).unwrap().forces.moment_x,
        -resistance(),
        1e-6,
    );
    close(section.moment_curvature(0.0, 0.0, 20).unwrap().failure().moment, resistance(), 1e-6);
    let rough = girder(3000.0).build().unwrap();
    close(rough.required_reinforcement(&[sagging(1.0)], 2e4).unwrap().area, 5220.0, 1e-5);
}

#[test]
fn actions_pass_only_if_a_plane_carries_them() {
    let section = girder(5220.0).build().unwrap();
    for axial in [-6000.0, 0.0, 2000.0] {
        for moment in [-9500.0, -7000.0, -3000.0, -100.0, -1.0, 500.0] {
            let actions = kilo(axial, moment, 0.02 * moment);
            let used = section.utilisation(actions, Loading::Proportional).unwrap();
            assert_eq!(used <= 1.0, section.equilibrium(actions).is_ok(), "{actions}: {used}");
        }
    }
    let permanent = Loading::From(kilo(0.0, -1.0, 0.0));
    assert!(section.utilisation(kilo(0.0, -5000.0, 0.0), permanent).is_err());
}

#[test]
fn jacking_against_the_unloaded_section_gets_advice() {
    let bar = Bar::new([100.0, -725.0], 5220.0, &tendon()).unwrap().with_prestress(1000.0).unwrap();
    let error = girder(1.0).bar(bar.post_tensioned()).build().unwrap_err();
    assert!(error.to_string().contains("in a stage whose load"), "{error}");
}

/// Beside a bar of 32 mm, a wire of 4 mm has ξ₁² = 4, and counts as a bar of twice its area.
#[test]
fn thin_tendons_count_with_the_lesser_power_of_their_bond() {
    let steel = SectionMaterial::elastic(200e3).unwrap();
    let bar = Bar::new([-50.0, -200.0], 400.0, &steel).unwrap().with_diameter(32.0).unwrap();
    let wire = Bar::new([0.0, -200.0], 200.0, &steel).unwrap().with_diameter(4.0).unwrap();
    let section = Section::builder()
        .region(Polygon::rectangle(300.0, 500.0).unwrap(), DesignConcrete::eurocode2(30.0).unwrap())
        .bars(bar.row([50.0, -200.0], 2).unwrap())
        .bar(wire.with_prestress(100.0).unwrap())
        .build()
        .unwrap();
    let state = section.cracked(0.0).unwrap().equilibrium(kilo(0.0, -120.0, 0.0)).unwrap();
    let stretched = state.plane.at([0.0, -250.0]) / state.plane.curvature();
    let ratio = (800.0 + 2.0 * 200.0) / (300.0 * (stretched / 3.0).min(125.0));
    let diameter = 1000.0 / (800.0 / 32.0 + 200.0 / 4.0);
    let factors = CrackFactors { duration: 0.0, cover: 0.0, diameter: 0.425 };
    let width = 0.8 * 0.5 * 0.425 * diameter / ratio * state.bars[0].stress / 200e3;
    close(section.eurocode2_crack_width(&state, factors).unwrap(), width, 1e-9);
}
