//! Finds the independent parts of a residual problem. Its optimum is the sum of theirs.

use partcover_graph::SiteId;

use super::residual::Residual;

/// Sites that share no item that matters, and no budget, with any others.
#[derive(Default)]
pub(super) struct Part {
    /// As [`Residual::part_of`] has it.
    pub(super) number: u32,
    /// Both in ascending order.
    pub(super) sites: Vec<u32>,
    pub(super) items: Vec<u32>,
    /// Every cover of it costs a multiple of this.
    pub(super) unit: u64,
}

/// The parts that one part, or the whole problem, fell into. Their numbers run on from `first`.
pub(super) struct Parts {
    first: u32,
    /// `None` once it has been taken.
    parts: Vec<Option<Part>>,
}

/// Disjoint sets of sites, kept for their allocations.
pub(super) struct Splitter {
    parents: Vec<u32>,
    /// Some site of each group, during a split.
    anchors: Vec<Option<u32>>,
    next_number: u32,
}

impl Splitter {
    pub(super) fn new(residual: &Residual) -> Self {
        Self {
            parents: vec![0; residual.costs.len()],
            anchors: vec![None; residual.budgets.len()],
            next_number: 0,
        }
    }

    /// The first split. It numbers the parts from 0.
    pub(super) fn split_all(&mut self, residual: &mut Residual) -> Parts {
        self.split(residual, 0..residual.costs.len() as u32, 0..residual.is_gone.len() as u32)
    }

    /// All that is of use as part 0, whether it falls apart or not.
    pub(super) fn as_one_part(&mut self, residual: &mut Residual) -> Parts {
        let parts = self.split_all(residual).into_untaken();
        let whole = parts.reduce(|mut whole, part| {
            whole.sites.extend(part.sites);
            whole.items.extend(part.items);
            Part { unit: gcd(whole.unit, part.unit), ..whole }
        });
        residual.part_of.fill(0);
        let sorted = |mut whole: Part| {
            whole.sites.sort_unstable();
            whole.items.sort_unstable();
            Some(whole)
        };
        Parts { first: 0, parts: whole.into_iter().map(sorted).collect() }
    }

    /// Splits what is left of some sites, in ascending order, and all their items. A site that no item has use for
    /// is left out.
    pub(super) fn split(
        &mut self,
        residual: &mut Residual,
        sites: impl Iterator<Item = u32> + Clone,
        items: impl Iterator<Item = u32>,
    ) -> Parts {
        const UNUSED: u32 = u32::MAX;
        let items: Vec<u32> = items.filter(|&item| residual.is_open(item as usize)).collect();
        sites.clone().for_each(|site| self.parents[site as usize] = UNUSED);
        for item in items.iter().map(|&item| item as usize) {
            let mut joined = None;
            for site in residual.sites(item) {
                if self.parents[site] == UNUSED {
                    self.parents[site] = site as u32;
                }
                joined = Some(self.join(site as u32, joined));
            }
            for (group, _) in residual.claims(item) {
                joined = joined.map(|site| self.join(site, self.anchors[group]));
                self.anchors[group] = joined;
            }
        }

        let (first, mut parts) = (self.next_number, Vec::<Part>::new());
        for site in sites {
            // A parent is below its children, so it has its number by the time that they ask.
            let number = match self.parents[site as usize] {
                UNUSED => {
                    residual.costs[site as usize] = None;
                    continue;
                }
                parent if parent < site => residual.part_of[parent as usize],
                _ => {
                    parts.push(Part { number: first + parts.len() as u32, ..Part::default() });
                    first + parts.len() as u32 - 1
                }
            };
            residual.part_of[site as usize] = number;
            let part = &mut parts[(number - first) as usize];
            part.sites.push(site);
            part.unit = gcd(part.unit, residual.costs[site as usize].unwrap_or(0));
        }
        for item in items {
            residual.claims(item as usize).for_each(|(group, _)| self.anchors[group] = None);
            let site = residual.sites(item as usize).next().expect("an open item has a site");
            parts[(residual.part_of[site] - first) as usize].items.push(item);
        }
        self.next_number += parts.len() as u32;
        Parts {
            first,
            parts: parts.into_iter().map(|part| Some(Part { unit: part.unit.max(1), ..part })).collect(),
        }
    }

    /// Joins the sets of two sites, and returns the root.
    fn join(&mut self, site: u32, other: Option<u32>) -> u32 {
        let mut root = |mut site: u32| {
            while self.parents[site as usize] != site {
                self.parents[site as usize] = self.parents[self.parents[site as usize] as usize];
                site = self.parents[site as usize];
            }
            site
        };
        let (one, other) = (root(site), root(other.unwrap_or(site)));
        self.parents[one.max(other) as usize] = one.min(other);
        one.min(other)
    }
}

impl Parts {
    pub(super) fn len(&self) -> usize {
        self.parts.len()
    }

    /// The unit of each part, before any is taken.
    pub(super) fn units(&self) -> Vec<u64> {
        self.parts.iter().flatten().map(|part| part.unit).collect()
    }

    pub(super) fn into_untaken(self) -> impl Iterator<Item = Part> {
        self.parts.into_iter().flatten()
    }

    /// The part that has a site, with its position, unless that was taken before.
    pub(super) fn take(&mut self, residual: &Residual, site: SiteId) -> Option<(usize, Part)> {
        residual.costs.get(site.index())?.as_ref()?;
        let at = residual.part_of[site.index()].checked_sub(self.first)? as usize;
        Some((at, self.parts.get_mut(at)?.take()?))
    }
}

/// The greatest common divisor of the costs of the sites that a cheapest cover may have use for.
pub(super) fn cost_unit(residual: &Residual) -> u64 {
    let items = (0..residual.is_gone.len()).filter(|&item| residual.matters(item));
    let mut unit = 0;
    for cost in items.flat_map(|item| residual.sites(item)).filter_map(|site| residual.costs[site]) {
        unit = gcd(unit, cost);
        if unit == 1 {
            break;
        }
    }
    unit.max(1)
}

pub(super) fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
