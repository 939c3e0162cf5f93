//! The displacement and the rotation of a beam between its nodes.

use ferrocrete_materials::StressState;
use nalgebra::{DVector, Matrix3};

use super::{
    element::BeamElement,
    fibres::Role,
    field::Mode,
    span::{Local, gauss_between},
};
use crate::{SpanLoad, Vector};

/// Enough Gauss points for the strains of any field, times a lever.
const POINTS: usize = 6;

/// The displacement and the rotation at a share `at` of the length.
///
/// The element's strains are integrated from its chord. An elastic element adds those that each
/// of the `loads` gives it while its unknowns are held, which makes it exact.
pub(super) fn motion(element: &BeamElement, at: f64, u: &[f64], loads: &[SpanLoad]) -> [Vector; 2] {
    let (field, length) = (&element.field, element.chord.length);
    let d = element.deformations(u).0;
    let basic = &field.basic * &d;
    let shear = |plane| {
        let mode = field.modes.iter().position(|mode| *mode == Mode::Shear(plane));
        mode.map_or(0.0, |index| d[6 + index] / length)
    };
    let slopes = Vector::new(-basic[0] / length, basic[1], basic[3]);
    let mut own = Shape {
        moved: slopes * (at * length),
        turned: Vector::new(0.0, basic[1] - shear(0), basic[3] - shear(1)),
    };
    for (r, weight) in gauss_between(&[0.0, at], POINTS) {
        own.add((field.strains(r) * &d, Vector::zeros()), weight * length, (at - r) * length);
    }
    for load in loads {
        own.add_held(element, at, load);
    }

    // What an end does not pass on to the beam, the other end settles.
    let from_chord = |end: Option<usize>| end.map_or(0.0, |end| at - f64::from(end == 0));
    own.moved.x += from_chord(element.loose_ends[0]) * (basic[0] - d[0]);
    let twist = -from_chord(element.loose_ends[1]) * d[5];
    let of_nodes = |first: usize| d[first] * (1.0 - at) + d[first + 1] * at;
    let turned = Vector::new(twist, of_nodes(3) - own.turned.z, own.turned.y - of_nodes(1));
    let (axes, u) = (element.axes(u), DVector::from_column_slice(u));
    [(0, own.moved), (3, turned)].map(|(k, local)| element.interpolation(at, k) * &u + axes * local)
}

/// The motion of a section from the chord, in local axes.
struct Shape {
    moved: Vector,
    /// The slopes that its rotation gives the axis, towards y and z.
    turned: Vector,
}

impl Shape {
    /// Adds the ε₀, w_y″ and w_z″, and the shear strains, of a `length` that lies `back` so far.
    fn add(&mut self, (strains, shear): (Vector, Vector), length: f64, back: f64) {
        self.moved += (strains.component_mul(&Vector::new(1.0, back, back)) + shear) * length;
        self.turned += strains * length;
    }

    /// The strains of the simply supported beam, less the part of them that the field holds.
    fn add_held(&mut self, element: &BeamElement, at: f64, load: &SpanLoad) {
        let Some(compliance) = compliance(element) else { return };
        let (load, length) = (Local::new(element, load), element.chord.length);
        let mut breaks = [&[0.0, at, 1.0][..], &load.kinks()].concat();
        breaks.sort_by(f64::total_cmp);
        let (rule, strains) =
            (gauss_between(&breaks, POINTS), |r| compliance * load.resultants(r, length));
        let mean: Vector = rule.iter().map(|&(r, w)| strains(r) * w).sum();
        let mut tilt: Vector =
            rule.iter().map(|&(r, w)| strains(r) * (3.0 * w * (2.0 * r - 1.0))).sum();
        if !element.field.modes.contains(&Mode::Legendre { strain: 0, degree: 1 }) {
            tilt.x = 0.0;
        }
        let [y, z] = element.section.shear_stiffness.map_or([0.0; 2], |own| own.map(f64::recip));
        for &(r, weight) in rule.iter().filter(|point| point.0 < at) {
            let shear = load.force(r, length).component_mul(&Vector::new(0.0, y, z));
            let rest = strains(r) - mean - tilt * (2.0 * r - 1.0);
            self.add((rest, shear), weight * length, (at - r) * length);
        }
    }
}

/// The strains of an elastic section for each unit of its resultants.
fn compliance(element: &BeamElement) -> Option<Matrix3<f64>> {
    let section = &element.section;
    let fibres = section.fibres.iter().filter(|fibre| fibre.role == Role::Equivalent);
    let mut areas: Matrix3<f64> = fibres.map(|f| f.lever * f.lever.transpose() * f.area).sum();
    // A plane beam has no load out of its plane.
    if areas.m33 == 0.0 {
        areas.m33 = areas.m22;
    }
    let modulus = section.materials[0].1.instantaneous().elastic_stiffness(StressState::Uniaxial);
    (areas * modulus.ok()?[0]).try_inverse()
}
