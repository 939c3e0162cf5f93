//! Text in a legacy code page, which its bytes do not name.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, WINDOWS_1252};

/// The text of bytes that are not Unicode, with a warning if their code page is a guess. The
/// warning and the error go on from the name of the file.
pub(super) fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<String>), String> {
    let lines = || bytes.split(|&byte| byte == b'\n').zip(1..);
    let first = lines().find(|(line, _)| str::from_utf8(line).is_err());
    let (line, number) = first.unwrap_or((bytes, 1));
    let declared = declared(bytes)?;
    if declared.is_none() && is_mostly_utf8(bytes) {
        return Err(format!("mixes encodings: line {number} is not UTF-8; type that line again"));
    }
    let encoding = declared.unwrap_or_else(|| guess(bytes));
    let name = encoding.name();
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    let text = text.ok_or_else(|| format!("is not valid {name}; save it as UTF-8"))?;
    let warning = declared.is_none().then(|| {
        let (shown, _) = encoding.decode_without_bom_handling(line);
        let start = shown.chars().take_while(char::is_ascii).count().saturating_sub(20);
        let shown: String = shown.chars().skip(start).take(60).collect();
        format!(
            "is not UTF-8, and was read as {name}, so that line {number} has `{}`. If that is \
             wrong, save it as UTF-8, or name its code page in a first line `# encoding: ...`",
            shown.trim()
        )
    });
    Ok((text, warning))
}

/// The encoding that a comment in the first two lines names, as in Python and Ruby.
fn declared(bytes: &[u8]) -> Result<Option<&'static Encoding>, String> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]).to_lowercase();
    let label = head.lines().take(2).filter(|line| line.starts_with(['#', '*'])).find_map(|line| {
        let rest = line.split_once("coding")?.1.trim_start().strip_prefix([':', '='])?;
        rest.trim_start().split(|c: char| !c.is_ascii_alphanumeric() && !"-_".contains(c)).next()
    });
    let known = |label: &str| {
        let label = match label {
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "latin-1" => "latin1",
            other => other,
        };
        let encoding = Encoding::for_label(label.as_bytes());
        encoding.filter(|encoding| encoding.is_ascii_compatible()).ok_or_else(|| {
            format!("names the encoding `{label}`, which is no known code page; save it as UTF-8")
        })
    };
    label.map(known).transpose()
}

/// Whether it is UTF-8 with some stray bytes. Legacy text forms UTF-8 only by chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    valid >= invalid
}

/// The likeliest code page, by the detector of Firefox.
fn guess(bytes: &[u8]) -> &'static Encoding {
    /// The most bytes that it looks at.
    const SAMPLE: usize = 1 << 16;
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.flatten().copied().take(SAMPLE).collect();
    // Signs such as ° and ² are all that many files have, and would be taken for letters.
    if sample
        .iter()
        .all(|byte| byte.is_ascii() || b"\x89\x96\xa0\xb0\xb1\xb2\xb5\xd7".contains(byte))
    {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < SAMPLE);
    detector.guess(None, Utf8Detection::Deny)
}

#[cfg(test)]
mod tests {
    use encoding_rs::*;

    use super::decode;

    const TITLES: [(&Encoding, &str); 8] = [
        (WINDOWS_1252, "Träger mit Bügeln, 25 mm²"),
        (WINDOWS_1252, "20 °C"),
        (WINDOWS_1250, "Belka żelbetowa bez strzemion, obciążenie"),
        (WINDOWS_1251, "Железобетонная балка"),
        (WINDOWS_1253, "Δοκός από οπλισμένο σκυρόδεμα"),
        (GBK, "钢筋混凝土梁的试验"),
        (SHIFT_JIS, "鉄筋コンクリート梁の表"),
        (EUC_KR, "철근 콘크리트 보"),
    ];

    #[test]
    fn a_guess_is_shown_and_a_declaration_is_obeyed() {
        for (encoding, title) in TITLES {
            let text = format!("format = 1\ntitle = \"{title}\"\n");
            let bytes = encoding.encode(&text).0;
            let (read, warning) = decode(&bytes).unwrap();
            assert_eq!(read, text);
            assert!(warning.unwrap().contains(&format!("{}, so that line 2", encoding.name())));

            let text = format!("# encoding: {}\n{text}", encoding.name());
            assert_eq!(decode(&encoding.encode(&text).0), Ok((text.as_str().into(), None)));
        }
        // One letter is too little to guess from.
        assert!(decode(b"# -*- coding: cp1250 -*-\n\xe8").unwrap().0.ends_with('č'));
    }

    #[test]
    fn mixed_and_unknown_encodings_are_named() {
        assert!(decode(b"Tr\xc3\xa4ger\n\nTr\xe4ger").unwrap_err().contains("line 3 is not UTF-8"));
        assert!(decode(b"# encoding: ansi\n\xe4").unwrap_err().contains("`ansi`"));
        assert!(decode(b"# encoding: utf-8\n\xe4").unwrap_err().contains("not valid UTF-8"));
    }
}
