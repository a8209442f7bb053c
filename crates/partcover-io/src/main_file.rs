//! Reads the file of edges or pairs with the reader of its format, and joins the tables to it.

use std::io::Read;

use crate::declared::Declared;
use crate::draft::Draft;
use crate::error::{Result, invalid};
use crate::reading::Reading;
use crate::roles::Side;
use crate::source::Source;
use crate::table::{self, Table};
use crate::text::{Text, read_text};
use crate::{Format, Problem, bipartite, detect, formats, instance, matrix, mirror, options, sets};

/// The tables that are read before the file. A reader that uses one takes it.
pub(crate) struct Tables {
    pub(crate) vertices: Option<Declared>,
    pub(crate) sites: Option<Declared>,
    pub(crate) items: Option<Declared>,
}

pub(crate) fn read(stream: impl Read, mut tables: Tables, reading: &mut Reading) -> Result<(Format, Draft)> {
    let input = reading.input;
    let source = Source::new(stream, None, reading)?;
    let given = input.syntax.format.or(instance::is_binary(&source.start).then_some(Format::Binary));
    let mut is_dominated = input.dominate;
    let (format, mut draft) = match given {
        Some(Format::Binary) => (Format::Binary, instance::read_binary(source, reading)?),
        _ => read_text(source, reading, |text, reading| {
            let format = given.map_or_else(|| detect::format(text, reading), Ok)?;
            is_dominated |=
                reading.problem == Some(Problem::SetCover) && detect::is_dominating_set(text.head());
            read_format(format, text, &mut tables, reading)
        })?,
    };

    match (draft.items.is_some(), reading.problem) {
        (true, Some(problem @ (Problem::VertexCover | Problem::EdgeCover | Problem::Matching))) => {
            return Err(invalid!(
                "this is a set cover, and {problem} needs a graph; use the command set-cover"
            ));
        }
        (true, _) if input.dominate => return Err(invalid!("this is no graph; leave out --dominate")),
        (true, _) if tables.vertices.is_some() => {
            return Err(invalid!("a set cover has no vertices; give its tables with --sites and --items"));
        }
        (true, Some(Problem::SetCover) | None) => {
            reading.problem = Some(Problem::SetCover);
            options::check(input, reading.problem)?;
        }
        (false, Some(Problem::SetCover)) if !is_dominated => {
            return Err(invalid!(
                "this is a graph ({format}); to let each vertex cover itself and its neighbours, pass --dominate"
            ));
        }
        (false, _) => {}
    }
    bipartite::settle(&mut draft, reading)?;
    if let Some(vertices) = tables.vertices {
        if matches!(format, Format::Table | Format::JsonLines | Format::Networkx) {
            draft.add_isolated(&vertices);
        }
        draft.join(vertices, reading)?;
    }
    if is_dominated {
        draft = sets::dominate::closed_neighbourhoods(draft, reading)?;
    } else if draft.may_mirror && !input.syntax.keep_both_directions {
        mirror::merge(&mut draft, reading)?;
    }
    [tables.sites, tables.items].into_iter().flatten().try_for_each(|table| draft.join(table, reading))?;
    if input.syntax.zeros.is_some() && !matches!(format, Format::Matrix | Format::MatrixMarket) {
        return Err(invalid!("--zeros is for a full matrix; leave it out, or pass --format matrix"));
    }
    sets::check_radius_is_used(reading)?;
    Ok((format, draft))
}

/// Also gives the format, which the reader may know better.
fn read_format(
    format: Format,
    text: &mut Text,
    tables: &mut Tables,
    reading: &mut Reading,
) -> Result<(Format, Draft)> {
    let draft = match format {
        Format::Table => read_table(text, tables, reading),
        Format::Dimacs | Format::Pace => formats::dimacs::read(text, reading),
        Format::Metis => formats::metis::read(text, reading),
        Format::MatrixMarket => formats::matrix_market::read(text, tables.items.as_ref(), reading),
        Format::Graphml => formats::graphml::read(text, reading),
        Format::Gml => formats::gml::read(text, reading),
        Format::Json => formats::json::read(text, reading),
        Format::JsonLines => formats::json_lines::read(text, reading),
        Format::Gexf => formats::gexf::read(text, reading),
        Format::Pajek => formats::pajek::read(text, reading),
        Format::Tntp => formats::tntp::read(text, reading),
        Format::Networkx => formats::networkx::read(text, reading),
        Format::AdjacencyList => formats::adjacency::read(text, reading),
        Format::Matrix if formats::matrix_market::is_banner(text.rest()) => {
            return read_format(Format::MatrixMarket, text, tables, reading);
        }
        Format::Matrix => matrix::read(text, reading)?.into_draft(tables.items.as_ref(), reading),
        Format::HittingSet => formats::hitting_set::read(text, reading),
        Format::OrLibrary | Format::Rail => return formats::or_library::read(text, reading),
        Format::Binary => unreachable!("a binary instance is not text"),
    };
    Ok((format, draft?))
}

fn read_table(text: &mut Text, tables: &mut Tables, reading: &mut Reading) -> Result<Draft> {
    let (table, side) = open_table(text, reading)?;
    if side == Side::Pairs {
        reading.problem = Some(Problem::SetCover);
        return sets::pairs::read(&table, text, tables.sites.take(), tables.items.take(), reading);
    }
    // Under --dominate, the table of items brings in the vertices that have no edge.
    let items = || {
        let mut ids = tables.items.clone()?;
        ids.attributes.clear();
        Some(ids)
    };
    // On two sides, the vertices get their names only when all edges are known.
    let is_split = table.has_two_sides || reading.input.syntax.bipartite;
    let declared = if is_split { None } else { tables.vertices.take().or_else(items) };
    table::read_edges(&table, text, declared, reading)
}

/// Also says whether it lists edges or pairs.
pub(crate) fn open_table(text: &mut Text, reading: &mut Reading) -> Result<(Table, Side)> {
    let input = reading.input;
    let sides: &[Side] = match reading.problem {
        Some(Problem::SetCover) if !input.dominate => &[Side::Pairs],
        None if input.vertices.is_none() && input.columns.source.is_none() => &[Side::Edges, Side::Pairs],
        Some(Problem::SetCover | Problem::VertexCover | Problem::EdgeCover | Problem::Matching) | None => {
            &[Side::Edges]
        }
    };
    let table = Table::open_for(text, sides, reading)?;
    let is_headed_as_pairs =
        table.is_headed_as(Side::Pairs, reading) && !table.is_headed_as(Side::Edges, reading);
    let has_pairs = sides == [Side::Pairs] || (sides.contains(&Side::Pairs) && is_headed_as_pairs);
    Ok((table, if has_pairs { Side::Pairs } else { Side::Edges }))
}
