//! Holds the nodes and edges of a file that names attributes item by item, until all the names are known.

use partcover_graph::Names;

use crate::binding::{Binding, Content, Heading, Origin};
use crate::declared::{Declared, DeclaredRows, add_distinct};
use crate::draft::{Bipartite, Draft};
use crate::edge_rows::{EdgeRows, end_columns};
use crate::error::{Result, invalid};
use crate::filling::Filling;
use crate::intern::Interner;
use crate::memory::{ensure_memory, make_room};
use crate::numbers::Numbers;
use crate::reading::Reading;
use crate::roles::{Role, Side};
use crate::rows::Rows;
use crate::{DecimalMark, Problem, SizeLimits};

/// The nodes, or the edges.
pub(super) struct Records {
    pub(super) side: Side,
    origin: Origin,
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
        Self { side, origin: Origin::Attributes, keys, defaults, cell_keys, values, ends, lines, limits }
    }

    pub(super) fn with_origin(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }

    pub(super) fn key(&mut self, name: &str) -> u32 {
        let key = self.keys.intern(name);
        self.defaults.resize(self.keys.len(), String::new());
        key
    }

    pub(super) fn set_default(&mut self, name: &str, value: &str) {
        let key = self.key(name);
        value.clone_into(&mut self.defaults[key as usize]);
    }

    /// Sets the default of an attribute that some item has, unless the file has set one.
    pub(super) fn default_to(&mut self, name: &str, value: &str) {
        if self.column(name).is_some_and(|column| self.defaults[column].is_empty()) {
            self.set_default(name, value);
        }
    }

    /// Adds a whole item, which starts on this line.
    pub(super) fn add(
        &mut self,
        cells: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
        line: u64,
    ) -> Result<()> {
        cells.into_iter().try_for_each(|(name, value)| self.push(name.as_ref(), value.as_ref()))?;
        self.end_item(line)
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
            Side::Vertices | Side::Sites | Side::Items | Side::Places => {
                self.limits.check_vertices(self.ends.len() as u64)
            }
            Side::Pairs | Side::Memberships | Side::MembershipsByEnds => {
                self.limits.check_pairs(self.ends.len() as u64)
            }
        }
    }

    /// The column of this name.
    pub(super) fn column(&self, name: &str) -> Option<usize> {
        self.keys.find(name).map(|key| key as usize)
    }

    pub(super) fn filling(&self, heading: &Heading, binding: &Binding, reading: &Reading) -> Filling {
        let numbers = Numbers::new(reading.input.syntax.decimal, DecimalMark::Point);
        Filling::new(heading, binding, numbers, |column| {
            (0..self.len().min(100)).map(move |row| self.cell(row, column))
        })
    }

    pub(super) fn heading(&self) -> Heading {
        let mut contents = vec![Content::Empty; self.keys.len()];
        for (&key, value) in self.cell_keys.iter().zip(self.values.iter()) {
            if contents[key as usize] == Content::Empty {
                contents[key as usize] = Content::of([value].into_iter());
            }
        }
        let names = self.keys.names().iter().map(str::to_owned).collect();
        Heading { side: self.side, origin: self.origin, names, contents }
    }
}

/// The two lists of a graph file.
pub(super) struct NodesAndEdges {
    pub(super) nodes: Records,
    pub(super) edges: Records,
}

impl NodesAndEdges {
    pub(super) fn new(limits: SizeLimits) -> Self {
        Self { nodes: Records::new(Side::Vertices, limits), edges: Records::new(Side::Edges, limits) }
    }

    pub(super) fn of(&mut self, side: Side) -> &mut Records {
        if side == Side::Edges { &mut self.edges } else { &mut self.nodes }
    }
}

/// How the ends of an edge refer to the nodes.
#[derive(Clone, Copy)]
pub(super) enum Reference {
    /// By id, or by position from 0 if the nodes have none.
    Id,
    Position,
    /// By the value in this column.
    Column(usize),
}

/// Without any node, the ends of the edges are the vertices.
pub(super) fn assemble(nodes: &Records, edges: &mut Records, reading: &mut Reading) -> Result<Draft> {
    assemble_by(Reference::Id, nodes, edges, reading)
}

pub(super) fn assemble_by(
    reference: Reference,
    nodes: &Records,
    edges: &mut Records,
    reading: &mut Reading,
) -> Result<Draft> {
    let input = reading.input;
    if reading.problem == Some(Problem::SetCover) && !input.dominate && edges.column("site").is_some() {
        return Err(invalid!("pairs of a site and an item are read from a table; save them as CSV"));
    }
    let mut vertices = declare(nodes, reading)?;
    let is_named_by_reference = matches!(reference, Reference::Column(_)) && nodes.column("id").is_none();
    let mut names = if is_named_by_reference && input.columns.id.is_none() {
        None
    } else {
        chosen_names(nodes, reading)?
    };
    let referred = match reference {
        Reference::Id => None,
        Reference::Position => Some(Interner::of_distinct((0..nodes.len()).map(|at| at.to_string()))),
        Reference::Column(column) => Some(names_in(nodes, column)?),
    };
    if let Some(referred) = referred {
        let ids = std::mem::replace(&mut vertices.ids, referred);
        names = names.or((!is_named_by_reference).then(|| ids.into_names()));
    }
    if edges.ends.is_empty() {
        for end in [Role::Source, Role::Target] {
            edges.key(end.given(input).unwrap_or(end.name()));
        }
    }
    let heading = edges.heading();
    let binding = heading.bind(Side::Edges.keys(), reading)?;
    let mut filling = edges.filling(&heading, &binding, reading);
    let mut rows = EdgeRows::new((!nodes.ends.is_empty()).then_some(vertices), input.limits);
    rows.extend(edges, end_columns(&binding))?;
    filling.extend(edges)?;
    let draft = rows.finish(filling);
    let bipartite = if nodes.ends.is_empty() { Bipartite::Unsaid } else { Bipartite::No };
    Ok(Draft { names: names.unwrap_or(draft.names), may_mirror: true, bipartite, ..draft })
}

/// The vertices, sites or items, under the ids by which the file refers to them.
pub(super) fn declare(nodes: &Records, reading: &mut Reading) -> Result<Declared> {
    let heading = nodes.heading();
    let binding = heading.bind(&[], reading)?;
    let mut rows = DeclaredRows::new(nodes.side, nodes.filling(&heading, &binding, reading), nodes.limits);
    // D3 leaves the ids out, and its edges count the nodes from 0.
    rows.extend(nodes, nodes.column("id"))?;
    let list = if nodes.side == Side::Vertices { "nodes" } else { nodes.side.plural().0 };
    Ok(rows.finish(format!("the file's {list}")))
}

/// The names that `--id-col` gives the vertices in place of their ids.
fn chosen_names(nodes: &Records, reading: &mut Reading) -> Result<Option<Names>> {
    let heading = nodes.heading();
    let given = Role::Id.given(reading.input).map(|name| heading.find_given(name)).transpose()?.flatten();
    let Some(column) = given else {
        let has_distinct_values =
            |name: &&str| nodes.column(name).is_some_and(|column| names_in(nodes, column).is_ok());
        if let Some(name) = ["name", "label"].into_iter().find(has_distinct_values) {
            reading.note(format!("vertices go by their ids; to use their {name}s, pass --id-col {name}"));
        }
        return Ok(None);
    };
    reading.found(Role::Id);
    reading.record(nodes.side, Role::Id, heading.label(column));
    Ok(Some(names_in(nodes, column)?.into_names()))
}

fn names_in(nodes: &Records, column: usize) -> Result<Interner> {
    let mut names = Interner::default();
    nodes.each(|row| add_distinct(nodes.side, &mut names, nodes.cell(row, column), &nodes.lines))?;
    Ok(names)
}

pub(super) fn several_graphs() -> crate::Error {
    invalid!("a second graph starts here; put each graph in a file of its own")
}

/// Keeps an attribute from being taken for the format's own word.
pub(super) fn attribute_name(name: String) -> String {
    if matches!(&*name, "id" | "source" | "target") { format!("data.{name}") } else { name }
}

/// Checks a header's number of nodes, each of which will be a record.
pub(super) fn check_node_claim(count: u64, limits: &SizeLimits) -> Result<()> {
    let checked = limits.check_vertices(count).and_then(|()| ensure_memory(count as usize, 256));
    checked.map_err(|error| error.reword(|cause| format!("the header claims {count} vertices: {cause}")))
}
