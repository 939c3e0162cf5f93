//! Two of the library's laws inside a finite element program of your own.
//!
//! A tapered tie of concrete with one bar is pulled until the bar yields. This needs the crate
//! `ferrocrete-materials` alone. N, mm and MPa.

use ferrocrete_materials::{
    Context, Law, MaterialError, Stiffness, UniaxialLaw,
    concrete::Concrete,
    nalgebra::{DMatrix, DVector},
    steel::Steel,
    total_strain::TotalStrainCrack,
};

const ELEMENTS: usize = 5;
const LENGTH: f64 = 100.0;
const STEEL_AREA: f64 = 200.0;

fn concrete_area(element: usize) -> f64 {
    10_000.0 + 500.0 * element as f64
}

/// The history of one element. It is a plain value, so the program decides when to keep it.
type History = (<TotalStrainCrack as Law>::State, <Steel as Law>::State);

/// The internal forces, the stiffness and the trial histories.
type Assembled = (DVector<f64>, DMatrix<f64>, Vec<History>);

struct Tie {
    concrete: TotalStrainCrack,
    steel: Steel,
    displacements: DVector<f64>,
    histories: Vec<History>,
}

impl Tie {
    /// Tries the present displacements. Nothing is changed.
    fn assemble(&self) -> Result<Assembled, MaterialError> {
        // A softening law smears its crack over the element.
        let (context, kind) = (Context::new().with_band_width(LENGTH), Stiffness::PositiveDefinite);
        let mut forces = DVector::zeros(ELEMENTS + 1);
        let mut matrix = DMatrix::zeros(ELEMENTS + 1, ELEMENTS + 1);
        let mut trial = Vec::new();
        for (e, old) in self.histories.iter().enumerate() {
            let strain = (self.displacements[e + 1] - self.displacements[e]) / LENGTH;
            let concrete = self.concrete.update_uniaxial(strain, &old.0, &context, kind)?;
            let steel = self.steel.update_uniaxial(strain, &old.1, &context, kind)?;
            let force = concrete.stress * concrete_area(e) + steel.stress * STEEL_AREA;
            let k = (concrete.stiffness * concrete_area(e) + steel.stiffness * STEEL_AREA) / LENGTH;
            for (i, a) in [(e, -1.0), (e + 1, 1.0)] {
                forces[i] += a * force;
                matrix[(i, e)] -= a * k;
                matrix[(i, e + 1)] += a * k;
            }
            trial.push((concrete.state, steel.state));
        }
        Ok((forces, matrix, trial))
    }

    /// Moves the far end, finds equilibrium, keeps the histories and gives the force.
    fn pull_by(&mut self, step: f64) -> Result<f64, Box<dyn std::error::Error>> {
        self.displacements +=
            DVector::from_fn(ELEMENTS + 1, |i, _| step * i as f64 / ELEMENTS as f64);
        let inner = ELEMENTS - 1;
        for _ in 0..1000 {
            let (forces, matrix, trial) = self.assemble()?;
            let residual = -forces.rows(1, inner);
            if residual.norm() < 1e-6 * forces[ELEMENTS] {
                self.histories = trial;
                return Ok(forces[ELEMENTS]);
            }
            let factor = matrix.view((1, 1), (inner, inner)).into_owned().cholesky();
            let correction = factor.ok_or("the matrix is singular")?.solve(&residual);
            self.displacements.rows_mut(1, inner).axpy(1.0, &correction, 1.0);
        }
        Err("a step did not converge".into())
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let properties = Concrete::from_mean_strength(38.0)?;
    let concrete = TotalStrainCrack::new(properties);
    let steel = Steel::new(200_000.0, 500.0)?.with_hardening(2000.0)?;
    let histories = vec![(concrete.initial_state(), steel.initial_state()); ELEMENTS];
    let mut tie = Tie { concrete, steel, displacements: DVector::zeros(ELEMENTS + 1), histories };

    let forces = (0..1000).map(|_| tie.pull_by(0.01)).collect::<Result<Vec<_>, _>>()?;
    let cracks = tie.histories.iter().flat_map(|history| tie.concrete.report(&history.0).cracks);
    println!("{:.1} kN at 10 mm, with {} cracks", forces[999] / 1e3, cracks.count());

    // At first the elements are springs in a row. In the end the bar carries all, at 2 % strain.
    let rigidity = |e| properties.modulus() * concrete_area(e) + 200_000.0 * STEEL_AREA;
    let compliance: f64 = (0..ELEMENTS).map(|e| LENGTH / rigidity(e)).sum();
    assert!((forces[0] * compliance / 0.01 - 1.0).abs() < 1e-3);
    assert!((forces[999] / (STEEL_AREA * (500.0 + 2000.0 * 0.0175)) - 1.0).abs() < 0.01);
    Ok(())
}
