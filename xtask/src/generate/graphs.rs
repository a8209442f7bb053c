//! Writes a graph with the columns of its problem.

use std::path::Path;

use anyhow::Result;
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use super::draws::skewed_amount;
use super::family::Family;
use super::shapes::{Drawn, Edge, GraphShape};
use super::table::write_table;
use crate::problem::Problem;

pub(super) fn write(
    family: &Family,
    shape: GraphShape,
    size: usize,
    rng: &mut Rng,
    folder: &Path,
) -> Result<()> {
    // To dominate, an edge makes two pairs and a vertex one; a sparse graph has about half as many vertices.
    let edge_count = if family.problem == Problem::SetCover { size * 2 / 5 } else { size };
    let Drawn { regions, edges } = shape.draw(edge_count, family.group_count(edge_count) as u32, rng);
    let mut has_edge = vec![false; regions.len()];
    edges.iter().flat_map(|&Edge { u, v, .. }| [u, v]).for_each(|end| has_edge[end as usize] = true);
    let vertices = (0..regions.len()).filter(|&v| has_edge[v]);

    let (edge_header, vertex_header) = match family.problem {
        Problem::VertexCover => ("source,target,profit,group", "id,cost"),
        Problem::EdgeCover if family.prizes => ("source,target,cost", "id,group,profit"),
        Problem::EdgeCover => ("source,target,cost", "id,group"),
        Problem::SetCover => ("source,target", "id,cost,group"),
        Problem::Matching => ("source,target,weight", "id,b"),
    };
    let edge_row = |&Edge { u, v, length }: &Edge| match family.problem {
        Problem::VertexCover => {
            format!("{u},{v},{},g{}", family.amount(skewed_amount(2.0, rng)), regions[u as usize])
        }
        Problem::SetCover => format!("{u},{v}"),
        Problem::EdgeCover | Problem::Matching => format!("{u},{v},{}", family.amount(length)),
    };
    write_table(folder, "edges.csv", edge_header, edges.iter().map(edge_row))?;
    let cost = |rng: &mut Rng| family.amount(rng.random_range(20..=200));
    let vertex_row = |v: usize| match family.problem {
        Problem::VertexCover => format!("{v},{}", cost(rng)),
        Problem::EdgeCover if family.prizes => {
            format!("{v},g{},{}", regions[v], rng.random_range(1..=100u32))
        }
        Problem::EdgeCover => format!("{v},g{}", regions[v]),
        Problem::SetCover => format!("{v},{},g{}", cost(rng), regions[v]),
        Problem::Matching => format!("{v},{}", rng.random_range(1..=family.b.unwrap_or(1))),
    };
    write_table(folder, "vertices.csv", vertex_header, vertices.map(vertex_row))
}
