//! One point of each law against tests in uniaxial, biaxial and triaxial compression.

use ferrocrete::{
    io::output::Series,
    materials::{
        Context, ContinuumLaw,
        driver::{
            Driver,
            Target::{Strain, Stress},
        },
        ottosen::Variant,
    },
    prelude::*,
};
use ferrocrete_tests::{
    Outcome,
    concrete_models::{highest, measured},
};

use super::{panel, save, test_markers};

/// Shortening in thousandths, and compressive stress.
type Curve = Vec<(f64, f64)>;

const NAMES: [&str; 8] = [
    "total strain",
    "multi-fixed",
    "Rankine/Drucker-Prager",
    "Rankine/von Mises",
    "Rankine/Mohr-Coulomb",
    "Ottosen, Moreira",
    "Ottosen, Machado",
    "Kotsovos",
];

/// What acts across the direction of shortening.
#[derive(Clone, Copy)]
enum Lateral {
    /// This share of the axial stress, on one pair of faces.
    Ratio(f64),
    /// This pressure, all round.
    Pressure(f64),
}

struct Test {
    concrete: Concrete,
    length: f64,
    lateral: Lateral,
    measured: Curve,
}

impl Test {
    const STEPS: usize = 1200;

    /// The curve of a law, as far as the point can carry the lateral stress.
    fn drive(&self, law: &impl ContinuumLaw) -> Outcome<Curve> {
        let mut driver = Driver::continuum(law, Context::new().with_band_width(self.length));
        if let Lateral::Pressure(pressure) = self.lateral {
            driver.go_to(&[Stress(-pressure); 3], 20)?;
        }
        let start = driver.path()[driver.path().len() - 1].clone();
        let end = -1.1e-3 * self.measured.last().ok_or("the curve is empty")?.0;
        let mut axial = start.stress[0];
        for step in 1..=Self::STEPS {
            let share = step as f64 / Self::STEPS as f64;
            let strain = Strain(start.strain[0] + share * (end - start.strain[0]));
            let targets = match self.lateral {
                Lateral::Ratio(1.0) => [strain, strain, Stress(0.0)],
                // The lateral stress follows one short step behind.
                Lateral::Ratio(ratio) => [strain, Stress(ratio * axial), Stress(0.0)],
                Lateral::Pressure(pressure) => [strain, Stress(-pressure), Stress(-pressure)],
            };
            let Ok(point) = driver.go_to(&targets, 1) else { break };
            axial = point.stress[0];
        }
        Ok(driver.path().iter().map(|point| (-1e3 * point.strain[0], -point.stress[0])).collect())
    }

    /// In the order of [`NAMES`].
    fn curves(&self) -> Outcome<[Curve; 8]> {
        let concrete = &self.concrete;
        Ok([
            self.drive(&TotalStrainCrack::new(*concrete))?,
            self.drive(&MultiFixedCrack::new(*concrete))?,
            self.drive(&Plasticity::rankine_drucker_prager(*concrete)?)?,
            self.drive(&Plasticity::rankine_von_mises(*concrete)?)?,
            self.drive(&Plasticity::rankine_mohr_coulomb(*concrete)?)?,
            self.drive(&Ottosen::new(*concrete)?)?,
            self.drive(&Ottosen::new(*concrete)?.with_variant(Variant::Machado))?,
            self.drive(&Kotsovos::new(concrete.compressive_strength())?)?,
        ])
    }

    /// Prints a row of peaks, and draws the curves if they have a `figure`.
    fn compare(&self, title: &str, figure: Option<&str>) -> Outcome {
        let (curves, peak) = (self.curves()?, highest(&self.measured));
        let ratios = curves.each_ref().map(|curve| format!("{:.2}", highest(curve) / peak));
        println!("| {title} | {peak:.1} | {} |", ratios.join(" | "));
        let mut plot = panel(title, "Shortening (‰)", "Compressive stress (MPa)");
        for (name, curve) in NAMES.into_iter().zip(curves) {
            let last = curve.last().copied();
            plot = plot.with_series(Series::line(name, curve.into_iter().step_by(8).chain(last)));
        }
        plot = plot.with_series(test_markers(self.measured.clone()));
        figure.map_or(Ok(()), |name| save(name, &plot))
    }
}

/// The rows whose first column is `key`. The strain comes next, and the stress last.
fn series(rows: &[Vec<f64>], key: f64) -> Curve {
    let rows = rows.iter().filter(|row| row[0] == key);
    rows.map(|row| (-1e3 * row[1], -row[row.len() - 1])).collect()
}

pub fn run() -> Outcome {
    println!("| Test | Peak, MPa | {} |", NAMES.join(" | "));
    let rows = measured("karsan-jirsa-uniaxial.csv")?;
    let test = Test {
        concrete: Concrete::from_mean_strength(27.5)?,
        length: 200.0,
        lateral: Lateral::Ratio(0.0),
        measured: rows.iter().map(|row| (-1e3 * row[0], -row[1])).collect(),
    };
    test.compare("Karsan and Jirsa", Some("karsan-jirsa"))?;

    let rows = measured("kupfer-biaxial.csv")?;
    let concrete =
        Concrete::from_mean_strength(32.0)?.with_modulus(31_000.0)?.with_poisson_ratio(0.18)?;
    for (ratio, figure) in [(0.0, "kupfer-0"), (0.52, "kupfer-52"), (1.0, "kupfer-100")] {
        let (lateral, measured) = (Lateral::Ratio(ratio), series(&rows, ratio));
        Test { concrete, length: 200.0, lateral, measured }
            .compare(&format!("Kupfer, σ₂/σ₁ = {ratio}"), Some(figure))?;
    }

    let rows = measured("imran-triaxial.csv")?;
    let concrete =
        Concrete::from_mean_strength(47.4)?.with_modulus(30_000.0)?.with_poisson_ratio(0.15)?;
    for (pressure, figure) in [
        (2.15, Some("imran-2")),
        (4.3, None),
        (8.6, Some("imran-9")),
        (17.2, Some("imran-17")),
        (30.1, None),
        (43.0, Some("imran-43")),
    ] {
        let (lateral, measured) = (Lateral::Pressure(pressure), series(&rows, pressure));
        Test { concrete, length: 100.0, lateral, measured }
            .compare(&format!("Imran, {pressure} MPa"), figure)?;
    }
    Ok(())
}
