//! A matching problem as the verifier reads it from the network.

use std::borrow::Cow;

use partcover_graph::{Decimal, EdgeId, Network, Unit, VertexId};
use partcover_matching::{self as matching, Chosen, Edge, Fault, WideCertificate};

use super::exact::{Amount, Sum};
use super::{Cause, Unverified, Verified};
use crate::certificate::Proof;
use crate::text::vertex_name;
use crate::{Certificate, Error, MatchingRules};

pub(super) struct Degrees<'a> {
    network: &'a Network,
    rules: MatchingRules,
    /// `None` means 1 everywhere.
    max_degrees: Option<Cow<'a, [u64]>>,
}

impl<'a> Degrees<'a> {
    pub(super) fn new(network: &'a Network, rules: MatchingRules) -> Self {
        let max_degrees = match rules.b {
            Some(b) => Some(Cow::Owned(vec![b; network.graph.vertex_count()])),
            None => network.vertices.b.as_deref().map(Cow::Borrowed),
        };
        Self { network, rules, max_degrees }
    }

    /// Checks the degrees and capacities, and derives the weight and the certificate's bound.
    pub(super) fn verify(
        &self,
        chosen: &[(EdgeId, u64)],
        certificate: Option<&Certificate>,
    ) -> Result<Verified, Error> {
        let (unit, proof) = match certificate.map(|certificate| &certificate.0) {
            None => (None, None),
            Some(Proof::Matching(unit, proof)) => (Some(*unit), Some(proof)),
            Some(Proof::WideMatching(proof)) => return self.verify_wide(chosen, proof),
            Some(_) => return Err(Error::foreign_certificate()),
        };
        let edges = self.edges(unit).ok_or_else(Error::foreign_certificate)?;
        let checked = matching::verify(&self.problem(&edges), &listed(chosen), proof)
            .map_err(|fault| self.named(fault))?;
        let bound = checked.bound.zip(unit).map(|(bound, unit)| Decimal::from_units(bound, unit));
        Ok(self.verified(self.weight_of(chosen), bound, checked.bound == Some(checked.weight)))
    }

    /// The same with the weights as they are written.
    fn verify_wide(&self, chosen: &[(EdgeId, u64)], proof: &WideCertificate) -> Result<Verified, Error> {
        let weights = self.network.edges.weight.as_ref().ok_or_else(Error::foreign_certificate)?;
        let exact = |(edge, [u, v]): (EdgeId, [VertexId; 2])| {
            let (digits, Unit(exponent)) = weights.parts(edge.index());
            Edge::new(u.get(), v.get(), matching::Decimal::new(digits, exponent))
        };
        let edges: Vec<_> = self.network.graph.edges().map(exact).collect();
        let gap = matching::verify_decimal(&self.problem(&edges), &listed(chosen), proof)
            .map_err(|fault| self.named(fault))?;
        let (weight, gap) = (self.weight_of(chosen), Decimal::from_units(gap.digits, Unit(gap.exponent)));
        let bound = if self.rules.minimize { &weight - &gap } else { &weight + &gap };
        Ok(self.verified(weight, Some(bound), gap.is_zero()))
    }

    fn verified(&self, weight: Decimal, bound: Option<Decimal>, is_gap_closed: bool) -> Verified {
        let mut verified = Verified::of(weight);
        verified.certified_bound = bound;
        // All perfect matchings have the same number of edges.
        if self.rules.max_cardinality && !self.rules.perfect && !is_gap_closed {
            verified.not_verified.push(Unverified::MaxCardinality);
        }
        verified
    }

    /// Why no matching meets the degree bounds, or `None` if only a certificate could show that.
    pub(super) fn why_infeasible(&self, certificate: Option<&Certificate>) -> Result<Option<Cause>, Error> {
        let max = |vertex: usize| self.max_degrees.as_ref().map_or(1, |degrees| degrees[vertex]);
        let minimums = self.network.vertices.min_degree.as_deref().unwrap_or_default();
        if let Some((vertex, &min)) = minimums.iter().enumerate().find(|&(vertex, &min)| min > max(vertex)) {
            let (max, vertex) = (max(vertex), self.network.names.get(vertex).to_owned());
            return Ok(Some(Cause::DegreeBounds { vertex, min, max }));
        }
        require!(self.rules.perfect || minimums.iter().any(|&min| min > 0), "choosing no edge is a solution");
        let barrier = match certificate.map(|certificate| &certificate.0) {
            None => return Ok(None),
            Some(Proof::Barrier(barrier)) => barrier,
            Some(_) => return Err(Error::foreign_certificate()),
        };
        let edges = self.edges(None).ok_or_else(Error::foreign_certificate)?;
        let lack = matching::verify_barrier(&self.problem(&edges), barrier).map_err(Error::fault)?;
        Ok(Some(Cause::DegreesFallShort { lack }))
    }

    fn weight(&self, edge: EdgeId) -> Amount {
        Amount::at(self.network.edges.weight.as_ref(), edge.index())
    }

    fn weight_of(&self, chosen: &[(EdgeId, u64)]) -> Decimal {
        let once =
            Sum::of(chosen.iter().filter(|&&(_, count)| count == 1).map(|&(edge, _)| self.weight(edge)));
        let repeated = chosen.iter().filter(|&&(_, count)| count != 1);
        repeated.fold(once, |sum, &(edge, count)| &sum + &(&self.weight(edge).decimal() * &count.into()))
    }

    /// The edges with their weights in whole units, if those fit; without a unit, with no weights. Each is
    /// rounded in the matching's favour, so that a bound on them holds for the exact ones.
    fn edges(&self, unit: Option<Unit>) -> Option<Vec<Edge>> {
        let rounded = |(edge, [u, v]): (EdgeId, [VertexId; 2])| {
            let weight = match unit {
                Some(unit) if self.rules.minimize => self.weight(edge).floor(unit)?,
                Some(unit) => self.weight(edge).ceiling(unit)?,
                None => 0,
            };
            Some(Edge::new(u.get(), v.get(), weight.try_into().ok()?))
        };
        self.network.graph.edges().map(rounded).collect()
    }

    fn problem<'p, W>(&'p self, edges: &'p [Edge<W>]) -> matching::Problem<'p, W> {
        let Network { graph, edges: columns, vertices, .. } = self.network;
        let mut problem = matching::Problem::new(graph.vertex_count(), edges)
            .perfect(self.rules.perfect)
            .max_cardinality(self.rules.max_cardinality)
            .minimize(self.rules.minimize);
        if let Some(max_degrees) = &self.max_degrees {
            problem = problem.max_degrees(max_degrees);
        }
        if let Some(min_degrees) = &vertices.min_degree {
            problem = problem.min_degrees(min_degrees);
        }
        if let Some(capacities) = &columns.capacity {
            problem = problem.capacities(capacities);
        }
        problem
    }

    fn named(&self, fault: Fault) -> Error {
        match fault {
            Fault::Degree { vertex, degree, min, max } => {
                let vertex = vertex_name(self.network, vertex as usize);
                Error::fault(format!("{vertex} has degree {degree}, outside its bounds of {min} to {max}"))
            }
            other => Error::fault(other),
        }
    }
}

fn listed(chosen: &[(EdgeId, u64)]) -> Vec<Chosen> {
    chosen.iter().map(|&(edge, count)| Chosen { edge: edge.get(), count }).collect()
}
