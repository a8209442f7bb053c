//! Holds the nodes and edges of a file that names attributes item by item, until all the names are known.

use partcover_graph::Names;

use crate::binding::{Bound, Content, Heading, Origin};
use crate::draft::Draft;
use crate::error::{Result, invalid};
use crate::intern::Interner;
use crate::memory::make_room;
use crate::numbers::Numbers;
use crate::reading::Reading;
use crate::roles::{Role, Side};
use crate::rows::{EdgeRows, Filling, Rows, VertexRows, Vertices, add_distinct, end_columns};
use crate::{DecimalMark, SizeLimits};

/// The nodes, or the edges.
pub(super) struct Records {
    side: Side,
    keys: Interner,
    /// For each key, the value of an item that lacks it.
    defaults: Vec<String>,
    /// Every cell of every item, as its key and its value.
    cell_keys: Vec<u32>,
    values: Names,
    /// Where the cells of each item end.
    ends: Vec<usize>,
    lines: Vec<u64>,
    limits: SizeLimits,
}

impl Rows for Records {
    fn len(&self) -> usize {
        self.ends.len()
    }

    fn cell(&self, row: usize, column: usize) -> &str {
        let mut cells = row.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[row];
        let own = cells.find(|&cell| self.cell_keys[cell] as usize == column);
        own.map_or(&self.defaults[column], |cell| self.values.get(cell))
    }

    fn line(&self, row: usize) -> u64 {
        self.lines[row]
    }
}

impl Records {
    pub(super) fn new(side: Side, limits: SizeLimits) -> Self {
        let (keys, defaults, cell_keys, values, ends, lines) = Default::default();
        Self { side, keys, defaults, cell_keys, values, ends, lines, limits }
    }

    fn key(&mut self, name: &str) -> u32 {
        let key = self.keys.intern(name);
        self.defaults.resize(self.keys.len(), String::new());
        key
    }

    pub(super) fn set_default(&mut self, name: &str, value: &str) {
        let key = self.key(name);
        value.clone_into(&mut self.defaults[key as usize]);
    }

    /// Gives the current item an attribute.
    pub(super) fn push(&mut self, name: &str, value: &str) -> Result<()> {
        let key = self.key(name);
        make_room(&mut self.cell_keys, 1, 32)?;
        self.cell_keys.push(key);
        self.values.push(value);
        Ok(())
    }

    /// Ends the current item, which started on this line.
    pub(super) fn end_item(&mut self, line: u64) -> Result<()> {
        make_room(&mut self.ends, 1, 16)?;
        self.ends.push(self.cell_keys.len());
        self.lines.push(line);
        match self.side {
            Side::Edges => self.limits.check_edges(self.ends.len() as u64),
            Side::Vertices => self.limits.check_vertices(self.ends.len() as u64),
        }
    }

    fn filling(&self, heading: &Heading, bound: &Bound, reading: &Reading) -> Filling {
        let numbers = Numbers::new(reading.input.syntax.decimal, DecimalMark::Point);
        Filling::new(heading, bound, numbers, |column| {
            (0..self.len().min(100)).map(move |row| self.cell(row, column))
        })
    }

    fn heading(&self) -> Heading {
        let mut contents = vec![Content::Empty; self.keys.len()];
        for (&key, value) in self.cell_keys.iter().zip(self.values.iter()) {
            if contents[key as usize] == Content::Empty {
                contents[key as usize] = Content::of([value].into_iter());
            }
        }
        let names = self.keys.names().iter().map(str::to_owned).collect();
        Heading { side: self.side, origin: Origin::Attributes, names, contents }
    }
}

/// Without any node, the ends of the edges are the vertices.
pub(super) fn assemble(nodes: &Records, edges: &mut Records, reading: &mut Reading) -> Result<Draft> {
    let input = reading.input;
    let (vertices, names) = declare_vertices(nodes, reading)?;
    if edges.ends.is_empty() {
        for end in [Role::Source, Role::Target] {
            edges.key(end.given(input).unwrap_or(end.name()));
        }
    }
    let heading = edges.heading();
    let bound = heading.bind(Side::Edges.keys(), reading)?;
    let mut filling = edges.filling(&heading, &bound, reading);
    let mut rows = EdgeRows::new((!nodes.ends.is_empty()).then_some(vertices), input.limits);
    rows.extend(edges, end_columns(&bound))?;
    filling.extend(edges)?;
    let draft = rows.finish(filling);
    Ok(Draft { names: names.unwrap_or(draft.names), may_mirror: true, ..draft })
}

/// The vertices under the ids that the edges use, and the names that `--id-col` gives them instead.
fn declare_vertices(nodes: &Records, reading: &mut Reading) -> Result<(Vertices, Option<Names>)> {
    let heading = nodes.heading();
    let bound = heading.bind(&[], reading)?;
    let mut rows = VertexRows::new(nodes.filling(&heading, &bound, reading), nodes.limits);
    // D3 leaves the ids out, and its edges count the nodes from 0.
    rows.extend(nodes, nodes.keys.find("id").map(|key| key as usize))?;
    let vertices = rows.finish("the file's nodes".into());

    let given = Role::Id.given(reading.input).map(|name| heading.find_given(name)).transpose()?.flatten();
    let Some(column) = given else {
        let has_distinct_values =
            |name: &&str| nodes.keys.find(name).is_some_and(|key| names_in(nodes, key as usize).is_ok());
        if let Some(name) = ["name", "label"].into_iter().find(has_distinct_values) {
            reading.note(format!("vertices go by their ids; to use their {name}s, pass --id-col {name}"));
        }
        return Ok((vertices, None));
    };
    reading.record(Side::Vertices, Role::Id, heading.label(column));
    Ok((vertices, Some(names_in(nodes, column)?)))
}

fn names_in(nodes: &Records, column: usize) -> Result<Names> {
    let mut names = Interner::default();
    nodes.each(|row| add_distinct(&mut names, nodes.cell(row, column), &nodes.lines))?;
    Ok(names.into_names())
}

pub(super) fn several_graphs() -> crate::Error {
    invalid!("a second graph starts here; put each graph in a file of its own")
}
