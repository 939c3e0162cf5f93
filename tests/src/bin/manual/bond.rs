//! Prints the tables of `docs/validation/bond.md`, and draws its figures.

use std::fs;

use ferrocrete::{
    io::output::{Plot, Series},
    prelude::*,
};
use ferrocrete_tests::{Outcome, bond, example, repository};

pub fn run() -> Outcome {
    pull_outs()?;
    ties()?;
    beams()
}

fn pull_outs() -> Outcome {
    println!("| Cells | Along x, % | Turned by 30°, % |");
    for shape in [CellShape::Quad4, CellShape::Tri6, CellShape::Hex8, CellShape::Tet10] {
        let misfit = |degrees| bond::misfit(&bond::pull_out_model(shape, degrees)?.run()?);
        println!("| {shape} | {:.2} | {:.2} |", 100.0 * misfit(0.0)?, 100.0 * misfit(30.0)?);
    }
    let (results, equation) =
        (example("pull-out.toml")?.model().run()?, bond::pull_out_equation()?);
    let (peak, misfit) = (results.peak_load(), 100.0 * bond::misfit(&results)?);
    println!(
        "\npull-out.toml: {peak:.0} N, equation {:.0} N, {misfit:.2} %",
        equation.peak()?.force
    );

    let [perfect, stiff] = bond::perfect_and_stiff()?;
    let ratios =
        perfect.steps().iter().zip(stiff.steps()).map(|(a, b)| (b.load / a.load - 1.0).abs());
    println!("stiff against perfect bond: {:.2} %", 100.0 * ratios.fold(0.0, f64::max));
    Ok(())
}

fn ties() -> Outcome {
    println!("\n| Cells | Cracks | Mean spacing, mm | Least and largest, mm | Force at 3 mm, kN |");
    for mesh in [[38, 1], [75, 1], [150, 1], [300, 1], [75, 5], [150, 10]] {
        let results = bond::tie(mesh)?;
        let spacings = bond::crack_spacings(results.last_snapshot());
        let [least, largest] =
            [f64::min, f64::max].map(|pick| spacings.iter().copied().reduce(pick).unwrap_or(0.0));
        println!(
            "| {} × {} | {} | {:.0} | {least:.0}, {largest:.0} | {:.1} |",
            mesh[0],
            mesh[1],
            spacings.len() - 1,
            spacings.iter().sum::<f64>() / spacings.len() as f64,
            results.peak_load() / 1e3
        );
    }
    Ok(())
}

fn beams() -> Outcome {
    let mut plot = Plot::new("Midspan deflection (mm)", "Load (kN)");
    println!("\n| Example | Peak, kN | Mode | Steps | Unconverged | Without the FRP, kN |");
    for name in bond::STRENGTHENED_BEAMS {
        let mut model = example(&format!("frp/{name}.toml"))?.into_model();
        let results = model.run()?;
        let polymer = model.reinforcement_mut().last_mut().ok_or("the beam has no bars")?;
        // Under a thousandth of the polymer's modulus, but above the strength of its bond.
        polymer.material = Elastic::new(100.0, 0.0)?.into();
        let plain = model.run()?;
        println!(
            "| `{name}` | {:.1} | {} | {} | {} | {:.1}, {} |",
            results.peak_load() / 1e3,
            results.failure_mode(),
            results.steps().len(),
            results.unconverged_steps(),
            plain.peak_load() / 1e3,
            plain.failure_mode()
        );
        let curve = results.steps().iter().map(|step| (step.displacement, step.load / 1e3));
        plot = plot.with_series(Series::line(name, curve));
    }
    Ok(fs::write(repository("docs/images/strengthened-beams.svg"), plot.to_svg())?)
}
