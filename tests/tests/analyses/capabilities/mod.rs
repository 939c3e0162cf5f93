//! The tables of `docs/reference/capabilities.md`: every marked cell runs, and no other does.

mod specimens;

use std::collections::BTreeSet;

use ferrocrete::io::ModelFile;
use ferrocrete_tests::{Outcome, repository};

const PAGE: &str = include_str!("../../../../docs/reference/capabilities.md");
/// In brackets, it marks a law that serves until it leaves its linear range.
const MARK: &str = "✓";
/// The messages that name a law and where it cannot serve, or which laws can.
const CAUSES: [&str; 2] = [" cannot be used in ", "Use only saw-tooth and elastic materials"];

/// A table of the page. A row's first cell may name several things.
struct Table {
    columns: Vec<&'static str>,
    rows: Vec<(&'static str, Vec<&'static str>)>,
}

impl Table {
    fn under(heading: &str) -> Self {
        let lines = PAGE
            .lines()
            .skip_while(|line| *line != heading)
            .skip_while(|line| !line.starts_with('|'));
        let mut lines = lines
            .take_while(|line| line.starts_with('|'))
            .map(|line| line[1..line.len() - 1].split('|').map(str::trim).collect::<Vec<_>>());
        let columns = lines.next().expect(heading)[1..].to_vec();
        let rows = lines.skip(1).flat_map(|cells| {
            let marks = cells[1..].to_vec();
            cells[0].split('`').skip(1).step_by(2).map(move |name| (name, marks.clone()))
        });
        Self { columns, rows: rows.collect() }
    }

    fn mark(&self, row: &str, column: &str) -> &'static str {
        let (_, marks) = self.rows.iter().find(|(name, _)| *name == row).expect(row);
        marks[self.columns.iter().position(|name| *name == column).expect(column)]
    }
}

/// Why a combination gave no result, or a wrong one.
#[derive(Debug)]
enum Fault {
    Refused(String),
    Wrong(String),
}

fn near(what: &str, found: f64, expected: f64) -> Result<(), Fault> {
    // Plane strain is 4 % stiffer, and the Kotsovos model has its own modulus.
    match (found / expected - 1.0).abs() < 0.06 {
        true => Ok(()),
        false => Err(Fault::Wrong(format!("{what} is {found}, not {expected}"))),
    }
}

/// Presses the cube with 1 MPa, which must shorten it by σ L/E, and then does what the analysis
/// is about.
fn run(material: &str, element: &str, analysis: &str) -> Result<(), Fault> {
    const TOP: &str = "nodes = { y = 100 }, direction = 'y'";
    let (keys, modulus) = specimens::material(material);
    // A spring takes its whole movement as the strain.
    let length = if element == "Spring" { 1.0 } else { 100.0 };
    let (stretch, arc) = (3e-3 * length, 4e-5 * length);
    let press = format!("loads = [{{ type = 'force', {TOP}, value = -1e4 }}]");
    let pull = format!("loads = [{{ type = 'displacement', {TOP}, value = {stretch} }}]");
    let after = |stage: &str| format!("stages = [{{ {press}, solver.steps = 1 }}, {{ {stage} }}]");
    let in_steps = after(&format!("{pull}, solver = {{ steps = 10, peak_rule = false }}"));
    let (wrapper, rest) = match analysis {
        "Steps" => ("", in_steps),
        "Large displacements" => ("", in_steps + "\nlarge_displacements = true"),
        "Arc length" => (
            "",
            after(&format!(
                "{press}, control = 'arc_length', to_displacement = {arc}, solver.steps = 3"
            )),
        ),
        "Sequentially linear" => {
            let solver = "solver = { strategy = 'sequentially_linear', peak_rule = false }";
            ("", format!("stages = [{{ {press} }}, {{ {pull} }}]\n{solver}"))
        }
        "Load cases and modes" => (
            "",
            format!(
                "load_cases = [{{ name = 'c', {press} }}]\nfrequencies = 1\nbuckling = [{{ case = 'c' }}]"
            ),
        ),
        "Creep" => (
            ", creep = { notional_size = 50, mean_strength = 30, shrinkage_factor = 0 }",
            after("until = 128, time_steps.per_decade = 1") + "\nstart_date = 28",
        ),
        "Temperature" => {
            (", thermal.expansion = 1e-5", after("temperature = 30, solver.steps = 2"))
        }
        _ => panic!("there is no specimen for the analysis {analysis:?}"),
    };
    let text = format!(
        "format = 1\n{}\n{rest}
        materials.m = {{ type = '{material}', {keys}, density = 2.5e-9{wrapper} }}
        materials.soft = {{ type = 'elastic', modulus = 10, poisson_ratio = 0, density = 2.5e-9 }}
        materials.stiff = {{ type = 'elastic', modulus = 3e6, poisson_ratio = 0, density = 2.5e-9 }}
        monitors = [{{ name = 'top', type = 'displacement', {TOP} }}]",
        specimens::element(element),
    );
    let refused = |error: &dyn std::fmt::Display| Fault::Refused(error.to_string());
    let file = ModelFile::parse(&text).map_err(|error| refused(&error.message()))?;
    let shortening = -length / modulus;

    if let Some(linear) = file.linear_analysis() {
        let results = linear.run(file.model()).map_err(|error| refused(&error))?;
        if !results.frequencies().first().is_some_and(|mode| mode.value > 0.0) {
            return Err(Fault::Wrong("there is no frequency".into()));
        }
        return near("the shortening", results.cases()[0].monitors[0], shortening);
    }
    let results = file.model().run().map_err(|error| refused(&error))?;
    if !results.stop_reason().is_success() {
        return Err(refused(results.stop_reason()));
    } else if results.unconverged_steps() > 0 {
        return Err(Fault::Wrong("a step is not in equilibrium".into()));
    }
    let [first, last] =
        [results.steps().first(), results.steps().last()].map(|step| step.unwrap().monitors[0]);
    near("the shortening", first, shortening)?;
    match analysis {
        // Model Code 2010 gives φ(128, 28) of about 1.3 here.
        "Creep" if (1.8..2.8).contains(&(last / first)) => Ok(()),
        "Creep" => {
            Err(Fault::Wrong(format!("creep multiplies the shortening by {}", last / first)))
        }
        // Plane strain turns the expansion that it prevents into more along y: up to 1 + ν.
        "Temperature" if element == "Plane strain" && (0.01..0.0125).contains(&(last - first)) => {
            Ok(())
        }
        "Temperature" => near("the expansion", last - first, 1e-5 * 10.0 * length),
        "Arc length" if last < first - 0.99 * arc => Ok(()),
        _ => near("the last movement", last - first, stretch),
    }
}

#[test]
fn every_marked_combination_runs_and_every_other_is_refused_with_its_cause() {
    let by_element = Table::under("## Materials and elements");
    let by_analysis = Table::under("## Materials and analyses");
    let mut problems = Vec::new();
    for (material, _) in &by_element.rows {
        for element in &by_element.columns {
            for analysis in &by_analysis.columns {
                // An elastic beam takes nothing from its material but the modulus.
                let law = if *element == "Elastic beam" { "elastic" } else { material };
                let marks = [by_element.mark(material, element), by_analysis.mark(law, analysis)];
                let is_marked = marks.iter().all(|mark| mark.contains(MARK));
                let outcome = run(material, element, analysis);
                let problem = match (is_marked, outcome) {
                    (true, Ok(())) => continue,
                    (true, Err(Fault::Refused(text)))
                        if marks[1] != MARK && text.contains(CAUSES[1]) =>
                    {
                        continue;
                    }
                    (false, Err(Fault::Refused(text)))
                        if CAUSES.iter().any(|cause| text.contains(cause)) =>
                    {
                        continue;
                    }
                    (false, Ok(())) => "it runs, and is not marked".into(),
                    (_, Err(Fault::Refused(text) | Fault::Wrong(text))) => text,
                };
                problems.push(format!("{material}, {element}, {analysis}: {problem}"));
            }
        }
    }
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}

#[test]
fn the_tables_have_every_type_of_material() -> Outcome {
    let schema = std::fs::read_to_string(repository("schemas/model.schema.json"))?;
    let schema: serde_json::Value = serde_json::from_str(&schema)?;
    let forms = schema["definitions"]["material"]["anyOf"].as_array().ok_or("no materials")?;
    let types =
        forms.iter().flat_map(|form| form["properties"]["type"]["enum"].as_array()).flatten();
    let types: BTreeSet<_> = types.filter_map(|name| name.as_str()).collect();
    for heading in ["## Materials and elements", "## Materials and analyses"] {
        assert_eq!(
            Table::under(heading).rows.iter().map(|(name, _)| *name).collect::<BTreeSet<_>>(),
            types
        );
    }
    Ok(())
}
