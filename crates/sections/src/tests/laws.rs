//! The curves, and laws with history.

use ferrocrete_materials::concrete::Concrete;
use ferrocrete_materials::steel::Steel;
use ferrocrete_materials::total_strain::TotalStrainCrack;

use super::*;
use crate::{FibreSection, MeanConcrete, Softening, StrainPlane};

pub(super) fn concrete() -> Concrete {
    Concrete::from_mean_strength(38.0).unwrap()
}

fn mean(softening: Softening) -> SectionMaterial {
    MeanConcrete::new(concrete(), softening).build().unwrap()
}

#[test]
fn every_curve_passes_the_property_suite() {
    let softenings = [
        Softening::NoTension,
        Softening::Brittle,
        Softening::Strains(vec![[10.0, 0.4]]),
        Softening::Openings { points: vec![[0.05, 0.3], [0.2, 0.0]], length: 100.0 },
        Softening::Linear { length: 100.0 },
        Softening::Cornelissen { length: 100.0 },
        Softening::Hyperbolic { half_opening: 0.5, exponent: 1.5, length: 100.0 },
    ];
    let crack_model = TotalStrainCrack::new(concrete());
    let others = [
        crate::DesignConcrete::eurocode2(70.0).map(Into::into),
        crate::DesignConcrete::nbr6118(30.0).map(Into::into),
        SectionMaterial::elastic(30e3),
        SectionMaterial::steel(200e3, 500.0),
        SectionMaterial::hardening_steel(200e3, 500.0, 600.0, 0.05),
        SectionMaterial::eurocode2_steel(500.0, 1.15, Some(crate::DuctilityClass::B)),
        SectionMaterial::nbr6118_steel(500.0, 1.15),
        SectionMaterial::tendon(195e3, 1600.0, 1860.0, 0.035),
        SectionMaterial::frp(165e3, 2800.0),
        SectionMaterial::polyline(&[[-0.006, 0.0], [-0.002, -30.0], [0.0, 0.0], [1e-3, 0.0]]),
        SectionMaterial::from_law(crack_model, Some(3.5e-3), None, Some(100.0)),
    ];
    for law in softenings.map(mean).into_iter().chain(others.map(Result::unwrap)) {
        check_curve(&law);
    }
}

#[test]
fn softening_laws_release_the_fracture_energy() {
    let cracking = concrete().tensile_strength() / concrete().modulus();
    for softening in [Softening::Linear { length: 100.0 }, Softening::Cornelissen { length: 100.0 }]
    {
        // Over a unit square the axial force is the mean stress across the range of strains.
        let square = rectangle(1.0, 1.0, mean(softening)).build().unwrap();
        let forces = square.forces(&StrainPlane::new(cracking + 0.05, 0.1, 0.0)).unwrap();
        close(forces.axial * 0.1 * 100.0, concrete().fracture_energy(), 2e-4);
    }
}

#[test]
fn mean_curves_are_continuous_and_have_their_tangents() {
    let fibres = mean(Softening::Hyperbolic { half_opening: 0.5, exponent: 1.5, length: 100.0 });
    let strength = concrete().tensile_strength();
    close(fibres.stress(strength / concrete().modulus() + 5e-3), 0.5 * strength, 1e-12);
    close(fibres.stress(-0.7e-3 * 38_f64.powf(0.31)), -38.0, 1e-12);
    close(mean(Softening::Strains(vec![[1.0, 0.4]])).stress(0.01), 0.4 * strength, 1e-12);
    for law in [fibres, mean(Softening::Cornelissen { length: 100.0 })] {
        for strain in (-200..100).map(|i| 5e-5 * f64::from(i) + 1e-5) {
            let slope = (law.stress(strain + 1e-9) - law.stress(strain - 1e-9)) / 2e-9;
            assert!((slope - law.tangent(strain)).abs() < 0.01, "at {strain}");
        }
        for &strain in &law.curve.breakpoints {
            assert!((law.stress(strain + 1e-12) - law.stress(strain)).abs() < 1e-6, "at {strain}");
        }
    }
}

#[test]
fn a_custom_curve_and_a_polyline_match_the_design_law() {
    let formula = |strain: f64| {
        let z = (1.0 + strain / 2e-3).clamp(0.0, 1.0);
        (20.0 * (z * z - 1.0), 2e4 * z)
    };
    let custom = SectionMaterial::custom("Parabola", &[-3.5e-3, -2e-3, 0.0], formula).unwrap();
    let strains = [-3.5e-3].into_iter().chain((-200..=0).map(|i| 1e-5 * f64::from(i)));
    let chords = SectionMaterial::polyline(&strains.map(|e| [e, formula(e).0]).collect::<Vec<_>>());
    let moment = |section: SectionBuilder| {
        section.build().unwrap().capacity(-5e5, 0.4).unwrap().forces.moment()
    };
    let with = |law| rectangle(300.0, 500.0, law).bars(bars(&[[0.0, -200.0]], 1000.0, &b500()));
    close(moment(with(custom)), moment(beam()), 1e-10);
    close(moment(with(chords.unwrap())), moment(beam()), 1e-5);
}

#[test]
fn the_envelope_of_a_law_agrees_with_its_fibres_until_they_unload() {
    let law = SectionMaterial::from_law(
        TotalStrainCrack::new(concrete()),
        Some(3.5e-3),
        None,
        Some(100.0),
    )
    .unwrap();
    close(law.tensile_strength().unwrap(), concrete().tensile_strength(), 1e-4);
    let section = rectangle(300.0, 500.0, law).bars(bars(&[[0.0, -200.0]], 1000.0, &b500()));
    let section = section.build().unwrap();
    let mut fibres = FibreSection::new(&section, 1, 200).unwrap();
    let curvatures = [1e-7, 3e-7, 1e-6, 2e-6, 4e-6];
    let exact = section.bend_to(0.0, 0.0, &curvatures).unwrap();
    for point in &exact {
        close(fibres.bend(0.0, 0.0, point.curvature).unwrap().moment, point.moment, 2e-3);
    }
    // Open cracks carry less on the way back.
    assert!(fibres.bend(0.0, 0.0, 3e-7).unwrap().moment < 0.5 * exact[1].moment);
}

#[test]
fn a_yielded_steel_plate_unloads_elastically() {
    let law = SectionMaterial::from_law(Steel::new(200e3, 200.0).unwrap(), None, Some(2e-3), None);
    let plate = rectangle(60.0, 100.0, law.unwrap()).build().unwrap();
    // At twice the yield curvature, the moment is 11/8 of that at first yield.
    let (curvature, moment) = (2e-5, 20e6);
    let curve = plate.moment_curvature(0.0, 0.0, 10).unwrap();
    close(curve.first_yield().unwrap().moment, moment, 1e-4);
    close(curve.failure().moment, 11.0 / 8.0 * moment, 1e-4);
    let mut fibres = FibreSection::new(&plate, 1, 200).unwrap();
    close(fibres.bend(0.0, 0.0, 2.0 * curvature).unwrap().moment, 11.0 / 8.0 * moment, 1e-4);
    close(fibres.bend(0.0, 0.0, 0.0).unwrap().moment, -5.0 / 8.0 * moment, 1e-4);
}
