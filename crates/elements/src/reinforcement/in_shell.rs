//! Bars that run between the faces of shells.

use super::{curve::Curve, invalid};
use crate::mapping::{TOLERANCE, coordinates};
use crate::shell::{Fibre, FibreElement, Host, ShellHosts};
use crate::{ElementError, quadrature};

/// An element for each stretch of the path that lies in one cell, in order along it.
pub(super) fn elements(
    path: &[Curve],
    area: f64,
    hosts: &ShellHosts,
) -> Result<Vec<FibreElement>, ElementError> {
    let mut elements = Vec::new();
    for curve in path {
        let mut from = 0.0;
        // The next cell is sought this far beyond the last, in c.
        let mut ahead = TOLERANCE;
        while from + ahead < 1.0 {
            let start = curve.position(from + ahead);
            let host = hosts.locate(&start).ok_or_else(|| {
                invalid(format!("the reinforcement leaves the shell at {}", coordinates(&start)))
            })?;
            let size = host.size() / curve.derivative(from).norm();
            let to = exit(curve, host, from + ahead, size / 8.0);
            ahead = (10.0 * TOLERANCE * size).min(1e-3);
            let to = if to + ahead < 1.0 { to } else { 1.0 };
            elements.push(element(curve, host, [from, to], area)?);
            from = to;
        }
    }
    Ok(elements)
}

/// The parameter at which the curve leaves a cell that holds it at `inside`.
fn exit(curve: &Curve, host: &Host, mut inside: f64, mut step: f64) -> f64 {
    let least = 1e-9 * step.min(1.0);
    while inside < 1.0 && step > least {
        let next = (inside + step).min(1.0);
        if host.holds(&curve.position(next)) {
            inside = next;
        } else {
            step /= 2.0;
        }
    }
    inside
}

fn element(
    curve: &Curve,
    host: &Host,
    [from, to]: [f64; 2],
    area: f64,
) -> Result<FibreElement, ElementError> {
    let half = (to - from) / 2.0;
    let fibre = |point: &quadrature::QuadraturePoint| {
        let c = from + half * (1.0 + point.natural[0]);
        let (natural, height) = host.inverse(&curve.position(c)).ok_or_else(|| {
            let place = coordinates(&curve.position(c));
            invalid(format!("the shell is too distorted to hold reinforcement at {place}"))
        })?;
        Ok(Fibre { natural, height, axis: curve.derivative(c) * half * point.weight, area })
    };
    let rule = quadrature::gauss(if host.is_quadratic() { 3 } else { 2 });
    let fibres = rule.iter().map(fibre).collect::<Result<_, ElementError>>()?;
    Ok(FibreElement::new(host, fibres, curve.length(from, to)))
}
