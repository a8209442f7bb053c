//! Reads Pajek: numbered vertices with labels, and then edges, lists of neighbours or a matrix.

use std::collections::BTreeMap;

use super::numbered::{ordinal, size};
use super::records::{Records, assemble, check_node_claim, several_graphs};
use crate::SizeLimits;
use crate::binding::Origin;
use crate::draft::Draft;
use crate::error::{Result, invalid};
use crate::reading::Reading;
use crate::roles::Side;
use crate::text::Text;
use crate::wording::quoted;

const HEADER: &str = "*Vertices COUNT";

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Start,
    Vertices,
    Edges,
    Lists,
    /// With the number of its cells so far.
    Matrix(u64),
}

type Cells = Vec<(&'static str, String)>;

struct Document {
    section: Section,
    count: u64,
    /// The vertices of the first side come first. 0 unless the network has two modes.
    first_mode: u64,
    /// The line and the cells of each vertex that is listed.
    listed: BTreeMap<u32, (u64, Cells)>,
    edges: Records,
    limits: SizeLimits,
}

pub(crate) fn read(text: &mut Text, reading: &mut Reading) -> Result<Draft> {
    let limits = text.limits;
    let edges = Records::new(Side::Edges, limits).with_origin(Origin::Weights);
    let mut document =
        Document { section: Section::Start, count: 0, first_mode: 0, listed: BTreeMap::new(), edges, limits };
    text.for_each_line(|line, text| document.read_line(line, text.trim()))?;
    document.end_section().map_err(|error| error.at(text.line))?;
    if document.section == Section::Start {
        return Err(invalid!("there is no header; add `{HEADER}`, or change --format"));
    }
    if document.section == Section::Vertices && (1..document.count).contains(&(document.listed.len() as u64))
    {
        return Err(invalid!("the file stops among its vertices; it is truncated").at(text.line));
    }
    let mut nodes = Records::new(Side::Vertices, limits);
    for vertex in 0..document.count as u32 {
        let (line, cells) = document.listed.remove(&vertex).unwrap_or((1, Vec::new()));
        nodes.add([("id", (vertex + 1).to_string())].into_iter().chain(cells), line)?;
    }
    document.edges.default_to("weight", "1");
    assemble(&nodes, &mut document.edges, reading)
}

impl Document {
    fn read_line(&mut self, line: u64, text: &str) -> Result<()> {
        let mut words = text.split_ascii_whitespace();
        let Some(first) = words.next().filter(|word| !word.starts_with(['%', '#'])) else { return Ok(()) };
        if first.starts_with('*') {
            self.end_section()?;
            self.section = match (&*first.to_ascii_lowercase(), self.section) {
                ("*network", Section::Start) => Section::Start,
                ("*vertices", Section::Start) => {
                    self.count = size(words.next(), HEADER)?;
                    self.first_mode = size(words.next().or(Some("0")), HEADER)?.min(self.count);
                    check_node_claim(self.count, &self.limits)?;
                    Section::Vertices
                }
                (_, Section::Start) => return Err(not_a_header(text)),
                ("*edges" | "*arcs", _) => Section::Edges,
                ("*edgeslist" | "*arcslist", _) => Section::Lists,
                ("*matrix", _) => Section::Matrix(0),
                ("*network" | "*vertices", _) => return Err(several_graphs()),
                _ => {
                    return Err(invalid!(
                        "{} is no part of a network; save the network alone, as .net",
                        quoted(first)
                    ));
                }
            };
            return Ok(());
        }
        let count = self.count;
        let vertex = |word| ordinal(word, count, "vertex");
        match self.section {
            Section::Start => Err(not_a_header(text)),
            Section::Vertices => {
                self.list_vertex(vertex(Some(first))?, text[first.len()..].trim_start(), line)
            }
            // Colours and widths may follow, with or without a weight before them.
            Section::Edges => {
                let ends = [vertex(Some(first))?, vertex(words.next())?];
                self.add_edge(
                    ends,
                    words
                        .next()
                        .filter(|word| !word.starts_with(char::is_alphabetic) || word.parse::<f64>().is_ok()),
                    line,
                )
            }
            Section::Lists => words
                .try_for_each(|word| self.add_edge([vertex(Some(first))?, vertex(Some(word))?], None, line)),
            Section::Matrix(before) => {
                let ([rows, columns], mut at) = (self.matrix_size(), before);
                for word in text.split_ascii_whitespace() {
                    if at == rows * columns {
                        return Err(invalid!(
                            "the matrix has more than {rows} by {columns} cells; correct it"
                        ));
                    }
                    if word.parse() != Ok(0.0) {
                        let ends = [at / columns, self.first_mode + at % columns];
                        self.add_edge(ends.map(|end| end as u32), Some(word), line)?;
                    }
                    at += 1;
                }
                self.section = Section::Matrix(at);
                Ok(())
            }
        }
    }

    fn matrix_size(&self) -> [u64; 2] {
        if self.first_mode == 0 { [self.count; 2] } else { [self.first_mode, self.count - self.first_mode] }
    }

    fn end_section(&self) -> Result<()> {
        match (self.section, self.matrix_size()) {
            (Section::Matrix(cells), [rows, columns]) if cells < rows * columns => {
                Err(invalid!("the matrix has fewer than {rows} by {columns} cells; the file is truncated"))
            }
            _ => Ok(()),
        }
    }

    /// `rest` is a label, which may be quoted, and perhaps coordinates.
    fn list_vertex(&mut self, vertex: u32, rest: &str, line: u64) -> Result<()> {
        let (label, rest) = match rest.strip_prefix('"') {
            Some(inside) => {
                inside.split_once('"').ok_or_else(|| invalid!("a quote is never closed; close it"))?
            }
            None => rest.split_once([' ', '\t']).unwrap_or((rest, "")),
        };
        let numbers = rest.split_ascii_whitespace().take_while(|word| word.parse::<f64>().is_ok());
        let cells = [("label", label)].into_iter().chain(["x", "y"].into_iter().zip(numbers));
        match self.listed.insert(vertex, (line, cells.map(|(name, cell)| (name, cell.to_owned())).collect()))
        {
            Some((earlier, _)) => {
                Err(invalid!("vertex {} is already on line {earlier}; keep one", vertex + 1))
            }
            None => Ok(()),
        }
    }

    fn add_edge(&mut self, ends: [u32; 2], weight: Option<&str>, line: u64) -> Result<()> {
        let [source, target] = ends.map(|end| (end + 1).to_string());
        self.edges.add(
            [("source", &*source), ("target", &*target)].into_iter().chain(weight.map(|own| ("weight", own))),
            line,
        )
    }
}

fn not_a_header(text: &str) -> crate::Error {
    invalid!("{} is not a header; write `{HEADER}`, or change --format", quoted(text))
}
