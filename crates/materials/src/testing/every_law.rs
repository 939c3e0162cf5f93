//! What must hold for all laws of the library alike: in cycles, for weak concrete, in other units.
//!
//! Cycles are no [`Property`](super::Property), as a sound law with isotropic hardening gains
//! strength in them.

use approx::assert_relative_eq;

use crate::concrete::{Concrete, ConcreteProperties};
use crate::fibre_concrete::ResidualStrengths;
use crate::interface::{BondCurve, BondSlip, CohesiveCrack, Unloading};
use crate::ottosen::{Ottosen, Variant};
use crate::steel::{MenegottoPinto, Steel};
use crate::total_strain::{CompressionCurve, CrackOrientation, TensionCurve, TotalStrainCrack};
use crate::{
    Clock, Context, History, Material, StressState, Surroundings, UnitSystem, kotsovos::Kotsovos,
    multi_fixed::MultiFixedCrack, plasticity::Plasticity,
};

struct Band(f64);

impl Surroundings for Band {
    fn band_width(&self, _: usize, _: &nalgebra::Vector3<f64>) -> Option<f64> {
        Some(self.0)
    }

    fn largest_band_width(&self, _: usize) -> Option<f64> {
        Some(self.0)
    }
}

/// The stresses of a point along a path of strains.
fn follow(law: &Material, state: StressState, band: f64, path: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let mut point = law.points(state, 1).unwrap();
    let step = |strain: &Vec<f64>| {
        let mut stress = strain.clone();
        for _ in 0..100 {
            point.update(strain, &Band(band), Clock::default(), &mut stress, None).unwrap();
            if point.is_settled() {
                break;
            }
            point.history(History::Advance);
        }
        point.history(History::Accept);
        stress
    };
    path.iter().map(step).collect()
}

const STEPS: usize = 100;

/// Pairs of strain and stress along straight legs, in a bar or in the slip of an interface.
fn legs(law: &Material, corners: &[f64]) -> Vec<(f64, f64)> {
    let leg = |(&from, &to): (&f64, &f64)| {
        (1..=STEPS).map(move |step| from + (to - from) * step as f64 / STEPS as f64)
    };
    let strains = Vec::from_iter([0.0].iter().chain(corners).zip(corners).flat_map(leg));
    let (state, index) = match law.points(StressState::Uniaxial, 1) {
        Ok(_) => (StressState::Uniaxial, 0),
        Err(_) => (StressState::Interface, 1),
    };
    let point = |&strain: &f64| if index == 0 { vec![strain] } else { vec![0.0, strain, 0.0] };
    let stresses = follow(law, state, 50.0, &Vec::from_iter(strains.iter().map(point)));
    strains.into_iter().zip(stresses.iter().map(|stress| stress[index])).collect()
}

/// The laws whose cracks close.
fn crack_models(concrete: Concrete) -> Vec<Material> {
    let total = || TotalStrainCrack::new(concrete);
    let mut laws: Vec<Material> = vec![
        total().into(),
        total().with_orientation(CrackOrientation::Rotating).unwrap().into(),
        MultiFixedCrack::new(concrete).into(),
        MultiFixedCrack::published(concrete).into(),
        Ottosen::new(concrete).unwrap().into(),
        Ottosen::new(concrete).unwrap().with_variant(Variant::Machado).into(),
        Kotsovos::in_units(concrete.compressive_strength(), concrete.units()).unwrap().into(),
    ];
    use CompressionCurve::*;
    let curves = [Thorenfeldt, Eurocode2, ModelCode2010, ParabolaRectangle];
    laws.extend(curves.map(|curve| total().with_compression(curve).unwrap().into()));
    laws
}

fn plastic_models(concrete: Concrete) -> Vec<Material> {
    let presets = [
        Plasticity::rankine_drucker_prager,
        Plasticity::rankine_von_mises,
        Plasticity::rankine_mohr_coulomb,
    ];
    presets.map(|preset| preset(concrete).unwrap().into()).into()
}

/// The cracks of plasticity never close, so it bears early. It must still create no energy.
#[test]
fn no_cycle_passes_the_monotonic_curve_or_creates_energy() {
    let concrete = Concrete::from_mean_strength(27.5).unwrap();
    let bond = || BondSlip::new(BondCurve::doerr(3.0, 0.06).unwrap());
    let others: [(Material, f64); 5] = [
        (Steel::new(2e5, 500.0).unwrap().with_hardening(2e3).unwrap().into(), 0.01),
        (MenegottoPinto::new(2e5, 500.0).unwrap().into(), 0.03),
        (bond().into(), 0.05),
        (bond().with_unloading(Unloading::Elastic).into(), 0.05),
        (CohesiveCrack::new(concrete, TensionCurve::Hordijk).unwrap().into(), 0.05),
    ];
    let closing = crack_models(concrete).into_iter().map(|law| (law, 1.5e-3)).chain(others);
    let plastic = plastic_models(concrete).into_iter().map(|law| ((law, 1.5e-3), false));
    let mut faults = Vec::new();
    for ((law, scale), is_bounded) in closing.map(|law| (law, true)).chain(plastic) {
        for amplitude in [0.3, 1.0, 2.5, -0.3, -1.0, -2.5].map(|share| share * scale) {
            let largest = |path: &[(f64, f64)], sign: f64| {
                path.iter().map(|point| sign * point.1).fold(0.0, f64::max)
            };
            let cycles = legs(&law, &[amplitude, -amplitude].repeat(4));
            for sign in [1.0, -1.0] {
                // Finer steps find a sharp peak that the cycles may hit.
                let monotonic = legs(&law, &[0.05, 0.2, 1.0].map(|s| s * sign * amplitude.abs()));
                let ratio = largest(&cycles, sign) / largest(&monotonic, sign);
                if is_bounded && ratio > 1.02 {
                    faults.push(format!("{}: {ratio} at {amplitude}, {sign}", law.describe().name));
                }
            }
            let work = cycles[cycles.len() - 2 * STEPS - 1..]
                .windows(2)
                .map(|pair| (pair[0].1 + pair[1].1) / 2.0 * (pair[1].0 - pair[0].0));
            let (net, gross) =
                work.fold((0.0, 0.0), |sums, own| (sums.0 + own, sums.1 + own.abs()));
            if net < -0.005 * gross - 1e-12 {
                faults
                    .push(format!("{}: work {net} of {gross} at {amplitude}", law.describe().name));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn every_law_takes_concrete_of_5_megapascals_and_warns_below_12() {
    let warns = |law: &Material| {
        let warnings = law.check(&Context::new().with_band_width(50.0)).unwrap();
        warnings.iter().filter(|warning| warning.contains("below 12 MPa")).count()
    };
    let weak = Concrete::from_mean_strength(5.0).unwrap();
    let mut laws = [crack_models(weak), plastic_models(weak)].concat();
    laws.extend(
        [Variant::Moreira, Variant::Machado].map(|v| Ottosen::published(v, 5.0).unwrap().into()),
    );
    for law in laws {
        let peak = |end: f64| {
            legs(&law, &[0.2 * end, end]).iter().fold(0.0, |most, p| p.1.abs().max(most))
        };
        let (compressive, tensile, name) = (peak(-4e-3), peak(1e-4), law.describe().name);
        assert!((compressive - 5.0).abs() < 0.15, "{name}: {compressive}");
        assert!((0.3..1.0).contains(&tensile), "{name}: {tensile}");
        assert_eq!(warns(&law), 1, "{name}");
    }
    for (concrete, count) in [
        (Concrete::from_characteristic_strength(5.0), 1),
        (Concrete::from_characteristic_strength(11.0), 1),
        (Concrete::from_characteristic_strength(12.0), 0),
        (Concrete::from_mean_strength(12.0), 0),
        (Concrete::new(weak.properties()), 1),
        (Concrete::new(weak.properties()).and_then(|own| own.with_strength_class(12.0)), 0),
    ] {
        assert_eq!(warns(&concrete.unwrap().into()), count);
    }
    assert!(Concrete::from_mean_strength(4.9).is_err());
}

/// A crack opens and then slides, beside a strut.
#[test]
fn declared_units_do_not_change_the_answer() {
    let own = Concrete::from_mean_strength(65.0).unwrap().properties();
    let strain = |step| vec![2e-5 * step, -1.5e-5 * step, 4e-7 * step * step];
    let path = Vec::from_iter((1..=60).map(f64::from).map(strain));
    let stresses = |units: UnitSystem| {
        let (mpa, mm) = (units.megapascal(), units.millimetre());
        let concrete = Concrete::new(ConcreteProperties {
            compressive_strength: own.compressive_strength * mpa,
            tensile_strength: own.tensile_strength * mpa,
            modulus: own.modulus * mpa,
            fracture_energy: own.fracture_energy * mpa * mm,
            crushing_energy: own.crushing_energy * mpa * mm,
            aggregate_size: own.aggregate_size * mm,
            ..own
        });
        let concrete = concrete.unwrap().in_units(units).unwrap();
        let mut laws = [crack_models(concrete), plastic_models(concrete)].concat();
        laws.push(
            ResidualStrengths::new(4.0 * mpa, 4.0 * mpa).unwrap().law(concrete).unwrap().into(),
        );
        let all = laws.iter().flat_map(|law| {
            law.check(&Context::new().with_band_width(50.0 * mm)).unwrap();
            follow(law, StressState::PlaneStress, 50.0 * mm, &path).concat()
        });
        Vec::from_iter(all.map(|stress| stress / mpa))
    };
    let expected = stresses(UnitSystem::NEWTON_MILLIMETRE);
    for (newtons, millimetres) in [(1e3, 1e3), (1e6, 1e3), (1.0, 1e3), (4448.22, 25.4)] {
        let found = stresses(UnitSystem::new(newtons, millimetres).unwrap());
        for (found, expected) in found.iter().zip(&expected) {
            assert_relative_eq!(found, expected, epsilon = 1e-4);
        }
    }
}
