//! The programs of the course in `docs/course/`: `course [CHAPTER]`.
//!
//! Each chapter checks itself, prints what it found, and renews its figures. With no argument,
//! all of them run.

mod arc_length;
mod beam;
mod crack_band;
mod material_point;
mod newton;
mod return_mapping;
mod section;
mod uncertainty;

use ferrocrete_tests::{Outcome, repository};

/// The name and the SVG text of each figure.
type Figures = Vec<(&'static str, String)>;
type Chapter = fn() -> Outcome<Figures>;

const CHAPTERS: [(&str, Chapter); 8] = [
    ("material-point", material_point::run),
    ("return-mapping", return_mapping::run),
    ("crack-band", crack_band::run),
    ("newton", newton::run),
    ("arc-length", arc_length::run),
    ("section", section::run),
    ("beam", beam::run),
    ("uncertainty", uncertainty::run),
];

/// Prints a result beside the value that it should have, and fails if they differ by more than
/// the share `tolerance`.
fn check(what: &str, found: f64, expected: f64, tolerance: f64) -> Outcome {
    println!("  {what:<52} {found:>12.5}   expected {expected:>12.5}");
    if (found - expected).abs() <= tolerance * expected.abs() {
        Ok(())
    } else {
        Err(format!("{what}: {found} is not within {} % of {expected}", 100.0 * tolerance).into())
    }
}

/// The area under straight lines through the points.
fn area_under(points: &[(f64, f64)]) -> f64 {
    points.windows(2).map(|pair| (pair[1].0 - pair[0].0) * (pair[0].1 + pair[1].1) / 2.0).sum()
}

fn main() -> Outcome {
    let asked = std::env::args().nth(1);
    let names = CHAPTERS.map(|(name, _)| name);
    if asked.as_deref().is_some_and(|asked| !names.contains(&asked)) {
        return Err(format!("name no chapter, or one of: {}", names.join(", ")).into());
    }
    for (name, run) in CHAPTERS {
        if asked.as_deref().is_none_or(|asked| asked == name) {
            println!("{name}");
            for (figure, svg) in run()? {
                std::fs::write(repository(&format!("docs/course/images/{figure}.svg")), svg)?;
            }
        }
    }
    Ok(())
}

#[test]
fn every_chapter_passes_its_checks_and_its_page_shows_its_figures() -> Outcome {
    for (number, (name, run)) in (1..).zip(CHAPTERS) {
        let page = std::fs::read_to_string(repository(&format!("docs/course/{number}-{name}.md")))?;
        for (figure, _) in run()? {
            assert!(page.contains(&format!("(images/{figure}.svg)")), "{name} lacks {figure}");
        }
    }
    Ok(())
}
