//! Values, lists and suggestions as messages show them.

/// A value from a file, made short and safe for a terminal.
pub(crate) fn quoted(value: &str) -> String {
    match value.char_indices().nth(60) {
        Some((cut, _)) => format!("{:?}...", &value[..cut]),
        None => format!("{value:?}"),
    }
}

/// The first few of these values, quoted.
pub(crate) fn listed<'a>(values: impl IntoIterator<Item = &'a str>) -> String {
    let mut values = values.into_iter();
    let shown: Vec<_> = values.by_ref().take(12).map(quoted).collect();
    match values.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// `1 edge` or `2 edges`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The candidate that `typed` is most likely a slip for.
fn near_miss<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = typed.to_lowercase();
    let allowed = typed.chars().count().div_ceil(3).min(3);
    // Edit distance is quadratic, and a cell can be megabytes long.
    let comparable = |name: &&str| name.len() <= 100 && name.len().abs_diff(typed.len()) <= 2 * allowed;
    let distances = candidates
        .into_iter()
        .filter(comparable)
        .map(|name| (strsim::osa_distance(&typed, &name.to_lowercase()), name));
    distances.filter(|&(distance, _)| distance <= allowed).min_by_key(|pair| pair.0).map(|pair| pair.1)
}

/// ` (did you mean "x"?)`, or nothing.
pub(crate) fn suggestion<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    near_miss(typed, candidates).map(|name| format!(" (did you mean {}?)", quoted(name))).unwrap_or_default()
}
