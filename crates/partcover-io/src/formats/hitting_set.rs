//! Reads a PACE hitting set: each line is an item, and lists the sites that cover it.

use partcover_graph::{SetSystem, SiteId};

use super::numbered::{Weights, check_claim, expect_end, numbered_set_cover, ordinal, size, wrong_count};
use crate::draft::Draft;
use crate::error::{Result, invalid};
use crate::memory::make_room;
use crate::reading::Reading;
use crate::text::Text;
use crate::wording::quoted;

const HEADER: &str = "p hs SITES ITEMS";

pub(crate) fn read(text: &mut Text, reading: &mut Reading) -> Result<Draft> {
    let limits = text.limits;
    let (mut header, mut counts, mut sites) = (None, Vec::new(), Vec::new());
    text.for_each_line(|line, text| {
        let mut words = text.split_ascii_whitespace();
        if words.clone().next().is_none_or(|first| first.starts_with(['c', '#', '%'])) {
            return Ok(());
        }
        let Some((site_count, item_count, _)) = header else {
            if !words.by_ref().take(2).map(str::to_ascii_lowercase).eq(["p", "hs"]) {
                return Err(invalid!(
                    "{} is not a header; write `{HEADER}`, or change --format",
                    quoted(text)
                ));
            }
            let (site_count, item_count) = (size(words.next(), HEADER)?, size(words.next(), HEADER)?);
            header = Some((site_count, item_count, line));
            return check_claim(site_count, item_count, &limits).and_then(|()| expect_end(words.next()));
        };
        if counts.len() as u64 == item_count {
            return Err(invalid!("more than the header's {item_count} items; correct the header"));
        }
        let before = sites.len();
        for word in words {
            make_room(&mut sites, 1, 4)?;
            sites.push(SiteId::new(ordinal(Some(word), site_count, "site")?));
        }
        counts.push((sites.len() - before) as u32);
        limits.check_pairs(sites.len() as u64)
    })?;

    let (site_count, item_count, header_line) =
        header.ok_or_else(|| invalid!("there is no header; add `{HEADER}`, or change --format"))?;
    if counts.len() as u64 != item_count {
        return Err(wrong_count("items", item_count, counts.len() as u64).at(header_line));
    }
    numbered_set_cover(Weights::default(), SetSystem::new(site_count as usize, &counts, sites)?, reading)
}
