//! The teeth against their closed forms.

use approx::assert_relative_eq;
use nalgebra::{Vector3, Vector6};

use super::*;
use crate::{
    Context, ContinuumLaw, Law, Stiffness, UniaxialLaw, concrete::Concrete, elastic::Elastic,
    testing::Suite,
};

/// E = 30000 and ft = 3, and εu = 0.001 over a band of 100.
fn concrete() -> SawToothConcrete {
    let concrete = Concrete::from_mean_strength(38.0)
        .and_then(|concrete| concrete.with_modulus(30_000.0)?.with_poisson_ratio(0.2))
        .and_then(|concrete| concrete.with_tensile_strength(3.0)?.with_fracture_energy(0.15));
    SawToothConcrete::new(concrete.unwrap())
}

fn steel() -> SawToothSteel {
    SawToothSteel::new(200_000.0, 500.0, 0.05).unwrap()
}

/// The number of teeth across a crack at 45°, and the energy that they release.
fn break_through(band_width: f64) -> (usize, f64) {
    let (law, context) = (concrete(), Context::new().with_band_width(band_width));
    let (mut state, mut teeth) = (law.initial_state(), 0);
    loop {
        // Uniaxial tension along (1, 1), too small to overload any tooth.
        let update =
            |strain| law.update_plane_stress(&strain, &state, &context, Some(Stiffness::Secant));
        let secant = update(Vector3::zeros()).unwrap().unwrap().stiffness.unwrap();
        state =
            update(secant.try_inverse().unwrap() * Vector3::repeat(0.01)).unwrap().unwrap().state;
        if law.utilisation(&state) < 1e-6 {
            let report = law.report(&state);
            let [crack] = report.cracks[..] else { panic!("{report:?}") };
            assert_relative_eq!(crack.normal.x * crack.normal.y, 0.5, epsilon = 1e-9);
            return (teeth, report.dissipated_energy.unwrap());
        }
        law.weaken(&mut state);
        teeth += 1;
    }
}

/// Reference values from an independent implementation of these equations.
#[test]
fn thirteen_teeth_release_the_fracture_energy() {
    let (first_strength, second_modulus) = concrete().tooth(30_000.0, 100.0);
    let (second_strength, third_modulus) = concrete().tooth(second_modulus, 100.0);
    assert_relative_eq!(
        [first_strength, second_modulus, second_strength, third_modulus][..],
        [3.27, 24495.41, 3.198132, 19899.84][..],
        max_relative = 1e-6
    );
    let (teeth, energy) = break_through(100.0);
    assert_eq!(teeth, 13);
    assert_relative_eq!(energy, 1.49730e-3, max_relative = 5e-5);
}

#[test]
fn a_band_that_would_snap_back_keeps_its_energy_in_one_tooth() {
    let (teeth, energy) = break_through(2000.0);
    assert_eq!(teeth, 1);
    assert_relative_eq!(energy * 2000.0, 0.15, max_relative = 1e-5);
    assert_eq!(concrete().check(&Context::new().with_band_width(2000.0)).unwrap().len(), 1);
}

#[test]
fn uncracked_concrete_obeys_hookes_law() {
    let (law, context) = (concrete(), Context::new().with_band_width(100.0));
    let (strain, elastic) =
        (Vector6::new(1.0, -2.0, 0.5, 3.0, -0.7, 1.3) * 1e-5, Elastic::new(30_000.0, 0.2).unwrap());
    assert_relative_eq!(
        law.update(&strain, &law.initial_state(), &context, None).unwrap().stress,
        elastic.update(&strain, &elastic.initial_state(), &context, None).unwrap().stress,
        epsilon = 1e-12
    );
}

#[test]
fn steel_ripples_about_its_yield_strength_until_it_ruptures() {
    let (law, mut state) = (steel(), steel().initial_state());
    for step in 12..300 {
        let strain = -2.5e-4 * f64::from(step);
        let stress = loop {
            let response =
                law.update_uniaxial(strain, &state, &Context::new(), Stiffness::Secant).unwrap();
            state = response.state;
            if law.is_settled(&state) {
                break -response.stress;
            }
        };
        if law.report(&state).ruptured {
            assert!((0.05..0.062).contains(&-strain) && stress < 0.1);
            return;
        }
        assert!((450.0..=550.001).contains(&stress), "{stress} at {strain}");
    }
    panic!("the bar did not rupture");
}

#[test]
fn both_laws_pass_the_property_suite() {
    Suite::new(2e-3).continuum(&concrete()).unwrap();
    Suite::new(2e-2).uniaxial(&steel()).unwrap();
}
