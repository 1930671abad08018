//! The name that was probably meant.

/// Longer names are not compared, as that takes quadratic time.
const MAX_BYTES: usize = 100;

/// "did you mean …?" for the candidate most like `name`, if one is close.
pub(crate) fn suggestion<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<String> {
    let own = name.to_lowercase();
    let comparable = candidates.filter(|other| name.len().max(other.len()) < MAX_BYTES);
    let (distance, closest) =
        comparable.map(|other| (strsim::osa_distance(&own, &other.to_lowercase()), other)).min()?;
    (distance <= own.chars().count().min(8).div_ceil(3))
        .then(|| format!("did you mean `{closest}`?"))
}
