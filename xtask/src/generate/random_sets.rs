//! Writes a random weighted set cover, with the proportions of the larger ones in the OR-Library.

use std::path::Path;

use anyhow::Result;
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use super::draws::sites_of_item;
use super::family::Family;
use super::table::write_table;

const SITES_OF_ITEM: usize = 100;
/// On average.
const ITEMS_OF_SITE: usize = 10;

pub(super) fn write(family: &Family, pair_count: usize, rng: &mut Rng, folder: &Path) -> Result<()> {
    let choices = sites_of_item(SITES_OF_ITEM, pair_count);
    let site_count = (pair_count / ITEMS_OF_SITE).max(choices) as u32;
    let pairs = (0..pair_count / choices).flat_map(|item| {
        distinct_below(site_count, choices, rng).into_iter().map(move |site| format!("{site},{item}"))
    });
    write_table(folder, "pairs.csv", "site,item", pairs)?;
    let sites = (0..site_count).map(|site| format!("{site},{}", family.amount(rng.random_range(1..=100))));
    write_table(folder, "sites.csv", "id,cost", sites)
}

fn distinct_below(end: u32, count: usize, rng: &mut Rng) -> Vec<u32> {
    let mut drawn = Vec::with_capacity(count);
    while drawn.len() < count {
        drawn.extend((drawn.len()..count).map(|_| rng.random_range(0..end)));
        drawn.sort_unstable();
        drawn.dedup();
    }
    drawn
}
