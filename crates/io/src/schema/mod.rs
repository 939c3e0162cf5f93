//! JSON Schemas (draft 7) of the TOML files, for editors and for programs that write such files.
//!
//! A schema knows the keys, the kinds of their values and the names of options. Ranges, names of
//! materials and keys that exclude each other are left to the readers.
//!
//! ```
//! assert!(ferrocrete_io::schema::model_file().contains("\"mean_strength\""));
//! ```

mod grammar;
#[cfg(test)]
mod tests;

/// The keys of all files, in the notation of [`grammar`]. A test holds them to the readers.
const KEYS: [&str; 5] = [
    include_str!("model.keys"),
    include_str!("stages.keys"),
    include_str!("materials.keys"),
    include_str!("section.keys"),
    include_str!("pull_out.keys"),
];

/// The schema of a [`ModelFile`](crate::ModelFile).
pub fn model_file() -> String {
    text("model_file")
}

/// The schema of a [`SectionFile`](crate::section::SectionFile).
pub fn section_file() -> String {
    text("section_file")
}

/// The schema of a [pull-out file](crate::PullOutResults).
pub fn pull_out_file() -> String {
    text("pull_out_file")
}

fn text(root: &str) -> String {
    let mut text = String::new();
    print(&grammar::schema(&KEYS, root), 0, &mut text);
    text
}

/// Prints JSON with all that holds no `properties` on one line, which is one line for each key.
fn print(value: &serde_json::Value, depth: usize, text: &mut String) {
    let (line, indent) = (value.to_string(), " ".repeat(depth));
    let is_short = !line.contains("\"properties\":") && !text.ends_with("\"properties\": ");
    let (brackets, items): (_, Vec<_>) = match value {
        _ if is_short => return text.push_str(&line),
        serde_json::Value::Object(map) => {
            (['{', '}'], map.iter().map(|(key, item)| (format!("{key:?}: "), item)).collect())
        }
        serde_json::Value::Array(list) => {
            (['[', ']'], list.iter().map(|item| (String::new(), item)).collect())
        }
        _ => return text.push_str(&line),
    };
    text.push(brackets[0]);
    for (index, (key, item)) in items.into_iter().enumerate() {
        *text += &format!("{}\n {indent}{key}", if index == 0 { "" } else { "," });
        print(item, depth + 1, text);
    }
    *text += &format!("\n{indent}{}", brackets[1]);
}
