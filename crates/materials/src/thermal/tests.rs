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
        Some(50.0)
    }

    fn largest_band_width(&self, _: usize) -> Option<f64> {
        Some(50.0)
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

/// EN 1992-1-2, 3.3.2, as magnelPy has it.
#[test]
fn the_specific_heat_of_dry_concrete_rises_from_100_degrees() {
    let dry = Conductor::concrete(2300.0, 0.0).unwrap();
    let found = [100.0, 110.0, 115.0].map(|at| dry.capacity(at) / 2300.0);
    assert_relative_eq!(found[..], [900.0, 910.0, 915.0], max_relative = 1e-12);
}

/// The largest magnitude of the stress in a bar of this law that is strained at a temperature.
fn strength(thermal: Thermal, law: impl Into<Material>, temperature: f64, end: f64) -> f64 {
    let mut points = bar(&thermal.with_expansion(0.0).unwrap().around(law));
    let strains = (1..=2000).map(|index| end * f64::from(index) / 2000.0);
    strains.map(|strain| step(&mut *points, &[strain], temperature).0[0].abs()).fold(0.0, f64::max)
}

/// EN 1992-1-2, table 6.1N, as magnelPy has it.
#[test]
fn a_strong_concrete_gets_its_own_class() {
    for (fck, expected) in [
        (50.0, [1.0, 0.9, 0.6, 0.08]),
        (55.0, [0.9, 0.9, 0.6, 0.08]),
        (60.0, [0.9, 0.9, 0.6, 0.08]),
        (70.0, [0.75, 0.75, 0.6, 0.1125]),
        (90.0, [0.75, 0.675, 0.3, 0.08]),
    ] {
        let concrete = Concrete::from_characteristic_strength(fck).unwrap();
        let found = [100.0, 250.0, 500.0, 900.0]
            .map(|at| strength(Thermal::siliceous_concrete(), concrete, at, -0.05) / (fck + 8.0));
        assert_relative_eq!(found[..], expected, max_relative = 1e-3);
    }
    let strong = Concrete::from_characteristic_strength(100.0).unwrap();
    let own = Thermal::siliceous_concrete().with_strength(0.5.into()).unwrap();
    assert_relative_eq!(strength(own, strong, 500.0, -0.05), 54.0, max_relative = 1e-3);
    let warnings =
        Thermal::calcareous_concrete().around(strong).check(&Default::default()).unwrap();
    assert!(warnings.concat().contains("end at C90"));
}

/// EN 1992-1-2, 3.2.2.2: 1 up to 100 °C, then (600 − T)/500.
#[test]
fn tension_falls_faster_than_compression_in_every_law() {
    use crate::{kotsovos::Kotsovos, multi_fixed::MultiFixedCrack, plasticity::Plasticity};
    let concrete = Concrete::from_mean_strength(38.0).unwrap();
    let (ft, kotsovos) = (concrete.tensile_strength(), Kotsovos::new(38.0).unwrap());
    let laws: [(f64, Material); 5] = [
        (ft, concrete.into()),
        (ft, MultiFixedCrack::new(concrete).into()),
        (ft, crate::ottosen::Ottosen::new(concrete).unwrap().into()),
        (ft, Plasticity::rankine_von_mises(concrete).unwrap().into()),
        (kotsovos.tensile_strength(), kotsovos.into()),
    ];
    for (ft, law) in laws {
        let found = [300.0, 500.0, 700.0]
            .map(|at| strength(Thermal::siliceous_concrete(), law.clone(), at, 1e-3) / ft);
        assert_relative_eq!(found[..], [0.6, 0.2, 0.001], max_relative = 1e-6);
    }
}

#[test]
fn the_limit_on_tension_holds_in_every_stress_state() {
    use StressState::*;
    let concrete = Concrete::from_mean_strength(38.0).unwrap();
    let material = Thermal::siliceous_concrete().with_expansion(0.0).unwrap().around(concrete);
    for state in [PlaneStress, PlaneStrain, Axisymmetric, ShellLayer, Solid] {
        let strains = [2e-4, -1e-4, 0.0, 3e-4, 0.0, 0.0];
        let strains = Vec::from_iter(state.components().iter().map(|&index| strains[index]));
        for (temperature, share) in [(500.0, 0.2), (600.0, 0.1)] {
            let stress = step(&mut *material.points(state, 1).unwrap(), &strains, temperature).0;
            let tensor = crate::voigt::stress_tensor(&state.expand(&stress));
            let largest = crate::voigt::principal(&tensor).0[0];
            assert_relative_eq!(largest, share * concrete.tensile_strength(), max_relative = 1e-9);
        }
    }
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
