//! Seeded certificates from the solver, which together have every kind of reduction, row and step.

use partcover_graph::SiteId;
use rand::seq::IteratorRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::cases::Case;
use crate::certificate::{BlockStep, Reduction, Row, Search, Step};
use crate::decomposition::tests::decompose;
use crate::exact::{self, Target};
use crate::transcript::{Opening, Room, Transcript};
use crate::verify::{program, reductions, search};
use crate::{Certificate, Options, Rows, Searches, certified_bound, solve};

pub(super) struct Sample {
    pub(super) case: Case,
    pub(super) sites: Option<Vec<SiteId>>,
    pub(super) certificate: Certificate,
    /// What that proves.
    pub(super) bound: u64,
}

impl Sample {
    fn new(case: Case, cover: Option<Vec<bool>>, certificate: Certificate) -> Self {
        let sites = |cover: Vec<bool>| {
            (0..).zip(cover).filter(|site| site.1).map(|site| SiteId::new(site.0)).collect()
        };
        let bound = certified_bound(&case.instance(), &certificate).unwrap();
        Self { case, sites: cover.map(sites), certificate, bound }
    }
}

pub(super) fn all() -> impl Iterator<Item = Sample> {
    let small = (0..150).map(|seed| Case::random(seed, 30));
    let places = (0..20).map(|seed| Case::places(60 + 3 * seed, 3 + seed % 4, 80, seed % 2 == 0));
    let solved =
        small.chain((0..150).map(graph)).chain(places).zip(0..).map(|(case, number)| solved(case, number));
    let restarted = (0..60).map(|seed| restarted(joined(&graph(seed), &graph(seed + 60))));
    let tiny = (0..40).map(|seed| joined(&Case::random(seed, 4), &Case::random(seed + 40, 4)));
    let tiled = (0..8).map(|seed| Case::tiles(7, 3, 60 + 5 * seed, seed));
    let decomposed = tiled.chain((0..400).map(|seed| Case::random(seed, 20))).filter_map(|case| {
        let (certificate, cover, _) = decompose(&case, 300_000)?;
        Some(Sample::new(case, Some(cover), certificate))
    });
    solved.chain(restarted).chain(tiny.map(enumerated)).chain(decomposed)
}

/// By its number, a whole run or a search by itself, which may be cut short.
fn solved(case: Case, number: u64) -> Sample {
    if number.is_multiple_of(3) {
        let solution =
            solve(&case.instance(), &Options { proof_bytes: usize::MAX, ..Options::default() }).unwrap();
        let cover =
            (0..case.costs.len() as u32).map(|site| solution.sites.contains(&SiteId::new(site))).collect();
        return Sample::new(case, Some(cover), solution.certificate);
    }
    let effort = if number.is_multiple_of(7) { 600_000 } else { 30_000_000 };
    let (found, _) =
        exact::tests::search(&case, number % 3 == 1, Target::new(u64::MAX, 0.0), effort, usize::MAX);
    Sample::new(case, found.cover, found.proof.into_certificate())
}

/// A search of a case that is one part, with the whole presolve inside a restart.
fn restarted(case: Case) -> Sample {
    let (found, _) = exact::tests::search(&case, true, Target::new(u64::MAX, 0.0), 10_000_000, usize::MAX);
    let opening = Opening { site: SiteId::new(0), rows: Vec::new(), steps: Vec::new() };
    let proof = Transcript::of_restart(opening, u64::MAX, found.proof, &Room::new(1).unwrap());
    Sample::new(case, found.cover, proof.into_certificate())
}

/// A search of a case that is one part, by branching alone.
fn enumerated(case: Case) -> Sample {
    let (cover, bound) = case.covers().min_by_key(|cover| cover.1).unwrap();
    let (mut steps, mut waiting) = (Vec::new(), vec![Vec::new()]);
    while let Some(path) = waiting.pop() {
        let cost: u64 = path.iter().zip(&case.costs).map(|(&is_in, cost)| u64::from(is_in) * cost).sum();
        steps.push(match case.cost_if_cover(|site| path.get(site) != Some(&false)) {
            None => Step::Fail,
            Some(_) if cost >= bound => Step::Close([].into()),
            Some(_) => {
                waiting.extend([true, false].map(|is_in| [&path[..], &[is_in]].concat()));
                Step::Branch(SiteId::new(path.len() as u32))
            }
        });
    }
    let search = (bound > 0).then(|| Search { site: SiteId::new(0), bound, rows: Vec::new(), steps });
    let searches = Searches(Some(search.into_iter().collect()));
    Sample::new(case, Some(cover), Certificate { searches, ..Certificate::default() })
}

/// Two cases side by side without their locks. A required item of all sites, and of one more that costs nothing,
/// makes them one part until the presolve has taken that.
fn joined(first: &Case, second: &Case) -> Case {
    let (mut costs, mut items, mut members, mut quotas) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for Case { costs: own_costs, sets, members: own_members, demands, .. } in [first, second] {
        let [site_base, item_base, group_base] =
            [costs.len(), items.len(), quotas.len()].map(|count| count as u32);
        items.extend(
            sets.items()
                .map(|(_, sites)| sites.iter().map(|site| site_base + site.get()).collect::<Vec<_>>()),
        );
        let shares = own_members.iter().zip(demands.groups()).zip(demands.profits());
        members.extend(
            shares.map(|((item, group), &profit)| (item_base + item.get(), group_base + group.get(), profit)),
        );
        costs.extend(own_costs);
        quotas.extend(demands.quotas());
    }
    members.push((items.len() as u32, quotas.len() as u32, 1));
    items.push((0..=costs.len() as u32).collect());
    costs.push(0);
    quotas.push(1);
    Case::new(&costs, &items.iter().map(Vec::as_slice).collect::<Vec<_>>(), &members, &quotas)
}

/// Vertex cover on edges and small cliques, in which most quotas are full or nearly so.
fn graph(seed: u64) -> Case {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let (count, groups) = (rng.random_range(20..70), rng.random_range(1..4));
    let mut edges = Vec::new();
    for _ in 0..rng.random_range(count..2 * count) {
        let size = [2, 2, 2, 2, 2, 3, 3, 5][rng.random_range(0..8)];
        let clique = (0..count).sample(rng, size);
        edges
            .extend(clique.iter().enumerate().flat_map(|(at, &u)| clique[..at].iter().map(move |&v| [u, v])));
    }
    let [most_cost, most_profit] = [(); 2].map(|()| [1, 1, 4, 30][rng.random_range(0..4)]);
    let costs: Vec<u64> = (0..count).map(|_| 2 * rng.random_range(1..=most_cost)).collect();
    let member = |item| (item, rng.random_range(0..groups), 3 * rng.random_range(1..=most_profit));
    let members: Vec<_> = (0..edges.len() as u32).map(member).collect();
    let items: Vec<&[u32]> = edges.iter().map(|ends| &ends[..]).collect();
    let mut case = Case::new(&costs, &items, &members, &vec![0; groups as usize]);
    let quota = |total: &u64| total * [100, 100, 97, 85][rng.random_range(0..4)] / 100;
    case.demands.set_quotas(case.demands.totals().iter().map(quota).collect()).unwrap();
    case
}

/// All that [`kinds`] can list.
pub(super) const KINDS: [(&str, &str); 43] = [
    ("presolve", "free site"),
    ("presolve", "forced site"),
    ("presolve", "replaced site"),
    ("presolve", "dominating site"),
    ("presolve", "simplicial site"),
    ("presolve", "fold"),
    ("presolve", "merged item"),
    ("presolve", "implied item"),
    ("presolve", "settled group"),
    ("restart", "free site"),
    ("restart", "forced site"),
    ("restart", "replaced site"),
    ("restart", "dominating site"),
    ("restart", "simplicial site"),
    ("restart", "fold"),
    ("restart", "merged item"),
    ("restart", "implied item"),
    ("restart", "settled group"),
    ("relaxation", "clique"),
    ("relaxation", "knapsack"),
    ("block", "case"),
    ("block", "reduced cost fixing"),
    ("block", "bound"),
    ("block", "heavy case"),
    ("block", "infeasible case"),
    ("row", "item"),
    ("row", "budget"),
    ("row", "clique"),
    ("row", "steep clique"),
    ("row", "neighbours"),
    ("row", "knapsack"),
    ("row", "complemented knapsack"),
    ("row", "quota"),
    ("row", "link"),
    ("row", "zero-half"),
    ("step", "branching"),
    ("step", "forced site"),
    ("step", "reduced cost fixing"),
    ("step", "bound"),
    ("step", "infeasible case"),
    ("step", "restart"),
    ("step", "restart with one search"),
    ("step", "restart with several searches"),
];

/// The kinds of reductions, rows and steps in a certificate, each with where it stands.
pub(super) fn kinds(certificate: &Certificate) -> Vec<(&'static str, &'static str)> {
    let of = |place, steps: &[Reduction]| -> Vec<_> {
        steps.iter().map(|step| (place, reductions::rule(step))).collect()
    };
    let mut kinds = of("presolve", &certificate.reductions.0);
    for rows in &certificate.rows {
        match rows {
            Rows::Cliques(rows) if !rows.is_empty() => kinds.push(("relaxation", "clique")),
            Rows::Knapsacks(rows) if !rows.is_empty() => kinds.push(("relaxation", "knapsack")),
            Rows::Blocks(rows) => {
                kinds.extend(rows.0.iter().flat_map(|row| &row.0.steps).map(|step| match step {
                    BlockStep::Take(_) => ("block", "case"),
                    BlockStep::Fix(_) => ("block", "reduced cost fixing"),
                    BlockStep::Close(_) => ("block", "bound"),
                    BlockStep::Heavy => ("block", "heavy case"),
                    BlockStep::Short => ("block", "infeasible case"),
                }));
            }
            _ => {}
        }
    }
    for own in certificate.searches.0.iter().flatten() {
        kinds.extend(own.rows.iter().map(|row| match row {
            Row::Clique { slope: 2.., .. } => ("row", "steep clique"),
            Row::Knapsack { complemented, .. } if !complemented.is_empty() => {
                ("row", "complemented knapsack")
            }
            _ => ("row", program::kind(row)),
        }));
        for step in &own.steps {
            kinds.push(match step {
                Step::Restart { searches: 1, .. } => ("step", "restart with one search"),
                Step::Restart { searches: 2.., .. } => ("step", "restart with several searches"),
                _ => ("step", search::rule(step)),
            });
            if let Step::Restart { reductions, .. } = step {
                kinds.extend(of("restart", reductions));
            }
        }
    }
    kinds
}
