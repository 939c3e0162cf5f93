//! The model as it was analysed, with the parameters that were derived.

use std::collections::BTreeSet;

use ferrocrete_materials::{Description, Material};
use ferrocrete_model::{Model, Results};

use crate::{
    Notes,
    output::{html, significant},
};

/// The longest model file, in bytes, that is quoted.
const LONGEST_QUOTE: usize = 100_000;

pub(super) fn section(results: &Results, notes: &Notes) -> String {
    let loads = results.model().stages().iter().flat_map(|stage| {
        stage.loads().iter().map(|load| vec![stage.name().into(), load.to_string()])
    });
    with_loading(results.model(), results.dofs(), &loads.collect::<Vec<_>>(), notes)
}

/// The same for any `loads`, each with the name of its stage or case.
pub(super) fn with_loading(
    model: &Model,
    dofs: usize,
    loads: &[Vec<String>],
    notes: &Notes,
) -> String {
    let units = &notes.units;
    let overview = format!(
        "The mesh has {} nodes and {} elements, with {} unknowns. Values are in {}, {} and {}.",
        model.mesh().nodes().len(),
        model.parts().iter().map(|part| part.cells.len()).sum::<usize>(),
        dofs,
        units.force,
        units.length,
        units.stress()
    );
    let file = notes.model_text.as_ref().filter(|text| text.len() <= LONGEST_QUOTE).map(|text| {
        format!(
            "<details><summary>The model file</summary><pre>{}</pre></details>",
            html::escape(text)
        )
    });
    let pieces =
        [members(model), loading(model, loads), materials(model), file.unwrap_or_default()];
    format!("<p>{}</p>{}", html::escape(&overview), pieces.concat())
}

fn members(model: &Model) -> String {
    let parts = model.parts().iter().map(|part| {
        let shapes: BTreeSet<String> =
            part.cells.iter().map(|&cell| model.mesh().cells()[cell].shape.to_string()).collect();
        let cells = format!("{} × {}", part.cells.len(), Vec::from_iter(shapes).join(", "));
        row(&part.name, part.formulation.describe().with("cells", cells))
    });
    let bars = model.reinforcement().iter().map(|bar| row(&bar.name, bar.layout.describe()));
    format!(
        "<h3>Parts and reinforcement</h3>{}",
        html::table(&["Name", "Kind", "Properties"], parts.chain(bars))
    )
}

fn row(name: &str, description: Description) -> Vec<String> {
    let properties: Vec<String> = parameters(&description).map(|pair| pair.join(": ")).collect();
    vec![name.into(), description.name, properties.join("; ")]
}

fn loading(model: &Model, loads: &[Vec<String>]) -> String {
    let supports = model.supports().iter().zip(1..);
    let supports = supports.map(|(support, number)| {
        vec![support.name().map_or(format!("support {number}"), Into::into), support.to_string()]
    });
    let constraints = model.constraints().iter().zip(1..);
    let supports = supports.chain(
        constraints.map(|(tie, number)| vec![format!("constraint {number}"), tie.to_string()]),
    );
    let table = html::table(
        &["Support, stage or case", "Action, at a load factor of 1"],
        supports.chain(loads.iter().cloned()),
    );
    format!("<h3>Supports and loads</h3>{table}")
}

/// A table for each distinct material, headed by what is made of it.
fn materials(model: &Model) -> String {
    let parts = model.parts().iter().map(|part| (&part.name, &part.material));
    let mut materials: Vec<(Description, Vec<&str>)> = Vec::new();
    for (user, material) in
        parts.chain(model.reinforcement().iter().map(|bar| (&bar.name, &bar.material)))
    {
        let description = describe(material);
        match materials.iter_mut().find(|(other, _)| *other == description) {
            Some((_, users)) => users.push(user),
            None => materials.push((description, vec![user])),
        }
    }
    let tables = materials.iter().map(|(description, users)| {
        let heading = html::escape(&format!("{}: {}", description.name, users.join(", ")));
        format!("<div><h3>{heading}</h3>{}</div>", html::table(&[], parameters(description)))
    });
    format!("<div class=\"columns\">{}</div>", tables.collect::<String>())
}

fn describe(material: &Material) -> Description {
    match material.density() {
        Some(density) => material.describe().with("density", density),
        None => material.describe(),
    }
}

/// Each name and value, with numbers rounded for reading.
fn parameters(description: &Description) -> impl Iterator<Item = Vec<String>> {
    description.parameters.iter().map(|(name, value)| {
        vec![name.replace('_', " "), value.split_inclusive([' ', ';', ',']).map(rounded).collect()]
    })
}

/// A word with its punctuation, rounded if it is a number.
fn rounded(word: &str) -> String {
    let (number, rest) = word.split_at(word.trim_end_matches([' ', ';', ',']).len());
    match number.parse::<f64>() {
        Ok(value) if value.is_finite() => significant(value, 5) + rest,
        _ => word.into(),
    }
}
