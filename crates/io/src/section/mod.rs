//! Section files and their results.
//!
//! [`SectionFile`] reads a section with its load cases, and [`SectionResults`] writes what they give.

mod analysis;
mod cases;
mod drawing;
pub(crate) mod in_model;
mod materials;
mod parts;
mod plausibility;
mod report;
mod service;
mod summary;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use analysis::SectionResults;
use cases::Cases;
use ferrocrete_sections::Section;
use materials::Materials;
use parts::Parts;

use crate::input::toml::{Document, Result};
use crate::materials::Declared;

/// A cross-section that was read from a file, with the analyses that the file asks for.
///
/// The manual's page `reference/section-file.md` lists the keys.
///
/// ```
/// let file = ferrocrete_io::section::SectionFile::parse(r#"
///     format = 1
///     materials.c30 = { type = "design_concrete", code = "eurocode_2", characteristic_strength = 30 }
///     materials.b500 = { type = "design_steel", code = "eurocode_2", characteristic_strength = 500 }
///     regions = [{ type = "rectangle", width = 300, height = 500, material = "c30" }]
///     bars = [{ at = [-100, -200], to = [100, -200], number = 3, diameter = 20, material = "b500" }]
///     ultimate = [{ name = "Midspan", moment_x = -150e6 }]
/// "#)?;
/// assert!(file.analyse().utilisation().is_some_and(|used| used < 1.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct SectionFile {
    title: String,
    materials: Materials,
    parts: Parts,
    cases: Cases,
    document: Document,
}

impl SectionFile {
    /// The newest version of the format, which is the value of the key `format`.
    pub const FORMAT: usize = 1;

    /// Reads a file.
    ///
    /// # Errors
    /// If the file cannot be read, has an unknown key or a bad value, or its parts do not fit.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_document(Document::open(path.as_ref())?)
    }

    /// Reads the text of a file.
    ///
    /// # Errors
    /// If it has an unknown key or a bad value, or its parts do not fit.
    pub fn parse(text: &str) -> Result<Self> {
        Self::from_document(Document::parse("section", text)?)
    }

    fn from_document(document: Document) -> Result<Self> {
        let (title, materials, parts, cases) = document.read(Self::FORMAT, |root| {
            let title = root.optional("title", |title| title.text())?.unwrap_or("Cross-section");
            let materials = Materials::read(root, &Declared::default())?;
            let parts = Parts::read(root, &materials, &document)?;
            let cases = Cases::read(root, &materials, &parts)?;
            Ok((title.to_owned(), materials, parts, cases))
        })?;
        Ok(Self { title, materials, parts, cases, document })
    }

    /// The title.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The finished section.
    pub fn section(&self) -> &Section {
        &self.parts.section
    }

    /// Runs every analysis. One that has no answer does not stop the others: see
    /// [`SectionResults::errors`].
    pub fn analyse(&self) -> SectionResults<'_> {
        SectionResults::new(self)
    }
}
