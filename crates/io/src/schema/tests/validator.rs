//! The part of JSON Schema that the schemas use. `.ci/schema.sh` asks an independent validator too.

use serde_json::Value;

pub(super) struct Schema(pub Value);

impl Schema {
    /// The alternatives of a node, through all references.
    pub fn leaves<'a>(&'a self, node: &'a Value) -> Vec<&'a Value> {
        match (node["$ref"].as_str(), node["anyOf"].as_array()) {
            (Some(place), _) => self.leaves(self.0.pointer(&place[1..]).unwrap()),
            (_, Some(nodes)) => nodes.iter().flat_map(|node| self.leaves(node)).collect(),
            _ => vec![node],
        }
    }

    /// The first alternative that allows the value.
    pub fn leaf_for<'a>(&'a self, node: &'a Value, value: &Value) -> Option<&'a Value> {
        self.leaves(node).into_iter().find(|leaf| self.fits(leaf, value))
    }

    pub fn allows(&self, node: &Value, value: &Value) -> bool {
        self.leaf_for(node, value).is_some()
    }

    fn fits(&self, leaf: &Value, value: &Value) -> bool {
        if let Some(words) = leaf["enum"].as_array() {
            return words.contains(value);
        }
        let is = |kind: &str| leaf["type"] == kind || texts(&leaf["type"]).contains(&kind);
        let limit = |key: &str, none: f64| leaf[key].as_f64().unwrap_or(none);
        match value {
            Value::Null => is("null"),
            Value::Bool(_) => is("boolean"),
            Value::String(_) => is("string"),
            Value::Number(number) => {
                let number = number.as_f64().unwrap();
                (is("number") || is("integer") && number.fract() == 0.0)
                    && (limit("minimum", f64::MIN)..=limit("maximum", f64::MAX)).contains(&number)
                    && number > limit("exclusiveMinimum", f64::MIN)
            }
            Value::Array(items) => {
                is("array")
                    && (limit("minItems", 0.0)..=limit("maxItems", f64::MAX))
                        .contains(&(items.len() as f64))
                    && items.iter().all(|item| self.allows(&leaf["items"], item))
            }
            Value::Object(table) => {
                let has = |key: &&str| table.contains_key(*key);
                is("object")
                    && texts(&leaf["required"]).iter().all(has)
                    && choices(leaf)
                        .iter()
                        .all(|keys| keys.iter().copied().filter(has).count() == 1)
                    && table.iter().all(|(key, item)| {
                        child(leaf, key).is_some_and(|node| self.allows(node, item))
                    })
            }
        }
    }
}

/// The node of a table's key, if it is allowed.
pub(super) fn child<'a>(leaf: &'a Value, key: &str) -> Option<&'a Value> {
    leaf["properties"].get(key).or(leaf.get("additionalProperties").filter(|node| node.is_object()))
}

/// The groups of keys of which a table has exactly one.
pub(super) fn choices(leaf: &Value) -> Vec<Vec<&str>> {
    let groups = leaf["allOf"].as_array().into_iter().flatten();
    groups
        .map(|group| {
            group["oneOf"]
                .as_array()
                .unwrap()
                .iter()
                .flat_map(|one| texts(&one["required"]))
                .collect()
        })
        .collect()
}

pub(super) fn texts(list: &Value) -> Vec<&str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str).collect()
}

/// Every table within a node, and the node itself.
pub(super) fn nodes(node: &Value) -> Vec<&Value> {
    match node {
        Value::Object(map) => map.values().flat_map(nodes).chain([node]).collect(),
        Value::Array(list) => list.iter().flat_map(nodes).collect(),
        _ => Vec::new(),
    }
}
