//! Version 2: plain lists, in which each element carries its own tags.

use std::collections::HashMap;

use ferrocrete_elements::CellShape;

use super::{Cursor, Reader, types};
use crate::mesh::Result;

impl Reader<'_> {
    /// The count at the head of a list, which is text in a binary file too.
    fn list_length(&mut self) -> Result<u64> {
        let count = self.cursor.text("a count")?;
        if self.cursor.layout.is_some() {
            self.cursor.rest_of_line();
        }
        Ok(count)
    }

    pub(super) fn node_list(&mut self, is_parametric: bool) -> Result<()> {
        for _ in 0..self.list_length()? {
            let origin = self.cursor.origin();
            let (label, position) = (self.cursor.natural("a node number")?, self.cursor.point()?);
            if is_parametric {
                let dimension = self.cursor.natural("a dimension")?;
                self.cursor.int("an entity")?;
                self.cursor.skip_reals(if dimension < 3 { dimension } else { 0 })?;
            }
            self.add_node(label, position, &origin)?;
        }
        Ok(())
    }

    pub(super) fn element_list(&mut self) -> Result<()> {
        // An element is listed again, under a new number, for each further group that it is in.
        let mut known = HashMap::new();
        // A binary file gives the type and the number of tags once for a run of elements.
        let (mut run, mut shape, mut tag_count) = (0, CellShape::Vertex, 0);
        for _ in 0..self.list_length()? {
            while self.cursor.layout.is_some() && run == 0 {
                shape = self.shape()?;
                run = self.cursor.natural("a number of elements")?;
                tag_count = self.cursor.natural("a number of tags")?;
            }
            run = run.saturating_sub(1);
            let origin = self.cursor.origin();
            let label = self.cursor.natural("an element number")?;
            if self.cursor.layout.is_none() {
                shape = self.shape()?;
                tag_count = self.cursor.natural("a number of tags")?;
            }
            let mut tags = [0; 2];
            for index in 0..tag_count {
                let tag = self.cursor.int("a tag")?;
                if index < 2 {
                    tags[index as usize] = tag;
                }
            }
            let [group, entity] = tags;
            let element = self.element(shape, label, entity, origin, Cursor::natural)?;

            let mut nodes = element.cell.nodes.clone();
            nodes.sort_unstable();
            let next = self.draft.elements.len();
            let index = *known.entry((shape, entity, nodes)).or_insert(next);
            if index == next {
                self.draft.elements.push(element);
            } else {
                self.draft.repeated_elements += 1;
            }
            if group != 0 {
                self.group(shape, group).push(index);
            }
        }
        Ok(())
    }

    pub(super) fn shape(&mut self) -> Result<CellShape> {
        let origin = self.cursor.origin();
        types::shape(self.cursor.int("an element type")?).map_err(|problem| origin.error(problem))
    }
}
