//! Tables of named columns, read as spreadsheets save them.
//!
//! Cells may be parted by commas, semicolons, tabs or bars, and numbers may have decimal commas.
//! The header may stand below a title, in any letter case and order. Empty rows are skipped.

mod number;
#[cfg(test)]
mod tests;

use std::{fmt, path::Path, sync::Arc};

use number::Notation;

use crate::input::{InputError, read_text, spelling};

/// The rows below a header.
#[derive(Debug, Clone)]
pub struct Table {
    header: Vec<String>,
    rows: Vec<Row>,
}

/// One row of a [`Table`].
#[derive(Debug, Clone)]
pub struct Row {
    file: Arc<str>,
    line: usize,
    notation: Notation,
    /// The key of each column, with its cell.
    cells: Vec<(String, String)>,
    /// Why the cells cannot be matched with the columns, if they cannot.
    flaw: Option<CellError>,
}

/// A cell that does not hold what its column should.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct CellError(String);

/// The cells of one record, and the line that it starts on.
type Record = (usize, Vec<String>);

impl Table {
    /// The largest file that is read, in bytes.
    pub const LARGEST_FILE: u64 = 64 << 20;
    /// The header is looked for in this many records.
    const HEAD: usize = 100;

    /// Reads a file in any encoding that [`read_text`] takes. Its header is the first row that
    /// names the most of `columns`.
    ///
    /// # Errors
    /// If the file cannot be read, or one of `columns` is missing or stands twice.
    pub fn read(path: impl AsRef<Path>, columns: &[&str]) -> Result<Self, InputError> {
        let text = read_text(&path, Self::LARGEST_FILE)?;
        Self::parse(&path.as_ref().display().to_string(), &text, columns)
    }

    /// The same from text. `file` names it in errors.
    ///
    /// # Errors
    /// If one of `columns` is missing or stands twice.
    pub fn parse(file: &str, text: &str, columns: &[&str]) -> Result<Self, InputError> {
        let wanted: Vec<String> = columns.iter().map(|name| key(name)).collect();
        let matches = |cells: &[String]| {
            wanted.iter().filter(|&w| cells.iter().any(|c| key(c) == *w)).count()
        };
        let candidates = b",;\t|".iter().flat_map(|&delimiter| {
            let head = records(text, delimiter).take(Self::HEAD).enumerate();
            head.map(move |(index, (_, cells))| (delimiter, index, cells))
        });
        let best = candidates.min_by_key(|(_, index, cells)| (!matches(cells), *index));
        let (delimiter, index, names) = best.unwrap_or((b',', 0, Vec::new()));
        check_header(&names, columns).map_err(|message| InputError::new(file, message))?;

        let header: Vec<String> = names.iter().map(|name| key(name)).collect();
        let is_data = |(_, cells): &Record| {
            cells.iter().any(|cell| !cell.is_empty()) && matches(cells) < wanted.len().max(1)
        };
        let body: Vec<Record> = records(text, delimiter).skip(index + 1).filter(is_data).collect();
        let numeric = body.iter().flat_map(|(_, cells)| {
            cells.iter().zip(&header).filter(|(_, name)| wanted.contains(name))
        });
        let notation = Notation::of(numeric.map(|(cell, _)| cell.as_str()), delimiter);
        let file: Arc<str> = file.into();
        let row = |(line, cells): Record| {
            let flaw = flaw(&cells, &header);
            let cells = header.iter().cloned().zip(cells).collect();
            Row { file: file.clone(), line, notation, cells, flaw }
        };
        let rows = body.into_iter().map(row).collect();
        Ok(Self { header, rows })
    }

    /// Whether it has this column.
    pub fn has_column(&self, column: &str) -> bool {
        self.header.contains(&key(column))
    }

    /// The rows that are not empty, in order.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }
}

impl Row {
    /// The line of the file that it starts on, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The text of a cell, which is empty if there is no such cell.
    pub fn text(&self, column: &str) -> &str {
        let column = key(column);
        self.cells.iter().find(|(name, _)| *name == column).map_or("", |(_, cell)| cell)
    }

    /// The number in a cell.
    ///
    /// # Errors
    /// If the cell is empty, holds no finite number, or can be read as two.
    pub fn number(&self, column: &str) -> Result<f64, CellError> {
        self.optional_number(column)?.ok_or_else(|| CellError(format!("`{column}` is empty")))
    }

    /// The number in a cell, or `None` if it is empty or marked as missing, as by `NA` or a dash.
    ///
    /// # Errors
    /// If the cell holds something else than a finite number, or can be read as two.
    pub fn optional_number(&self, column: &str) -> Result<Option<f64>, CellError> {
        const MISSING: [&str; 8] = ["", "-", "–", "na", "n/a", "#n/a", "null", "none"];
        let text = self.checked(column)?;
        if MISSING.iter().any(|mark| mark.eq_ignore_ascii_case(text)) {
            return Ok(None);
        }
        let refuse = |reason| CellError(format!("`{column}` is {text:.40}, which {reason}"));
        self.notation.parse(text).map(Some).map_err(refuse)
    }

    /// The value that goes with the word in a cell, in any letter case.
    ///
    /// # Errors
    /// If it is none of the words.
    pub fn choice<T: Copy>(&self, column: &str, words: &[(&str, T)]) -> Result<T, CellError> {
        let text = self.checked(column)?;
        let found = words.iter().find(|(word, _)| word.eq_ignore_ascii_case(text));
        found.map(|&(_, value)| value).ok_or_else(|| {
            let words: Vec<&str> = words.iter().map(|&(word, _)| word).collect();
            CellError(format!("`{column}` is `{text:.40}`; {}", spelling::hint(text, &words)))
        })
    }

    /// A copy with these columns alone.
    pub fn only(&self, columns: &[&str]) -> Self {
        let mut row = self.clone();
        row.cells.retain(|(name, _)| columns.iter().any(|column| key(column) == *name));
        row
    }

    /// An error that names the file and this row's line.
    pub fn blame(&self, problem: impl fmt::Display) -> InputError {
        InputError::new(&self.file, problem).on_line(self.line)
    }

    fn checked(&self, column: &str) -> Result<&str, CellError> {
        self.flaw.clone().map_or_else(|| Ok(self.text(column)), Err)
    }
}

/// What is left of a column's name without case, blanks and punctuation.
fn key(name: &str) -> String {
    let letters = name.chars().map(|letter| if letter == '²' { '2' } else { letter });
    letters.filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn records(text: &str, delimiter: u8) -> impl Iterator<Item = Record> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true);
    let bytes = text.as_bytes();
    // Text in memory cannot fail to be read, and records may have any length.
    builder.from_reader(bytes).into_records().flatten().map(move |record| {
        let (line, start) = record.position().map_or((1, 0), |at| (at.line(), at.byte()));
        let skipped = bytes[start as usize..].iter().take_while(|&&byte| byte == b'\n').count();
        let clean = |cell: &str| {
            cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}').to_owned()
        };
        (line as usize + skipped, record.iter().map(clean).collect())
    })
}

fn check_header(names: &[String], columns: &[&str]) -> Result<(), String> {
    let count = |column: &str| names.iter().filter(|name| key(name) == key(column)).count();
    if let Some(twice) = names.iter().find(|name| !key(name).is_empty() && count(name) > 1) {
        return Err(format!("the header has the column `{twice:.40}` twice"));
    }
    let missing: Vec<&str> = columns.iter().copied().filter(|column| count(column) == 0).collect();
    match missing.len() {
        0 => Ok(()),
        all if all == columns.len() => {
            Err(format!("there is no header with the columns `{}`", columns.join("`, `")))
        }
        _ => Err(format!("the header lacks `{}`", missing.join("`, `"))),
    }
}

/// A cell beyond the header means that others have moved, as by a comma in a name.
fn flaw(cells: &[String], header: &[String]) -> Option<CellError> {
    let named = header.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
    let filled = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
    if filled > header.len() {
        Some(CellError(format!(
            "the row has {filled} cells, but the header has {named}; put quotes round any cell \
             that holds the separator"
        )))
    } else {
        let message = "the row has a line break in a cell; is a quote left open?";
        let is_open = cells.len() < named && cells.last().is_some_and(|cell| cell.contains('\n'));
        is_open.then(|| CellError(message.into()))
    }
}
