//! Warns of names that differ to a computer and not to a person. Names are never changed.

use std::collections::HashMap;

use partcover_graph::{Names, Network};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::error::quoted;

pub(crate) fn warnings(network: &Network) -> impl Iterator<Item = String> {
    let groups = [&network.edges.group, &network.vertices.group].into_iter().flatten();
    let groups = groups.filter_map(|labels| alike_groups(&labels.names)).next();
    [("groups", groups), ("vertices", alike_ids(&network.names))].into_iter().filter_map(|(what, pair)| {
        let [first, second] = pair?.map(quoted);
        Some(format!("{first} and {second} are two {what}; if they are one, spell it one way"))
    })
}

/// Groups are typed by hand, so case, blanks and a final full stop are likely slips.
fn alike_groups(names: &Names) -> Option<[&str; 2]> {
    let mut seen = HashMap::new();
    names.iter().find_map(|name| {
        let letters = name.trim_end_matches('.').nfkc().filter(|letter| !letter.is_whitespace());
        Some([seen.insert(letters.flat_map(char::to_lowercase).collect::<String>(), name)?, name])
    })
}

/// Ids often differ by case on purpose, so only two encodings of the same accents count.
fn alike_ids(names: &Names) -> Option<[&str; 2]> {
    let decomposed = names.iter().filter(|name| !name.is_ascii() && !is_nfc(name));
    let by_composed: HashMap<String, _> = decomposed.map(|name| (name.nfc().collect(), name)).collect();
    if by_composed.is_empty() {
        return None;
    }
    names.iter().find_map(|name| Some([name, by_composed.get(name)?]))
}
