//! Where results go, checked before the work starts so that a long run is not lost to a typing error.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use partcover_io::{ColumnUse, Input, Loaded, Radius};
use same_file::Handle;

use super::failure::Failure;
use crate::report::{self, Coordinates};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct Outputs {
    /// Print JSON instead of the summary
    #[arg(long)]
    pub(super) json: bool,
    /// Write the result to a .json, .csv or .geojson file, or a vertex cover to a .vc file in PACE's format
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The format of --output, where its name does not tell
    #[arg(long, value_name = "FORMAT", requires = "output")]
    output_format: Option<Format>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Format {
    Json,
    Csv,
    Geojson,
    #[value(aliases = ["vc", "sol"])]
    Pace,
}

impl Outputs {
    /// The file of --output and its format.
    pub(super) fn file(&self, allows_pace: bool) -> Result<Option<(&Path, Format)>, Failure> {
        let Some(path) = &self.output else { return Ok(None) };
        match format_of(path, self.output_format, ".json, .csv, .geojson or .vc")? {
            Format::Pace if !allows_pace => {
                Err(Failure::bad_input("PACE's format holds only a vertex cover: use .json or .csv"))
            }
            format => Ok(Some((path, format))),
        }
    }

    /// Standard output is for the summary unless it holds the result.
    pub(super) fn wants_summary(&self) -> bool {
        !self.json && self.output.as_deref().is_none_or(|path| path != "-")
    }
}

/// The format that was asked for, or else the one that the file's extension names.
pub(super) fn format_of<F: ValueEnum>(path: &Path, asked: Option<F>, endings: &str) -> Result<F, Failure> {
    asked.or_else(|| F::from_str(path.extension()?.to_str()?, true).ok()).ok_or_else(|| {
        let path = path.display();
        Failure::bad_input(format!(
            "{path}: the name does not tell the format; end it in {endings}, or give --output-format"
        ))
    })
}

/// Refuses a file in a folder that is not there, and one that would replace an input or another output.
pub(super) fn check_destinations<'a>(
    input: &Input,
    paths: impl IntoIterator<Item = Option<&'a Path>>,
) -> Result<(), Failure> {
    let mut taken: Vec<_> = input.files().filter_map(|path| path.canonicalize().ok()).collect();
    let reads_stdin = input.files().any(|path| path == "-");
    let stdin = reads_stdin.then(Handle::stdin).and_then(Result::ok);
    for path in paths.into_iter().flatten().filter(|&path| path != "-") {
        let refuse = |cause: &str| Failure::bad_input(format!("{}: {cause}", path.display()));
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let folder = folder.canonicalize().map_err(|_| refuse("its folder does not exist"))?;
        let resolved =
            path.canonicalize().unwrap_or_else(|_| folder.join(path.file_name().unwrap_or_default()));
        if resolved.is_dir() {
            return Err(refuse("this is a folder; name a file"));
        }
        let is_device = resolved.exists() && !resolved.is_file();
        let is_stdin = |stdin: &Handle| Handle::from_path(&resolved).is_ok_and(|file| file == *stdin);
        if !is_device && (taken.contains(&resolved) || stdin.as_ref().is_some_and(is_stdin)) {
            return Err(refuse("this run already reads or writes that file; choose another name"));
        }
        taken.push(resolved);
    }
    Ok(())
}

/// Writes a file whole or not at all, if it was asked for. A closed pipe is no failure.
pub(super) fn save(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>,
) -> Result<(), Failure> {
    match path.map(|path| partcover_io::write_file(path, write)) {
        Some(Err(error)) if !error.is_broken_pipe() => Err(error.into()),
        _ => Ok(()),
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct Page {
    /// Write a self-contained page that explains the result
    #[arg(long, value_name = "FILE.html")]
    pub(super) report: Option<PathBuf>,
    /// The title of that page [default: the name of the input]
    #[arg(long, requires = "report")]
    title: Option<String>,
}

impl Page {
    /// Writes the page that `render` makes, if one was asked for.
    pub(super) fn save(
        &self,
        input: &Input,
        loaded: &Loaded,
        render: impl FnOnce(&report::Page) -> String,
    ) -> Result<(), Failure> {
        let first_file = || Some(input.files().next()?.file_name()?.display().to_string());
        let title = self.title.clone().or_else(first_file).unwrap_or_default();
        let mut page = report::Page::new(&title, &loaded.network);
        // Instance files call every first coordinate x.
        let is_x =
            |used: &ColumnUse| used.role == "x" && used.column.trim_matches('"').eq_ignore_ascii_case("x");
        let has_unit = input.radius.is_some_and(Radius::has_unit);
        if loaded.format == partcover_io::Format::Table && loaded.columns.iter().any(is_x) && !has_unit {
            page.coordinates = Coordinates::Plane;
        }
        save(self.report.as_deref(), |out| out.write_all(render(&page).as_bytes()))
    }
}
