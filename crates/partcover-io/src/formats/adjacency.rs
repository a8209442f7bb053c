//! Reads adjacency lists: lines of a vertex and then its neighbours, or a JSON object of lists.

use std::collections::HashSet;

use partcover_graph::{Names, VertexId};

use super::json_members::Members;
use crate::SizeLimits;
use crate::draft::Draft;
use crate::error::{Result, invalid};
use crate::intern::Interner;
use crate::json_value::cell;
use crate::memory::{VERTEX_BYTES, ensure_memory, push_edges};
use crate::reading::Reading;
use crate::table::is_comment;
use crate::text::Text;
use crate::wording::quoted;

/// The ids on a line. A colon or an arrow may follow the first, and the others may stand in brackets.
fn ids(line: &str) -> impl Iterator<Item = &str> {
    let parts =
        line.split_once("->").or(line.split_once(": ")).or(line.strip_suffix(':').map(|own| (own, "")));
    let (own, others) =
        parts.map_or((None, line), |(own, others)| (Some(own), others.trim().trim_matches(['[', ']'])));
    let delimiter = [',', ';', '\t'].into_iter().find(|&delimiter| others.contains(delimiter)).unwrap_or(' ');
    own.into_iter()
        .chain(others.split(delimiter))
        .map(|id| id.trim().trim_matches('"'))
        .filter(|id| !id.is_empty())
}

/// Whether the first lines of a file agree with each other as lists of neighbours do, and edges only by chance.
pub(crate) fn is_likely(head: &str, is_complete: bool) -> Result<bool> {
    let lines: Vec<_> =
        head.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line)).collect();
    let mut owners = HashSet::new();
    if lines.len() < 2 || !lines.iter().all(|line| ids(line).next().is_some_and(|own| owners.insert(own))) {
        return Ok(false);
    }
    let lists: Vec<Vec<_>> = lines.iter().map(|line| ids(line).collect()).collect();
    let widths: HashSet<_> = lists.iter().map(Vec::len).collect();
    let arcs: Vec<_> =
        lists.iter().flat_map(|list| list[1..].iter().map(|&other| (list[0], other))).collect();
    let distinct: HashSet<_> = arcs.iter().copied().collect();
    if lines.iter().all(|line| line.contains(": ") || line.contains("->") || line.ends_with(':')) {
        return Ok(!arcs.is_empty()
            && lines.iter().all(|line| {
                line.split([':', '-']).next().is_some_and(|own| !own.contains([',', ';', '\t']))
            }));
    }
    let inner = arcs.iter().filter(|(own, other)| own != other && owners.contains(other));
    let is_closed =
        if is_complete { inner.clone().count() == arcs.len() } else { inner.clone().count() >= 10 };
    let is_symmetric = inner.clone().all(|&(own, other)| distinct.contains(&(other, own)));
    // NetworkX lists each edge once, so its last vertex stands alone.
    let is_one_way = if is_complete {
        is_closed && widths.contains(&1) && widths.iter().any(|&width| width > 2)
    } else {
        widths.len() > 4
    };
    let is_pairs = widths.len() == 1 && widths.iter().all(|&width| width < 3);
    if distinct.len() < arcs.len() || is_pairs || are_distances(&lists) {
        Ok(false)
    } else if is_closed && is_symmetric && lists.len() == 3 && widths.len() == 1 {
        Err(invalid!(
            "this reads both as lists of neighbours and as edges; pass --format adjacency-list or --format table"
        ))
    } else {
        Ok((is_closed && is_symmetric) || is_one_way)
    }
}

/// In a matrix of distances the first row lists the first cell of every other, and those all list its 0. That is how
/// the lists of a vertex 0 and its neighbours would agree.
fn are_distances(rows: &[Vec<&str>]) -> bool {
    let is_mirrored = |row: usize| (0..row).all(|column| rows[row][column] == rows[column][row]);
    rows.len() > 2
        && rows.iter().all(|row| row.len() == rows[0].len() && row.len() >= rows.len())
        && (0..rows.len()).all(|row| rows[row][row] == rows[0][0] && is_mirrored(row))
}

/// Whether a whole JSON text is an object of lists, in which every neighbour has a list too.
pub(crate) fn is_in_json(text: &str) -> bool {
    let Ok(Members { names: Some(names), values }) = Members::parse(text) else { return false };
    let (owners, mut count) = (names.iter().collect::<HashSet<_>>(), 0);
    let is_closed = values.into_iter().all(|list| {
        Members::of(list).is_ok_and(|Members { names, values }| {
            count += values.len();
            names.is_none() && values.into_iter().all(|id| cell(id).is_ok_and(|id| owners.contains(&*id)))
        })
    });
    is_closed && count > 0
}

pub(crate) fn read(text: &mut Text, reading: &mut Reading) -> Result<Draft> {
    let has_comments = !reading.input.syntax.no_comments;
    let mut lists = Lists { names: Interner::default(), ends: Vec::new(), limits: text.limits };
    if text.rest().trim_start().starts_with('{') {
        let whole = text.take_all()?;
        let Members { names, values } = Members::parse(&whole)?;
        for (own, list) in names.iter().flat_map(Names::iter).zip(values) {
            let Members { names: None, values } = Members::of(list)? else {
                return Err(invalid!(
                    "the neighbours of {} are no list; export the graph as node-link JSON",
                    quoted(own)
                ));
            };
            let others = values.into_iter().map(cell).collect::<Result<Vec<_>>>()?;
            lists.add([own].into_iter().chain(others.iter().map(|id| &**id)))?;
        }
    } else {
        text.for_each_line(|_, line| match line.trim() {
            line if has_comments && is_comment(line) => Ok(()),
            line => lists.add(ids(line)),
        })?;
    }
    reading.note("lists each vertex and then its neighbours");
    Ok(Draft { names: lists.names.into_names(), ends: lists.ends, may_mirror: true, ..Draft::default() })
}

struct Lists {
    names: Interner,
    ends: Vec<[VertexId; 2]>,
    limits: SizeLimits,
}

impl Lists {
    /// Adds a vertex and its neighbours.
    fn add<'a>(&mut self, ids: impl Iterator<Item = &'a str>) -> Result<()> {
        let mut own = None;
        for id in ids {
            if id.is_empty() {
                return Err(invalid!("an id is empty; fill it in"));
            }
            let known = self.names.len();
            let vertex = VertexId::new(self.names.intern(id));
            self.limits.check_vertices(self.names.len() as u64)?;
            if self.names.len() > known && known.is_power_of_two() {
                ensure_memory(known, 2 * VERTEX_BYTES)?;
            }
            match own {
                Some(own) => push_edges(&mut self.ends, [[own, vertex]].into_iter(), &self.limits)?,
                None => own = Some(vertex),
            }
        }
        Ok(())
    }
}
