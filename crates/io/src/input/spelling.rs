//! Guessing which name a misspelt one stands for.

/// The candidate that is nearest to `word`, if a slip of the hand would explain the difference.
pub(crate) fn nearest<'a>(word: &str, candidates: &[&'a str]) -> Option<&'a str> {
    let letters = |word: &str| word.to_lowercase().chars().collect::<Vec<_>>();
    let word = letters(word);
    let allowed = (word.len() / 3).min(2);
    let scored = candidates.iter().filter_map(|&candidate| {
        let other = letters(candidate);
        (other.len().abs_diff(word.len()) <= allowed && word.len() <= 64)
            .then(|| (distance(&word, &other), candidate))
    });
    scored.min().filter(|&(distance, _)| distance <= allowed).map(|(_, candidate)| candidate)
}

/// The end of a message about an unknown `word`: the likely name, or else all of them.
pub(crate) fn hint(word: &str, candidates: &[&str]) -> String {
    match nearest(word, candidates) {
        Some(name) => format!("did you mean `{name}`?"),
        None if candidates.is_empty() => "there is none to choose from".into(),
        None => format!("expected {}", alternatives(candidates)),
    }
}

/// The names as "`a`, `b` or `c`".
pub(crate) fn alternatives(names: &[&str]) -> String {
    match names {
        [] => String::new(),
        [only] => format!("`{only}`"),
        [most @ .., last] => format!("`{}` or `{last}`", most.join("`, `")),
    }
}

/// The insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut costs: Vec<Vec<usize>> = (0..=a.len()).map(|i| (i..=i + b.len()).collect()).collect();
    for i in 1..=a.len() {
        for j in 1..=b.len() {
            let replaced = costs[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            costs[i][j] = replaced.min(costs[i - 1][j] + 1).min(costs[i][j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                costs[i][j] = costs[i][j].min(costs[i - 2][j - 2] + 1);
            }
        }
    }
    costs[a.len()][b.len()]
}
