//! Prints the tables of the manual and draws its figures: `manual PAGE`.

mod beams;
mod bond;
mod checkpoint;
mod concrete_models;
mod frames;
mod kotsovos;
mod linear;
mod predictions;
mod shells;
mod stages;
mod steel;

use ferrocrete_tests::Outcome;

/// What makes the tables and figures of one page.
type Page = fn() -> Outcome;

#[rustfmt::skip]
const PAGES: &[(&str, Page)] = &[
    ("beams", beams::run),
    ("bond", bond::run),
    ("checkpoint", checkpoint::run),
    ("compression", concrete_models::compression::run),
    ("fracture", concrete_models::fracture::run),
    ("frames", frames::run),
    ("modes", linear::modes),
    ("moving-load", linear::moving_load),
    ("one-beam", concrete_models::members::one_beam),
    ("predictions", predictions::run),
    ("published-beams", concrete_models::members::published_beams),
    ("shells", shells::run),
    ("stages", stages::run),
    ("steel", steel::run),
    ("kotsovos", kotsovos::tests),
    ("kotsovos-sensitivity", kotsovos::sensitivity),
];

fn main() -> Outcome {
    let asked = std::env::args().nth(1).unwrap_or_default();
    let Some((_, run)) = PAGES.iter().find(|(name, _)| *name == asked) else {
        let names: Vec<&str> = PAGES.iter().map(|(name, _)| *name).collect();
        return Err(format!("name one of: {}", names.join(", ")).into());
    };
    run()
}
