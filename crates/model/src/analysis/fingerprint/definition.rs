//! All of a model's definition, but for what is listed here as free to change.

use serde::{Deserialize, Serialize};

use super::outline::{Difference, Outline};
use crate::{
    Model,
    analysis::Gauge,
    assembly::{Owner, Resolver, Structure},
};

/// The fields that may change on resuming, each with the field of the model that it is in.
const FREE: [(&[&str], &str); 9] = [
    (&[], "title"),
    (&[], "memory_limit"),
    (&["parts"], "name"),
    (&["reinforcement"], "name"),
    (&["supports"], "name"),
    (&["stages"], "name"),
    (&["stages"], "solver"),
    (&["stages"], "control"),
    (&["stages"], "growth"),
];

/// The model's lists, and what messages call an entry of each.
const LISTS: [(&str, &str); 6] = [
    ("parts", "part"),
    ("reinforcement", "reinforcement"),
    ("supports", "support"),
    ("constraints", "constraint"),
    ("stages", "stage"),
    ("monitors", "monitor"),
];

/// The outline of a model. The [`Fingerprint`](super::Fingerprint) has the mesh and what is
/// selected in it, so sets may be renamed.
#[derive(Debug, Serialize, Deserialize)]
pub(in crate::analysis) struct Definition(Outline);

impl Definition {
    pub(in crate::analysis) fn of(model: &Model, structure: &Structure) -> Self {
        let filter = |keys: &[&str], node: &mut Outline| {
            if let ["stages" | "monitors", ..] = keys
                && node.key != "name"
                && node.head.starts_with('"')
                && let Some(item) = item_named(model, &node.head, keys.contains(&"since"))
            {
                node.head = item;
            }
            !FREE.contains(&(keys, &node.key)) && !node.head.starts_with("Selection")
        };
        let mut outline = Outline::of(&model.without_geometry(), &filter);
        let resolver = Resolver::new(model, &structure.dofs);
        let monitors = outline.children.iter_mut().filter(|field| field.key == "monitors");
        for (node, monitor) in monitors.flat_map(|list| &mut list.children).zip(model.monitors()) {
            let gauge = Gauge::new(&resolver, structure, &monitor.quantity);
            node.children.push(Outline::of(&gauge, &|_, _| true).folded("place"));
        }
        Self(outline)
    }

    /// How this model differs from the `earlier` one, if it does.
    pub(in crate::analysis) fn difference(
        &self,
        earlier: &Self,
        is_same_version: bool,
    ) -> Option<String> {
        let Difference { path, old, new } = self.0.difference(&earlier.0, is_same_version)?;
        let entry = LISTS.iter().find(|(list, _)| path.first().is_some_and(|first| first == list));
        let subject = match (entry, &path[..]) {
            (Some((list, _)), [_]) => return Some(format!("the number of {list} has changed")),
            (Some((_, item)), [_, number]) => format!("{item} {number}"),
            (Some((_, item)), [_, number, fields @ ..]) => {
                format!("`{}` in {item} {number}", fields.join("."))
            }
            _ => format!("`{}`", path.join(".").trim_start_matches("has_")),
        };
        Some(match old.in_words().zip(new.in_words()) {
            Some((old, new)) => format!("{subject} was {old}, and is now {new}"),
            None => format!("there is a change in {subject}"),
        })
    }
}

/// What a `quoted` name refers to, which stays the same when both are renamed.
fn item_named(model: &Model, quoted: &str, is_stage: bool) -> Option<String> {
    use crate::Item;
    let stages = model.stages().iter().enumerate().map(|(at, own)| (own.name(), Item::Stage(at)));
    let owners = Owner::all(model).map(|owner| (owner.name_and_material(model).0, owner.item()));
    let supports = model.supports().iter().enumerate();
    let supports = supports.filter_map(|(at, own)| Some((own.name()?, Item::Support(at))));
    let named: Vec<_> = if is_stage { stages.collect() } else { owners.chain(supports).collect() };
    let items = named.iter().filter(|(name, _)| format!("{name:?}") == quoted);
    let items: Vec<String> = items.map(|(_, item)| item.to_string()).collect();
    (!items.is_empty()).then(|| items.join(" and "))
}
