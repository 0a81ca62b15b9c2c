//! Lists and near misses, for the text of errors.

use crate::lean::LeanCollect;
/// The candidate that `word` is most likely a slip for.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    closest_of(word, &candidates.into_iter().lean_collect::<Vec<_>>())
}

fn closest_of<'a>(word: &str, candidates: &[&'a str]) -> Option<&'a str> {
    let word: Vec<char> = word.to_lowercase().chars().lean_collect();
    let tolerance = (word.len() / 3).min(3);
    candidates
        .iter()
        .filter(|candidate| candidate.chars().count().abs_diff(word.len()) <= tolerance)
        .map(|&candidate| (edits(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(edits, _)| edits <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}

/// Insertions, deletions, substitutions and swaps of neighbours.
fn edits(from: &[char], to: &str) -> usize {
    let to: Vec<char> = to.chars().lean_collect();
    let mut rows = vec![(0..=to.len()).lean_collect::<Vec<_>>()];
    for i in 0..from.len() {
        let mut row = vec![i + 1];
        for j in 0..to.len() {
            let substituted = rows[i][j] + usize::from(from[i] != to[j]);
            let mut best = substituted.min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && from[i] == to[j - 1] && from[i - 1] == to[j] {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[from.len()][to.len()]
}

/// "`a`, `b` and `c`".
pub fn join_and<T: std::fmt::Display>(names: impl IntoIterator<Item = T>) -> String {
    join(quoted(names), "and")
}

/// "`a`, `b` or `c`".
pub fn join_or<T: std::fmt::Display>(names: impl IntoIterator<Item = T>) -> String {
    join(quoted(names), "or")
}

fn quoted<T: std::fmt::Display>(names: impl IntoIterator<Item = T>) -> Vec<String> {
    let mut quoted = Vec::new();
    for name in names {
        quoted.push(format!("`{name}`"));
    }
    quoted
}

fn join(mut names: Vec<String>, conjunction: &str) -> String {
    const MOST_NAMES: usize = 12;
    if names.len() > MOST_NAMES {
        let more = names.split_off(MOST_NAMES - 1).len();
        names.push(format!("{more} more"));
    }
    match names.pop() {
        Some(last) if !names.is_empty() => format!("{} {conjunction} {last}", names.join(", ")),
        last => last.unwrap_or_default(),
    }
}
