//! The tables of `docs/validation/shells.md`.

use ferrocrete_tests::Outcome;
use ferrocrete_tests::shells::{PLATES, SHAPES, SHELLS, changed_example, vault_limit_load};

/// Prints both tables.
pub fn run() -> Outcome {
    benchmarks()?;
    println!();
    collapse()
}

/// Computed over published displacements, on three meshes.
fn benchmarks() -> Outcome {
    println!("| Problem | Reference | `quad4` | `quad8` | `quad9` | `tri3` | `tri6` |");
    println!("|---|---|---|---|---|---|---|");
    for benchmark in PLATES.iter().chain(&SHELLS) {
        print!("| {} | {} |", benchmark.name, benchmark.reference);
        for shape in SHAPES {
            let [a, b, c] = [8, 16, 32].map(|spans| benchmark.ratio(shape, spans));
            print!(" {:.3}, {:.3}, {:.3} |", a?, b?, c?);
        }
        println!();
    }
    Ok(())
}

/// The examples of Reyes (2015), with their loads as factors on the reference loads.
fn collapse() -> Outcome {
    println!("| Model | Steps | Unconverged | Bars first yield | Peak | Last step |");
    println!("|---|---|---|---|---|---|");
    let references =
        [("wall", 1500e3), ("slab", 562.5e3), ("vault", 15_082e3), ("vault-buckling", 565.5e3)];
    for (name, reference) in references {
        let results = changed_example(&format!("{name}.toml"), &[])?.model().run()?;
        let (steps, unconverged) = (results.steps(), results.unconverged_steps());
        let factor =
            |load: Option<f64>| load.map_or("–".into(), |f| format!("{:.2}", f / reference));
        let yielding = steps.iter().find(|step| step.monitors[1..].iter().any(|&s| s >= 433.9));
        let loads = [yielding, results.peak(), steps.last()].map(|at| factor(at.map(|at| at.load)));
        println!("| `{name}.toml` | {} | {unconverged} | {} |", steps.len(), loads.join(" | "));
    }
    println!("\nLimit analysis of the vault: {:.2}", vault_limit_load() / 0.045);
    Ok(())
}
