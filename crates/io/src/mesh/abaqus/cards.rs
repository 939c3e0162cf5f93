//! Keywords with their parameters and data lines, from a file and those that it includes.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
    rc::Rc,
};

use crate::mesh::{
    MeshFileError, Position, Result, decode,
    draft::Allowance,
    error::{Origin, quoted},
    read_bytes,
};

/// A keyword line and the data lines below it.
pub(super) struct Card {
    /// In capitals and without spaces, like the names of the parameters.
    pub keyword: String,
    parameters: Vec<(String, String)>,
    pub origin: Origin,
    pub lines: Vec<Line>,
    /// The bytes of all its lines.
    pub size: usize,
}

pub(super) struct Line {
    pub text: String,
    pub origin: Origin,
}

impl Card {
    fn new(text: &str, origin: Origin) -> Self {
        let mut fields = fields(text);
        let keyword = fields.next().map(normalised).unwrap_or_default();
        let parameter = |field: &str| {
            let (name, value) = field.split_once('=').unwrap_or((field, ""));
            (normalised(name), unquoted(value))
        };
        let parameters = fields.map(parameter).collect();
        Self { keyword, parameters, origin, lines: Vec::new(), size: text.len() }
    }

    /// The value of a parameter, which is empty for a flag. Its name may be cut to three letters.
    pub fn get(&self, name: &str) -> Option<&str> {
        let is_meant = |given: &str| given.len() >= name.len().min(3) && name.starts_with(given);
        self.parameters.iter().find(|(given, _)| is_meant(given)).map(|(_, value)| value.as_str())
    }

    pub fn require(&self, name: &str) -> Result<&str> {
        // The name of an instance is repeated in those of all its sets.
        const LONGEST: usize = 1024;
        let problem = match self.get(name) {
            None | Some("") => "is missing",
            Some(value) if value.len() > LONGEST => "is too long",
            Some(value) => return Ok(value),
        };
        Err(self.origin.error(format!("the parameter {name} of *{} {problem}", self.keyword)))
    }
}

impl Line {
    /// The entries that are not blank.
    pub fn entries(&self) -> impl Iterator<Item = &str> {
        self.fields().filter(|field| !field.is_empty())
    }

    /// All entries. Some programs part numbers by spaces alone.
    pub fn fields(&self) -> Box<dyn Iterator<Item = &str> + '_> {
        let is_numeric =
            |byte: u8| byte.is_ascii_whitespace() || b"0123456789+-.eE".contains(&byte);
        match self.text.bytes().all(is_numeric) {
            true => Box::new(self.text.split_whitespace()),
            false => Box::new(fields(&self.text)),
        }
    }

    pub fn label(&self, field: &str) -> Result<u64> {
        field.parse().map_err(|_| self.expected("a whole number", field))
    }

    /// A real, also with Fortran's `D` before the exponent. A blank is zero.
    pub fn real(&self, field: &str) -> Result<f64> {
        if field.is_empty() {
            return Ok(0.0);
        }
        let value = field.parse::<f64>().or_else(|_| field.replace(['d', 'D'], "e").parse());
        value.ok().filter(|x| x.is_finite()).ok_or_else(|| self.expected("a finite number", field))
    }

    pub fn reals(&self) -> Result<Vec<f64>> {
        let mut fields: Vec<&str> = self.fields().collect();
        while fields.pop_if(|field| field.is_empty()).is_some() {}
        fields.into_iter().map(|field| self.real(field)).collect()
    }

    pub fn expected(&self, what: &str, found: &str) -> MeshFileError {
        self.origin.error(format!("expected {what}, but found {}", quoted(found)))
    }
}

/// The pieces between commas that are not within quotes.
fn fields(text: &str) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let is_separator = move |letter| {
        is_quoted ^= letter == '"';
        letter == ',' && !is_quoted
    };
    text.split(is_separator).map(str::trim)
}

/// The keyword of a line, if it has one.
pub(super) fn keyword(line: &str) -> Option<String> {
    fields(line.trim_start().strip_prefix('*')?).next().map(normalised)
}

fn normalised(word: &str) -> String {
    word.chars().filter(|letter| !letter.is_whitespace()).map(|c| c.to_ascii_uppercase()).collect()
}

pub(super) fn unquoted(name: &str) -> String {
    name.trim().replace('"', "")
}

/// All cards in order, with each include in its place.
pub(super) fn read(path: &Path, text: &str, allowance: &mut Allowance) -> Result<Vec<Card>> {
    let mut deck = Deck { cards: Vec::new(), open: Vec::new(), seen: HashSet::new(), allowance };
    deck.add(path, text)?;
    Ok(deck.cards)
}

struct Deck<'a> {
    cards: Vec<Card>,
    /// The files being read, from the main one inwards.
    open: Vec<PathBuf>,
    seen: HashSet<PathBuf>,
    allowance: &'a mut Allowance,
}

impl Deck<'_> {
    const DEEPEST: usize = 16;
    /// What it costs to open a file again, as a number of bytes.
    const REOPENING: usize = 1 << 14;

    fn add(&mut self, path: &Path, text: &str) -> Result<()> {
        self.open.push(path.to_owned());
        let file: Rc<str> = path.display().to_string().into();
        let is_content = |(line, _): &(&str, usize)| !line.is_empty() && !line.starts_with("**");
        let mut lines = text.lines().map(str::trim).zip(1..).filter(is_content).peekable();
        while let Some((line, number)) = lines.next() {
            let origin = Origin { file: file.clone(), position: Position::Line(number) };
            let Some(head) = line.strip_prefix('*') else {
                if let Some(card) = self.cards.last_mut() {
                    card.size += line.len();
                    card.lines.push(Line { text: line.into(), origin });
                }
                continue;
            };
            let mut head = head.to_owned();
            while head.ends_with(',')
                && let Some((more, _)) = lines.next_if(|(next, _)| holds_parameters(next))
            {
                head += more;
            }
            let card = Card::new(&head, origin.clone());
            let input = match card.keyword.as_str() {
                "INCLUDE" => Some(card.require("INPUT")?.to_owned()),
                "NODE" | "ELEMENT" | "NSET" | "ELSET" => card.get("INPUT").map(String::from),
                _ => None,
            };
            if card.keyword != "INCLUDE" {
                self.cards.push(card);
            }
            if let Some(name) = input {
                self.include(&name, &origin)?;
            }
        }
        self.open.pop();
        Ok(())
    }

    fn include(&mut self, name: &str, origin: &Origin) -> Result<()> {
        let fail =
            |problem: &str| origin.error(format!("the included file {} {problem}", quoted(name)));
        let relative = name.replace('\\', "/");
        let folders = self.open.iter().rev().filter_map(|file| file.parent());
        let path = folders.map(|folder| folder.join(&relative)).find(|path| path.is_file());
        let path = path.ok_or_else(|| fail("is missing"))?;
        if self.open.len() > Self::DEEPEST || self.open.contains(&path) {
            return Err(fail("includes itself, or is nested too deeply"));
        }
        let text = read_bytes(&path).and_then(|bytes| decode(name, &bytes));
        let text = text.map_err(|error| fail(error.message()))?.content;
        if self.seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
            self.allowance.grant(text.len());
        } else {
            self.allowance.spend(text.len() + Self::REOPENING, origin)?;
        }
        self.add(&path, &text)
    }
}

/// Whether a line goes on with a keyword line. Some programs end one with a comma all the same.
fn holds_parameters(line: &str) -> bool {
    let is_flag = |field| ["GENERATE", "INTERNAL", "UNSORTED"].contains(&&*normalised(field));
    !line.starts_with('*') && (line.contains('=') || fields(line).next().is_some_and(is_flag))
}
