//! Single points against the formulas and tables that define them.

use approx::assert_relative_eq;
use nalgebra::Vector3;

use super::*;
use crate::{
    Clock, History, Material, MaterialPoints, Stiffness, StressState, Surroundings,
    concrete::Concrete,
    elastic::Elastic,
    steel::Steel,
    testing::{Replayed, Suite},
};

struct At(f64);

impl Surroundings for At {
    fn band_width(&self, _: usize, _: &Vector3<f64>) -> Option<f64> {
        None
    }

    fn largest_band_width(&self, _: usize) -> Option<f64> {
        None
    }

    fn temperature(&self, _: usize) -> Option<f64> {
        Some(self.0)
    }
}

/// The stresses and the first modulus after an accepted step.
fn step(points: &mut dyn MaterialPoints, strains: &[f64], temperature: f64) -> (Vec<f64>, f64) {
    let (mut stresses, mut moduli) = (strains.to_vec(), vec![0.0; strains.len().pow(2)]);
    let request = Some((Stiffness::Tangent, &mut moduli[..]));
    points.update(strains, &At(temperature), Clock::default(), &mut stresses, request).unwrap();
    points.history(History::Accept);
    (stresses, moduli[0])
}

fn bar(material: &Material) -> Box<dyn MaterialPoints> {
    material.points(StressState::Uniaxial, 1).unwrap()
}

/// Held in n directions, the stress is −E α ΔT / (1 − (n − 1) ν).
#[test]
fn restrained_expansion_gives_the_elastic_stress() {
    let material = Thermal::expansion(1e-5).unwrap().around(Elastic::new(30e3, 0.2).unwrap());
    use StressState::*;
    for (state, share) in
        [(Uniaxial, 1.0), (PlaneStress, 0.8), (ShellLayer, 0.8), (PlaneStrain, 0.6), (Solid, 0.6)]
    {
        let strains = vec![0.0; state.components().len()];
        let stresses = step(&mut *material.points(state, 1).unwrap(), &strains, 70.0).0;
        assert_relative_eq!(stresses[0], -15.0 / share, max_relative = 1e-9);
    }
}

#[test]
fn hot_steel_follows_its_table_and_keeps_its_plastic_strain() {
    let thermal = Thermal::hot_rolled_steel();
    let free = -2.416e-4 + 1.2e-5 * 600.0 + 0.4e-8 * 600.0 * 600.0;
    assert_relative_eq!(thermal.strain(600.0), free, max_relative = 1e-9);
    let mut points = bar(&thermal.around(Steel::new(200e3, 500.0).unwrap()));
    let (stress, modulus) = step(&mut *points, &[free + 1e-3], 600.0);
    assert_relative_eq!(stress[0], 0.31 * 200.0, max_relative = 1e-9);
    assert_relative_eq!(modulus, 0.31 * 200e3, max_relative = 1e-9);
    assert_relative_eq!(step(&mut *points, &[free + 0.01], 600.0).0[0], 235.0, max_relative = 1e-4);
    let plastic = 0.01 - 235.0 / (0.31 * 200e3);
    assert_relative_eq!(
        step(&mut *points, &[plastic + 1e-3], 20.0).0[0],
        200.0,
        max_relative = 1e-3
    );
}

#[test]
fn concrete_does_not_recover() {
    let thermal = Thermal::siliceous_concrete();
    assert_relative_eq!(thermal.strain(500.0), 7.195e-3, epsilon = 1e-6);
    let mut points = bar(&thermal.around(Elastic::new(30e3, 0.2).unwrap()));
    step(&mut *points, &[7.195e-3], 500.0);
    assert_relative_eq!(
        step(&mut *points, &[-1e-3], 20.0).0[0],
        -30.0 * 0.6 / 6.0,
        max_relative = 1e-9
    );
}

#[test]
fn enthalpy_is_the_integral_of_the_capacity() {
    let concrete = Conductor::concrete(2300.0, 3.0).unwrap();
    assert_relative_eq!(concrete.capacity(110.0), 2300.0 * 2020.0);
    assert_relative_eq!(concrete.conductivity(500.0), 0.8225, max_relative = 1e-9);
    let sum: f64 =
        (0..5000).map(|step| 0.1 * concrete.capacity(0.05 + 0.1 * f64::from(step))).sum();
    assert_relative_eq!(
        concrete.enthalpy(500.0) - concrete.enthalpy(0.0),
        sum,
        max_relative = 1e-9
    );
    assert!(
        Conductor::new(f64::NAN, 1.0).is_err() && Curve::new(&[(1.0, 0.0), (1.0, 2.0)]).is_err()
    );
}

/// The suite closes its paths at zero strain, so it needs a material that does not expand.
#[test]
fn hot_materials_pass_the_property_suite() {
    let hot = |thermal: Thermal, law: Material, state| {
        Replayed::new(thermal.with_expansion(0.0).unwrap().around(law), state).at(500.0)
    };
    let concrete = Concrete::from_mean_strength(38.0).unwrap().into();
    let concrete = hot(Thermal::siliceous_concrete(), concrete, StressState::Solid);
    Suite::new(0.003).with_cases(4).continuum(&concrete).unwrap();
    let steel = Steel::new(200e3, 500.0).unwrap().into();
    let steel = hot(Thermal::hot_rolled_steel(), steel, StressState::Uniaxial);
    Suite::new(0.02).with_cases(4).uniaxial(&steel).unwrap();
}
