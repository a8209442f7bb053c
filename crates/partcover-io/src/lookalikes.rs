//! Warns of names that differ to a computer and not to a person. Names are never changed.

use foldhash::HashMap;
use partcover_graph::{Names, Network};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::groups::covered_groups;
use crate::numbers::whole_part;
use crate::wording::quoted;

/// More groups than this come from a program, and comparing a million would take longer than reading them.
const MOST_TYPED_GROUPS: usize = 20_000;

pub(crate) fn warnings(network: &Network) -> impl Iterator<Item = String> {
    let groups = [covered_groups(network), network.vertices.group.as_ref()].into_iter().flatten();
    let groups =
        groups.filter_map(|labels| alike_groups(&labels.names).or_else(|| alike_ids(&labels.names))).next();
    let items = network.items.as_ref().map(|items| alike_ids(&items.names));
    let vertices = if items.is_some() { "sites" } else { "vertices" };
    [("groups", groups), (vertices, alike_ids(&network.names)), ("items", items.flatten())]
        .into_iter()
        .filter_map(|(what, pair)| {
            let [first, second] = pair?.map(quoted);
            Some(format!("{first} and {second} are two {what}; if they are one, spell it one way"))
        })
}

/// Groups are typed by hand, so case, blanks and a final full stop are likely slips.
fn alike_groups(names: &Names) -> Option<[&str; 2]> {
    let mut seen = HashMap::default();
    names.iter().take(MOST_TYPED_GROUPS).find_map(|name| {
        let letters = name.trim_end_matches('.').nfkc().filter(|letter| !letter.is_whitespace());
        Some([seen.insert(letters.flat_map(char::to_lowercase).collect::<String>(), name)?, name])
    })
}

/// Ids often differ by case on purpose, so only two spellings of the same accents or the same number count.
fn alike_ids(names: &Names) -> Option<[&str; 2]> {
    let usual_spelling = |name: &str| match whole_part(name) {
        Some(whole) => Some(whole.to_owned()),
        None => (!name.is_ascii() && !is_nfc(name)).then(|| name.nfc().collect()),
    };
    let respelled: HashMap<String, _> =
        names.iter().filter_map(|name| Some((usual_spelling(name)?, name))).collect();
    if respelled.is_empty() {
        return None;
    }
    names.iter().find_map(|name| Some([name, respelled.get(name)?]))
}
