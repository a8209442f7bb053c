//! Reads the TNTP files of road networks: metadata in angle brackets, and then a table of links.

use super::numbered::{ordinal, size, wrong_count};
use super::records::{Records, assemble, check_node_claim};
use crate::binding::Origin;
use crate::draft::Draft;
use crate::error::{Result, invalid};
use crate::reading::Reading;
use crate::roles::Side;
use crate::rows::Rows;
use crate::text::Text;

/// The columns after the two ends, where no line names them.
const USUAL_COLUMNS: [&str; 8] =
    ["capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"];

pub(crate) fn read(text: &mut Text, reading: &mut Reading) -> Result<Draft> {
    let limits = text.limits;
    let (mut node_count, mut stated) = (None, None);
    let mut names: Vec<String> = USUAL_COLUMNS.map(str::to_owned).into();
    let mut edges = Records::new(Side::Edges, limits).with_origin(Origin::Measures);
    let lacks_sizes =
        || invalid!("<NUMBER OF NODES> or <NUMBER OF LINKS> is missing; name the `_net` file of the network");
    text.for_each_line(|line, text| {
        let text = text.trim().trim_end_matches(';').trim_end();
        if let Some((key, value)) = text.strip_prefix('<').and_then(|rest| rest.split_once('>')) {
            let count = || size(value.split_ascii_whitespace().next(), "<NUMBER OF NODES> COUNT");
            match &*key.to_ascii_uppercase() {
                "NUMBER OF NODES" => check_node_claim(*node_count.insert(count()?), &limits)?,
                "NUMBER OF LINKS" => stated = Some((count()?, line)),
                _ => {}
            }
        } else if let Some(comment) = text.strip_prefix('~') {
            let cells: Vec<_> = match comment.trim().contains('\t') {
                true => comment.split('\t').map(str::trim).filter(|name| !name.is_empty()).collect(),
                false => comment.split_ascii_whitespace().collect(),
            };
            let names_ends = cells.get(1).is_some_and(|name| {
                ["term", "to", "head"].iter().any(|word| name.to_lowercase().starts_with(word))
            });
            if names_ends && edges.len() == 0 {
                names = cells[2..].iter().map(|&name| name.to_owned()).collect();
            }
        } else if !text.is_empty() {
            let (count, mut words) = (
                node_count.filter(|_| stated.is_some()).ok_or_else(lacks_sizes)?,
                text.split_ascii_whitespace(),
            );
            let ends = [ordinal(words.next(), count, "node")?, ordinal(words.next(), count, "node")?];
            let [source, target] = ends.map(|end| (end + 1).to_string());
            let measures = names.iter().map(String::as_str).zip(words);
            edges.add([("source", &*source), ("target", &*target)].into_iter().chain(measures), line)?;
        }
        Ok(())
    })?;

    let (node_count, (stated, header_line)) = node_count.zip(stated).ok_or_else(lacks_sizes)?;
    if edges.len() as u64 != stated {
        return Err(wrong_count("links", stated, edges.len() as u64).at(header_line));
    }
    let mut nodes = Records::new(Side::Vertices, limits);
    (1..=node_count).try_for_each(|node| nodes.add([("id", node.to_string())], header_line))?;
    assemble(&nodes, &mut edges, reading)
}
