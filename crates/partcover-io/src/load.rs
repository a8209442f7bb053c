//! Reads the files of one input in turn, and puts them together.

use std::io::Read;
use std::path::{Path, PathBuf};

use partcover_graph::{InfiniteWeights, Network};

use crate::error::{Error, Result, invalid};
use crate::main_file::{self, Tables};
use crate::memory::ensure_room_to_solve;
use crate::quotas::{self, Groups};
use crate::reading::{ColumnUse, Reading};
use crate::roles::Side;
use crate::source::{self, Source};
use crate::text::{Text, read_text};
use crate::{Format, Input, Problem, groups, locks, lookalikes, memberships, options, sets, table};

/// A network, and how its files were understood.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The valid network, with the columns of the problem. Its edges are in the order of the file.
    pub network: Network,
    /// The format of the edges or pairs.
    pub format: Format,
    /// Which column served as what.
    pub columns: Vec<ColumnUse>,
    /// What was done to the data, such as counting an edge once that is listed in both directions.
    pub notes: Vec<String>,
    /// What may have been misunderstood, each with the option that settles it.
    pub warnings: Vec<String>,
    /// The first edges that are listed with an infinite weight. All such edges have capacity 0.
    pub infinite_weights: InfiniteWeights,
}

/// Reads the edges or pairs, and every table that the input names.
///
/// # Errors
/// A file cannot be read, is wrong or ambiguous, or is past a limit; or an option does not fit the data.
pub fn read(input: &Input) -> Result<Loaded, Error> {
    let open = |path| source::open(path).map_err(|error| error.in_file(&source::display_name(path)));
    load(input, input.main_file().map(open).transpose()?)
}

/// Like [`read`], with the edges or pairs from a stream. [`Input::edges`] only names it.
///
/// # Errors
/// As for [`read`].
pub fn read_from(input: &Input, edges: impl Read) -> Result<Loaded, Error> {
    load(input, Some(Box::new(edges)))
}

fn load(input: &Input, main: Option<Box<dyn Read + '_>>) -> Result<Loaded> {
    let mut account = Reading::new(input);
    let reading = &mut account;
    reading.problem = input.problem.or(options::of_set_cover(input).map(|_| Problem::SetCover));
    options::check(input, reading.problem)?;
    let mut declared = |path: &Option<PathBuf>, side: Side| {
        let name = side.plural().0;
        read_table(path.as_deref(), name, reading, |text, reading| table::read_declared(text, side, reading))
    };
    let are_sites_too = main.is_none() && input.sites.is_none();
    let tables = Tables {
        vertices: declared(&input.vertices, Side::Vertices)?,
        sites: declared(&input.sites, Side::Sites)?,
        items: declared(&input.items, if are_sites_too { Side::Places } else { Side::Items })?,
    };
    let (format, mut draft) = match (main, tables) {
        (Some(stream), tables) => {
            reading.file = source::display_name(&input.edges);
            main_file::read(stream, tables, reading).map_err(|error| error.in_file(&reading.file))?
        }
        (None, Tables { vertices: None, sites, items: Some(items) }) if !input.dominate => {
            (Format::Table, sets::places::within_radius(sites, items, reading)?)
        }
        (None, _) => {
            return Err(invalid!(
                "no file of edges or pairs is named; name one, or for a set cover from coordinates give \
                 --items and --radius, without --vertices or --dominate"
            ));
        }
    };
    let listed = read_table(input.memberships.as_deref(), "memberships", reading, |text, reading| {
        memberships::read_table(text, &draft, reading)
    })?;
    reading.conclude()?;
    let further = groups::take_further(&mut draft);
    let mut network = draft.into_network().map_err(|error| error.in_file(&reading.file))?;
    let infinite_weights = network.edges.forbid_infinite_weights();
    if infinite_weights != InfiniteWeights::default() {
        reading.note("an infinite weight is no edge: it gets the capacity 0");
    }
    ensure_room_to_solve(&network, reading.problem).map_err(|error| error.in_file(&reading.file))?;
    groups::settle(&mut network, further, listed, reading)?;
    locks::settle(&mut network, reading)?;

    let groups = Groups::of(&network, input);
    let table = read_table(input.quotas.as_deref(), "quotas", reading, |text, reading| {
        quotas::read_table(text, &groups, reading)
    })?;
    quotas::settle(&mut network, table, &groups, reading)?;
    source::check_sheets_found(reading)?;
    reading.warnings.extend(lookalikes::warnings(&network));
    reading.columns.sort_by_key(|used| used.of);
    let Reading { columns, notes, warnings, .. } = account;
    Ok(Loaded { network, format, columns, notes, warnings, infinite_weights })
}

fn read_table<T>(
    path: Option<&Path>,
    table: &str,
    reading: &mut Reading,
    parse: impl FnOnce(&mut Text, &mut Reading) -> Result<T>,
) -> Result<Option<T>> {
    let Some(path) = path else { return Ok(None) };
    let outer = std::mem::replace(&mut reading.file, source::display_name(path));
    let source = source::open(path).and_then(|stream| Source::new(stream, Some(table), reading));
    let parsed = source.and_then(|source| read_text(source, reading, parse));
    let file = std::mem::replace(&mut reading.file, outer);
    parsed.map(Some).map_err(|error| error.in_file(&file))
}
