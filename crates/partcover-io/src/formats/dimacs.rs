//! Reads DIMACS and PACE, which differ only in the letter before an edge.

use super::numbered::{Numbered, Weights, expect_end, size, wrong_count};
use crate::Format;
use crate::column::select_amounts;
use crate::draft::Draft;
use crate::error::{Result, invalid};
use crate::mirror::pair_off;
use crate::reading::Reading;
use crate::text::Text;
use crate::wording::quoted;

const HEADER: &str = "p edge VERTICES EDGES";

/// The format whose header is `p KIND ...`.
pub(crate) fn format_of(kind: &str) -> Option<Format> {
    match &*kind.to_ascii_lowercase() {
        "edge" | "edges" | "col" | "clq" | "sp" | "mat" => Some(Format::Dimacs),
        "td" | "tw" | "vc" | "ds" | "cep" => Some(Format::Pace),
        "hs" => Some(Format::HittingSet),
        _ => None,
    }
}

pub(crate) fn read(text: &mut Text, reading: &mut Reading) -> Result<Draft> {
    let limits = text.limits;
    let (mut graph, mut header_line) = (None::<Numbered>, 0);
    let (mut weights, mut has_dimension) = (VertexWeights::default(), false);
    text.for_each_line(|line, text| {
        let mut words = text.split_ascii_whitespace();
        let Some(first) = words.next().filter(|word| !word.starts_with(['c', '#', '%'])) else {
            return Ok(());
        };
        let Some(graph) = &mut graph else {
            if first != "p"
                || !matches!(words.next().and_then(format_of), Some(Format::Dimacs | Format::Pace))
            {
                return Err(invalid!(
                    "{} is not a header; write `{HEADER}`, or change --format",
                    quoted(text)
                ));
            }
            graph = Some(Numbered::new(size(words.next(), HEADER)?, size(words.next(), HEADER)?, limits)?);
            header_line = line;
            return Ok(());
        };
        let source = match first.as_bytes() {
            b"e" | b"a" => words.next(),
            [b'0'..=b'9', ..] => Some(first),
            // How a geometric graph was made: after `d`, each `v` is a point. Some files use `v` for `n`.
            b"d" => {
                has_dimension = true;
                return Ok(());
            }
            b"x" => return Ok(()),
            b"v" if has_dimension || words.clone().count() != 2 => return Ok(()),
            b"n" | b"v" => {
                weights.set(graph, words.next(), words.next(), line)?;
                return expect_end(words.next());
            }
            _ => {
                return Err(invalid!(
                    "{} is no edge, weight or comment; start a comment with `c`",
                    quoted(text)
                ));
            }
        };
        graph.push([graph.vertex(source)?, graph.vertex(words.next())?], words.next(), line)?;
        expect_end(words.next())
    })?;

    let mut graph =
        graph.ok_or_else(|| invalid!("there is no header; add `{HEADER}`, or change --format"))?;
    let (stated, found) = (graph.stated_edges, graph.ends.len() as u64);
    // Published files count each edge once and list it twice, and the other way round.
    let is_listed_twice = || found == 2 * stated && pair_off(&graph.ends, |_| ()).kept.len() as u64 == stated;
    if stated == 2 * found && found > 0 {
        reading.warn(format!(
            "the header says {stated} edges, twice as many as there are; check that the file is whole"
        ));
    } else if stated != found && !is_listed_twice() {
        return Err(wrong_count("edges", stated, found).at(header_line));
    }
    graph.vertex_weights.extend(weights.in_order(reading)?);
    graph.finish(true, reading)
}

/// The weights of the `n` lines, which may come in any order.
#[derive(Default)]
struct VertexWeights {
    listed: Weights,
    /// Where in `listed` each vertex's weight is. Empty until there is one.
    places: Vec<Option<u32>>,
}

impl VertexWeights {
    fn set(&mut self, graph: &Numbered, vertex: Option<&str>, weight: Option<&str>, line: u64) -> Result<()> {
        let vertex = graph.vertex(vertex)?;
        self.places.resize(graph.vertex_count as usize, None);
        if self.places[vertex.index()].replace(self.listed.amounts.len() as u32).is_some() {
            return Err(invalid!("vertex {} already has a weight; keep one", vertex.get() + 1));
        }
        self.listed
            .push(weight.ok_or_else(|| invalid!("the weight is missing; write `n VERTEX WEIGHT`"))?, line)
    }

    fn in_order(mut self, reading: &mut Reading) -> Result<Option<Weights>> {
        let given = self.listed.amounts.len();
        if given == 0 {
            return Ok(None);
        }
        if given < self.places.len() {
            reading.note(format!(
                "only {given} of the {} vertices have a weight; the rest get 1",
                self.places.len()
            ));
            self.listed.push("1", 0)?;
        }
        let places = self.places.iter().map(|place| place.map_or(given, |place| place as usize));
        self.listed.amounts = select_amounts(&self.listed.amounts, places);
        Ok(Some(self.listed))
    }
}
