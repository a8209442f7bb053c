//! The instances to run: those of the manifest and the user's own, filtered and sharded.

mod case;
mod manifest;
mod own;
mod shard;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

pub(crate) use self::case::Case;
use self::shard::Shard;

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

impl Selection {
    pub(crate) fn cases(&self) -> Result<Vec<Case>> {
        let mut cases = manifest::cases(&self.sizes, self.sizes != DEFAULT_SIZES)?;
        if let Some(data) = &self.data {
            cases.extend(own::cases(data).with_context(|| format!("reading {}", data.display()))?);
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
        self.filters.is_empty() && self.data.is_none() && self.shard.is_whole() && self.sizes == DEFAULT_SIZES
    }

    /// What sets the files of this shard apart from the others'.
    pub(crate) fn shard_suffix(&self) -> String {
        self.shard.suffix()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
}
