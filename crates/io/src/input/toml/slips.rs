//! The slips of typing and pasting that TOML's own messages do not name.

/// What is probably wrong where the parser stopped, at the byte `offset` of the `text`.
pub(super) fn explain(text: &str, offset: usize, message: &str) -> String {
    let (before, after) = text.split_at(text.floor_char_boundary(offset));
    let (head, tail) = (before.rsplit('\n').next(), after.split('\n').next());
    let line = [head.unwrap_or_default(), tail.unwrap_or_default()].concat();
    let code = line.split('#').next().unwrap_or_default();
    let bare = || code.split('"').step_by(2);
    let has_bare = |test: fn(char) -> bool| bare().any(|piece| piece.contains(test));
    let value = code.split_once('=').map_or("", |(_, value)| value.trim());
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = value.trim_start_matches('-');

    if message.contains("recurs") {
        return "lists, tables or dotted keys are nested deeper than the limit of 80 levels".into();
    }
    let advice = if has_bare(|letter| "“”„‘’".contains(letter)) {
        "the line has curly quotes; type straight ones"
    } else if has_bare(|letter| !letter.is_ascii() && letter.is_whitespace()) {
        "the line has a no-break space, as in text from a web page; type its spaces again"
    } else if has_bare(|letter| "\u{200b}\u{feff}".contains(letter)) {
        "the line has an invisible character; type it again"
    } else if has_bare(|letter| "−–".contains(letter)) {
        "the line has a typographic minus sign; type a hyphen"
    } else if code.trim_start().starts_with("```") {
        "remove the fence of backticks"
    } else if code.contains('\\') && (message.contains("escape") || message.contains("unicode")) {
        "write a path with / in place of \\, or in single quotes"
    } else if unsigned.split_once(',').is_some_and(|(a, b)| is_digits(a) && is_digits(b)) {
        "write a decimal point in place of the comma"
    } else if unsigned.split_once(' ').is_some_and(|(number, _)| number.parse::<f64>().is_ok()) {
        "write the number alone, without a unit or spaces"
    } else {
        return format!("this is not valid TOML: {message}");
    };
    format!("this is not valid TOML: {advice}")
}

#[cfg(test)]
mod tests {
    use super::super::Document;

    #[test]
    fn slips_are_named() {
        let deep = format!("a = {}", "[".repeat(100_000));
        for (line, cause) in [
            ("title = “Beam”", "curly quotes"),
            ("size\u{a0}= 2", "no-break space"),
            ("size = \u{200b}2", "invisible"),
            ("value = −1", "minus sign"),
            ("```toml", "fence"),
            (r#"file = "C:\Users\me\beam.msh""#, "write a path with /"),
            (r#"file = "my\mesh.msh""#, "write a path with /"),
            ("size = 0,5", "decimal point"),
            ("size = 50 mm", "without a unit"),
            (&deep, "limit of 80 levels"),
        ] {
            let document = Document::parse("file", &format!("format = 1\n{line}\n")).unwrap();
            let error = document.read(1, |_| Ok(())).unwrap_err();
            assert!(error.line() == Some(2) && error.message().contains(cause), "{error}");
        }
    }
}
