//! Writes a country as the tables of a set cover.

use std::path::Path;

use anyhow::Result;
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use super::country::{self, Place};
use super::family::Family;
use super::table::write_table;

const LOCKED_IN_SHARE: f64 = 0.005;
/// Of the sites that can be spared.
const LOCKED_OUT_SHARE: f64 = 0.2;

/// The items alone, which serve as the sites too.
pub(super) fn write(family: &Family, pair_count: usize, rng: &mut Rng, folder: &Path) -> Result<()> {
    write_items(family, &mut country::draw(pair_count, rng), rng, folder)
}

/// The items, their communities, and the same places as sites with rents and locks.
pub(super) fn write_mixed(family: &Family, pair_count: usize, rng: &mut Rng, folder: &Path) -> Result<()> {
    let mut places = country::draw(pair_count, rng);
    let sites = places.iter().zip(locks(&places, rng)).enumerate().map(|(id, (place, lock))| {
        let [x, y] = place.position;
        let rent = rng.random_range(50..=100) + 5 * place.town_size.isqrt() as u32;
        format!("s{id},{x},{y},{},{lock}", family.amount(rent))
    });
    write_table(folder, "sites.csv", "id,x,y,cost,lock", sites)?;
    write_items(family, &mut places, rng, folder)?;
    let memberships = places.iter().enumerate().flat_map(|(id, place)| {
        let present = communities(place, rng).into_iter().filter(|&(_, people)| people > 0);
        present.map(move |(community, people)| format!("{id},{community},{}", family.amount(people)))
    });
    write_table(folder, "memberships.csv", "item,group,profit", memberships)
}

fn write_items(family: &Family, places: &mut [Place], rng: &mut Rng, folder: &Path) -> Result<()> {
    let region_count = family.group_count(places.len());
    country::cut_into_regions(places, 0..region_count.min(places.len()), rng);
    let items = places.iter().enumerate().map(|(id, &Place { position: [x, y], population, region, .. })| {
        format!("{id},{x},{y},{},g{region}", family.amount(population))
    });
    write_table(folder, "items.csv", "id,x,y,profit,group", items)
}

/// A place is locked out only if the one before it is allowed and reaches it, so every quota can be met.
fn locks(places: &[Place], rng: &mut Rng) -> Vec<&'static str> {
    let mut locks = vec![""; places.len()];
    for at in 1..places.len() {
        let can_be_spared = locks[at - 1] != "out" && places[at - 1].reaches(&places[at]);
        if rng.random_bool(LOCKED_IN_SHARE) {
            locks[at] = "in";
        } else if can_be_spared && rng.random_bool(LOCKED_OUT_SHARE) {
            locks[at] = "out";
        }
    }
    locks
}

/// Farmers live where a cover would rather not go, so their quota pulls against those of the regions.
fn communities(place: &Place, rng: &mut Rng) -> [(&'static str, u32); 3] {
    let most_per_cent = match place.town_size {
        1 => [("farmers", 40), ("elderly", 40), ("students", 2)],
        _ => [("farmers", 2), ("elderly", 25), ("students", 30)],
    };
    most_per_cent.map(|(community, most)| (community, place.population * rng.random_range(0..=most) / 100))
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn locks_leave_every_place_within_reach() {
        let rng = &mut Rng::seed_from_u64(1);
        let places = country::draw(50_000, rng);
        let locks = locks(&places, rng);
        assert!(locks.contains(&"in") && locks.contains(&"out"));
        let allowed = || places.iter().zip(&locks).filter(|(_, lock)| **lock != "out");
        assert!(places.iter().all(|place| allowed().any(|(site, _)| site.reaches(place))));
    }
}
