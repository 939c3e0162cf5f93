//! Version 4: blocks of nodes and elements, one for each entity of the geometry.

use super::{Cursor, ReadLabel, Reader, Tag};
use crate::mesh::Result;

impl<'a> Reader<'a> {
    /// Whether this is version 4.0, which differs from 4.1 in small ways.
    fn is_early(&self) -> bool {
        self.version == (4, 0)
    }

    fn read_label(&self) -> ReadLabel<'a> {
        if self.is_early() { Cursor::natural } else { Cursor::size }
    }

    pub(super) fn entities(&mut self, are_partitioned: bool) -> Result<()> {
        let point_reals = if self.is_early() { 6 } else { 3 };
        let cursor = &mut self.cursor;
        if are_partitioned {
            cursor.size("a number of partitions")?;
            for _ in 0..cursor.size("a number of ghost entities")? {
                cursor.int("a ghost entity")?;
                cursor.int("a partition")?;
            }
        }
        let counts = (0..4).map(|_| cursor.size("a number of entities"));
        for (dimension, count) in (0..).zip(counts.collect::<Result<Vec<_>>>()?) {
            for _ in 0..count {
                let number = cursor.int("an entity")?;
                let mut parent_dimension = dimension;
                if are_partitioned {
                    parent_dimension = cursor.natural("a dimension")?;
                    cursor.int("a parent entity")?;
                    cursor.tags()?;
                }
                cursor.skip_reals(if dimension == 0 { point_reals } else { 6 })?;
                let groups = cursor.tags()?;
                if dimension > 0 {
                    cursor.tags()?;
                }
                // The border between partitions is no member of the groups that it divides.
                if parent_dimension == dimension {
                    self.entities.insert((dimension, number), groups);
                }
            }
        }
        Ok(())
    }

    /// Reads a section of blocks. `block` reads one, and returns the number of its items.
    fn blocks(&mut self, items: &str, block: fn(&mut Self, Tag) -> Result<u64>) -> Result<()> {
        let origin = self.cursor.origin();
        let blocks = self.cursor.size("a number of blocks")?;
        let announced = self.cursor.size("a count")?;
        if !self.is_early() {
            self.cursor.size("the lowest number")?;
            self.cursor.size("the highest number")?;
        }
        let mut found = 0;
        for _ in 0..blocks {
            let [first, second] = [self.cursor.int("an entity")?, self.cursor.int("an entity")?];
            let (dimension, number) =
                if self.is_early() { (second, first) } else { (first, second) };
            if !(0..=3).contains(&dimension) {
                return Err(self.cursor.error(format!("a block has the dimension {dimension}")));
            }
            found += block(self, (dimension as u64, number))?;
        }
        if found != announced {
            return Err(
                origin.error(format!("{announced} {items} are announced, but {found} follow"))
            );
        }
        Ok(())
    }

    pub(super) fn node_blocks(&mut self) -> Result<()> {
        self.blocks("nodes", |reader, (dimension, _)| {
            let is_parametric = reader.cursor.int("0 or 1")? != 0;
            let count = reader.cursor.size("a number of nodes")?;
            let ahead = if reader.is_early() { 0 } else { count };
            let labels = (0..ahead).map(|_| reader.cursor.size("a node number"));
            let mut labels = labels.collect::<Result<Vec<_>>>()?.into_iter();
            for _ in 0..count {
                let origin = reader.cursor.origin();
                let label =
                    labels.next().map_or_else(|| reader.cursor.natural("a node number"), Ok)?;
                let position = reader.cursor.point()?;
                reader.cursor.skip_reals(if is_parametric { dimension } else { 0 })?;
                reader.add_node(label, position, &origin)?;
            }
            Ok(count)
        })
    }

    pub(super) fn element_blocks(&mut self) -> Result<()> {
        self.blocks("elements", |reader, entity| {
            let (start, shape) = (reader.cursor.origin(), reader.shape()?);
            let count = reader.cursor.size("a number of elements")?;
            let (first, read_label) = (reader.draft.elements.len(), reader.read_label());
            for _ in 0..count {
                let origin = reader.cursor.origin();
                let label = read_label(&mut reader.cursor, "an element number")?;
                let element = reader.element(shape, label, entity.1, origin, read_label)?;
                reader.draft.elements.push(element);
            }
            let cells = first..reader.draft.elements.len();
            for group in reader.entities.get(&entity).cloned().unwrap_or_default() {
                reader.draft.allowance.spend(cells.len() + 1, &start)?;
                reader.group(shape, group).extend(cells.clone());
            }
            Ok(count)
        })
    }
}
