//! Numbers for people to read.

/// The value to so many significant digits, without trailing zeros. Whole digits are all kept,
/// and very large or small values get an exponent.
///
/// ```
/// use ferrocrete_io::output::significant;
///
/// assert_eq!(significant(0.123456, 3), "0.123");
/// assert_eq!(significant(33412.7, 3), "33413");
/// assert_eq!(significant(2.5e-9, 3), "2.5e-9");
/// ```
pub fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 || !value.is_finite() {
        return (value + 0.0).to_string();
    }
    let trimmed = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
            .to_owned()
    };
    let decimals = digits.clamp(1, 17) - 1;
    let exponent = value.abs().log10().floor() as isize;
    if (-4..7).contains(&exponent) {
        return trimmed(&format!("{value:.*}", decimals.saturating_add_signed(-exponent)));
    }
    let text = format!("{value:.decimals$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    format!("{}e{exponent}", trimmed(mantissa))
}
