//! The name that was probably meant.

/// Longer names are not compared, as that takes quadratic time.
const MAX_BYTES: usize = 100;

/// "did you mean …?" for the candidate most like `name`, if one is close.
pub(crate) fn suggestion<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<String> {
    let letters = |name: &str| name.to_lowercase().chars().collect::<Vec<_>>();
    let own = letters(name);
    let comparable = candidates.filter(|other| name.len().max(other.len()) < MAX_BYTES);
    let (distance, closest) =
        comparable.map(|other| (edits(&own, &letters(other)), other)).min()?;
    (distance <= own.len().min(8).div_ceil(3)).then(|| format!("did you mean `{closest}`?"))
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that make `b` of `a`.
fn edits(a: &[char], b: &[char]) -> usize {
    let mut table = vec![vec![0; b.len() + 1]; a.len() + 1];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            table[i][j] = i + j;
            if i > 0 && j > 0 {
                let replaced = table[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
                table[i][j] = replaced.min(table[i - 1][j] + 1).min(table[i][j - 1] + 1);
            }
            if i > 1 && j > 1 && (a[i - 1], a[i - 2]) == (b[j - 2], b[j - 1]) {
                table[i][j] = table[i][j].min(table[i - 2][j - 2] + 1);
            }
        }
    }
    table[a.len()][b.len()]
}
