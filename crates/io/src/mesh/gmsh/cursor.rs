//! The words and numbers of a Gmsh file, as text or in binary.

use std::{rc::Rc, str::FromStr};

use ferrocrete_elements::Point;

use crate::mesh::{
    MeshFileError, Position, Result,
    error::{Origin, quoted},
};

/// How a binary file stores numbers.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub is_big_endian: bool,
    /// The bytes of a count or tag of version 4, and of a real: 4 or 8.
    pub size_width: usize,
    pub real_width: usize,
}

/// A place in a file, from which it is read onwards.
pub(super) struct Cursor<'a> {
    file: Rc<str>,
    bytes: &'a [u8],
    offset: usize,
    line: usize,
    /// `None` in a text file.
    pub layout: Option<Layout>,
    /// The name of the section being read, without its `$`.
    pub section: String,
}

impl<'a> Cursor<'a> {
    pub fn new(file: &str, bytes: &'a [u8], layout: Option<Layout>) -> Self {
        Self { file: file.into(), bytes, offset: 0, line: 1, layout, section: String::new() }
    }

    /// Where the next number is.
    pub fn origin(&mut self) -> Origin {
        if self.layout.is_none() {
            self.skip_space();
        }
        self.here()
    }

    fn here(&self) -> Origin {
        let position = match self.layout {
            Some(_) => Position::Byte(self.offset),
            None => Position::Line(self.line),
        };
        Origin { file: self.file.clone(), position }
    }

    pub fn error(&self, message: impl std::fmt::Display) -> MeshFileError {
        self.here().error(message)
    }

    fn truncated(&self) -> MeshFileError {
        self.error(format!("the file is truncated: it ends before $End{}", self.section))
    }

    /// Fails at the end of the file, where what was read last may be incomplete.
    pub fn expect_more(&self) -> Result<()> {
        if self.rest().is_empty() { Err(self.truncated()) } else { Ok(()) }
    }

    fn rest(&self) -> &'a [u8] {
        &self.bytes[self.offset..]
    }

    /// Moves past the bytes that pass a test, and returns them.
    fn take_while(&mut self, test: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let taken = &rest[..rest.iter().position(|&byte| !test(byte)).unwrap_or(rest.len())];
        self.offset += taken.len();
        self.line += taken.iter().filter(|&&byte| byte == b'\n').count();
        taken
    }

    fn skip_space(&mut self) {
        self.take_while(|byte| byte.is_ascii_whitespace());
    }

    /// The next word, which is empty at the end of the file.
    pub fn word(&mut self) -> &'a [u8] {
        self.skip_space();
        self.take_while(|byte| !byte.is_ascii_whitespace())
    }

    /// The rest of the line. Binary data begin right after its end.
    pub fn rest_of_line(&mut self) -> &'a [u8] {
        let text = self.take_while(|byte| byte != b'\n');
        if !self.rest().is_empty() {
            self.offset += 1;
            self.line += 1;
        }
        text.trim_ascii()
    }

    /// Whether a record of text that began at `start` has run into the middle of a later line.
    pub fn has_overrun(&mut self, start: &Origin) -> bool {
        if self.layout.is_some() || start.position == Position::Line(self.line) {
            return false;
        }
        self.take_while(|byte| byte == b' ' || byte == b'\t');
        self.rest().first().is_some_and(|&byte| byte != b'\n')
    }

    /// A number that is text even in a binary file.
    pub fn text<T: FromStr>(&mut self, what: &str) -> Result<T> {
        let word = self.word();
        self.expect_more()?;
        str::from_utf8(word).ok().and_then(|word| word.parse().ok()).ok_or_else(|| {
            let (section, found) = (&self.section, quoted(&String::from_utf8_lossy(word)));
            self.error(match word.first() {
                Some(b'$') => format!(
                    "${section} is truncated, or its count is too high: {found} stands in place \
                     of {what}"
                ),
                _ => format!("expected {what} in ${section}, but found {found}"),
            })
        })
    }

    fn bits(&mut self, width: usize, layout: Layout) -> Result<u64> {
        let bytes = self.rest().get(..width).ok_or_else(|| self.truncated())?;
        self.offset += width;
        let push = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        Ok(match layout.is_big_endian {
            true => bytes.iter().fold(0, push),
            false => bytes.iter().rev().fold(0, push),
        })
    }

    /// What the format calls an `int`.
    pub fn int(&mut self, what: &str) -> Result<i64> {
        match self.layout {
            Some(layout) => Ok((self.bits(4, layout)? as i32).into()),
            None => self.text(what),
        }
    }

    /// An `int` that cannot be negative.
    pub fn natural(&mut self, what: &str) -> Result<u64> {
        let value = self.int(what)?;
        value.try_into().map_err(|_| self.error(format!("expected {what}, but found {value}")))
    }

    /// What the format calls a `size_t`.
    pub fn size(&mut self, what: &str) -> Result<u64> {
        match self.layout {
            Some(layout) => self.bits(layout.size_width, layout),
            None => self.text(what),
        }
    }

    fn real(&mut self) -> Result<f64> {
        Ok(match self.layout {
            Some(layout) if layout.real_width == 4 => {
                f32::from_bits(self.bits(4, layout)? as u32).into()
            }
            Some(layout) => f64::from_bits(self.bits(8, layout)?),
            None => self.text("a coordinate")?,
        })
    }

    pub fn point(&mut self) -> Result<Point> {
        Ok(Point::new(self.real()?, self.real()?, self.real()?))
    }

    pub fn skip_reals(&mut self, count: u64) -> Result<()> {
        (0..count).try_for_each(|_| self.real().map(drop))
    }

    /// A count, and then as many `int`s.
    pub fn tags(&mut self) -> Result<Vec<i64>> {
        (0..self.size("a number of tags")?).map(|_| self.int("a tag")).collect()
    }

    /// Reads the line that closes the section.
    pub fn end_section(&mut self) -> Result<()> {
        let (word, end) = (self.word(), format!("$End{}", self.section));
        if word.eq_ignore_ascii_case(end.as_bytes()) {
            Ok(())
        } else if self.rest().is_empty() {
            Err(self.truncated())
        } else {
            let found = quoted(&String::from_utf8_lossy(word));
            Err(self.error(format!("expected {end}, but found {found}: a count is wrong")))
        }
    }

    /// Moves to the line that closes the section, whatever it holds.
    pub fn skip_section(&mut self) {
        let end = format!("$End{}", self.section);
        loop {
            self.take_while(|byte| byte != b'$');
            if self.rest().is_empty() || self.rest().starts_with(end.as_bytes()) {
                return;
            }
            self.offset += 1;
        }
    }
}
