//! The files and options by which a `partcover` command reads an instance.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;

pub(crate) struct Input {
    /// The edges or the pairs. Places have neither.
    pub(crate) main: Option<PathBuf>,
    /// The other files, each under the name of its option.
    pub(crate) tables: BTreeMap<String, PathBuf>,
    pub(crate) options: Vec<String>,
}

impl Input {
    pub(crate) fn arguments(&self) -> impl Iterator<Item = OsString> {
        let tables = self.tables.iter().flat_map(|(name, path)| [format!("--{name}").into(), path.into()]);
        self.main.iter().map(Into::into).chain(tables).chain(self.options.iter().map(Into::into))
    }

    /// The main file comes first.
    pub(crate) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.main.iter().chain(self.tables.values())
    }
}
