//! Reading a standard block back from a checkpoint.

use std::fmt;

use ferrocrete_materials::MaterialPoints;
use serde::de::{self, SeqAccess, Visitor};

use super::staging::Staging;

/// Reads the tuple that `save` wrote. The histories' type is known only to the points.
pub(super) struct Restore<'a> {
    pub(super) fields: [&'a mut Vec<f64>; 2],
    pub(super) points: &'a mut dyn MaterialPoints,
}

impl<'de> Visitor<'de> for Restore<'_> {
    type Value = Staging;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("the strains, stresses and histories of a block")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut parts: A) -> Result<Staging, A::Error> {
        for field in &mut self.fields {
            match parts.next_element::<Vec<f64>>()? {
                Some(values) if values.len() == field.len() => **field = values,
                _ => return Err(de::Error::custom("the number of points differs")),
            }
        }
        parts
            .next_element_seed(self.points)?
            .ok_or_else(|| de::Error::missing_field("histories"))?;
        Ok(parts.next_element()?.unwrap_or_default())
    }
}
