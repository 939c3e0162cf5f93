//! Printing that survives a closed pipe, where `println!` would panic.

use std::{
    io::{self, IsTerminal, Write},
    path::Path,
};

use indicatif::{ProgressBar, ProgressStyle};

use crate::Failure;

/// Writes a line to standard output. A reader that has gone, such as `head`, is no failure.
pub fn print(text: &str) -> Result<(), Failure> {
    offer(text).map(drop)
}

/// Prints the title, each label with its text, and where in the folder `out` the report is.
/// If that goes to a file or a pipe, the warnings go to standard error too.
pub fn print_summary(
    title: &str,
    mut lines: Vec<(&str, String)>,
    out: &Path,
) -> Result<(), Failure> {
    if !io::stdout().is_terminal() {
        let warnings = lines.iter().filter(|(label, _)| *label == "Warning");
        warnings.for_each(|(_, text)| complain(&format!("warning: {text}")));
    }
    lines.push(("Report", out.join("report.html").display().to_string()));
    let heading = Some(title.to_owned()).filter(|title| !title.is_empty());
    let lines = lines.iter().map(|(label, text)| format!("{label:<20} {text}"));
    print(&heading.into_iter().chain(lines).collect::<Vec<_>>().join("\n"))
}

/// As `print`, and says whether the reader is still there.
pub fn offer(text: &str) -> Result<bool, Failure> {
    match writeln!(io::stdout(), "{}", printable(text)) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::incomplete(format!("cannot write to standard output: {error}")))
        }
        outcome => Ok(outcome.is_ok()),
    }
}

/// Writes a line to standard error.
pub fn complain(text: &str) {
    // There is nowhere left to report a failure of this.
    let _ = writeln!(io::stderr(), "{}", printable(text));
}

/// A bar on standard error that runs to `length`. It is drawn only on a terminal.
pub fn progress_bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{elapsed:>4} [{bar:24}] {wide_msg}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
    ProgressBar::new(length).with_style(style)
}

/// The text without control characters, by which a name in a file could steer the terminal.
pub fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() && !matches!(letter, '\n' | '\t'), " ")
}
