//! Study files, and the [`Plan`] of cases that they describe.
//!
//! The manual's page `reference/study-file.md` lists the keys. The module `studies` of the crate
//! `ferrocrete` runs them.

mod combination;
mod plan;
mod random;
mod template;

use std::path::{Path, PathBuf};

pub use combination::Combination;
use ferrocrete_model::Model;
pub use plan::{Case, Plan, PlanError};
pub use random::Distribution;
pub use template::Template;

use crate::{
    input::{
        InputError,
        toml::{Document, Result, Table, Value},
    },
    table,
};

/// What a study file asks for.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum StudyFile {
    /// Variants of a model file.
    #[non_exhaustive]
    Variants {
        /// The model file.
        template: Template,
        /// The cases.
        plan: Plan,
        /// What was guessed or left out in reading the model and the table.
        warnings: Vec<String>,
    },
    /// The ready-made members of a table.
    #[non_exhaustive]
    Specimens {
        /// The name of their family.
        family: String,
        /// The table.
        table: PathBuf,
        /// What the size of the elements is divided by.
        refine: f64,
        /// What the size of the steps is multiplied by.
        step_scale: f64,
    },
}

impl StudyFile {
    /// The newest version of the format, which is the value of the key `format`.
    pub const FORMAT: usize = 1;

    /// Reads a file, and the model that it names. Paths in it are relative to its folder.
    ///
    /// # Errors
    /// If a file cannot be read, or has an unknown key or a bad value.
    pub fn read(path: impl AsRef<Path>) -> std::result::Result<Self, InputError> {
        let path = path.as_ref();
        let folder = path.parent().unwrap_or(Path::new(""));
        Document::open(path)?.read(Self::FORMAT, |root| {
            let subject = root.one_of(&["model", "specimens"])?;
            let file = subject.path(folder)?;
            if subject.key == "model" {
                return variants(root, subject, &file, folder);
            }
            let factor = |key| Ok(root.optional(key, Value::positive)?.unwrap_or(1.0));
            Ok(Self::Specimens {
                family: root.require("family")?.text()?.into(),
                table: file,
                refine: factor("refine")?,
                step_scale: factor("step_scale")?,
            })
        })
    }
}

fn variants(root: &Table, key: Value, model: &Path, folder: &Path) -> Result<StudyFile> {
    let (mut template, file) = Template::read(model)?;
    if file.model().stages().is_empty() {
        return Err(key.error(
            "a study needs a model with stages; a linear analysis has combinations of its own",
        ));
    }
    let (mut plan, mut warnings) = (Plan::new(), file.warnings().to_vec());
    if let Some(value) = root.get("table") {
        plan = value.table(|table| rows(table, folder, &mut template, plan, &mut warnings))?;
    }
    root.each("sweeps", |table| {
        let (name, _) = parameter(table, &mut template)?;
        plan = table.check(std::mem::take(&mut plan).with_sweep(name, values(table)?))?;
        Ok(())
    })?;
    let combinations = root.each("combinations", |table| combination(table, file.model()))?;
    if let Some(value) = root.get("combinations") {
        plan = value.check(plan.with_combinations(combinations))?;
    }
    if let Some(value) = root.get("monte_carlo") {
        plan = value.table(|table| {
            let (count, seed) = (table.require("samples")?.count()?, table.require("seed")?);
            table.require("variables")?;
            let variables = table.each("variables", |own| variable(own, &mut template))?;
            table.check(plan.with_samples(count, seed.count()? as u64, variables))
        })?;
    }
    Ok(StudyFile::Variants { template, plan, warnings })
}

/// The name of a parameter, and the value that the model file has for it.
fn parameter<'a>(table: &Table<'a>, template: &mut Template) -> Result<(&'a str, f64)> {
    let key = table.require("key")?;
    let name = table.get("name").or(key.first()).unwrap_or(key).text()?;
    Ok((name, template.open(name, key)?))
}

fn values(table: &Table) -> Result<Vec<f64>> {
    let given = table.one_of(&["values", "from"])?;
    if given.key == "values" {
        return given.list(Value::number);
    }
    let (from, to, count) = (given.number()?, table.number("to")?, table.require("count")?);
    let last = match count.count()? {
        count @ 2..=Plan::MOST_CASES => count - 1,
        _ => return Err(count.expected(&format!("a number from 2 to {}", Plan::MOST_CASES))),
    };
    let between = |step| from + (to - from) * step as f64 / last as f64;
    Ok((0..last).map(between).chain([to]).collect())
}

fn rows(
    table: &Table,
    folder: &Path,
    template: &mut Template,
    plan: Plan,
    warnings: &mut Vec<String>,
) -> Result<Plan> {
    let columns = table.require("columns")?.named_entries()?;
    for &column in &columns {
        template.open(column.key, column)?;
    }
    let parameters: Vec<&str> = columns.iter().map(|column| column.key).collect();
    let labels = table.optional("labels", |labels| labels.list(Value::text))?.unwrap_or_default();
    let file = table.require("file")?.path(folder)?;
    let cells = |row: &table::Row| {
        let values = parameters.iter().map(|name| row.number(name).map_err(|e| row.blame(e)));
        let texts = labels.iter().map(|name| row.text(name).to_owned()).collect();
        Ok((texts, values.collect::<Result<_>>()?))
    };
    let found = table::Table::read(file, &[&labels[..], &parameters].concat())?;
    warnings.extend_from_slice(found.warnings());
    let rows = found.rows().iter().map(cells).collect::<Result<Vec<_>>>()?;
    table.check(plan.with_table(&labels, &parameters, rows))
}

fn combination(table: &Table, model: &Model) -> Result<Combination> {
    let mut combination = Combination::new(table.require("name")?.text()?);
    for factor in table.require("factors")?.named_entries()? {
        combination = if factor.is_list() {
            combination.with_factors(factor.key, factor.list(Value::number)?)
        } else {
            combination.with_factor(factor.key, factor.number()?)
        };
        factor.check(combination.apply(model.clone()))?;
    }
    Ok(combination)
}

fn variable<'a>(table: &Table<'a>, template: &mut Template) -> Result<(&'a str, Distribution)> {
    type Make = fn(f64, f64) -> std::result::Result<Distribution, PlanError>;
    const BY_MOMENTS: &[(&str, Option<Make>)] = &[
        ("lognormal", Some(Distribution::lognormal)),
        ("normal", Some(Distribution::normal)),
        ("uniform", None),
    ];
    let (name, written) = parameter(table, template)?;
    let distribution = match table.kind(BY_MOMENTS)? {
        Some(make) => {
            let mean = table.optional("mean", Value::number)?.unwrap_or(written);
            make(mean, table.number("variation")?)
        }
        None => Distribution::uniform(table.number("from")?, table.number("to")?),
    };
    Ok((name, table.check(distribution)?))
}
