//! The routines of cross-section analysis, on a column of 400 × 600 mm with 8 bars.

use std::hint::black_box;

use criterion::Criterion;
use ferrocrete::sections::{
    Bar, DesignConcrete, Forces, Loading, Polygon, Section, SectionError, SectionMaterial,
};

use crate::Outcome;

const AXIAL: f64 = -1e6;

type Routine<'a> = &'a dyn Fn() -> Result<(), SectionError>;

pub fn column() -> Outcome<Section> {
    let steel = SectionMaterial::steel(200e3, 435.0)?.with_tension_limit(0.0675)?;
    let mut section = Section::builder()
        .region(Polygon::rectangle(400.0, 600.0)?, DesignConcrete::eurocode2(30.0)?);
    for (y, count) in [(-250.0, 3), (0.0, 2), (250.0, 3)] {
        section = section.bars(Bar::round([-150.0, y], 25.0, &steel)?.row([150.0, y], count)?);
    }
    Ok(section.build()?)
}

pub fn measure(criterion: &mut Criterion) -> Outcome {
    let column = column()?;
    let actions = Forces::new(AXIAL, 2e8, 1e8);
    let (plane, uncracked) = (column.equilibrium(actions)?.plane, column.uncracked(0.0)?);
    let routines: [(&str, Routine); 12] = [
        ("state", &|| column.state(&plane).map(keep)),
        ("equilibrium", &|| column.equilibrium(actions).map(keep)),
        ("cracked properties", &|| column.cracked_properties(0.3, 30e3).map(keep)),
        ("uncracked equilibrium", &|| uncracked.equilibrium(actions).map(keep)),
        ("capacity", &|| column.capacity(AXIAL, 0.0).map(keep)),
        ("capacity in a direction", &|| column.capacity_in_direction(AXIAL, 0.5).map(keep)),
        ("utilisation", &|| column.utilisation(actions, Loading::Proportional).map(keep)),
        ("required reinforcement", &|| column.required_reinforcement(&[actions], 1e4).map(keep)),
        ("interaction curve", &|| column.interaction_curve(0.0, 35).map(keep)),
        ("moment contour", &|| column.moment_contour(AXIAL, 36).map(keep)),
        ("interaction surface", &|| column.interaction_surface(33, 35).map(keep)),
        ("moment-curvature", &|| column.moment_curvature(AXIAL, 0.0, 100).map(keep)),
    ];
    for (name, routine) in routines {
        routine()?;
        criterion.bench_function(&format!("section/{name}"), |bencher| bencher.iter(routine));
    }
    Ok(())
}

/// Keeps the compiler from dropping the work that gave a result.
fn keep<T>(result: T) {
    black_box(result);
}
