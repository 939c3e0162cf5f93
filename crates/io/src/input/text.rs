//! From the bytes of a file to text with plain line ends.

use std::{fs::File, io::Read, path::Path};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::InputError;

/// Reads a file of at most `limit` bytes, and decodes it as [`decode_text`] does.
///
/// # Errors
/// If the file cannot be read, is larger than the limit, or is not text.
pub fn read_text(path: impl AsRef<Path>, limit: u64) -> Result<String, InputError> {
    let path = path.as_ref();
    let unreadable = |error| InputError::new(path.display(), format!("cannot be read: {error}"));
    let too_large =
        || InputError::new(path.display(), format!("is larger than the limit of {limit} bytes"));
    let file = File::open(path).map_err(unreadable)?;
    if file.metadata().map_err(unreadable)?.len() > limit {
        return Err(too_large());
    }
    // A pipe has no length to check beforehand.
    let mut bytes = Vec::new();
    file.take(limit.saturating_add(1)).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > limit {
        return Err(too_large());
    }
    decode_text(&path.display().to_string(), &bytes)
}

/// Decodes UTF-8 or UTF-16, with or without a byte order mark, and ends every line with `\n`.
///
/// Other bytes are read as Windows-1252, which includes Latin-1, if they look like Western text.
/// Central European code pages look the same, and some of their letters come out wrong. `file`
/// names the source in errors.
///
/// # Errors
/// If the bytes are not text, break the encoding that their mark announces, mix encodings, or
/// are in the legacy code page of another script.
pub fn decode_text(file: &str, bytes: &[u8]) -> Result<String, InputError> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    let text = text.ok_or_else(|| {
        InputError::new(file, format!("is not valid {}; save it as UTF-8", encoding.name()))
    })?;
    if text.contains('\0') {
        return Err(InputError::new(file, "is binary or UTF-32; save it as text in UTF-8"));
    }
    if encoding == WINDOWS_1252 {
        check_western(file, bytes)?;
    }
    // Old editors end a file with Ctrl-Z.
    let text = text.trim_end_matches('\u{1a}');
    Ok(if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into()
    })
}

/// Western words have few accented letters in a row, and those do not happen to form UTF-8.
fn check_western(file: &str, bytes: &[u8]) -> Result<(), InputError> {
    let is_mixed = bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
    let is_foreign = |line: &[u8]| {
        str::from_utf8(line).is_err()
            && (is_mixed || line.split(u8::is_ascii).any(|run| run.len() > 3))
    };
    let Some(index) = bytes.split(|&byte| byte == b'\n').position(is_foreign) else {
        return Ok(());
    };
    let problem = "mixes encodings or is in a legacy code page that cannot be told from others";
    Err(InputError::new(file, format!("line {} {problem}; save the file as UTF-8", index + 1)))
}

/// The encoding of text without a mark. In UTF-16, every other byte of ASCII text is zero.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(1024)];
    let is_mostly_zero = |first: usize| {
        4 * head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() > head.len()
    };
    if is_mostly_zero(1) {
        UTF_16LE
    } else if is_mostly_zero(0) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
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
            TEXT.chars().map(|letter| letter as u8).collect(),
        ];
        for bytes in saved {
            assert_eq!(decode_text("file", &bytes).unwrap(), TEXT, "{bytes:?}");
        }
    }

    #[test]
    fn binary_truncated_large_and_missing_files_are_refused() {
        let message = |bytes| decode_text("file", bytes).unwrap_err().to_string();
        assert!(message(b"PK\x03\x04\0\x01zipped").contains("binary"));
        assert!(message(b"a\n\xc1\xe0\xeb\xea\xe0").contains("line 2 mixes encodings or"));
        assert!(message(b"Tr\xc3\xa4ger\n\nTr\xe4ger").contains("line 3 mixes encodings or"));
        assert!(message(b"\xff\xfea\0b").contains("not valid UTF-16LE"));

        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "12345").unwrap();
        assert_eq!(read_text(&file, 5).unwrap(), "12345");
        assert!(read_text(&file, 4).unwrap_err().message().contains("limit of 4 bytes"));
        assert!(read_text("no such file", 4).unwrap_err().to_string().starts_with("no such file"));
    }
}
