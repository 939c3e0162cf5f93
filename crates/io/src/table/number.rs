//! Numbers with a decimal point or a decimal comma, and with grouped digits.

/// The decimal mark of a table, where its cells show one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Notation(Option<char>);

impl Notation {
    /// The mark that the cells agree on. Without a clue, cells parted by commas have points.
    pub(super) fn of<'a>(cells: impl Iterator<Item = &'a str>, delimiter: u8) -> Self {
        let mut marks: Vec<char> = cells
            .filter_map(|cell| match (read(cell, '.'), read(cell, ',')) {
                (Some(_), None) => Some('.'),
                (None, Some(_)) => Some(','),
                _ => None,
            })
            .collect();
        marks.dedup();
        match marks[..] {
            [mark] => Self(Some(mark)),
            [] if delimiter == b',' => Self(Some('.')),
            _ => Self(None),
        }
    }

    /// The number, or the end of a sentence that says why there is none.
    pub(super) fn parse(self, text: &str) -> Result<f64, String> {
        match (read(text, '.'), read(text, ','), self.0) {
            (Some(point), Some(comma), None) if point != comma => Err(format!(
                "can mean {point} or {comma}; write it with no grouping, or with more or fewer decimals"
            )),
            (_, Some(number), Some(',')) | (Some(number), _, _) | (_, Some(number), _) => {
                Ok(number)
            }
            (None, None, _) => Err("is not a finite number".into()),
        }
    }
}

/// The number that the text is if `mark` is its decimal mark.
fn read(text: &str, mark: char) -> Option<f64> {
    let plain = |letter| match letter {
        '−' => '-',
        // The full-width forms of East Asian keyboards.
        '！'..='～' => char::from_u32(u32::from(letter) - 0xfee0).unwrap_or(letter),
        _ => letter,
    };
    let text: String = text.chars().map(plain).collect();
    let (whole, fraction) = text.split_once(mark).unwrap_or((&text, ""));
    let is_separator =
        |letter| matches!(letter, '.' | ',' | '\'' | '’') || char::is_whitespace(letter);
    let mut groups = whole.trim_start_matches(['+', '-']).split(is_separator);
    let first = groups.next()?;
    let can_lead = (1..=3).contains(&first.len()) && !first.starts_with('0');
    if !groups
        .all(|group| can_lead && group.len() == 3 && group.bytes().all(|b| b.is_ascii_digit()))
    {
        return None;
    }
    let point = if fraction.is_empty() { "" } else { "." };
    let plain = format!("{}{point}{fraction}", whole.replace(is_separator, ""));
    plain.parse().ok().filter(|number: &f64| number.is_finite())
}
