//! Tests of the plasticity laws.

pub(crate) mod checks;
mod references;
mod robustness;

use super::*;
use crate::concrete::Concrete;
use crate::elastic::Elastic;

fn elastic() -> Elastic {
    Elastic::new(30_000.0, 0.2).unwrap()
}

fn concrete() -> Concrete {
    Concrete::from_mean_strength(30.0)
        .and_then(|concrete| concrete.with_modulus(30_000.0)?.with_tensile_strength(2.4))
        .and_then(|concrete| concrete.with_fracture_energy(0.1)?.with_crushing_energy(25.0))
        .unwrap()
}

fn perfect(surface: Surface, strength: f64) -> Plasticity {
    Plasticity::new(elastic(), surface, Hardening::perfect(strength).unwrap())
}

fn concrete_laws() -> [Plasticity; 5] {
    [
        Plasticity::rankine,
        Plasticity::drucker_prager,
        Plasticity::rankine_von_mises,
        Plasticity::rankine_drucker_prager,
        Plasticity::rankine_mohr_coulomb,
    ]
    .map(|preset| preset(concrete()).unwrap())
}

/// Each compressive surface with linear hardening, associated and not.
fn hardening_laws() -> [Plasticity; 7] {
    let (cone, pyramid) =
        (Surface::drucker_prager(1.16).unwrap(), Surface::mohr_coulomb(30.0).unwrap());
    [
        Surface::von_mises(),
        Surface::tresca(),
        cone,
        pyramid,
        cone.with_dilatancy_angle(0.0).unwrap(),
        cone.with_dilatancy_angle(10.0).unwrap(),
        pyramid.with_dilatancy_angle(10.0).unwrap(),
    ]
    .map(|surface| Plasticity::new(elastic(), surface, Hardening::linear(30.0, 3000.0).unwrap()))
}
