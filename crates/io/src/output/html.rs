//! Self-contained HTML pages in one style.
//!
//! Arguments are plain text and are escaped, unless their name is `html` or ends in it.

/// The text with everything that HTML or XML would read as markup replaced by an entity.
/// Control characters, which XML forbids, become spaces.
///
/// ```
/// assert_eq!(ferrocrete_io::output::html::escape("<b>\"R&D\""), "&lt;b&gt;&quot;R&amp;D&quot;");
/// ```
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            '\n' | '\t' => escaped.push(letter),
            _ if letter.is_control() => escaped.push(' '),
            _ => escaped.push(letter),
        }
    }
    escaped
}

/// A whole page with a heading, the shared style and a footer. It loads nothing from elsewhere.
pub fn page(title: &str, body_html: &str) -> String {
    fill(
        include_str!("page.html"),
        &[
            ("title", &escape(title)),
            ("style", include_str!("page.css")),
            ("body", body_html),
            ("version", env!("CARGO_PKG_VERSION")),
        ],
    )
}

/// A table. Without `columns`, it has no header and the first cell of each row is its name.
pub fn table(columns: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let cell = |tag: &str, text: &str| format!("<{tag}>{}</{tag}>", escape(text));
    let mut html = String::from("<div class=\"wide\"><table>");
    if !columns.is_empty() {
        let cells: String = columns.iter().map(|column| cell("th", column)).collect();
        html += &format!("<thead><tr>{cells}</tr></thead>");
    }
    for row in rows {
        let tag = |index| if index == 0 && columns.is_empty() { "th" } else { "td" };
        let cells: String =
            row.iter().enumerate().map(|(index, text)| cell(tag(index), text)).collect();
        html += &format!("<tr>{cells}</tr>\n");
    }
    html + "</table></div>"
}

/// A row of headline figures, each with its label and value.
pub fn key_figures(figures: &[(&str, String)]) -> String {
    let figure = |(label, value): &(&str, String)| {
        format!("<div><dt>{}</dt><dd>{}</dd></div>", escape(label), escape(value))
    };
    format!("<dl class=\"figures\">{}</dl>", figures.iter().map(figure).collect::<String>())
}

/// A box of warnings, or nothing if there are none.
pub fn warnings(warnings: &[String]) -> String {
    if warnings.is_empty() {
        return String::new();
    }
    let items: String = warnings.iter().map(|text| format!("<li>{}</li>", escape(text))).collect();
    format!("<aside class=\"warnings\"><h3>Warnings</h3><ul>{items}</ul></aside>")
}

/// Replaces each `{{name}}` of the template, in one pass, so that no value is read as a name.
pub(crate) fn fill(template: &str, values_html: &[(&str, &str)]) -> String {
    let mut pieces = template.split("{{");
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (name, rest) = piece.split_once("}}").unwrap_or(("", piece));
        let value = values_html.iter().find(|(key, _)| *key == name);
        debug_assert!(value.is_some(), "the template's {name:?} has no value");
        filled.extend([value.map_or("", |(_, value)| value), rest]);
    }
    filled
}
