//! A value as a tree of its fields, read from its `Debug` output.
//!
//! Every law, element and field implements `Debug`, mostly by derivation. A field that is added to
//! any of them therefore shows here without anyone's care.

use std::fmt::{self, Debug, Write};

use serde::{Deserialize, Serialize};

/// A number, a word, or a struct, variant or list with what it holds.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Outline {
    /// The name of the field, or nothing in a list or a tuple.
    pub(super) key: String,
    /// The value; or the name of the type and its opening bracket; or `#` and a checksum.
    pub(super) head: String,
    pub(super) children: Vec<Self>,
}

/// Sees each finished node below the keys that lead to it. It may change it, and says whether it stays.
pub(super) type Filter<'a> = &'a dyn Fn(&[&str], &mut Outline) -> bool;

/// Where two outlines differ.
pub(super) struct Difference<'a> {
    /// The names of fields and the places in lists, counted from 1, from the root down.
    pub(super) path: Vec<String>,
    pub(super) old: &'a Outline,
    pub(super) new: &'a Outline,
}

impl Outline {
    /// A longer list becomes a checksum, unless it is a field of the root.
    const LONGEST_LIST: usize = 64;

    pub(super) fn of(value: &impl Debug, filter: Filter) -> Self {
        let mut reader = Reader { line: String::new(), open: vec![Open::default()], filter };
        // The reader takes any text.
        let _ = writeln!(reader, "{value:#?}");
        while reader.open.len() > 1 {
            reader.close();
        }
        reader.open.pop().and_then(|mut root| root.node.children.pop()).unwrap_or_default()
    }

    /// A checksum in the place of all that it holds.
    pub(super) fn folded(&self, key: &str) -> Self {
        Self { key: key.into(), head: format!("#{:08x}", self.checksum(0)), children: Vec::new() }
    }

    /// The first place in which it differs from an `earlier` one.
    ///
    /// Fields that only one has come from another program, and are passed over. Another version
    /// may also rename types and fill lists otherwise, so only plain values then count.
    pub(super) fn difference<'a>(
        &'a self,
        earlier: &'a Self,
        is_same_version: bool,
    ) -> Option<Difference<'a>> {
        let (old, new) = (earlier, self);
        let has_fields = new.head.ends_with('{');
        if old.head != new.head || (!has_fields && old.children.len() != new.children.len()) {
            let counts = is_same_version || (old.is_plain() && new.is_plain());
            return counts.then_some(Difference { path: Vec::new(), old, new });
        }
        new.children.iter().enumerate().find_map(|(index, child)| {
            let other = match has_fields {
                true => old.children.iter().find(|other| other.key == child.key)?,
                false => &old.children[index],
            };
            let mut difference = child.difference(other, is_same_version)?;
            if has_fields {
                difference.path.insert(0, child.key.clone());
            } else if new.head == "[" || new.children.len() > 1 {
                difference.path.insert(0, (index + 1).to_string());
            }
            Some(difference)
        })
    }

    /// The value, if a few words can give it.
    pub(super) fn in_words(&self) -> Option<&str> {
        match (&*self.head, &self.children[..]) {
            ("None", _) => Some("not set"),
            ("Some(", [inner]) => inner.in_words(),
            (head, []) if !head.starts_with('#') && !head.ends_with(['[', '(', '{']) => Some(head),
            _ => None,
        }
    }

    fn is_plain(&self) -> bool {
        matches!(&*self.head, "true" | "false" | "None" | "Some(")
            || self.head.parse::<f64>().is_ok()
    }

    fn checksum(&self, seed: u32) -> u32 {
        let mut sum = crc32fast::Hasher::new_with_initial(seed);
        sum.update(self.key.as_bytes());
        sum.update(self.head.as_bytes());
        self.children.iter().fold(sum.finalize(), |seed, child| child.checksum(seed))
    }
}

/// Builds the tree from the lines of `{:#?}`, as they come.
struct Reader<'a> {
    line: String,
    open: Vec<Open>,
    filter: Filter<'a>,
}

#[derive(Default)]
struct Open {
    node: Outline,
    /// The checksum of the children that are not kept.
    sum: Option<u32>,
}

impl Write for Reader<'_> {
    fn write_str(&mut self, mut text: &str) -> fmt::Result {
        while let Some((end, rest)) = text.split_once('\n') {
            let mut line = std::mem::take(&mut self.line);
            line.push_str(end);
            self.read(line.trim().trim_end_matches(','));
            line.clear();
            (self.line, text) = (line, rest);
        }
        self.line.push_str(text);
        Ok(())
    }
}

impl Reader<'_> {
    fn read(&mut self, line: &str) {
        if matches!(line, "]" | ")" | "}") {
            return self.close();
        }
        let is_name = |key: &str| key.chars().all(|c| c.is_alphanumeric() || c == '_');
        let (key, head) = line.split_once(": ").filter(|own| is_name(own.0)).unwrap_or(("", line));
        // Single precision leaves out most of the round-off in which platforms differ.
        let head = match head.parse::<f64>() {
            Ok(number) if head.contains(['.', 'e']) => format!("{:?}", number as f32 + 0.0),
            _ => head.into(),
        };
        let node = Outline { key: key.into(), head, children: Vec::new() };
        if line.ends_with(['[', '(', '{']) {
            self.open.push(Open { node, sum: None });
        } else {
            self.add(node);
        }
    }

    fn close(&mut self) {
        if self.open.len() > 1
            && let Some(Open { mut node, sum }) = self.open.pop()
        {
            if let Some(sum) = sum {
                node.head = format!("#{sum:08x}");
            }
            self.add(node);
        }
    }

    fn add(&mut self, mut node: Outline) {
        // Addresses differ from run to run, and what is behind a lock or in a cell is no definition.
        const PASSING: [&str; 8] =
            ["0x", "Mutex ", "RwLock ", "OnceLock(", "LazyLock(", "Cell ", "RefCell ", "OnceCell("];
        let keys = self.open.iter().map(|open| &*open.node.key).filter(|key| !key.is_empty());
        let keys: Vec<&str> = keys.collect();
        let is_in_root = keys.len() == 1 && self.open.len() == 3;
        if PASSING.iter().any(|start| node.head.starts_with(start))
            || !(self.filter)(&keys, &mut node)
        {
            return;
        }
        let Some(Open { node: parent, sum }) = self.open.last_mut() else { return };
        if parent.head == "{" {
            // A set or a map may give its entries in any order.
            *sum = Some(sum.unwrap_or(0).wrapping_add(node.checksum(0)));
            return;
        }
        parent.children.push(node);
        if sum.is_some() || (parent.children.len() > Outline::LONGEST_LIST && !is_in_root) {
            let children = parent.children.drain(..);
            *sum = Some(children.fold(sum.unwrap_or(0), |seed, child| child.checksum(seed)));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::{collections::HashMap, sync::Mutex};

    use super::*;

    fn outline(value: impl Debug) -> Outline {
        Outline::of(&value, &|_, _| true)
    }

    fn path(old: impl Debug, new: impl Debug, is_same_version: bool) -> Option<String> {
        Some(outline(new).difference(&outline(old), is_same_version)?.path.join("."))
    }

    #[test]
    fn the_order_of_a_map_addresses_and_caches_do_not_count() {
        let value = |function: fn(f64) -> f64, cached: u8, last: f64| {
            let map: HashMap<u8, f64> = (0..20).map(|key| (key, 1.0)).chain([(99, last)]).collect();
            outline((map, function, Mutex::new(cached)))
        };
        assert_eq!(value(f64::sin, 1, 2.0), value(f64::cos, 2, 2.0));
        assert_ne!(value(f64::sin, 1, 2.0), value(f64::sin, 1, 3.0));
    }

    #[test]
    fn every_entry_of_a_long_list_counts() {
        for place in [0, 64, 65, 199] {
            let mut changed = vec![1.0; 200];
            changed[place] = 1.001;
            assert_eq!(path([vec![1.0; 200]], [changed], true).unwrap(), "1");
        }
    }

    #[test]
    #[expect(dead_code, reason = "the fields are read through `Debug`")]
    fn another_version_may_add_fields_and_rename_types() {
        #[derive(Debug)]
        struct Inner(f64);
        #[derive(Debug)]
        struct Renamed(f64);
        let earlier = {
            #[derive(Debug)]
            struct Law(Vec<Option<f64>>, Inner);
            #[derive(Debug)]
            struct Part {
                law: Law,
            }
            || Part { law: Law(vec![Some(1.0), None], Inner(2.0)) }
        };
        #[derive(Debug)]
        struct Law(Vec<Option<f64>>, Renamed);
        #[derive(Debug)]
        struct Part {
            option: bool,
            law: Law,
        }
        let later = |second| Part { option: true, law: Law(vec![Some(1.0), second], Renamed(2.0)) };
        assert_eq!(path(earlier(), later(None), false), None);
        assert_eq!(path(earlier(), later(None), true).unwrap(), "law.2");
        assert_eq!(path(earlier(), later(Some(3.0)), false).unwrap(), "law.1.2");
    }
}
