//! The update of every law, at points that are still elastic and at points that are not.

use criterion::{Criterion, Throughput};
use ferrocrete::{
    materials::{
        Clock, History, Stiffness, StressState, Surroundings,
        interface::{Bearing, CohesiveCrack, CoulombFriction},
        saw_tooth::SawToothConcrete,
        total_strain::{CrackOrientation, TensionCurve},
    },
    prelude::*,
};

use crate::Outcome;

const POINTS: usize = 256;

/// Elements of 50 mm.
struct Bands;

impl Surroundings for Bands {
    fn band_width(&self, _: usize, _: &Vector) -> Option<f64> {
        Some(50.0)
    }

    fn largest_band_width(&self, _: usize) -> Option<f64> {
        Some(50.0)
    }
}

pub fn measure(criterion: &mut Criterion) -> Outcome {
    let concrete = Concrete::from_mean_strength(38.0)?;
    let total_strain = |orientation| TotalStrainCrack::new(concrete).with_orientation(orientation);
    let continua: [(&str, Material); 13] = [
        ("elastic", Elastic::new(30e3, 0.2)?.into()),
        ("total strain", TotalStrainCrack::new(concrete).into()),
        ("total strain, rotating", total_strain(CrackOrientation::Rotating)?.into()),
        ("multi-fixed", MultiFixedCrack::new(concrete).into()),
        ("secant cracking", SecantCracking::new(concrete).into()),
        ("saw-tooth", SawToothConcrete::new(concrete).into()),
        ("Kotsovos", Kotsovos::new(38.0)?.into()),
        ("Ottosen", Ottosen::new(concrete)?.into()),
        ("Rankine", Plasticity::rankine(concrete)?.into()),
        ("Drucker-Prager", Plasticity::drucker_prager(concrete)?.into()),
        ("Rankine-Drucker-Prager", Plasticity::rankine_drucker_prager(concrete)?.into()),
        ("Rankine-von Mises", Plasticity::rankine_von_mises(concrete)?.into()),
        ("Rankine-Mohr-Coulomb", Plasticity::rankine_mohr_coulomb(concrete)?.into()),
    ];
    for (name, material) in &continua {
        let plane = (StressState::PlaneStress, &[1e-3, -5e-4, 6e-4][..]);
        let solid = (StressState::Solid, &[1e-3, -5e-4, -1e-4, 6e-4, 1e-4, -2e-4][..]);
        for (state, strain) in [plane, solid] {
            // Some laws hold only in the plane.
            if material.points(state, 1).is_ok() {
                updates(criterion, name, material, state, strain)?;
            }
        }
    }

    let branches = [(0.0025, 500.0), (0.02, 505.0), (0.1, 600.0)];
    let bars: [(&str, Material); 5] = [
        ("steel", Steel::new(200e3, 500.0)?.with_hardening(2e3)?.into()),
        ("Menegotto-Pinto", MenegottoPinto::new(200e3, 500.0)?.into()),
        ("four-branch steel", FourBranchSteel::new(branches, 2.0)?.into()),
        ("FRP", Frp::new(160e3, 2800.0)?.into()),
        ("total strain", TotalStrainCrack::new(concrete).into()),
    ];
    for (name, material) in &bars {
        updates(criterion, name, material, StressState::Uniaxial, &[5e-3])?;
    }

    let bearing = Bearing::new(100.0, 50.0)?;
    let interfaces: [(&str, Material); 4] = [
        ("bond-slip", BondSlip::new(BondCurve::doerr(3.0, 0.06)?).into()),
        ("cohesive crack", CohesiveCrack::new(concrete, TensionCurve::Hordijk)?.into()),
        ("bearing", bearing.into()),
        ("friction", CoulombFriction::new(bearing, 0.6)?.into()),
    ];
    for (name, material) in &interfaces {
        updates(criterion, name, material, StressState::Interface, &[0.01, 0.05, 0.02])?;
    }
    Ok(())
}

/// Times a further step after loading to a hundredth of `strain`, and after loading to all of it.
fn updates(
    criterion: &mut Criterion,
    name: &str,
    material: &Material,
    state: StressState,
    strain: &[f64],
) -> Outcome {
    const STEPS: usize = 20;
    let mut group = criterion.benchmark_group(format!("material/{name}/{state}"));
    group.throughput(Throughput::Elements(POINTS as u64));
    let mut stresses = vec![0.0; POINTS * strain.len()];
    let mut moduli = vec![0.0; POINTS * strain.len().pow(2)];
    let clock = Clock::default();
    for (range, share) in [("elastic", 0.01), ("inelastic", 1.0)] {
        let strains_at = |step: usize| -> Vec<f64> {
            let scale = |point| share * step as f64 / STEPS as f64 * (0.5 + point / POINTS as f64);
            let of_point = |point: usize| strain.iter().map(move |e| e * scale(point as f64));
            (0..POINTS).flat_map(of_point).collect()
        };
        let mut points = material.points(state, POINTS)?;
        for step in 1..=STEPS {
            points.update(&strains_at(step), &Bands, clock, &mut stresses, None)?;
            points.history(History::Accept);
        }
        let strains = strains_at(STEPS + 1);
        points.update(&strains, &Bands, clock, &mut stresses, None)?;
        group.bench_function(format!("{range}/stress"), |bencher| {
            bencher.iter(|| points.update(&strains, &Bands, clock, &mut stresses, None))
        });
        group.bench_function(format!("{range}/stiffness"), |bencher| {
            bencher.iter(|| {
                let request = Some((Stiffness::PositiveDefinite, &mut moduli[..]));
                points.update(&strains, &Bands, clock, &mut stresses, request)
            })
        });
    }
    Ok(())
}
