use approx::assert_relative_eq;
use nalgebra::Vector3;

use super::*;
use crate::{
    Clock, History, Material, MaterialPoints, Stiffness, StressState, Surroundings,
    concrete::Concrete, elastic::Elastic, steel::Steel, testing::Replayed, testing::Suite,
    total_strain::TotalStrainCrack,
};

const MODULUS: f64 = 33_550.6;
const CODES: [Code; 3] = [Code::ModelCode1990, Code::ModelCode2010, Code::Eurocode2];

fn creep(code: Code) -> Creep {
    Creep::new(CreepModel::new(code, 38.0, 150.0).unwrap()).with_shrinkage_factor(0.0).unwrap()
}

fn elastic() -> Elastic {
    Elastic::new(MODULUS, 0.2).unwrap()
}

fn cracking() -> TotalStrainCrack {
    TotalStrainCrack::new(Concrete::from_mean_strength(38.0).unwrap())
}

/// Surroundings for a point whose band width does not matter.
struct UnitBand;

impl Surroundings for UnitBand {
    fn band_width(&self, _: usize, _: &Vector3<f64>) -> Option<f64> {
        Some(1.0)
    }

    fn largest_band_width(&self, _: usize) -> Option<f64> {
        Some(1.0)
    }
}

/// One point in uniaxial stress.
struct Prism {
    point: Box<dyn MaterialPoints>,
    day: f64,
    strain: f64,
}

impl Prism {
    fn new(material: &Material, day: f64) -> Self {
        Self { point: material.points(StressState::Uniaxial, 1).unwrap(), day, strain: 0.0 }
    }

    fn trial(&mut self, day: f64) -> (f64, f64) {
        let (mut stress, mut modulus) = ([0.0], [0.0]);
        let (clock, request) = (Clock::new(self.day, day), (Stiffness::Tangent, &mut modulus[..]));
        self.point.update(&[self.strain], &UnitBand, clock, &mut stress, Some(request)).unwrap();
        (stress[0], modulus[0])
    }

    /// The stress after a step to this strain.
    fn strain_to(&mut self, day: f64, strain: f64) -> f64 {
        self.strain = strain;
        let stress = self.trial(day).0;
        self.point.history(History::Accept);
        self.day = day;
        stress
    }

    /// The strain after a step to this stress.
    fn stress_to(&mut self, day: f64, target: f64) -> f64 {
        for _ in 0..8 {
            let (stress, modulus) = self.trial(day);
            self.strain += (target - stress) / modulus;
        }
        self.strain_to(day, self.strain);
        self.strain
    }
}

/// Six days to a decade after `start`, and then `end`.
fn days(start: f64, end: f64) -> impl Iterator<Item = f64> {
    let all = (-12..).map(move |k| start + 10f64.powf(f64::from(k) / 6.0));
    all.take_while(move |day| *day < end - 1e-6).chain([end])
}

/// The reference is Σ J(t, tᵢ) Δσᵢ, at every step of 50 years.
#[test]
fn stepped_stress_creeps_within_a_percent_of_superposition() {
    let changes = [(7.0, -4.0), (28.0, -4.0), (365.0, -3.0), (3650.0, 5.0), (18_257.0, 0.0)];
    for (chain, allowed) in [(Chain::Kelvin, 0.002), (Chain::Maxwell, 0.01)] {
        for code in CODES {
            let creep = creep(code).with_chain(chain);
            let mut prism = Prism::new(&creep.clone().around(elastic()), 7.0);
            let (mut stress, mut worst) = (0.0, 0.0f64);
            for (index, pair) in changes.windows(2).enumerate() {
                stress += pair[0].1;
                for day in [pair[0].0].into_iter().chain(days(pair[0].0, pair[1].0)) {
                    let each =
                        changes[..=index].iter().map(|&(t, by)| by * creep.compliance(day, t));
                    let exact = each.sum::<f64>() / MODULUS;
                    worst = worst.max((prism.stress_to(day, stress) / exact - 1.0).abs());
                }
            }
            println!("{chain:?} chain, {code}: {:.2} %", 100.0 * worst);
            assert!(worst < allowed, "{chain:?} chain, {code}: {worst}");
        }
    }
}

/// R/E(t′) of Model Code 1990 by direct integration in an independent program.
#[test]
fn both_chains_give_the_relaxation_function() {
    let table = [
        (7.0, [0.7209, 0.5511, 0.3458, 0.1969, 0.1520]),
        (28.0, [0.7490, 0.5942, 0.4166, 0.2926, 0.2556]),
    ];
    for chain in [Chain::Kelvin, Chain::Maxwell] {
        let material = creep(Code::ModelCode1990).with_chain(chain).around(elastic());
        for (age, expected) in table {
            let mut prism = Prism::new(&material, age);
            let first = prism.strain_to(age, -1e-4);
            let all: Vec<f64> =
                days(age, age + 1e4).map(|day| prism.strain_to(day, -1e-4) / first).collect();
            assert_relative_eq!(
                [12, 18, 24, 30, 36].map(|k| all[k])[..],
                expected,
                epsilon = 0.003
            );
        }
    }
}

#[test]
fn ageing_alone_leaves_the_stress_and_free_shrinkage_gives_none() {
    let ageing = creep(Code::ModelCode1990).with_creep_factor(0.0).unwrap();
    let mut held = Prism::new(&ageing.around(elastic()), 7.0);
    assert_relative_eq!(held.strain_to(7.0, -1e-4), -2.96083, max_relative = 1e-5);
    assert_relative_eq!(held.strain_to(1000.0, -1e-4), -2.96083, max_relative = 1e-5);
    let shrinking = creep(Code::ModelCode1990).with_shrinkage_factor(1.0).unwrap();
    let mut free = Prism::new(&shrinking.around(cracking()), 7.0);
    let last = days(7.0, 107.0).map(|day| free.stress_to(day, 0.0)).last();
    assert_relative_eq!(last.unwrap(), -143.57e-6, max_relative = 1e-4);
}

/// βcc(7) = 0.7788.
#[test]
fn young_concrete_is_weaker() {
    let strength = |creep: Creep| {
        let mut prism = Prism::new(&creep.around(cracking()), 7.0);
        (1..400).map(|step| -prism.strain_to(7.0, -1e-5 * f64::from(step))).fold(0.0, f64::max)
    };
    assert_relative_eq!(strength(creep(Code::ModelCode1990)), 0.7788 * 38.0, max_relative = 1e-3);
    assert_relative_eq!(
        strength(creep(Code::Eurocode2).with_constant_strength()),
        38.0,
        max_relative = 1e-3
    );
}

/// Once the crack carries nothing it takes the whole strain, and the shrinkage besides.
#[test]
fn an_open_crack_does_not_creep() {
    let shrinking = creep(Code::ModelCode1990).with_shrinkage_factor(1.0).unwrap();
    let mut prism = Prism::new(&shrinking.clone().around(cracking()), 7.0);
    for step in (1..=50).chain([50; 10]) {
        prism.strain_to(7.0, 0.02 * f64::from(step));
    }
    let opening = |prism: &Prism| prism.point.report(0).unwrap().cracks[0].strain;
    let before = opening(&prism);
    assert_relative_eq!(before, 1.0, max_relative = 1e-4);
    for day in days(7.0, 10_007.0).chain([10_007.0; 5]) {
        prism.strain_to(day, 1.0);
    }
    assert_relative_eq!(
        opening(&prism) - before,
        -shrinking.shrinkage(10_007.0),
        max_relative = 0.02
    );
}

#[test]
fn a_step_that_is_passed_through_twice_creeps_once() {
    let material = creep(Code::ModelCode2010).around(elastic());
    let [mut once, mut twice] = [(); 2].map(|()| Prism::new(&material, 28.0));
    once.strain_to(28.0, -1e-4);
    twice.strain_to(28.0, -1e-4);
    twice.trial(500.0);
    twice.point.history(History::Advance);
    twice.point.history(History::Revert);
    twice.trial(40.0);
    twice.point.history(History::Advance);
    for day in [40.0, 90.0] {
        assert_relative_eq!(
            twice.strain_to(day, -1e-4),
            once.strain_to(day, -1e-4),
            max_relative = 1e-12
        );
    }
}

#[test]
fn concrete_that_is_not_yet_cast_is_refused() {
    let material = creep(Code::Eurocode2).cast_on(10.0).unwrap().around(elastic());
    assert_relative_eq!(
        material.elastic_stiffness(StressState::Uniaxial).unwrap()[0],
        MODULUS,
        max_relative = 1e-9
    );
    let mut points = material.points(StressState::Uniaxial, 1).unwrap();
    let error = points.update(&[0.0], &UnitBand, Clock::new(10.0, 10.0), &mut [0.0], None);
    assert!(error.unwrap_err().to_string().contains("too young"));
}

fn strand() -> Material {
    let relaxation = Relaxation::new(RelaxationModel::eurocode2(RelaxationClass::Low), 1860.0);
    relaxation.unwrap().around(Steel::new(195_000.0, 1600.0).unwrap())
}

/// The code's 3.901 % after 500,000 hours, in steps of any length.
#[test]
fn a_strand_relaxes_as_its_code_says_and_less_when_it_shortens() {
    let (strain, end) = (0.7 * 1860.0 / 195_000.0, 5e5 / 24.0);
    let loss = |days: Vec<f64>, shortening: f64| {
        let mut prism = Prism::new(&strand(), 0.0);
        prism.strain_to(0.0, strain);
        let shortened = |day: f64| strain * (1.0 - shortening * f64::from(day > 1.0));
        let stress = days.into_iter().map(|day| prism.strain_to(day, shortened(day))).last();
        1.0 - shortening - stress.unwrap() / 1302.0
    };
    assert_relative_eq!(loss(vec![end], 0.0), 0.03901, max_relative = 2e-4);
    assert_relative_eq!(loss(days(0.0, end).collect(), 0.0), 0.03901, max_relative = 2e-4);
    assert!(loss(days(0.0, end).collect(), 0.1) < 0.8 * 0.03901);
}

#[test]
fn they_pass_the_property_suite() {
    for chain in [Chain::Kelvin, Chain::Maxwell] {
        let material = creep(Code::ModelCode2010).with_chain(chain).around(cracking());
        Suite::new(0.003)
            .with_cases(4)
            .continuum(&Replayed::new(material, StressState::Solid))
            .unwrap();
    }
    Suite::new(0.02)
        .with_cases(4)
        .uniaxial(&Replayed::new(strand(), StressState::Uniaxial))
        .unwrap();
}
