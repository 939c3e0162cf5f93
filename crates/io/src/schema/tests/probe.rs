//! Compares a schema with its reader, by spoiling sample files in one place at a time.
//!
//! A reader that meets an unknown key lists the keys that it asked for, and one that meets an
//! unknown word lists the options. Both lists must be the schema's.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::validator::{Schema, child, choices, nodes, texts};

const NONSENSE: &str = "zzzzzzzz";
/// How a reader asks for a value of another kind.
const KINDS: [&str; 8] = [
    "a number here",
    "a number above 0",
    "a whole number",
    "text in quotes",
    "true or false",
    "a list in",
    "a list of tables",
    "a table",
];

/// Reads the text of a file, and returns the message of its error.
pub(super) type Reader = fn(&str) -> Option<String>;

/// What the samples have shown. A form is one alternative of a table, known here by its text.
#[derive(Default)]
pub(super) struct Findings {
    pub problems: BTreeSet<String>,
    asked: BTreeMap<String, BTreeSet<String>>,
    /// The keys that an accepted table did without.
    spared: BTreeSet<(String, String)>,
    probed: BTreeSet<(String, String, bool)>,
}

/// One sample file.
pub(super) struct Probe<'a> {
    pub schema: &'a Schema,
    pub reader: Reader,
    pub sample: &'a Value,
}

impl Findings {
    /// Looks for what the schema has, and no reader has shown.
    pub fn close(&mut self, schema: &Schema) {
        for form in
            nodes(&schema.0).into_iter().filter(|node| node["additionalProperties"] == false)
        {
            let (id, keys) = (form.to_string(), keys(form));
            let name = format!("the table {} {keys:?}", form["properties"]["type"]["enum"]);
            let Some(asked) = self.asked.get(&id) else {
                self.problems.insert(format!("no sample has {name}"));
                continue;
            };
            let needed = [texts(&form["required"]), choices(form).concat()].concat();
            for key in keys {
                if !asked.contains(key) {
                    self.problems.insert(format!("the reader never asks for `{key}` of {name}"));
                } else if !needed.contains(&key) && !self.spared.contains(&(id.clone(), key.into()))
                {
                    self.problems.insert(format!("no sample does without `{key}` of {name}"));
                }
            }
        }
    }
}

impl Probe<'_> {
    /// Examines the value at a JSON pointer, and all within it.
    pub fn walk(&self, place: &str, node: &Value, found: &mut Findings) {
        let value = self.sample.pointer(place).unwrap();
        let Some(leaf) = self.schema.leaf_for(node, value) else {
            found.problems.insert(format!("the schema refuses the sample {value}"));
            return;
        };
        if leaf["additionalProperties"] == false {
            self.table(place, node, leaf, found);
        }
        for index in 0..value.as_array().map_or(0, Vec::len) {
            self.walk(&format!("{place}/{index}"), &leaf["items"], found);
        }
        for key in value.as_object().into_iter().flat_map(|table| table.keys()) {
            self.walk(&format!("{place}/{key}"), child(leaf, key).unwrap(), found);
        }
    }

    /// The reader's complaint about the sample with another value in one place.
    fn read_with(&self, place: &str, value: &Value) -> Option<String> {
        let mut file = self.sample.clone();
        *file.pointer_mut(place).unwrap() = value.clone();
        (self.reader)(&super::toml_text(&file))
    }

    fn table(&self, place: &str, node: &Value, form: &Value, found: &mut Findings) {
        let (table, id) = (self.sample.pointer(place).unwrap(), form.to_string());
        if !found.probed.insert((id.clone(), table.to_string(), true)) {
            return;
        }
        let siblings = self.schema.leaves(node);
        let asked = self.asked(place, table);
        for key in &asked {
            // A reader may look for the key that marks another form.
            let marks =
                siblings.iter().any(|other| texts(&other["required"]).contains(&key.as_str()));
            if child(form, key).is_none() && !marks {
                found
                    .problems
                    .insert(format!("the schema lacks `{key}` in {place} = {table:.200}"));
            }
        }
        if !found.asked.contains_key(&id) {
            for word in texts(&form["properties"]["type"]["enum"]) {
                let other = self.asked(place, &with(table, "type", Some(&word.into())));
                if !other.is_empty() && other != asked {
                    found.problems.insert(format!("{word:?} has other keys than {table}"));
                }
            }
        }
        for key in keys(form) {
            let (less, pair) = (with(table, key, None), (id.clone(), key.to_owned()));
            if !found.spared.contains(&pair)
                && (less == *table || self.read_with(place, &less).is_none())
            {
                if !self.schema.allows(node, &less) {
                    found.problems.insert(format!("the reader does without `{key}` in {table}"));
                }
                found.spared.insert(pair);
            }
            let property = (key.to_owned(), form["properties"][key].to_string(), less == *table);
            if asked.contains(key) && found.probed.insert(property) {
                self.values(place, node, form, key, found);
            }
        }
        found.asked.entry(id).or_default().extend(asked);
    }

    /// The keys that the reader asks this table for, or none if it stumbles sooner.
    fn asked(&self, place: &str, table: &Value) -> BTreeSet<String> {
        let message = self.read_with(place, &with(table, NONSENSE, Some(&json!(1))));
        message
            .filter(|text| text.contains(NONSENSE))
            .map_or_else(BTreeSet::new, |text| listed(&text))
    }

    /// Gives one key a value of every kind.
    fn values(&self, place: &str, node: &Value, form: &Value, key: &str, found: &mut Findings) {
        let (table, property) = (self.sample.pointer(place).unwrap(), &form["properties"][key]);
        let values = json!([
            -0.5, 2, true, NONSENSE, [NONSENSE], { "type": NONSENSE }, [1, 2], [1, 2, 3], [[1, 2], [3, 4]]
        ]);
        for value in values.as_array().unwrap() {
            let changed = with(table, key, Some(value));
            let (is_allowed, complaint) =
                (self.schema.allows(node, &changed), self.read_with(place, &changed));
            let is_about =
                |words: &str| complaint.as_ref().is_some_and(|text| text.contains(words));
            let mut problem =
                |text: &str| found.problems.insert(format!("`{key}` = {value} in {place}: {text}"));
            if complaint.is_none() && !is_allowed {
                problem("only the reader allows it");
            } else if is_allowed
                && KINDS.iter().any(|kind| is_about(&format!("`{key}` needs {kind}")))
            {
                problem("only the schema allows it");
            } else if !is_allowed && is_about(&format!("cannot be {NONSENSE:?}")) {
                let forms = if texts(&form["required"]).contains(&key)
                    && ["type", "curve"].contains(&key)
                {
                    self.schema.leaves(node).iter().map(|other| &other["properties"][key]).collect()
                } else {
                    vec![property]
                };
                let words: BTreeSet<_> =
                    forms.into_iter().flat_map(|node| self.words(node, value)).collect();
                let options = listed(complaint.as_deref().unwrap());
                let differences: Vec<_> = options.symmetric_difference(&words).collect();
                if !differences.is_empty() {
                    problem(&format!("the schema and the reader differ in {differences:?}"));
                }
            }
        }
    }

    /// The words that may stand in place of the nonsense in this value.
    fn words(&self, node: &Value, value: &Value) -> Vec<String> {
        let own = |leaf: &Value| match (leaf.get("items"), leaf["properties"].get("type")) {
            (Some(items), _) if value.is_array() => self.words(items, &value[0]),
            (_, Some(kind)) => self.words(kind, value),
            _ => texts(&leaf["enum"]).into_iter().map(Into::into).collect(),
        };
        self.schema.leaves(node).into_iter().flat_map(own).collect()
    }
}

fn keys(form: &Value) -> Vec<&str> {
    form["properties"].as_object().unwrap().keys().map(String::as_str).collect()
}

/// The table with a key set, or removed.
fn with(table: &Value, key: &str, value: Option<&Value>) -> Value {
    let mut table = table.as_object().unwrap().clone();
    table.remove(key);
    table.extend(value.map(|value| (key.to_owned(), value.clone())));
    table.into()
}

/// The names in "...; expected `a`, `b` or `c`".
fn listed(message: &str) -> BTreeSet<String> {
    let list = message.rsplit_once("; expected ").map_or("", |(_, list)| list);
    list.split('`').skip(1).step_by(2).map(Into::into).collect()
}
