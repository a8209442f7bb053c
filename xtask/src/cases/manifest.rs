//! The instances that `datasets/manifest.toml` lists.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use serde::Deserialize;

use super::case::{Case, Recipe};
use crate::generate::{self, Family};
use crate::input::Input;
use crate::problem::Problem;
use crate::workspace_root;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    sizes: BTreeMap<String, usize>,
    stored: Vec<Stored>,
    family: Vec<Family>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    name: String,
    problem: Problem,
    main: Option<PathBuf>,
    tables: BTreeMap<String, PathBuf>,
    options: String,
}

/// The stored instances, and the generated ones of these sizes.
pub(super) fn cases(sizes: &[String], takes_those_on_request: bool) -> Result<Vec<Case>> {
    let datasets = workspace_root().join("datasets");
    let manifest: Manifest = toml::from_str(&fs::read_to_string(datasets.join("manifest.toml"))?)
        .context("reading datasets/manifest.toml")?;
    let mut cases = Vec::new();
    for Stored { name, problem, main, tables, options } in manifest.stored {
        let input = Input {
            main: main.map(|file| datasets.join(file)),
            tables: tables.into_iter().map(|(table, file)| (table, datasets.join(file))).collect(),
            options: options.split_whitespace().map(Into::into).collect(),
        };
        cases.push(Case { name, problem, input, recipe: None });
    }
    for label in sizes {
        let known = || format!("there is no size {label}; the sizes are {:?}", manifest.sizes.keys());
        let size = *manifest.sizes.get(label).with_context(known)?;
        let is_taken = |family: &&Family| {
            family.sizes.contains(label) && (takes_those_on_request || !family.on_request.contains(label))
        };
        for family in manifest.family.iter().filter(is_taken) {
            let name = format!("{}-{label}", family.name);
            let folder = datasets.join("generated").join(&name);
            let input = generate::input(family, &folder);
            let recipe = Some(Recipe { family: family.clone(), size, folder });
            cases.push(Case { name, problem: family.problem, input, recipe });
        }
    }
    Ok(cases)
}
