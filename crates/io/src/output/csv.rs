//! Tables that spreadsheets open without running anything.

/// A table of comma-separated values, built cell by cell.
///
/// Numbers keep every digit. Text that a spreadsheet would take for a formula gets a leading
/// apostrophe.
///
/// ```
/// use ferrocrete_io::output::Csv;
///
/// let mut table = Csv::new(["name", "load"]);
/// table.text("=A1, top").number(-2.5).end_row();
/// assert_eq!(table.as_str(), "name,load\n\"'=A1, top\",-2.5\n");
/// ```
#[derive(Debug, Clone, Default)]
pub struct Csv {
    text: String,
    is_row_begun: bool,
}

impl Csv {
    /// A table with these column names.
    pub fn new(columns: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut table = Self::default();
        for column in columns {
            table.text(column.as_ref());
        }
        table.end_row();
        table
    }

    /// Adds a cell of text.
    pub fn text(&mut self, text: &str) -> &mut Self {
        let is_formula =
            text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
        let guard = if is_formula { "'" } else { "" };
        // Spreadsheets in some countries split at semicolons.
        if text.contains([',', ';', '"', '\t', '\n', '\r']) {
            self.cell(&format!("\"{guard}{}\"", text.replace('"', "\"\"")))
        } else {
            self.cell(&format!("{guard}{text}"))
        }
    }

    /// Adds a number. One that is not finite leaves the cell empty.
    pub fn number(&mut self, number: f64) -> &mut Self {
        if !number.is_finite() {
            self.cell("")
        } else if number == 0.0 || (1e-4..1e15).contains(&number.abs()) {
            self.cell(&(number + 0.0).to_string())
        } else {
            self.cell(&format!("{number:e}"))
        }
    }

    /// Adds a whole number.
    pub fn count(&mut self, count: usize) -> &mut Self {
        self.cell(&count.to_string())
    }

    /// Ends the row.
    pub fn end_row(&mut self) {
        self.text.push('\n');
        self.is_row_begun = false;
    }

    /// The table so far.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    fn cell(&mut self, content: &str) -> &mut Self {
        if std::mem::replace(&mut self.is_row_begun, true) {
            self.text.push(',');
        }
        self.text.push_str(content);
        self
    }
}
