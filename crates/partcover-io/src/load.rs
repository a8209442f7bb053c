//! Reads the files of one input in turn, and puts them together.

use std::io::Read;
use std::path::Path;

use partcover_graph::Network;

use crate::draft::Draft;
use crate::error::{Error, Result, invalid};
use crate::quotas::{self, Groups};
use crate::reading::{ColumnUse, Reading};
use crate::roles::{Role, Side};
use crate::rows::Vertices;
use crate::source::{self, Source};
use crate::text::Text;
use crate::{Format, Input, Problem, detect, formats, instance, lookalikes, mirror, table};

/// A network, and how its files were understood.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The valid network, with the columns of the problem. Its edges are in the order of the file.
    pub network: Network,
    /// The format of the edges.
    pub format: Format,
    /// Which column served as what.
    pub columns: Vec<ColumnUse>,
    /// What was done to the data, such as counting an edge once that is listed in both directions.
    pub notes: Vec<String>,
    /// What may have been misunderstood, each with the option that settles it.
    pub warnings: Vec<String>,
}

/// Reads the edges, and the tables of vertices and quotas if there are any.
///
/// # Errors
/// A file cannot be read, is wrong or ambiguous, or is past a limit; or an option does not fit the data.
pub fn read(input: &Input) -> Result<Loaded, Error> {
    let edges =
        source::open(&input.edges).map_err(|error| error.in_file(&source::display_name(&input.edges)))?;
    read_from(input, edges)
}

/// Like [`read`], with the edges from a stream. [`Input::edges`] only names it.
///
/// # Errors
/// As for [`read`].
pub fn read_from(input: &Input, edges: impl Read) -> Result<Loaded, Error> {
    check_options(input)?;
    let mut reading = Reading::new(input);
    let vertices = read_table(input.vertices.as_deref(), &mut reading, table::read_vertices)?;

    reading.file = source::display_name(&input.edges);
    let (format, mut draft) =
        read_edges(edges, vertices, &mut reading).map_err(|error| error.in_file(&reading.file))?;
    reading.conclude()?;
    if draft.may_mirror && !input.syntax.keep_both_directions {
        mirror::merge(&mut draft, &mut reading).map_err(|error| error.in_file(&reading.file))?;
    }
    let mut network = draft.into_network().map_err(|error| error.in_file(&reading.file))?;
    if let Some(from) = input.edge_groups_from {
        if network.vertices.group.is_none() {
            return Err(invalid!(
                "--edge-groups-from needs groups of vertices; give their table with --vertices, and name the \
                 column with --group-col"
            ));
        }
        network.group_edges(from)?;
    }

    let groups = Groups::of(&network, input);
    let table = read_table(input.quotas.as_deref(), &mut reading, |text, reading| {
        quotas::read_table(text, &groups, reading)
    })?;
    reading.file = source::display_name(&input.edges);
    quotas::settle(&mut network, table, &groups, &mut reading)?;
    reading.warnings.extend(lookalikes::warnings(&network));
    let Reading { columns, notes, warnings, .. } = reading;
    Ok(Loaded { network, format, columns, notes, warnings })
}

fn check_options(input: &Input) -> Result<()> {
    let paths = [Some(&input.edges), input.vertices.as_ref(), input.quotas.as_ref()];
    if paths.into_iter().flatten().filter(|path| source::is_standard_stream(path)).count() > 1 {
        return Err(invalid!("only one file can come from standard input; name the others"));
    }
    let Some(problem) = input.problem else { return Ok(()) };
    if problem == Problem::Matching && (input.quotas.is_some() || !input.quota.is_empty()) {
        return Err(invalid!("a matching has no quotas; leave out --quota and --quotas"));
    }
    if problem != Problem::VertexCover && input.edge_groups_from.is_some() {
        return Err(invalid!("{problem} has no groups of edges; leave out --edge-groups-from"));
    }
    let roles =
        [Side::Edges, Side::Vertices].map(|side| [side.keys(), &side.attributes(input)].concat()).concat();
    match Role::ALL.into_iter().find(|role| role.given(input).is_some() && !roles.contains(role)) {
        Some(role) => {
            let amounts: Vec<_> =
                roles.iter().filter(|role| role.is_amount()).map(|role| role.flag()).collect();
            Err(invalid!(
                "{problem} does not use {}; leave it out, or use {}",
                role.flag(),
                amounts.join(" or ")
            ))
        }
        None => Ok(()),
    }
}

fn read_table<T>(
    path: Option<&Path>,
    reading: &mut Reading,
    parse: impl FnOnce(&mut Text, &mut Reading) -> Result<T>,
) -> Result<Option<T>> {
    let Some(path) = path else { return Ok(None) };
    reading.file = source::display_name(path);
    let source = source::open(path).and_then(|stream| Source::new(stream, reading.input.limits));
    let parsed = source.and_then(|source| read_text(source, reading, parse));
    parsed.map(Some).map_err(|error| error.in_file(&reading.file))
}

fn read_text<T>(
    source: Source,
    reading: &mut Reading,
    parse: impl FnOnce(&mut Text, &mut Reading) -> Result<T>,
) -> Result<T> {
    let mut text = Text::new(source, reading.input)?;
    let parsed = parse(&mut text, reading)?;
    if let Some(line) = text.guessed_at {
        reading.warn(format!(
            "line {line} is not UTF-8, so the file was read as windows-1252; if names look wrong, \
             pass --encoding"
        ));
    }
    Ok(parsed)
}

fn read_edges(
    stream: impl Read,
    mut vertices: Option<Vertices>,
    reading: &mut Reading,
) -> Result<(Format, Draft)> {
    let input = reading.input;
    let source = Source::new(stream, input.limits)?;
    let given = input.syntax.format.or(instance::is_binary(&source.start).then_some(Format::Binary));
    let (format, mut draft) = match given {
        Some(Format::Binary) => (Format::Binary, instance::read_binary(source, reading)?),
        _ => read_text(source, reading, |text, reading| {
            let format = given.map_or_else(|| detect::format(text, input), Ok)?;
            let draft = match format {
                Format::Table => table::read_edges(text, vertices.take(), reading),
                Format::Dimacs | Format::Pace => formats::dimacs::read(text, reading),
                Format::Metis => formats::metis::read(text, reading),
                Format::MatrixMarket => formats::matrix_market::read(text, reading),
                Format::Graphml => formats::graphml::read(text, reading),
                Format::Gml => formats::gml::read(text, reading),
                Format::Json => formats::json::read(text, reading),
                Format::Binary => unreachable!("a binary instance is not text"),
            };
            Ok((format, draft?))
        })?,
    };
    if let Some(table) = vertices {
        draft.join(table, reading)?;
    }
    Ok((format, draft))
}
