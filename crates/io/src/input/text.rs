//! From the bytes of a file to text with plain line ends.

use std::{fs::File, io::Read, path::Path};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{InputError, Inputs, code_page};

/// The text of a file, with every line ended by `\n`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Text {
    /// The text.
    pub content: String,
    /// What the user should check, if the encoding had to be guessed.
    pub warning: Option<String>,
}

impl Text {
    /// Reads a file of at most `limit` bytes, and [decodes](Self::decode) it.
    ///
    /// # Errors
    /// If the file cannot be read, is larger than the limit, or is not text.
    pub fn read(path: impl AsRef<Path>, limit: u64) -> Result<Self, InputError> {
        let name = path.as_ref().display().to_string();
        Self::decode(&name, &read_bytes(path.as_ref(), limit)?)
    }

    /// Decodes UTF-8 or UTF-16, with or without a byte order mark. `file` names the source.
    ///
    /// Other bytes are in a legacy code page: the one that a comment in the first two lines names,
    /// as in `# encoding: windows-1250`, or else the likeliest one, with a warning.
    ///
    /// # Errors
    /// If the bytes are not text, break the encoding that they announce, or mix encodings.
    pub fn decode(file: &str, bytes: &[u8]) -> Result<Self, InputError> {
        let refuse = |problem: String| InputError::new(file, problem);
        if let Some(kind) = other_kind_of_file(bytes) {
            return Err(refuse(format!("is {kind}")));
        }
        let (text, warning) = match Encoding::for_bom(bytes).or_else(|| Some((unicode(bytes)?, 0)))
        {
            Some((encoding, mark)) => {
                let text =
                    encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
                let invalid = || format!("is not valid {}; save it as UTF-8", encoding.name());
                (text.ok_or_else(|| refuse(invalid()))?, None)
            }
            None if bytes.contains(&0) => return Err(refuse(BINARY.into())),
            None => code_page::decode(bytes).map_err(refuse)?,
        };
        if text.contains('\0') {
            return Err(refuse(BINARY.into()));
        }
        // Old editors end a file with Ctrl-Z.
        let text = text.trim_end_matches('\u{1a}');
        let content = match text.contains('\r') {
            true => text.replace("\r\n", "\n").replace('\r', "\n"),
            false => text.into(),
        };
        Ok(Self { content, warning: warning.map(|warning| format!("{file} {warning}")) })
    }
}

const BINARY: &str = "is binary or UTF-32; save it as text in UTF-8";

/// The bytes of a file, unless there are more than `limit`. Every reader gets them here.
pub(crate) fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, InputError> {
    let unreadable = |error| InputError::new(path.display(), format!("cannot be read: {error}"));
    let file = File::open(path).map_err(unreadable)?;
    let length = file.metadata().map_err(unreadable)?.len();
    let mut bytes = Vec::new();
    if length <= limit {
        // A pipe has no length to check beforehand.
        file.take(limit.saturating_add(1)).read_to_end(&mut bytes).map_err(unreadable)?;
    }
    if length.max(bytes.len() as u64) > limit {
        let problem = format!("is larger than the limit of {limit} bytes");
        return Err(InputError::new(path.display(), problem));
    }
    Inputs::note(path, &bytes, false);
    Ok(bytes)
}

/// The files that are most often given in place of text, and what to do about each.
fn other_kind_of_file(bytes: &[u8]) -> Option<&'static str> {
    const KINDS: [(&[u8], &str); 4] = [
        (b"PK\x03\x04", "a workbook, a document or a ZIP archive; save it as CSV or plain text"),
        (b"\xd0\xcf\x11\xe0", "a workbook or a document; save it as CSV or plain text"),
        (b"{\\rtf", "rich text; save it as plain text"),
        (b"\x1f\x8b", "compressed with gzip; unpack it"),
    ];
    KINDS.iter().find(|(start, _)| bytes.starts_with(start)).map(|&(_, kind)| kind)
}

/// The encoding of Unicode text without a mark. In UTF-16, every other byte of ASCII text is zero.
fn unicode(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(1024)];
    let is_mostly_zero = |first: usize| {
        4 * head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() > head.len()
    };
    if is_mostly_zero(1) {
        Some(UTF_16LE)
    } else if is_mostly_zero(0) {
        Some(UTF_16BE)
    } else {
        str::from_utf8(bytes).is_ok().then_some(UTF_8)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "title = \"Träger, 25 mm²\"\nformat = 1\n";

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(bytes).collect()
        };
        let marked = format!("\u{feff}{TEXT}");
        let saved = [
            marked.clone().into_bytes(),
            TEXT.replace('\n', "\r\n").into_bytes(),
            TEXT.replace('\n', "\r").into_bytes(),
            format!("{TEXT}\u{1a}").into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(TEXT, u16::to_le_bytes),
            utf16(TEXT, u16::to_be_bytes),
        ];
        for bytes in saved {
            let expected = Text { content: TEXT.into(), warning: None };
            assert_eq!(Text::decode("file", &bytes).unwrap(), expected, "{bytes:?}");
        }
    }

    #[test]
    fn binary_truncated_large_and_missing_files_are_refused() {
        let message = |bytes| Text::decode("file", bytes).unwrap_err().to_string();
        assert!(message(b"PK\x03\x04\0\x01zipped").contains("a workbook"));
        assert!(message(b"\x7fELF\x02\xe4\0 and more").contains("binary"));
        assert!(message(b"\xff\xfea\0b").contains("not valid UTF-16LE"));

        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "12345").unwrap();
        assert_eq!(Text::read(&file, 5).unwrap().content, "12345");
        assert!(Text::read(&file, 4).unwrap_err().message().contains("limit of 4 bytes"));
        assert!(Text::read("no such file", 4).unwrap_err().to_string().starts_with("no such file"));
    }
}
