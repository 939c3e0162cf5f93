//! The notation of the `.keys` files, and its translation into JSON Schema.
//!
//! ```text
//! point = [number; 2..3]              A name for a kind of value.
//! table steel                         A table. Any key that it does not list is refused.
//!   modulus*: number -- In MPa.       A key and its description. The star makes it required.
//!   ..other                           The keys of another table.
//!   one of: area diameter             Exactly one of these keys is there.
//!   - type*: 'bilinear'               A form: the lines up to the next dash add to those above
//!     hardening: number               the first. The table has one of its forms.
//! option curve                        A table that its `type` alone may stand for, as text.
//! ```
//!
//! A kind is `number`, `positive`, `bound` (which may be infinite), `count`, `text`, `flag`, a
//! `'word'`, a whole number, a name from above, a list `[kind]` or `[kind; 2]`, a table of the
//! user's own names `{kind}`, or several of these parted by `|`.

use std::collections::BTreeMap;

use serde_json::{Map, Value, json};

/// The schema of the table `root`, with the definitions that it uses.
pub(super) fn schema(files: &[&str], root: &str) -> Value {
    let mut grammar = Grammar::default();
    let mut name = "";
    for line in files.iter().flat_map(|file| file.lines()) {
        if let Some(inner) = line.strip_prefix(' ') {
            grammar.blocks.entry(name).or_default().1.push(inner.trim());
        } else if let Some((alias, kind)) = line.split_once(" = ") {
            grammar.blocks.insert(alias, (kind, Vec::new()));
        } else if let Some((head @ ("table" | "option"), own)) = line.split_once(' ') {
            name = own;
            grammar.blocks.insert(name, (head, Vec::new()));
        }
    }
    let mut schema = grammar.definition(root);
    schema["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    schema["title"] = format!("ferrocrete {}", root.replace('_', " ")).into();
    schema["definitions"] = grammar.used.into();
    schema
}

#[derive(Default)]
struct Grammar<'a> {
    /// By name: `table`, `option` or a kind; and the indented lines.
    blocks: BTreeMap<&'a str, (&'a str, Vec<&'a str>)>,
    used: Map<String, Value>,
}

impl<'a> Grammar<'a> {
    fn definition(&mut self, name: &str) -> Value {
        let head = match self.blocks.get(name) {
            Some(("table" | "option", _)) => self.blocks[name].0,
            Some(&(kind, _)) => return self.kind(kind),
            None => unreachable!("the keys use `{name}`, and do not define it"),
        };
        let mut forms: Vec<Value> =
            self.forms(name).iter().map(|lines| self.table(lines)).collect();
        if head == "option" {
            let bare = forms.iter().filter(|form| form["required"] == json!(["type"]));
            let bare = bare.filter(|form| form.get("allOf").is_none());
            let names = bare.filter_map(|form| form["properties"]["type"]["enum"].as_array());
            let names: Vec<Value> = names.flatten().cloned().collect();
            forms.extend((!names.is_empty()).then(|| json!({ "enum": names })));
        }
        any_of(forms)
    }

    /// The lines of each form. A table that includes one with forms has a form for each of them.
    fn forms(&self, name: &str) -> Vec<Vec<&'a str>> {
        let mut own = vec![Vec::new()];
        for &line in &self.blocks[name].1 {
            if line.starts_with("- ") {
                own.push(own[0].clone());
            }
            own.last_mut().into_iter().for_each(|form| form.push(line.trim_start_matches("- ")));
        }
        let expand = |lines: &Vec<&'a str>| {
            lines.iter().fold(vec![Vec::new()], |forms: Vec<Vec<&str>>, &line| {
                let tails =
                    line.strip_prefix("..").map_or(vec![vec![line]], |name| self.forms(name));
                let longer = |form| tails.iter().map(move |tail| [form, &tail[..]].concat());
                forms.iter().flat_map(|form| longer(&form[..])).collect()
            })
        };
        own.iter().skip(usize::from(own.len() > 1)).flat_map(expand).collect()
    }

    fn table(&mut self, lines: &[&str]) -> Value {
        let mut table =
            json!({ "type": "object", "properties": {}, "additionalProperties": false });
        let (mut required, mut choices) = (Vec::new(), Vec::new());
        for line in lines {
            let (line, description) = line.split_once(" -- ").unwrap_or((line, ""));
            let (key, kind) = line.split_once(": ").unwrap_or((line, ""));
            if key == "one of" {
                let each: Vec<_> =
                    kind.split(' ').map(|key| json!({ "required": [key] })).collect();
                choices.push(json!({ "oneOf": each }));
                continue;
            }
            required.extend(key.strip_suffix('*'));
            let mut property = self.kind(kind);
            if !description.is_empty() {
                property["description"] = description.into();
            }
            table["properties"][key.trim_end_matches('*')] = property;
        }
        if !required.is_empty() {
            table["required"] = required.into();
        }
        if !choices.is_empty() {
            table["allOf"] = choices.into();
        }
        table
    }

    fn kind(&mut self, text: &str) -> Value {
        let mut depth = 0;
        let parts = text.split(|letter| {
            depth += i32::from("[{".contains(letter)) - i32::from("]}".contains(letter));
            letter == '|' && depth == 0
        });
        let (words, others): (Vec<_>, Vec<_>) =
            parts.map(str::trim).partition(|part| part.starts_with('\''));
        let words: Vec<_> = words.iter().map(|word| word.trim_matches('\'')).collect();
        let mut kinds: Vec<_> = others.into_iter().map(|part| self.single(part)).collect();
        kinds.extend((!words.is_empty()).then(|| json!({ "enum": words })));
        any_of(kinds)
    }

    fn single(&mut self, text: &str) -> Value {
        let inner = text.get(1..text.len() - 1).unwrap_or_default();
        match text {
            "number" => json!({ "type": "number" }),
            // JSON has no infinity, and some editors pass null for it.
            "bound" => json!({ "type": ["number", "null"] }),
            "positive" => json!({ "type": "number", "exclusiveMinimum": 0 }),
            "count" => json!({ "type": "integer", "minimum": 0 }),
            "text" => json!({ "type": "string" }),
            "flag" => json!({ "type": "boolean" }),
            _ if text.starts_with('{') => {
                json!({ "type": "object", "additionalProperties": self.kind(inner) })
            }
            _ if text.starts_with('[') => {
                let sized = inner.rsplit_once("; ").filter(|(_, size)| !size.contains(']'));
                let (item, size) = sized.unwrap_or((inner, ""));
                let (least, most) = size.split_once("..").unwrap_or((size, size));
                let mut list = json!({ "type": "array", "items": self.kind(item) });
                for (key, size) in [("minItems", least), ("maxItems", most)] {
                    size.parse::<usize>().into_iter().for_each(|size| list[key] = size.into());
                }
                list
            }
            _ => match text.parse::<usize>() {
                Ok(number) => json!({ "type": "integer", "minimum": number, "maximum": number }),
                Err(_) => self.reference(text),
            },
        }
    }

    fn reference(&mut self, name: &str) -> Value {
        if !self.used.contains_key(name) {
            // The placeholder ends the recursion of a selection within a selection.
            self.used.insert(name.into(), Value::Null);
            self.used[name] = self.definition(name);
        }
        json!({ "$ref": format!("#/definitions/{name}") })
    }
}

fn any_of(mut kinds: Vec<Value>) -> Value {
    if kinds.len() == 1 { kinds.swap_remove(0) } else { json!({ "anyOf": kinds }) }
}
