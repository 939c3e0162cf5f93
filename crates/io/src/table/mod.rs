//! Tables of named columns, read as spreadsheets save them.
//!
//! Cells may be parted by commas, semicolons, tabs or bars, and numbers may have decimal commas.
//! The header may stand below a title, in any letter case and order. Empty rows are skipped,
//! and so are a row of units and rows of totals.

mod extras;
mod number;
#[cfg(test)]
mod tests;
mod units;

use std::{collections::HashSet, fmt, path::Path, sync::Arc};

use number::Notation;

use crate::input::{InputError, Text, spelling};

/// The rows below a header.
#[derive(Debug, Clone)]
pub struct Table {
    header: Vec<Arc<Name>>,
    rows: Vec<Row>,
    warnings: Vec<String>,
}

/// The name of a column.
#[derive(Debug)]
struct Name {
    written: String,
    key: String,
}

/// One row of a [`Table`].
#[derive(Debug, Clone)]
pub struct Row {
    file: Arc<str>,
    line: usize,
    notation: Notation,
    /// Each column, with its cell.
    cells: Vec<(Arc<Name>, String)>,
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
    /// The most columns and rows, which are those of a spreadsheet.
    const MOST_COLUMNS: usize = 1 << 14;
    const MOST_ROWS: usize = 1 << 20;

    /// Reads a file in any encoding that [`Text`] takes. Its header is the first row that
    /// names the most of `columns`.
    ///
    /// # Errors
    /// If the file cannot be read, or one of `columns` is missing or stands twice.
    pub fn read(path: impl AsRef<Path>, columns: &[&str]) -> Result<Self, InputError> {
        let text = Text::read(&path, Self::LARGEST_FILE)?;
        let mut table = Self::parse(&path.as_ref().display().to_string(), &text.content, columns)?;
        table.warnings.extend(text.warning);
        Ok(table)
    }

    /// The same from text. `file` names it in errors.
    ///
    /// # Errors
    /// If one of `columns` is missing or stands twice, or is given in another unit than its name says.
    pub fn parse(file: &str, text: &str, columns: &[&str]) -> Result<Self, InputError> {
        Self::with_names(file, text, columns, &[])
    }

    /// The header may name the columns of `known_units` without their units.
    fn with_names(
        file: &str,
        text: &str,
        columns: &[&str],
        known_units: &[&str],
    ) -> Result<Self, InputError> {
        let bare = |column: &str| key(column.rsplit_once('_').map_or(column, |own| own.0));
        let wanted: Vec<String> = columns.iter().map(|name| key(name)).collect();
        let spellings = wanted.iter().cloned().chain(known_units.iter().map(|own| bare(own)));
        let spellings: Vec<String> = spellings.collect();
        let (delimiter, index, mut names) = Self::find_header(text, &spellings);
        for name in &mut names {
            if let Some(&column) = known_units.iter().find(|column| bare(column) == key(name)) {
                *name = column.into();
            }
        }
        if names.len() > Self::MOST_COLUMNS {
            let problem = format!("has more than the limit of {} columns", Self::MOST_COLUMNS);
            return Err(InputError::new(file, problem));
        }
        let name = |written: String| Arc::new(Name { key: key(&written), written });
        let header: Vec<Arc<Name>> = names.into_iter().map(name).collect();
        check_header(&header, columns).map_err(|message| InputError::new(file, message))?;

        // Rules and fences have no letters, and a header may stand again on each page.
        let is_data = |(_, cells): &Record| {
            cells.iter().any(|cell| cell.contains(char::is_alphanumeric))
                && matches(cells, &spellings) < wanted.len().max(1)
        };
        let body = records(text, delimiter).skip(index + 1).filter(is_data);
        let body: Vec<Record> = body.take(Self::MOST_ROWS + 1).collect();
        if body.len() > Self::MOST_ROWS {
            let problem = format!("has more than the limit of {} rows", Self::MOST_ROWS);
            return Err(InputError::new(file, problem));
        }
        let numeric = body.iter().flat_map(|(_, cells)| {
            cells.iter().zip(&header).filter(|(_, name)| wanted.contains(&name.key))
        });
        let notation = Notation::of(numeric.map(|(cell, _)| units::split(cell).0), delimiter);

        let (file, mut rows, mut warnings) = (Arc::<str>::from(file), Vec::new(), Vec::new());
        for (line, cells) in body {
            let flaw = flaw(&cells, &header);
            let cells = header.iter().cloned().zip(cells).collect();
            let row = Row { file: file.clone(), line, notation, cells, flaw };
            if rows.is_empty() && extras::is_units_row(&row, columns).map_err(|e| row.blame(e))? {
                warnings.extend(extras::unread_unit(&row, columns));
                continue;
            }
            match extras::is_summary(&row, &rows, columns) {
                true => {
                    warnings.push(row.blame("the row sums up others, and is left out").to_string())
                }
                false => rows.push(row),
            }
        }
        Ok(Self { header, rows, warnings })
    }

    /// The delimiter, the index of the header's last record, and its names. A name and the unit
    /// below it count as one, if that matches more.
    fn find_header(text: &str, wanted: &[String]) -> (u8, usize, Vec<String>) {
        let mut best = (0, (b',', usize::MAX, Vec::new()));
        for &delimiter in b",;\t|" {
            let mut above: Vec<String> = Vec::new();
            for (index, (_, cells)) in records(text, delimiter).take(Self::HEAD).enumerate() {
                let joined = above.iter().enumerate().map(|(column, name)| {
                    match cells.get(column).and_then(|cell| units::unit(cell)) {
                        Some(unit) => format!("{name}_{unit}"),
                        None => name.clone(),
                    }
                });
                for names in [cells.clone(), joined.collect()] {
                    let score = matches(&names, wanted);
                    if (score, !index) > (best.0, !best.1.1) {
                        best = (score, (delimiter, index, names));
                    }
                }
                above = cells;
            }
        }
        let (delimiter, index, names) = best.1;
        (delimiter, index.min(Self::HEAD), names)
    }

    /// As [`read`](Self::read), for `columns` whose units are known, though the file need not name
    /// them. Each is given and read with its unit, as `force_N`; only the first so many are `required`.
    pub(crate) fn read_in_units(
        path: &Path,
        columns: &[&str],
        required: usize,
    ) -> Result<Self, InputError> {
        let (text, file) = (Text::read(path, Self::LARGEST_FILE)?, path.display().to_string());
        let mut table = Self::with_names(&file, &text.content, &columns[..required], columns)?;
        table.warnings.extend(text.warning);
        Ok(table)
    }

    /// Whether it has this column.
    pub fn has_column(&self, column: &str) -> bool {
        let column = key(column);
        self.header.iter().any(|name| name.key == column)
    }

    /// What was guessed or left out.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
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
        self.cells.iter().find(|(name, _)| name.key == column).map_or("", |(_, cell)| cell)
    }

    /// The number in a cell. It may be followed by the unit at the end of the column's name.
    ///
    /// # Errors
    /// If the cell is empty, holds no finite number, has another unit, or can be read as two.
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
        let (number, unit) = units::split(text);
        let number = self.notation.parse(number).map_err(refuse)?;
        units::check(unit, column).map(|()| Some(number)).map_err(refuse)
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
        row.cells.retain(|(name, _)| columns.iter().any(|column| key(column) == name.key));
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
    let name = name.replace('%', "pct");
    let letters = name.chars().map(|letter| if letter == '²' { '2' } else { letter });
    letters.filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// How many of the `wanted` keys the cells have.
fn matches(cells: &[String], wanted: &[String]) -> usize {
    let keys: Vec<String> = cells.iter().map(|cell| key(cell)).collect();
    wanted.iter().filter(|name| keys.contains(name)).count()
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
        (line as usize + skipped, record.iter().take(Table::MOST_COLUMNS + 1).map(clean).collect())
    })
}

fn check_header(header: &[Arc<Name>], columns: &[&str]) -> Result<(), String> {
    let mut keys = HashSet::new();
    if let Some(twice) = header.iter().find(|name| !name.key.is_empty() && !keys.insert(&name.key))
    {
        return Err(format!("the header has the column `{:.40}` twice", twice.written));
    }
    let missing: Vec<&str> =
        columns.iter().copied().filter(|column| !keys.contains(&key(column))).collect();
    let written = header.iter().map(|name| &*name.written);
    if let Some(problem) = missing.iter().find_map(|own| units::in_another(own, written.clone())) {
        return Err(problem);
    }
    match missing.len() {
        0 => Ok(()),
        all if all == columns.len() => {
            Err(format!("there is no header with the columns `{}`", columns.join("`, `")))
        }
        _ => Err(format!("the header lacks `{}`", missing.join("`, `"))),
    }
}

/// A cell beyond the header means that others have moved, as by a comma in a name.
fn flaw(cells: &[String], header: &[Arc<Name>]) -> Option<CellError> {
    let named = header.iter().rposition(|name| !name.key.is_empty()).map_or(0, |last| last + 1);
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
