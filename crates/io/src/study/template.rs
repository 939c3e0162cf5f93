//! A model file with some of its numbers left open.

use std::{
    ops::Range,
    path::{Path, PathBuf},
};

use toml::{
    Spanned,
    de::{DeTable, DeValue},
};

use super::Case;
use crate::{
    ModelFile,
    input::{
        InputError, spelling,
        toml::{Document, Result, Value},
    },
};

/// A model file, and the places in it that a study's parameters stand for.
///
/// A case is read from the file's text with its own numbers written in. Whatever the file derives
/// from a number therefore follows it, and an error shows the line with the value at fault.
#[derive(Debug, Clone)]
pub struct Template {
    document: Document,
    folder: PathBuf,
    /// The bytes of each open number with its parameter, in the order of the text.
    places: Vec<(Range<usize>, String)>,
}

impl Template {
    /// The template, and the model as the file has it.
    pub(super) fn read(path: &Path) -> Result<(Self, ModelFile)> {
        let document = Document::open(path)?;
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        let template = Self { document, folder, places: Vec::new() };
        let file = template.fill(&Case::default())?;
        Ok((template, file))
    }

    /// The text of the model file.
    pub fn text(&self) -> &str {
        &self.document.text
    }

    /// The model with the parameters of a case. Its load combination is not applied.
    ///
    /// # Errors
    /// If the case lacks a parameter, or the model cannot have its value.
    pub fn fill(&self, case: &Case) -> std::result::Result<ModelFile, InputError> {
        let mut document = self.document.clone();
        for (bytes, parameter) in self.places.iter().rev() {
            let value = case.value(parameter).map_err(|error| document.error(None, error))?;
            document.text.replace_range(bytes.clone(), &format!("{value:?}"));
        }
        ModelFile::from_document(document, &self.folder)
    }

    /// Lets a parameter stand for the number at a key, or at each of a list of keys. Returns the
    /// first of those numbers.
    pub(super) fn open(&mut self, parameter: &str, keys: Value) -> Result<f64> {
        let list = if keys.is_list() { keys.list(Ok)? } else { vec![keys] };
        let root = keys.check(DeTable::parse(&self.document.text))?;
        let root = Spanned::new(root.span(), DeValue::Table(root.into_inner()));
        let mut first = None;
        for key in list {
            let (bytes, number) = key.check(find(&root, key.text()?))?;
            if let Some((_, other)) = self.places.iter().find(|(taken, _)| *taken == bytes) {
                return Err(key.error(format!("this number is already set by `{other}`")));
            }
            self.places.push((bytes, parameter.into()));
            first = first.or(Some(number));
        }
        self.places.sort_by_key(|(bytes, _)| bytes.start);
        first.ok_or_else(|| keys.expected("one or more keys of the model file"))
    }
}

type Node<'a> = Spanned<DeValue<'a>>;

/// The bytes and the value of the number at a dotted path.
fn find(root: &Node, path: &str) -> std::result::Result<(Range<usize>, f64), String> {
    let (mut node, mut rest) = (root, path);
    while !rest.is_empty() {
        let children = children(node);
        // A name may have dots of its own.
        let after = |name: &str| {
            let tail = rest.strip_prefix(name)?;
            if tail.is_empty() { Some(tail) } else { tail.strip_prefix('.') }
        };
        let fits = children.iter().filter_map(|(name, child)| Some((after(name)?, *child)));
        let fits: Vec<(&str, &Node)> = fits.collect();
        let Some(&(tail, child)) = fits.iter().min_by_key(|(tail, _)| tail.len()) else {
            let word = rest.split('.').next().unwrap_or(rest);
            let names: Vec<&str> = children.iter().take(40).map(|(name, _)| &**name).collect();
            return Err(format!(
                "the model file has no `{word}` in `{path}`; {}. Only a number that is written \
                 there can be varied",
                spelling::hint(word, &names)
            ));
        };
        if fits.iter().any(|(other, twin)| *other == tail && twin.span() != child.span()) {
            return Err(format!("`{path}` fits several entries; give the position of one"));
        }
        (node, rest) = (child, tail);
    }
    let number = match node.get_ref() {
        DeValue::Integer(whole) => {
            i128::from_str_radix(whole.as_str(), whole.radix()).ok().map(|whole| whole as f64)
        }
        DeValue::Float(real) => real.as_str().parse().ok(),
        _ => None,
    };
    let found = number.map(|number| (node.span(), number));
    found.ok_or_else(|| format!("`{path}` is not a number in the model file"))
}

/// The entries of a table by their keys, or those of a list by their names and positions.
fn children<'a, 'text>(node: &'a Node<'text>) -> Vec<(String, &'a Node<'text>)> {
    match node.get_ref() {
        DeValue::Table(table) => {
            table.iter().map(|(key, child)| (key.get_ref().to_string(), child)).collect()
        }
        DeValue::Array(items) => {
            let name = |item: &Node| Some(item.get_ref().get("name")?.get_ref().as_str()?.into());
            let named = items.iter().filter_map(|item| Some((name(item)?, item)));
            named.chain((1_usize..).map(|place| place.to_string()).zip(items.iter())).collect()
        }
        _ => Vec::new(),
    }
}
