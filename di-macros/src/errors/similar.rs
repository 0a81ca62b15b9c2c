//! Finds the name that another is a slip for.

/// The candidate that `word` is most likely a slip for.
pub fn closest<'a>(word: &str, candidates: &'a [impl AsRef<str>]) -> Option<&'a str> {
    let word = letters(word);
    let tolerance = (word.len() / 3).min(3);
    let mut best = None;
    for candidate in candidates {
        let candidate = candidate.as_ref();
        if candidate.chars().count().abs_diff(word.len()) <= tolerance {
            let found = (edits(&word, &letters(candidate)), candidate);
            if found.0 <= tolerance && best.is_none_or(|best| found < best) {
                best = Some(found);
            }
        }
    }
    Some(best?.1)
}

fn letters(word: &str) -> Vec<char> {
    word.to_lowercase().chars().collect()
}

/// Those of a name in snake case.
pub fn words(name: &str) -> Vec<&str> {
    name.split('_').filter(|word| !word.is_empty()).collect()
}

/// Insertions, deletions, substitutions and swaps of neighbours.
fn edits(from: &[char], to: &[char]) -> usize {
    let mut rows = vec![(0..to.len() + 1).collect::<Vec<_>>()];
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
