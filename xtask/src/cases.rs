//! The instances to run: those of the manifest and the user's own, filtered and sharded.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::generate::{self, Family};
use crate::input::Input;
use crate::problem::Problem;
use crate::workspace_root;

const DEFAULT_SIZES: [&str; 3] = ["tiny", "10k", "100k"];

/// Which instances to take.
#[derive(clap::Args)]
pub(crate) struct Selection {
    /// Take only the instances whose name contains one of these
    filters: Vec<String>,
    /// Sizes of the generated instances, out of tiny, 10k, 100k, 1m and 10m: edges, or in a set cover
    /// pairs. The default leaves out those that the manifest has on request
    #[arg(long, value_delimiter = ',', default_value = "tiny,10k,100k")]
    sizes: Vec<String>,
    /// Add each folder of DIR that has an edges.csv, and optionally a vertices.csv and a quotas.csv.
    /// An edge column `weight` makes it a matching, `cost` an edge cover, and neither a vertex cover
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Take only every n-th instance, from the i-th on, with i from 1 to n
    #[arg(long, value_name = "i/n", default_value = "1/1")]
    shard: Shard,
}

/// One instance, and the options that read it.
pub(crate) struct Case {
    pub(crate) name: String,
    pub(crate) problem: Problem,
    pub(crate) input: Input,
    /// For a generated case.
    recipe: Option<Recipe>,
}

struct Recipe {
    family: Family,
    size: usize,
    folder: PathBuf,
}

#[derive(Clone, Copy)]
pub(crate) struct Shard {
    index: usize,
    count: usize,
}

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

impl Selection {
    pub(crate) fn cases(&self) -> Result<Vec<Case>> {
        let mut cases = self.manifest_cases()?;
        if let Some(data) = &self.data {
            cases.extend(own_cases(data).with_context(|| format!("reading {}", data.display()))?);
        }
        cases.retain(|case| {
            self.filters.is_empty() || self.filters.iter().any(|part| case.name.contains(part))
        });
        ensure!(
            !cases.is_empty(),
            "no instance of the sizes {:?} has a name with {:?}; --sizes asks for more",
            self.sizes,
            self.filters
        );
        Ok(self.shard.of(cases))
    }

    /// Whether these are all the instances that the baseline is about.
    pub(crate) fn is_default_suite(&self) -> bool {
        self.filters.is_empty() && self.data.is_none() && self.shard.count == 1 && self.sizes == DEFAULT_SIZES
    }

    /// What sets the files of this shard apart from the others'.
    pub(crate) fn shard_suffix(&self) -> String {
        let Shard { index, count } = self.shard;
        if count == 1 { String::new() } else { format!("-{index}-of-{count}") }
    }

    fn manifest_cases(&self) -> Result<Vec<Case>> {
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
        for label in &self.sizes {
            let known = || format!("there is no size {label}; the sizes are {:?}", manifest.sizes.keys());
            let size = *manifest.sizes.get(label).with_context(known)?;
            let is_taken = |family: &&Family| {
                family.sizes.contains(label)
                    && !(self.sizes == DEFAULT_SIZES && family.on_request.contains(label))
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
}

fn own_cases(data: &Path) -> Result<Vec<Case>> {
    let mut folders = fs::read_dir(data)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    folders.push(data.to_owned());
    folders.retain(|folder| folder.join("edges.csv").is_file());
    ensure!(!folders.is_empty(), "neither it nor a folder in it has an edges.csv");
    folders.sort();
    folders.iter().map(|folder| own_case(&folder.canonicalize()?)).collect()
}

fn own_case(folder: &Path) -> Result<Case> {
    let edges = folder.join("edges.csv");
    let mut header = Vec::new();
    BufReader::new(File::open(&edges)?).read_until(b'\n', &mut header)?;
    let header = String::from_utf8_lossy(&header).to_lowercase();
    let has = |column| header.split(|c: char| !c.is_alphanumeric()).any(|name| name == column);
    let problem = match (has("weight"), has("cost")) {
        (true, _) => Problem::Matching,
        (_, true) => Problem::EdgeCover,
        _ => Problem::VertexCover,
    };
    let tables = ["vertices", "quotas"].map(|table| (table.to_owned(), folder.join(format!("{table}.csv"))));
    let tables = tables.into_iter().filter(|(_, path)| path.is_file()).collect();
    let input = Input { main: Some(edges), tables, options: Vec::new() };
    let name = format!("own/{}", folder.file_name().unwrap_or_default().display());
    Ok(Case { name, problem, input, recipe: None })
}

impl Case {
    /// Generates the files unless they are there and up to date.
    pub(crate) fn ensure_files(&self) -> Result<()> {
        let Some(Recipe { family, size, folder }) = &self.recipe else { return Ok(()) };
        generate::ensure(family, *size, folder).with_context(|| format!("writing {}", folder.display()))
    }
}

impl Shard {
    fn of<T>(self, items: Vec<T>) -> Vec<T> {
        items.into_iter().skip(self.index - 1).step_by(self.count).collect()
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.split_once('/')
            .and_then(|(index, count)| Some(Shard { index: index.parse().ok()?, count: count.parse().ok()? }))
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or("write it as i/n, with i from 1 to n")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_partition_the_cases() {
        let shards = ["1/3", "2/3", "3/3"].map(|shard| shard.parse::<Shard>().unwrap().of((0..7).collect()));
        assert_eq!(shards, [vec![0, 3, 6], vec![1, 4], vec![2, 5]]);
        assert!("0/3".parse::<Shard>().is_err() && "4/3".parse::<Shard>().is_err());
    }

    #[test]
    fn a_size_on_request_is_taken_only_when_asked_for() {
        let names = |sizes: &[&str]| -> Vec<_> {
            let sizes = sizes.iter().map(|&size| size.into()).collect();
            let selection = Selection {
                filters: vec!["sc-unit".into()],
                sizes,
                data: None,
                shard: "1/1".parse().unwrap(),
            };
            selection.cases().unwrap().into_iter().map(|case| case.name).collect()
        };
        assert_eq!(names(&DEFAULT_SIZES), ["sc-unit-tiny", "sc-unit-10k"]);
        assert_eq!(names(&["100k", "1m"]), ["sc-unit-100k", "sc-unit-1m"]);
    }

    #[test]
    fn the_header_of_a_users_instance_tells_its_problem() {
        let data = tempfile::tempdir().unwrap();
        for (name, header) in
            [("a", "source,target,Weight"), ("b", "source,target,cost"), ("c", "source,target")]
        {
            fs::create_dir(data.path().join(name)).unwrap();
            fs::write(data.path().join(name).join("edges.csv"), header).unwrap();
        }
        let problems: Vec<_> = own_cases(data.path()).unwrap().iter().map(|case| case.problem).collect();
        assert_eq!(problems, [Problem::Matching, Problem::EdgeCover, Problem::VertexCover]);
    }
}
