//! Turns a family of the manifest into the CSV files of an instance, and the arguments that read them.

mod country;
mod draws;
mod family;
mod graphs;
mod places;
mod random_sets;
mod shapes;
mod table;

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use crate::input::Input;
use crate::problem::Problem;
pub(crate) use family::Family;
use family::Shape;

/// Raise this when a recipe gives other files than before, so that stale ones are replaced.
const GENERATOR_VERSION: u32 = 1;

/// Writes the files unless they are there and up to date. The size counts edges, or in a set cover pairs.
pub(crate) fn ensure(family: &Family, size: usize, folder: &Path) -> Result<()> {
    let is_graph = matches!(family.shape, Shape::Graph(_));
    ensure!(is_graph || family.problem == Problem::SetCover, "{:?} is a shape of set cover", family.shape);
    let (stamp, recipe) = (folder.join("recipe.txt"), format!("{GENERATOR_VERSION} {size} {family:?}\n"));
    if fs::read_to_string(&stamp).is_ok_and(|stamped| stamped == recipe) {
        return Ok(());
    }
    fs::create_dir_all(folder)?;
    let rng = &mut Rng::seed_from_u64(family.seed);
    match family.shape {
        Shape::Graph(shape) => graphs::write(family, shape, size, rng, folder),
        Shape::Places => places::write(family, size, rng, folder),
        Shape::MixedPlaces => places::write_mixed(family, size, rng, folder),
        Shape::RandomSets => random_sets::write(family, size, rng, folder),
    }?;
    Ok(fs::write(stamp, recipe)?)
}

/// How to read what [`ensure()`] writes.
pub(crate) fn input(family: &Family, folder: &Path) -> Input {
    let radius = Some(format!("--radius={}", country::RADIUS));
    let dominate = (family.problem == Problem::SetCover).then(|| "--dominate".to_owned());
    let (main, tables, option): (_, &[_], _) = match family.shape {
        Shape::Graph(_) => (Some("edges"), &["vertices"], dominate),
        Shape::Places => (None, &["items"], radius),
        Shape::MixedPlaces => (None, &["items", "sites", "memberships"], radius),
        Shape::RandomSets => (Some("pairs"), &["sites"], None),
    };
    let path = |table: &str| folder.join(format!("{table}.csv"));
    Input {
        main: main.map(path),
        tables: tables.iter().map(|&table| (table.to_owned(), path(table))).collect(),
        options: option
            .into_iter()
            .chain(family.quota.map(|percent| format!("--quota={percent}%")))
            .collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn family(problem: &str, shape: &str, seed: u64) -> Family {
        let keys = format!("name = 'a'\nproblem = '{problem}'\nshape = '{shape}'\nseed = {seed}\nsizes = []");
        toml::from_str(&keys).unwrap()
    }

    /// The text of each file that the command is told to read.
    fn tables(family: &Family) -> Result<Vec<String>> {
        let folder = tempfile::tempdir()?;
        ensure(family, 2_000, folder.path())?;
        input(family, folder.path()).files().map(|file| Ok(fs::read_to_string(file)?)).collect()
    }

    #[test]
    fn the_seed_decides_the_files_of_a_set_cover() {
        for shape in ["places", "mixed-places", "random-sets", "road"] {
            let [first, again, other] =
                [1, 1, 2].map(|seed| tables(&family("set-cover", shape, seed)).unwrap());
            assert!(first == again && first != other, "{shape}");
        }
    }

    #[test]
    fn a_graph_problem_refuses_a_shape_of_set_cover() {
        let error = tables(&family("matching", "places", 1)).unwrap_err();
        assert_eq!(error.to_string(), "Places is a shape of set cover");
    }
}
