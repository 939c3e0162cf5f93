//! The tables of `docs/validation/shells.md`.

use ferrocrete_tests::Outcome;
use ferrocrete_tests::shells::{PLATES, SHAPES, SHELLS};

/// Computed over published displacements, on a coarse and a fine mesh.
pub fn run() -> Outcome {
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
