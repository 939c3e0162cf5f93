//! Abaqus's `.inp`: parts, their instances, and the sets of the assembly.

mod cards;
mod geometry;
mod placement;
mod sets;
mod surfaces;
mod types;

use std::{
    collections::{HashMap, HashSet},
    path::Path,
};

use cards::Card;
use placement::Placement;
use sets::Scope;

use super::{
    Format, ImportedMesh, Result,
    draft::{Allowance, Draft},
    error::quoted,
};

/// Keywords that make or move nodes or elements. To pass over one would give a wrong mesh.
const UNSUPPORTED: &[&str] = &["NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "IMPORT"];

/// Keywords that tie nodes together, which a user could take for part of the mesh.
const CONSTRAINTS: &[&str] = &["TIE", "EQUATION", "MPC", "COUPLING", "RIGIDBODY"];

pub(super) fn has_keywords(text: &str) -> bool {
    let known = ["HEADING", "PART", "NODE", "ELEMENT", "INCLUDE"];
    text.lines().filter_map(cards::keyword).any(|keyword| known.contains(&keyword.as_str()))
}

pub(super) fn read(path: &Path, text: &str) -> Result<ImportedMesh> {
    let mut draft = Draft::new(Allowance::new(text.len()));
    let cards = cards::read(path, text, &mut draft.allowance)?;
    let outline = Outline::new(&cards, &mut draft)?;
    let mut reader = Reader {
        draft,
        scopes: Vec::new(),
        instances: HashMap::new(),
        last_label: 0,
        families: Vec::new(),
        is_from_meshio: text.lines().take(3).any(|line| line.starts_with("written by meshio")),
    };
    for (name, placement, cards) in outline.instances(&mut reader.draft)? {
        reader.add_scope(name, &placement, &cards)?;
    }
    reader.add_scope("", &Placement::default(), &outline.assembly)?;
    reader.publish_sets();
    reader.draft.finish(&path.display().to_string(), Format::Abaqus)
}

/// A `*PART` or `*INSTANCE`, and the cards within it.
struct Block<'a> {
    head: &'a Card,
    cards: Vec<&'a Card>,
}

/// The cards, sorted by what they belong to.
#[derive(Default)]
struct Outline<'a> {
    parts: Vec<Block<'a>>,
    instances: Vec<Block<'a>>,
    /// All other cards, which are the whole of a file without parts.
    assembly: Vec<&'a Card>,
}

impl<'a> Outline<'a> {
    fn new(cards: &'a [Card], draft: &mut Draft) -> Result<Self> {
        let unclosed = |head: &Card| {
            let keyword = &head.keyword;
            head.origin
                .error(format!("*{keyword} has no *END {keyword}: the file may be truncated"))
        };
        let mut outline = Self::default();
        let (mut block, mut assembly) = (None::<Block>, None);
        let mut constraints = HashSet::new();
        for card in cards {
            match card.keyword.as_str() {
                "PART" | "INSTANCE" => {
                    if let Some(open) = block.replace(Block { head: card, cards: Vec::new() }) {
                        return Err(unclosed(open.head));
                    }
                }
                "ENDPART" | "ENDINSTANCE" => match block.take() {
                    Some(done) if done.head.keyword == "PART" => outline.parts.push(done),
                    done => outline.instances.extend(done),
                },
                "ASSEMBLY" => assembly = Some(card),
                "ENDASSEMBLY" => assembly = None,
                "NODE" | "ELEMENT" | "SYSTEM" | "NSET" | "ELSET" | "SURFACE" => match &mut block {
                    Some(block) => block.cards.push(card),
                    None => outline.assembly.push(card),
                },
                keyword if UNSUPPORTED.contains(&keyword) => {
                    return Err(card.origin.error(format!(
                        "*{keyword} is unsupported; list every node and element in the file"
                    )));
                }
                keyword if CONSTRAINTS.contains(&keyword) && constraints.insert(keyword) => {
                    draft.warn(card.origin.error(format!("*{keyword} is not imported")));
                }
                _ => {}
            }
        }
        block.map(|open| open.head).or(assembly).map_or(Ok(outline), |head| Err(unclosed(head)))
    }

    /// The name, place and cards of each instance. Without any, each part stands once.
    fn instances(&self, draft: &mut Draft) -> Result<Vec<(&'a str, Placement, Vec<&'a Card>)>> {
        let mut parts = HashMap::new();
        let mut placed = Vec::new();
        for part in &self.parts {
            let name = part.head.require("NAME")?;
            if parts.insert(name.to_uppercase(), part).is_some() {
                return Err(part
                    .head
                    .origin
                    .error(format!("two parts are named {}", quoted(name))));
            }
            if self.instances.is_empty() {
                placed.push((name, Placement::default(), part.cards.clone()));
            }
        }
        let (mut names, mut used) = (HashSet::new(), HashSet::new());
        for Block { head, cards } in &self.instances {
            let (name, part_name) = (head.require("NAME")?, head.require("PART")?);
            if !names.insert(name.to_uppercase()) {
                return Err(head.origin.error(format!("two instances are named {}", quoted(name))));
            }
            let missing = || head.origin.error(format!("there is no part {}", quoted(part_name)));
            let part = parts.get(&part_name.to_uppercase()).ok_or_else(missing)?;
            used.insert(part_name.to_uppercase());
            draft.allowance.spend(part.cards.iter().map(|card| card.size).sum(), &head.origin)?;
            placed.push((name, Placement::of_instance(head)?, [&part.cards[..], cards].concat()));
        }
        for Block { head, .. } in &self.parts {
            let name = head.require("NAME")?;
            if !used.is_empty() && !used.contains(&name.to_uppercase()) {
                let name = quoted(name);
                draft.warn(
                    head.origin.error(format!("the part {name} has no instance, and is left out")),
                );
            }
        }
        Ok(placed)
    }
}

struct Reader {
    draft: Draft,
    /// The instances, and then the assembly. The last one is being read.
    scopes: Vec<Scope>,
    /// The scope of each instance, by its name in capitals.
    instances: HashMap<String, usize>,
    /// The highest node number so far.
    last_label: u64,
    /// That of each element.
    families: Vec<types::Family>,
    is_from_meshio: bool,
}

impl Reader {
    /// Sets may name nodes and elements that come later, so each kind of card gets its own pass.
    fn add_scope(&mut self, name: &str, placement: &Placement, cards: &[&Card]) -> Result<()> {
        self.instances.insert(name.to_uppercase(), self.scopes.len());
        self.scopes.push(Scope { name: name.into(), ..Scope::default() });
        self.add_nodes(placement, cards)?;
        let of = |keyword: &'static str| cards.iter().filter(move |card| card.keyword == keyword);
        of("ELEMENT").try_for_each(|card| self.add_elements(card))?;
        of("ELSET").try_for_each(|card| self.add_set(sets::Kind::Element, card))?;
        of("NSET").try_for_each(|card| self.add_set(sets::Kind::Node, card))?;
        of("SURFACE").try_for_each(|card| self.add_surface(card))
    }

    fn current(&self) -> usize {
        self.scopes.len() - 1
    }

    fn scope(&mut self) -> &mut Scope {
        let current = self.current();
        &mut self.scopes[current]
    }
}
