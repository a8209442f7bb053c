//! One instance, and the options that read it.

use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::generate::{self, Family};
use crate::input::Input;
use crate::problem::Problem;

pub(crate) struct Case {
    pub(crate) name: String,
    pub(crate) problem: Problem,
    pub(crate) input: Input,
    /// For a generated case.
    pub(super) recipe: Option<Recipe>,
}

pub(super) struct Recipe {
    pub(super) family: Family,
    pub(super) size: usize,
    pub(super) folder: PathBuf,
}

impl Case {
    /// Generates the files unless they are there and up to date.
    pub(crate) fn ensure_files(&self) -> Result<()> {
        let Some(Recipe { family, size, folder }) = &self.recipe else { return Ok(()) };
        generate::ensure(family, *size, folder).with_context(|| format!("writing {}", folder.display()))
    }
}
