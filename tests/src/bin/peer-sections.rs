//! Ultimate moments of the sections in a JSON file, to compare with those of another program.
//!
//! `peer-sections FILE` prints CSV with the columns `id`, `Mx` and `My`. It reads only the inputs of
//! each case: the types below have no field for a result. `benches/sections/check.py` compares.

use std::{collections::HashMap, error::Error, fs, io, process::ExitCode};

use ferrocrete::sections::{
    Bar, DesignConcrete, Forces, Point, Polygon, Reference, Section, SectionMaterial,
};
use serde::Deserialize;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Deserialize)]
struct File {
    steels: HashMap<String, Steel>,
    cases: Vec<Case>,
}

/// Elastic-perfectly plastic, with a limit on its elongation.
#[derive(Deserialize)]
struct Steel {
    #[serde(rename = "E")]
    modulus: f64,
    fy: f64,
    eps_u: f64,
}

#[derive(Deserialize)]
struct Case {
    id: String,
    outer: Vec<Point>,
    #[serde(default)]
    holes: Vec<Vec<Point>>,
    concrete: Concrete,
    bars: Vec<Reinforcement>,
    #[serde(rename = "N")]
    axial: f64,
    theta_deg: f64,
}

#[derive(Deserialize)]
struct Concrete {
    fcd: f64,
    eps_c2: f64,
    eps_cu2: f64,
    n: f64,
}

#[derive(Deserialize)]
struct Reinforcement {
    x: f64,
    y: f64,
    area: f64,
    material: String,
    #[serde(default)]
    prestrain: f64,
}

fn capacity(case: &Case, steels: &HashMap<String, Steel>) -> Result<Forces> {
    let mut polygon = Polygon::new(case.outer.clone())?;
    for hole in &case.holes {
        polygon = polygon.with_hole(hole.clone())?;
    }
    let Concrete { fcd, eps_c2, eps_cu2, n } = case.concrete;
    let mut section = Section::builder()
        .with_reference(Reference::Point([0.0; 2]))
        .region(polygon, DesignConcrete::new(fcd)?.with_shape(eps_c2, eps_cu2, n)?);
    for bar in &case.bars {
        let steel = steels.get(&bar.material).ok_or(format!("no steel `{}`", bar.material))?;
        let steel =
            SectionMaterial::steel(steel.modulus, steel.fy)?.with_tension_limit(steel.eps_u)?;
        section =
            section.bar(Bar::new([bar.x, bar.y], bar.area, &steel)?.with_prestrain(bar.prestrain)?);
    }
    Ok(section.build()?.capacity(case.axial, case.theta_deg.to_radians())?.forces)
}

fn run() -> Result<()> {
    let path = std::env::args().nth(1).ok_or("usage: peer-sections FILE")?;
    let text = fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
    let file: File = serde_json::from_str(&text).map_err(|error| format!("{path}: {error}"))?;
    let mut table = csv::Writer::from_writer(io::stdout());
    table.write_record(["id", "Mx", "My"])?;
    for case in &file.cases {
        let forces =
            capacity(case, &file.steels).map_err(|error| format!("{}: {error}", case.id))?;
        table.serialize((&case.id, forces.moment_x, forces.moment_y))?;
    }
    Ok(table.flush()?)
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
