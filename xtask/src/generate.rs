//! Turns a family of the manifest into the CSV files of an instance.

use std::fs;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use serde::Deserialize;
use tempfile::NamedTempFile;

use crate::cases::Problem;
use crate::shapes::{Drawn, Shape};

/// Raise this when a recipe gives other files than before, so that stale ones are replaced.
const GENERATOR_VERSION: u32 = 1;

/// Instances that differ only in size.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Family {
    pub(crate) name: String,
    pub(crate) problem: Problem,
    pub(crate) sizes: Vec<String>,
    /// Per cent, for every group.
    pub(crate) quota: Option<u32>,
    shape: Shape,
    seed: u64,
    groups: Option<u32>,
    /// Degree bounds are drawn from 1 to this.
    b: Option<u32>,
    /// All costs, profits and weights are 1.
    #[serde(default)]
    unit: bool,
    /// In an edge cover, vertices have profits.
    #[serde(default)]
    prizes: bool,
}

pub(crate) fn ensure(family: &Family, edge_count: usize, folder: &Path) -> Result<()> {
    let (stamp, recipe) =
        (folder.join("recipe.txt"), format!("{GENERATOR_VERSION} {edge_count} {family:?}\n"));
    if fs::read_to_string(&stamp).is_ok_and(|stamped| stamped == recipe) {
        return Ok(());
    }
    fs::create_dir_all(folder)?;
    let rng = &mut Rng::seed_from_u64(family.seed);
    let Drawn { regions, edges } = family.shape.draw(edge_count, family.groups.unwrap_or(1), rng);
    let mut has_edge = vec![false; regions.len()];
    edges.iter().flat_map(|&(u, v, _)| [u, v]).for_each(|end| has_edge[end as usize] = true);
    let vertices = (0..regions.len()).filter(|&v| has_edge[v]);
    let amount = |drawn: u32| if family.unit { 1 } else { drawn };

    let (edge_header, vertex_header) = match family.problem {
        Problem::VertexCover => ("source,target,profit,group", "id,cost"),
        Problem::EdgeCover if family.prizes => ("source,target,cost", "id,group,profit"),
        Problem::EdgeCover => ("source,target,cost", "id,group"),
        Problem::Matching => ("source,target,weight", "id,b"),
    };
    let edge_row = |&(u, v, length): &(u32, u32, u32)| match family.problem {
        Problem::VertexCover => format!("{u},{v},{},g{}", amount(skewed_profit(rng)), regions[u as usize]),
        Problem::EdgeCover | Problem::Matching => format!("{u},{v},{}", amount(length)),
    };
    write_table(folder, "edges.csv", edge_header, edges.iter().map(edge_row))?;
    let vertex_row = |v: usize| match family.problem {
        Problem::VertexCover => format!("{v},{}", amount(rng.random_range(20..=200))),
        Problem::EdgeCover if family.prizes => {
            format!("{v},g{},{}", regions[v], rng.random_range(1..=100u32))
        }
        Problem::EdgeCover => format!("{v},g{}", regions[v]),
        Problem::Matching => format!("{v},{}", rng.random_range(1..=family.b.unwrap_or(1))),
    };
    write_table(folder, "vertices.csv", vertex_header, vertices.map(vertex_row))?;
    Ok(fs::write(stamp, recipe)?)
}

/// Close to log-normal, with a median of 8: three uniform draws stand in for the normal one.
fn skewed_profit(rng: &mut Rng) -> u32 {
    let bell: f64 = (0..3).map(|_| rng.random_range(-1.0..1.0)).sum();
    libm::exp(2.0 + bell).ceil() as u32
}

/// Renames the table into place, because the shards of a job array may generate the same case at once.
fn write_table(
    folder: &Path,
    name: &str,
    header: &str,
    mut rows: impl Iterator<Item = String>,
) -> Result<()> {
    let mut file = BufWriter::new(NamedTempFile::new_in(folder)?);
    writeln!(file, "{header}")?;
    rows.try_for_each(|row| writeln!(file, "{row}"))?;
    file.into_inner()?.persist(folder.join(name))?;
    Ok(())
}
