//! Gmsh's `.msh`: what its versions share. Physical groups become sets of cells.

mod cursor;
mod types;
mod version2;
mod version4;

use std::collections::{BTreeMap, HashMap};

use cursor::{Cursor, Layout};
use ferrocrete_elements::{Cell, CellShape, Point};

use super::{
    Format, ImportedMesh, Result, decode,
    draft::{Allowance, Draft, Element, dangling},
    error::{Origin, quoted},
};

/// The dimension and number of an entity or a physical group.
type Tag = (u64, i64);

/// Reads a node's or an element's number, whose width depends on the version.
type ReadLabel<'a> = fn(&mut Cursor<'a>, &str) -> Result<u64>;

struct Reader<'a> {
    cursor: Cursor<'a>,
    version: (u8, u8),
    draft: Draft,
    node_indices: HashMap<u64, usize>,
    names: BTreeMap<Tag, String>,
    /// The cells of each physical group.
    groups: BTreeMap<Tag, Vec<usize>>,
    /// In version 4, the physical groups of each entity.
    entities: HashMap<Tag, Vec<i64>>,
}

/// Whether the header announces binary data.
pub(super) fn is_binary(bytes: &[u8]) -> bool {
    let mut words = bytes.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).peekable();
    words.peek().is_some_and(|first| first.starts_with(b"$"))
        && words.skip_while(|&word| word != b"$MeshFormat").nth(2) == Some(b"1")
}

pub(super) fn read(file: &str, bytes: &[u8], is_binary: bool) -> Result<ImportedMesh> {
    let layout = Layout { is_big_endian: false, size_width: 8, real_width: 8 };
    let mut reader = Reader {
        cursor: Cursor::new(file, bytes, is_binary.then_some(layout)),
        version: (0, 0),
        draft: Draft::new(Allowance::new(bytes.len())),
        node_indices: HashMap::new(),
        names: BTreeMap::new(),
        groups: BTreeMap::new(),
        entities: HashMap::new(),
    };
    while reader.section()? {}

    let Reader { version, mut draft, names, mut groups, .. } = reader;
    for &tag in names.keys() {
        groups.entry(tag).or_default();
    }
    for (tag @ (dimension, number), cells) in groups {
        let kind = ["point", "curve", "surface", "volume"][dimension.min(3) as usize];
        let name = names.get(&tag).cloned().unwrap_or_else(|| format!("{kind} {number}"));
        draft.cell_sets.entry(name).or_default().extend(cells);
    }
    draft.finish(file, Format::Gmsh { version, is_binary })
}

impl<'a> Reader<'a> {
    /// Reads the next section, and says whether there was one.
    fn section(&mut self) -> Result<bool> {
        const LONGEST_NAME: usize = 80;
        let name = match self.cursor.word() {
            [] => return Ok(false),
            [b'$', name @ ..] if name.len() <= LONGEST_NAME => String::from_utf8_lossy(name),
            // Gmsh itself passes over text between sections.
            _ => {
                self.cursor.rest_of_line();
                return Ok(true);
            }
        };
        self.cursor.section = name.to_string();
        self.cursor.rest_of_line();
        match (&*name, self.version.0) {
            ("MeshFormat", _) => self.header()?,
            ("NOD" | "NOE", _) => return Err(self.unsupported_version("1")),
            ("Nodes" | "Elements", 0) => {
                return Err(self.cursor.error(format!("$MeshFormat is missing before ${name}")));
            }
            ("PhysicalNames", _) => self.physical_names()?,
            ("Nodes", 2) => self.node_list(false)?,
            ("ParametricNodes", 2) => self.node_list(true)?,
            ("Elements", 2) => self.element_list()?,
            ("Entities", 4) => self.entities(false)?,
            ("PartitionedEntities", 4) => self.entities(true)?,
            ("Nodes", 4) => self.node_blocks()?,
            ("Elements", 4) => self.element_blocks()?,
            _ => self.cursor.skip_section(),
        }
        self.cursor.end_section().map(|()| true)
    }

    fn unsupported_version(&self, version: &str) -> super::MeshFileError {
        self.cursor.error(format!(
            "version {version} of Gmsh's format is unsupported; save the mesh as version 4.1 or 2.2"
        ))
    }

    fn header(&mut self) -> Result<()> {
        let version: f64 = self.cursor.text("a version")?;
        self.version = match (10.0 * version).round() as u8 {
            tenths @ (20..=22 | 40 | 41) => (tenths / 10, tenths % 10),
            _ => return Err(self.unsupported_version(&format!("{version:?}"))),
        };
        let file_type: u8 = self.cursor.text("0 for text or 1 for binary")?;
        let width: usize = self.cursor.text("the size of a number")?;
        let layout = match (file_type, self.cursor.layout) {
            (0, None) => return Ok(()),
            (1, Some(layout)) if width == 4 || width == 8 => layout,
            _ => {
                let problem = format!("the file type {file_type} of size {width} is unsupported");
                return Err(self.cursor.error(problem));
            }
        };
        self.cursor.rest_of_line();
        let is_swapped = match self.cursor.int("the number 1")? {
            1 => false,
            0x0100_0000 => true,
            _ => {
                return Err(self.cursor.error("the binary 1 that tells the byte order is missing"));
            }
        };
        self.cursor.layout = Some(Layout {
            is_big_endian: layout.is_big_endian != is_swapped,
            size_width: width,
            real_width: if self.version.0 == 2 { width } else { 8 },
        });
        Ok(())
    }

    fn physical_names(&mut self) -> Result<()> {
        for _ in 0..self.cursor.text::<u64>("a number of names")? {
            let first: u64 = self.cursor.text("a dimension")?;
            let (origin, rest) = (self.cursor.origin(), self.cursor.rest_of_line());
            self.cursor.expect_more()?;
            let rest = decode(&origin.file, rest)?.content;
            let (number, name) = rest.split_once(char::is_whitespace).unwrap_or((&rest, ""));
            let (dimensions, number, name) = match number.parse::<i64>() {
                Ok(number) => (first..=first, number.saturating_abs(), name),
                // Version 2.0 gives no dimension.
                Err(_) if rest.starts_with('"') => (0..=3, first as i64, &*rest),
                Err(_) => {
                    let problem = format!("expected a tag and a name, but found {}", quoted(&rest));
                    return Err(origin.error(problem));
                }
            };
            let name = name.trim().trim_matches('"');
            if !name.is_empty() {
                self.names.extend(dimensions.map(|dimension| ((dimension, number), name.into())));
            }
        }
        Ok(())
    }

    fn add_node(&mut self, label: u64, position: Point, origin: &Origin) -> Result<()> {
        let earlier = self.node_indices.get(&label).copied();
        self.node_indices.insert(label, self.draft.add_node(label, position, earlier, origin)?);
        Ok(())
    }

    /// Reads the nodes of an element whose record began at `origin`.
    fn element(
        &mut self,
        shape: CellShape,
        label: u64,
        entity: i64,
        origin: Origin,
        read_label: ReadLabel<'a>,
    ) -> Result<Element> {
        let count = shape.node_count();
        let listed = (0..count).map(|_| read_label(&mut self.cursor, "a node number"));
        let listed: Vec<u64> = listed.collect::<Result<_>>()?;
        if self.cursor.has_overrun(&origin) {
            return Err(origin.error(format!("element {label} has too few nodes for a {shape}")));
        }
        let nodes = (0..count).map(|node| listed[types::place(shape, node)]).map(|node| {
            self.node_indices.get(&node).copied().ok_or_else(|| origin.error(dangling(label, node)))
        });
        let cell = Cell { shape, nodes: nodes.collect::<Result<_>>()? };
        Ok(Element { cell, label, origin, surface: entity })
    }

    /// The cells of a physical group. The sign of its number only says which way it faces.
    fn group(&mut self, shape: CellShape, number: i64) -> &mut Vec<usize> {
        self.groups.entry((shape.dimension() as u64, number.saturating_abs())).or_default()
    }
}
