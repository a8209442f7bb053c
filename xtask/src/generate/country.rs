//! A seeded square country of towns and countryside, cut into regions.
//!
//! The density and the sizes of towns are fixed, so more pairs mean more of the same land.

use std::f64::consts::PI;
use std::ops::Range;

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use super::draws::{bell, sites_of_item, skewed_amount};

/// In metres, as the positions are. Those are whole, so no rounding decides what is within reach.
pub(super) const RADIUS: i64 = 8_000;
/// The places within reach of a place, on average. It follows from the constants below.
const SITES_OF_ITEM: usize = 30;
/// The places within reach of a random point, on average.
const DENSITY: f64 = 10.0;
const URBAN_SHARE: f64 = 0.6;
/// The places of a town. Their number follows Zipf's law.
const TOWN_SIZES: Range<f64> = 5.0..300.0;
/// The standard deviation of a town's positions, in radii, over the square root of its size.
const TOWN_SPREAD: f64 = 0.06;

#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) position: [i64; 2],
    pub(super) population: u32,
    /// The number of places in its town; 1 in the countryside.
    pub(super) town_size: usize,
    pub(super) region: usize,
}

/// The places, all in region 0.
pub(super) fn draw(pair_count: usize, rng: &mut Rng) -> Vec<Place> {
    let reach = sites_of_item(SITES_OF_ITEM, pair_count);
    let count = pair_count / reach;
    let stretched_radius = RADIUS as f64 * libm::sqrt(SITES_OF_ITEM as f64 / reach as f64);
    let side = stretched_radius * libm::sqrt(count as f64 * PI / DENSITY);
    let urban_count = (count as f64 * URBAN_SHARE) as usize;
    let mut places = Vec::with_capacity(count);
    while places.len() < count {
        let (town_size, log_population) = match urban_count.saturating_sub(places.len()) {
            0 => (1, 5.0),
            left => (town_size(rng).min(left), 6.5),
        };
        let centre = [(); 2].map(|()| rng.random_range(0.0..side));
        let spread = stretched_radius * TOWN_SPREAD * libm::sqrt(town_size as f64);
        places.extend((0..town_size).map(|_| Place {
            position: centre.map(|middle| (middle + spread * bell(rng)) as i64),
            population: skewed_amount(log_population, rng),
            town_size,
            region: 0,
        }));
    }
    places
}

fn town_size(rng: &mut Rng) -> usize {
    (1.0 / rng.random_range(1.0 / TOWN_SIZES.end..1.0 / TOWN_SIZES.start)) as usize
}

/// Cuts the places into compact regions of uneven size, and sorts them by region. None is empty, as long as
/// there are no more regions than places.
pub(super) fn cut_into_regions(places: &mut [Place], regions: Range<usize>, rng: &mut Rng) {
    if regions.len() <= 1 {
        return places.iter_mut().for_each(|place| place.region = regions.start);
    }
    let extent = |axis: usize| {
        let along = || places.iter().map(|place| place.position[axis]);
        along().max().zip(along().min()).map(|(most, least)| most - least)
    };
    let axis = usize::from(extent(1) > extent(0));
    places.sort_by_key(|place| place.position[axis]);
    let half = regions.len() / 2;
    let fair_share = (places.len() * half / regions.len()) as f64;
    let most = places.len() - (regions.len() - half);
    let (low, high) =
        places.split_at_mut(((fair_share * rng.random_range(0.8..1.2)) as usize).clamp(half, most));
    cut_into_regions(low, regions.start..regions.start + half, rng);
    cut_into_regions(high, regions.start + half..regions.end, rng);
}

impl Place {
    pub(super) fn reaches(&self, other: &Place) -> bool {
        let [dx, dy] = [0, 1].map(|axis| self.position[axis] - other.position[axis]);
        dx * dx + dy * dy <= RADIUS * RADIUS
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    fn pairs_among(places: &mut [Place]) -> usize {
        places.sort_by_key(|place| place.position);
        let later_in_reach = |(at, place): (usize, &Place)| {
            let near =
                places[at + 1..].iter().take_while(|other| other.position[0] <= place.position[0] + RADIUS);
            near.filter(|other| place.reaches(other)).count()
        };
        places.len() + 2 * places.iter().enumerate().map(later_in_reach).sum::<usize>()
    }

    #[test]
    fn a_country_has_about_the_pairs_asked_for() {
        for wanted in [100_000, 1_000_000] {
            let pairs = pairs_among(&mut draw(wanted, &mut Rng::seed_from_u64(1)));
            assert!(pairs.abs_diff(wanted) < wanted / 7, "{pairs} for {wanted}");
        }
    }

    #[test]
    fn every_region_gets_a_place() {
        let rng = &mut Rng::seed_from_u64(1);
        let mut places = draw(10_000, rng);
        for count in [1, 7, places.len()] {
            cut_into_regions(&mut places, 0..count, rng);
            let mut regions: Vec<_> = places.iter().map(|place| place.region).collect();
            regions.dedup();
            assert_eq!(regions, Vec::from_iter(0..count));
        }
    }
}
