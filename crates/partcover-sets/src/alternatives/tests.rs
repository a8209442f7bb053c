//! Alternatives against enumeration, and on a map.

use std::collections::BTreeSet;

use super::*;
use crate::cases::Case;
use crate::solve;

#[test]
fn with_room_for_all_it_finds_every_minimal_cover_within_the_cost() {
    let mut total = 0;
    for seed in 0..400 {
        let case = Case::random(seed, 8);
        let best = solve(&case.instance(), &Options::default()).unwrap();
        let most = best.cost + best.cost * (seed % 3) / 4;
        let is_minimal = |cover: &[bool]| {
            let mut sites = (0..cover.len()).filter(|&site| cover[site]);
            sites.all(|dropped| case.cost_if_cover(|site| cover[site] && site != dropped).is_none())
        };
        let sites = |cover: Vec<bool>| {
            (0..).zip(cover).filter(|site| site.1).map(|site| SiteId::new(site.0)).collect()
        };
        let wanted = case.covers().filter(|(cover, cost)| *cost <= most && is_minimal(cover));
        let mut wanted: BTreeSet<Vec<SiteId>> = wanted.map(|cover| sites(cover.0)).collect();
        wanted.remove(&best.sites);
        let mut found = alternatives(&case.instance(), &best.sites, most, 100, &Options::default()).unwrap();
        found.sort();
        total += found.len();
        assert_eq!(found, Vec::from_iter(wanted), "seed {seed}");
    }
    assert!(total > 200, "{total}");
}

#[test]
fn on_a_map_any_two_differ_in_a_good_part_of_their_sites() {
    let case = Case::places(300, 3, 80, false);
    let best = solve(&case.instance(), &Options::default()).unwrap();
    let most = best.cost + best.cost / 10;
    let mut covers = alternatives(&case.instance(), &best.sites, most, 3, &Options::default()).unwrap();
    assert_eq!(covers.len(), 3);
    covers.push(best.sites);
    for (at, cover) in covers.iter().enumerate() {
        assert!(case.cost_if_cover(|site| cover.contains(&SiteId::new(site as u32))).unwrap() <= most);
        for other in &covers[..at] {
            let own = cover.iter().filter(|site| !other.contains(site)).count();
            assert!(4 * own >= cover.len(), "{own} of {}", cover.len());
        }
    }
}
