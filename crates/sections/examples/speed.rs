//! The ferrocrete side of `benches/sections/compare.py`: `speed TASK REPEATS`.
//!
//! It repeats one task on a 400 × 600 column with 8 bars, and prints the number of points in the
//! result and the greatest moment among them. The script measures the CPU time.

use std::{error::Error, hint::black_box};

use ferrocrete_sections::{Bar, DesignConcrete, Forces, Polygon, Section, SectionMaterial};

const AXIAL: f64 = -1e6;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [task, repeats] = arguments.as_slice() else {
        return Err("usage: speed moment|curve|surface REPEATS".into());
    };
    let steel = SectionMaterial::steel(200e3, 500.0 / 1.15)?.with_tension_limit(0.0675)?;
    let bar = |x, y| Bar::round([x, y], 25.0, &steel);
    let column = Section::builder()
        .region(Polygon::rectangle(400.0, 600.0)?, DesignConcrete::eurocode2(30.0)?)
        .bars(bar(-150.0, -250.0)?.row([150.0, -250.0], 3)?)
        .bars(bar(-150.0, 0.0)?.row([150.0, 0.0], 2)?)
        .bars(bar(-150.0, 250.0)?.row([150.0, 250.0], 3)?)
        .build()?;

    let mut points: Vec<Forces> = Vec::new();
    for _ in 0..repeats.parse::<u64>()? {
        let column = black_box(&column);
        points = black_box(match task.as_str() {
            "moment" => vec![column.capacity(AXIAL, 0.0)?.forces],
            "curve" => {
                let curve = column.moment_curvature(AXIAL, 0.0, 100)?;
                curve.points().iter().map(|point| point.forces).collect()
            }
            "surface" => column.interaction_surface(33, 35)?.points().to_vec(),
            other => return Err(format!("there is no task `{other}`").into()),
        });
    }
    let greatest = points.iter().map(|point| point.moment_x.abs()).fold(0.0, f64::max);
    println!("{} {greatest}", points.len());
    Ok(())
}
