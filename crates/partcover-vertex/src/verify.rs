//! Checks answers and certificates from the input alone, in integers, with no code of the solvers.

use partcover_graph::{EdgeId, GroupId, VertexId};

use crate::{Certificate, Instance, Knapsack, Multiplier, Rows, Triangle};

/// What the verifier derived.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// The cost of the vertices.
    pub cost: u64,
    /// The profit they cover in each group.
    pub covered: Vec<u64>,
    /// No cover costs less; 0 without a certificate.
    pub bound: u64,
}

/// What is wrong with an answer or a certificate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Fault {
    #[error("the answer has vertex {vertex}, which is not in the graph")]
    UnknownVertex { vertex: VertexId },
    #[error("the answer has vertex {vertex} twice")]
    RepeatedVertex { vertex: VertexId },
    #[error("group {group} needs {quota}, but gets {covered}")]
    QuotaMissed { group: GroupId, quota: u64, covered: u64 },
    #[error("the certificate is for {found} {what}, but the input has {expected}")]
    WrongLength { what: &'static str, found: usize, expected: usize },
    #[error("the certificate has a multiplier that is not a number from 0 to 2^62")]
    BadMultiplier,
    #[error("the certificate has edge {edge}, which is not in the graph")]
    UnknownEdge { edge: EdgeId },
    #[error("the certificate takes edges {}, {} and {} for a triangle", edges[0], edges[1], edges[2])]
    NotATriangle { edges: [EdgeId; 3] },
    #[error("a knapsack row of the certificate has edge {edge} twice or out of order")]
    UnorderedEdge { edge: EdgeId },
    #[error("a knapsack row of the certificate has edge {edge} among those of another group")]
    MixedGroups { edge: EdgeId },
    #[error("a knapsack row of the certificate has a step of 0")]
    ZeroStep,
    #[error("the multipliers of the certificate are too large to add up")]
    Overflow,
}

/// Checks that `vertices` meet every quota, and derives their cost and the certificate's bound.
///
/// # Errors
/// The first [`Fault`] of the answer, or else of the certificate.
pub fn verify(
    instance: &Instance<'_>,
    vertices: &[VertexId],
    certificate: Option<&Certificate>,
) -> Result<Verified, Fault> {
    let demands = instance.demands();
    let mut chosen = vec![false; instance.graph().vertex_count()];
    let mut cost = 0;
    for &vertex in vertices {
        let mark = chosen.get_mut(vertex.index()).ok_or(Fault::UnknownVertex { vertex })?;
        if std::mem::replace(mark, true) {
            return Err(Fault::RepeatedVertex { vertex });
        }
        cost += instance.costs()[vertex.index()];
    }
    let mut covered = vec![0; demands.group_count()];
    for (edge, [u, v]) in instance.graph().edges() {
        if chosen[u.index()] | chosen[v.index()] {
            covered[demands.groups()[edge.index()].index()] += demands.profits()[edge.index()];
        }
    }
    for (group, (&quota, &covered)) in (0..).map(GroupId::new).zip(demands.quotas().iter().zip(&covered)) {
        if covered < quota {
            return Err(Fault::QuotaMissed { group, quota, covered });
        }
    }
    let bound = certificate.map_or(Ok(0), |certificate| certified_bound(instance, certificate))?;
    Ok(Verified { cost, covered, bound })
}

/// The bound that a certificate proves, rounded up to a multiple of the costs' greatest common divisor.
///
/// The time is near-linear in the sizes of the instance and the certificate.
///
/// # Errors
/// The first [`Fault`] of the certificate.
pub fn certified_bound(instance: &Instance<'_>, certificate: &Certificate) -> Result<u64, Fault> {
    Ok(bounds(instance, certificate)?.0)
}

/// [`certified_bound`], and about what it was before it was rounded up.
pub(crate) fn bounds(instance: &Instance<'_>, certificate: &Certificate) -> Result<(u64, f64), Fault> {
    let mut sum = RowSum::new(instance);
    for rows in &certificate.rows {
        match rows {
            Rows::Budgets(multipliers) => sum.add_budgets(multipliers)?,
            Rows::Edges(multipliers) => sum.add_edges(multipliers)?,
            Rows::Triangles(rows) => rows.iter().try_for_each(|row| sum.add_triangle(row))?,
            Rows::Knapsacks(rows) => rows.iter().try_for_each(|row| sum.add_knapsack(row))?,
        }
    }
    let exact = sum.bound()?;
    let whole = exact.div_ceil(1 << FRACTION_BITS) as u64;
    let divisor = instance.costs().iter().fold(0, |divisor, &cost| gcd(cost, divisor)).max(1);
    let bound = whole.checked_next_multiple_of(divisor).ok_or(Fault::Overflow)?;
    Ok((bound, exact as f64 / (1u128 << FRACTION_BITS) as f64))
}

/// A non-negative number in units of 2^−64. All costs together take at most 117 bits.
type Fixed = u128;
const FRACTION_BITS: u32 = 64;

/// The rows so far, times their multipliers, added up to one inequality.
struct RowSum<'a> {
    instance: &'a Instance<'a>,
    budgets: Vec<u64>,
    /// The right-hand side, without the budget rows.
    gained: Fixed,
    /// The multiplier of each group's budget row.
    prices: Vec<Fixed>,
    /// The coefficient of each y.
    vertex_loads: Vec<Fixed>,
    /// The coefficients of z are added up edge by edge at the end, which saves a table of them.
    edge_rows: Vec<&'a [Multiplier]>,
    triangle_sides: Vec<(EdgeId, Multiplier)>,
}

impl<'a> RowSum<'a> {
    fn new(instance: &'a Instance<'a>) -> Self {
        let demands = instance.demands();
        let budgets = demands.totals().iter().zip(demands.quotas());
        Self {
            instance,
            budgets: budgets.map(|(total, &quota)| total.saturating_sub(quota)).collect(),
            gained: 0,
            prices: vec![0; demands.group_count()],
            vertex_loads: vec![0; instance.graph().vertex_count()],
            edge_rows: Vec::new(),
            triangle_sides: Vec::new(),
        }
    }

    fn add_budgets(&mut self, multipliers: &[Multiplier]) -> Result<(), Fault> {
        check_length("groups", multipliers.len(), self.prices.len())?;
        self.prices.iter_mut().zip(multipliers).try_for_each(|(price, &more)| add(price, fixed(more)?))
    }

    fn add_edges(&mut self, multipliers: &'a [Multiplier]) -> Result<(), Fault> {
        let ends = self.instance.graph().all_ends();
        check_length("edges", multipliers.len(), ends.len())?;
        // The loads miss the cache on a large graph, and a loop that does nothing else overlaps the misses.
        let mut flows = [0; 128];
        for (ends, multipliers) in ends.chunks(flows.len()).zip(multipliers.chunks(flows.len())) {
            for (flow, &multiplier) in flows.iter_mut().zip(multipliers) {
                *flow = fixed(multiplier)?;
                add(&mut self.gained, *flow)?;
            }
            // No load exceeds the right-hand side, so these sums cannot overflow.
            for (&[u, v], flow) in ends.iter().zip(&flows) {
                self.vertex_loads[u.index()] += flow;
                if u != v {
                    self.vertex_loads[v.index()] += flow;
                }
            }
        }
        self.edge_rows.push(multipliers);
        Ok(())
    }

    fn add_triangle(&mut self, &Triangle { edges, multiplier }: &Triangle) -> Result<(), Fault> {
        let mut sides = [self.ends(edges[0])?, self.ends(edges[1])?, self.ends(edges[2])?];
        sides = sides.map(|[u, v]| [u.min(v), u.max(v)]);
        sides.sort_unstable();
        let [[a, b], [_, c], _] = sides;
        if !(a < b && b < c && sides == [[a, b], [a, c], [b, c]]) {
            return Err(Fault::NotATriangle { edges });
        }
        let amount = fixed(multiplier)?;
        add(&mut self.gained, times(amount, 2)?)?;
        self.triangle_sides.extend(edges.map(|edge| (edge, multiplier)));
        [a, b, c].iter().try_for_each(|corner| add(&mut self.vertex_loads[corner.index()], amount))
    }

    fn add_knapsack(&mut self, &Knapsack { ref edges, step, multiplier }: &Knapsack) -> Result<(), Fault> {
        let amount = fixed(multiplier)?;
        if step == 0 {
            return Err(Fault::ZeroStep);
        }
        let (groups, profits) = (self.instance.demands().groups(), self.instance.demands().profits());
        let mut shares = Vec::new();
        let mut total = 0;
        for (position, &edge) in edges.iter().enumerate() {
            let [u, v] = self.ends(edge)?;
            if position > 0 && edges[position - 1] >= edge {
                return Err(Fault::UnorderedEdge { edge });
            }
            if groups[edge.index()] != groups[edges[0].index()] {
                return Err(Fault::MixedGroups { edge });
            }
            let profit = profits[edge.index()];
            total += profit;
            shares.extend([(u, profit), (v, if u == v { 0 } else { profit })]);
        }
        let budget = edges.first().map_or(0, |edge| self.budgets[groups[edge.index()].index()]);
        if total <= budget {
            return Ok(());
        }
        let needed = total - budget;
        let last_step = (needed - 1) % step + 1;
        let rounded = |profit: u64| profit / step * last_step + last_step.min(profit % step);
        shares.sort_unstable();
        for shares in shares.chunk_by(|one, other| one.0 == other.0) {
            let profit = shares.iter().map(|share| share.1).sum::<u64>().min(needed);
            add(&mut self.vertex_loads[shares[0].0.index()], times(amount, rounded(profit))?)?;
        }
        add(&mut self.gained, times(amount, rounded(needed))?)
    }

    /// The least cost of any y and z from 0 to 1 that satisfy the sum, as far as the sum shows it.
    fn bound(mut self) -> Result<Fixed, Fault> {
        let mut lost = 0;
        for (&price, &budget) in self.prices.iter().zip(&self.budgets) {
            add(&mut lost, times(price, budget)?)?;
        }
        for (load, &cost) in self.vertex_loads.iter().zip(self.instance.costs()) {
            add(&mut lost, load.saturating_sub(Fixed::from(cost) << FRACTION_BITS))?;
        }
        self.triangle_sides.sort_unstable_by_key(|side| side.0);
        let mut sides = self.triangle_sides.iter().peekable();
        let demands = self.instance.demands();
        for (edge, (group, &profit)) in demands.groups().iter().zip(demands.profits()).enumerate() {
            let mut load = 0;
            for multipliers in &self.edge_rows {
                add(&mut load, fixed(multipliers[edge])?)?;
            }
            while let Some(side) = sides.next_if(|side| side.0.index() == edge) {
                add(&mut load, fixed(side.1)?)?;
            }
            if profit <= self.budgets[group.index()] {
                add(&mut lost, load.saturating_sub(times(self.prices[group.index()], profit)?))?;
            }
        }
        let bound = self.gained.saturating_sub(lost);
        if bound >> 127 == 0 { Ok(bound) } else { Err(Fault::Overflow) }
    }

    fn ends(&self, edge: EdgeId) -> Result<[VertexId; 2], Fault> {
        self.instance.graph().all_ends().get(edge.index()).copied().ok_or(Fault::UnknownEdge { edge })
    }
}

#[inline]
fn fixed(Multiplier(bits): Multiplier) -> Result<Fixed, Fault> {
    // An f32 with this exponent field is 1.mantissa · 2^(exponent − 127). A sign makes it 256 or more.
    let exponent = bits >> 23;
    if exponent >= 127 + 62 {
        return Err(Fault::BadMultiplier);
    }
    let at_largest_exponent = Fixed::from(bits & 0x7f_ffff | 0x80_0000) << (61 - 23 + FRACTION_BITS);
    Ok(at_largest_exponent >> (127 + 61 - exponent).min(127))
}

#[inline]
fn add(sum: &mut Fixed, amount: Fixed) -> Result<(), Fault> {
    *sum = sum.checked_add(amount).ok_or(Fault::Overflow)?;
    Ok(())
}

#[inline]
fn times(amount: Fixed, factor: u64) -> Result<Fixed, Fault> {
    amount.checked_mul(factor.into()).ok_or(Fault::Overflow)
}

fn check_length(what: &'static str, found: usize, expected: usize) -> Result<(), Fault> {
    if found == expected { Ok(()) } else { Err(Fault::WrongLength { what, found, expected }) }
}

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
