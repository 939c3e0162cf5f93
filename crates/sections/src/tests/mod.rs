//! Tests through the public interface, in N, mm and MPa.

mod closed_forms;
mod errors;
mod laws;
mod prestressed;
mod properties;
mod published_curves;
mod published_service;
mod published_ultimate;

use crate::{
    Bar, DesignConcrete, Forces, Point, Polygon, Reference, Section, SectionBuilder,
    SectionMaterial,
};

/// Asserts that a value is within a share of the expected one.
#[track_caller]
fn close(value: f64, expected: f64, share: f64) {
    assert!((value - expected).abs() <= share * expected.abs(), "{value} is not {expected}");
}

/// Actions in kN and kN m.
fn kilo(axial: f64, moment_x: f64, moment_y: f64) -> Forces {
    Forces::new(axial * 1e3, moment_x * 1e6, moment_y * 1e6)
}

fn polygon(corners: &[[i32; 2]]) -> Polygon {
    Polygon::new(corners.iter().map(|corner| corner.map(f64::from))).unwrap()
}

fn rectangle(width: f64, height: f64, material: impl Into<SectionMaterial>) -> SectionBuilder {
    Section::builder().region(Polygon::rectangle(width, height).unwrap(), material)
}

fn bars(positions: &[Point], area: f64, material: &SectionMaterial) -> Vec<Bar> {
    positions.iter().map(|&position| Bar::new(position, area, material).unwrap()).collect()
}

fn about_origin(builder: SectionBuilder) -> Section {
    builder.with_reference(Reference::Point([0.0; 2])).build().unwrap()
}

fn ec2(fck: f64) -> DesignConcrete {
    DesignConcrete::eurocode2(fck).unwrap()
}

fn nbr(fck: f64) -> DesignConcrete {
    DesignConcrete::nbr6118(fck).unwrap()
}

fn b500() -> SectionMaterial {
    SectionMaterial::eurocode2_steel(500.0, 1.15, None).unwrap()
}

fn ca50() -> SectionMaterial {
    SectionMaterial::nbr6118_steel(500.0, 1.15).unwrap()
}

/// 300 × 500 in C30, with 1000 mm² at d = 450.
fn beam() -> SectionBuilder {
    rectangle(300.0, 500.0, ec2(30.0)).bars(bars(&[[0.0, -200.0]], 1000.0, &b500()))
}

/// Runs the property suite on a law whose stress has no history. Such a law gives out no work if
/// its stress has the sign of its strain, which is checked in place of the suite's sums.
pub(crate) fn check_curve(law: &impl ferrocrete_materials::UniaxialLaw) {
    use ferrocrete_materials::testing::{Property, Suite};
    use ferrocrete_materials::{Context, Stiffness};

    let suite = Suite::new(0.01).waiving(Property::Dissipation, "its sums miss a kink at zero");
    assert_eq!(suite.uniaxial(law), Ok(()), "{:?}", law.describe());
    let (old, context) = (law.initial_state(), Context::new().with_band_width(50.0));
    for strain in (-100..=100).map(|i| 0.1 * (f64::from(i) / 100.0).powi(3)) {
        let stress =
            law.update_uniaxial(strain, &old, &context, Stiffness::Tangent).unwrap().stress;
        assert!(stress * strain >= -1e-12, "{stress} at {strain} in {:?}", law.describe());
    }
}
