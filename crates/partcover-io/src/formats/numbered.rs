//! A graph or a set cover whose header gives its size, and whose ids are the numbers from 1.

use std::fmt::Write;

use partcover_graph::{Amounts, Names, SetSystem, VertexId};

use crate::SizeLimits;
use crate::binding::Origin;
use crate::column::{Column, push_amount};
use crate::draft::{Draft, DraftItems};
use crate::error::{Error, Result, invalid};
use crate::memory::{VERTEX_BYTES, ensure_memory, push_edges};
use crate::parsed::{Parsed, assign};
use crate::reading::Reading;
use crate::roles::Side;
use crate::wording::quoted;

pub(super) struct Numbered {
    pub(super) vertex_count: u64,
    /// 1, unless the file breaks its format's rule and counts from 0.
    pub(super) first_id: u32,
    pub(super) stated_edges: u64,
    pub(super) ends: Vec<[VertexId; 2]>,
    pub(super) edge_weights: Weights,
    /// METIS allows several for each vertex.
    pub(super) vertex_weights: Vec<Weights>,
    pub(super) limits: SizeLimits,
}

#[derive(Default)]
pub(super) struct Weights {
    pub(super) amounts: Amounts,
    negative_line: Option<u64>,
}

impl Weights {
    pub(super) fn push(&mut self, word: &str, line: u64) -> Result<()> {
        push_amount(&mut self.amounts, word)?;
        if word.starts_with('-') && self.amounts.parts(self.amounts.len() - 1).0 < 0 {
            self.negative_line.get_or_insert(line);
        }
        Ok(())
    }
}

impl Numbered {
    /// Nothing is allocated on the header's word.
    pub(super) fn new(vertex_count: u64, stated_edges: u64, limits: SizeLimits) -> Result<Self> {
        let checked = limits.check_vertices(vertex_count).and_then(|()| limits.check_edges(stated_edges));
        checked.and_then(|()| ensure_memory(vertex_count as usize, VERTEX_BYTES)).map_err(|error| {
            error.reword(|cause| {
                format!("the header claims {vertex_count} vertices and {stated_edges} edges: {cause}")
            })
        })?;
        let (ends, edge_weights, vertex_weights) = Default::default();
        Ok(Self { vertex_count, first_id: 1, stated_edges, ends, edge_weights, vertex_weights, limits })
    }

    #[inline]
    pub(super) fn vertex(&self, word: Option<&str>) -> Result<VertexId> {
        position(word, self.first_id, self.vertex_count, "vertex").map(VertexId::new)
    }

    /// Either every edge has a weight, or none has.
    #[inline]
    pub(super) fn push(&mut self, ends: [VertexId; 2], weight: Option<&str>, line: u64) -> Result<()> {
        let weights = self.edge_weights.amounts.len();
        match weight {
            Some(weight) if weights == self.ends.len() => self.edge_weights.push(weight, line)?,
            None if weights == 0 => {}
            Some(_) => {
                return Err(invalid!("this edge has a weight and those above have none; give one to all"));
            }
            None => return Err(invalid!("this edge has no weight; add it, or check that the file is whole")),
        }
        push_edges(&mut self.ends, [ends].into_iter(), &self.limits)
    }

    pub(super) fn finish(self, may_mirror: bool, reading: &mut Reading) -> Result<Draft> {
        let mut assign_weights = |side, weights: Vec<Weights>| {
            let filled = weights.into_iter().filter(|weights| !weights.amounts.is_empty());
            let parsed = filled.enumerate().map(|(index, Weights { amounts, negative_line })| Parsed {
                name: if index == 0 { "weight".into() } else { format!("weight{}", index + 1) },
                column: Column::Amounts(amounts),
                negative_line,
            });
            assign(side, Origin::Weights, parsed.collect(), reading)
        };
        let edges = assign_weights(Side::Edges, vec![self.edge_weights])?;
        let vertices = assign_weights(Side::Vertices, self.vertex_weights)?;
        let mut names: Names = (self.first_id..1).map(|_| "0").collect();
        push_numerals(&mut names, "", (self.vertex_count + u64::from(self.first_id)).saturating_sub(1));
        Ok(Draft { names, ends: self.ends, edges, vertices, may_mirror, ..Draft::default() })
    }
}

/// A set cover whose sites and items are numbered from 1.
pub(super) fn numbered_set_cover(costs: Weights, sets: SetSystem, reading: &mut Reading) -> Result<Draft> {
    let Weights { amounts, negative_line } = costs;
    let costs = (!amounts.is_empty()).then(|| Parsed {
        name: "cost".into(),
        column: Column::Amounts(amounts),
        negative_line,
    });
    let attributes = assign(Side::Sites, Origin::Attributes, costs.into_iter().collect(), reading)?;
    let sites = numerals(sets.site_count() as u64);
    let items = DraftItems { names: numerals(sets.item_count() as u64), sets, attributes: Vec::new() };
    Ok(Draft::set_cover(sites, attributes, items))
}

/// Checks the sizes that the header of a set cover claims.
pub(super) fn check_claim(sites: u64, items: u64, limits: &SizeLimits) -> Result<()> {
    let checked = limits.check_vertices(sites.max(items));
    checked.and_then(|()| ensure_memory((sites + items) as usize, VERTEX_BYTES)).map_err(|error| {
        error.reword(|cause| format!("the header claims {sites} sites and {items} items: {cause}"))
    })
}

fn numerals(count: u64) -> Names {
    let mut names = Names::new();
    push_numerals(&mut names, "", count);
    names
}

/// Appends the names from `{prefix}1` to `{prefix}{count}`.
pub(crate) fn push_numerals(names: &mut Names, prefix: &str, count: u64) {
    let mut name = String::new();
    for number in 1..=count {
        name.clear();
        write!(name, "{prefix}{number}").expect("a string takes any text");
        names.push(&name);
    }
}

/// The position from 0 of the `noun` that `word` numbers from 1.
#[inline]
pub(super) fn ordinal(word: Option<&str>, count: u64, noun: &str) -> Result<u32> {
    position(word, 1, count, noun)
}

#[inline]
fn position(word: Option<&str>, first: u32, count: u64, noun: &str) -> Result<u32> {
    let word =
        word.ok_or_else(|| invalid!("a {noun} is missing; add it, or check that the file is whole"))?;
    match word.parse::<u32>().ok().and_then(|number| number.checked_sub(first)) {
        Some(position) if u64::from(position) < count => Ok(position),
        _ => {
            let last = (count + u64::from(first)).saturating_sub(1);
            let remedy = if word == "0" {
                "if the file counts from 0, add 1 to every id"
            } else {
                "correct it, or the header"
            };
            Err(invalid!("{} is not a {noun} from {first} to {last}; {remedy}", quoted(word)))
        }
    }
}

/// A number of the header.
pub(super) fn size(word: Option<&str>, form: &str) -> Result<u64> {
    let word = word.ok_or_else(|| invalid!("the header is too short; write `{form}`"))?;
    word.parse().map_err(|_| invalid!("{} in the header is not a count; write `{form}`", quoted(word)))
}

pub(super) fn expect_end(word: Option<&str>) -> Result<()> {
    word.map_or(Ok(()), |word| {
        Err(invalid!("{} is one value too many for this line; remove it", quoted(word)))
    })
}

pub(super) fn wrong_count(what: &str, stated: u64, found: u64) -> Error {
    let remedy =
        if found < stated { "the file is truncated, or the header is wrong" } else { "correct the header" };
    invalid!("the header says {stated} {what}, but there are {found}; {remedy}")
}
