//! A material of your own: isotropic damage, checked by the property suite and run in an analysis.

use ferrocrete::{
    materials::{
        Context, ContinuumLaw, Description, Law, MaterialError, Response, Stiffness, testing::Suite,
    },
    nalgebra::Vector6,
    prelude::*,
};

/// σ = s(κ) D ε, where κ is the largest value so far of the strain √(ε · D ε / E).
///
/// Past ε₀ = ft / E the share that is left is s = ε₀/κ exp(−(κ − ε₀) / εf), with εf such that a band
/// dissipates the fracture energy. The law treats compression like tension.
#[derive(Debug, Clone)]
struct Damage {
    elastic: Elastic,
    strength: f64,
    fracture_energy: f64,
}

impl Law for Damage {
    /// κ. Any type that serde can write will do.
    type State = f64;

    fn initial_state(&self) -> f64 {
        self.strength / self.elastic.modulus()
    }

    /// The report shows this, and a checkpoint compares it.
    fn describe(&self) -> Description {
        Description::new("Isotropic damage")
            .with("modulus", self.elastic.modulus())
            .with("poisson_ratio", self.elastic.poisson_ratio())
            .with("strength", self.strength)
            .with("fracture_energy", self.fracture_energy)
    }
}

/// Three dimensions are enough: the library derives plane stress and the other states.
impl ContinuumLaw for Damage {
    fn update(
        &self,
        strain: &Vector6<f64>,
        &old: &f64,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<6, f64>, MaterialError> {
        let (d, modulus, onset) =
            (self.elastic.matrix(), self.elastic.modulus(), self.initial_state());
        let band_width = context.largest_band_width()?;
        let decay = self.fracture_energy / (self.strength * band_width) - onset / 2.0;
        if decay <= 0.0 {
            let reason = "it is too small for elements of this size".into();
            return Err(MaterialError::Invalid { name: "fracture_energy", reason });
        }

        let effective = d * strain;
        let kappa = (strain.dot(&effective) / modulus).sqrt().max(old);
        let share = onset / kappa * (-(kappa - onset) / decay).exp();
        let matrix = stiffness.map(|kind| match kind {
            Stiffness::Tangent if kappa > old => {
                let slope = -share * (1.0 / kappa + 1.0 / decay);
                d * share + effective * effective.transpose() * (slope / (modulus * kappa))
            }
            Stiffness::Tangent => d * share,
            Stiffness::PositiveDefinite | Stiffness::Secant => d * share.max(1e-6),
            Stiffness::Elastic => d,
        });
        Ok(Response::new(effective * share, matrix, kappa))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let law = Damage { elastic: Elastic::new(30e3, 0.2)?, strength: 3.0, fracture_energy: 0.1 };
    Suite::new(2e-3).continuum(&law)?;

    // One element of 40 × 30 × 10 mm, pulled apart. Its diagonal, 50 mm, is the band width.
    let patch = Patch::rectangle(Axis::equal(0.0, 40.0, 1)?, Axis::equal(0.0, 30.0, 1)?);
    let mut model = Model::new(Mesh::from_patch("plate", &patch)?);
    model.add_part("plate", "plate", Continuum::plane_stress(10.0)?, Material::continuum(law))?;
    model.add_support(Support::fixed(Selection::x(0.0), [X]));
    model.add_support(Support::fixed(Selection::y(0.0), [Y]));
    let solver = Solver::new().with_steps(Steps::equal(200)?).with_peak_rule(None);
    let pull = Load::displacement(Selection::x(40.0), X, 0.2);
    model.add_stage(Stage::new("pull").with_load(pull).with_solver(solver));

    let results = model.run()?;
    println!("peak {:.0} N, work {:.1} N mm", results.peak_load(), results.work());
    // The peak is ft A, and the work is Gf V / h.
    assert!((results.peak_load() / (3.0 * 300.0) - 1.0).abs() < 1e-3);
    assert!((results.work() / (0.1 * 12_000.0 / 50.0) - 1.0).abs() < 1e-2);
    Ok(())
}
