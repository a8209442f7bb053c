//! Reads NetworkX's default edge list, in which each row ends with a Python dictionary of attributes.

use super::records::{Records, assemble, attribute_name};
use crate::draft::Draft;
use crate::error::{Result, invalid};
use crate::reading::Reading;
use crate::roles::Side;
use crate::table::is_comment;
use crate::text::Text;
use crate::wording::quoted;

/// Rows whose dictionaries are all empty make a plain table.
pub(crate) fn is_likely(head: &str) -> bool {
    let mut rows = head.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line));
    rows.clone().take(5).all(|row| row.ends_with('}')) && rows.any(|row| row.contains("{'"))
}

pub(crate) fn read(text: &mut Text, reading: &mut Reading) -> Result<Draft> {
    let mut edges = Records::new(Side::Edges, text.limits);
    let has_comments = !reading.input.syntax.no_comments;
    text.for_each_line(|line, text| {
        let text = text.trim();
        if text.is_empty() || (has_comments && is_comment(text)) {
            return Ok(());
        }
        let (ends, dictionary) = text.split_at(text.find('{').unwrap_or(text.len()));
        // The delimiter is what stands before the dictionary.
        let delimiter = ends.chars().next_back().filter(|&last| ",;|\t".contains(last)).unwrap_or(' ');
        let ends: Vec<_> = split_outside(ends, delimiter).into_iter().filter(|end| !end.is_empty()).collect();
        let [source, target] = ends[..] else {
            return Err(invalid!(
                "{} is not two ends and a dictionary; write ids with blanks in them with a comma or a tab as the delimiter",
                quoted(text)
            ));
        };
        edges.push("source", source)?;
        edges.push("target", target)?;
        let unclosed = || invalid!("{} is no dictionary; check that the file is whole", quoted(dictionary));
        let inside = if dictionary.is_empty() { "" } else { dictionary[1..].strip_suffix('}').ok_or_else(unclosed)? };
        for entry in split_outside(inside, ',').into_iter().filter(|entry| !entry.is_empty()) {
            let [name, value] = split_outside(entry, ':')[..] else { return Err(unclosed()) };
            edges.push(&attribute_name(plain(name)), &plain(value))?;
        }
        edges.end_item(line)
    })?;
    edges.default_to("weight", "1");
    let draft = assemble(&Records::new(Side::Vertices, text.limits), &mut edges, reading)?;
    Ok(Draft { may_mirror: false, ..draft })
}

/// Splits where the delimiter is outside all quotes and brackets, and trims the parts.
fn split_outside(text: &str, delimiter: char) -> Vec<&str> {
    let (mut depth, mut quote, mut is_escaped, mut last) = (0usize, None, false, ' ');
    let is_cut = |letter: char| {
        match (letter, quote) {
            _ if std::mem::take(&mut is_escaped) => {}
            ('\\', Some(_)) => is_escaped = true,
            (_, Some(open)) => quote = Some(open).filter(|&open| open != letter),
            // An apostrophe inside a bare id opens nothing.
            ('\'' | '"', None) if !last.is_alphanumeric() => quote = Some(letter),
            ('(' | '[' | '{', None) => depth += 1,
            (')' | ']' | '}', None) => depth = depth.saturating_sub(1),
            _ => {}
        }
        last = letter;
        letter == delimiter && depth == 0 && quote.is_none()
    };
    text.split(is_cut).map(str::trim).collect()
}

/// A Python value as a cell: a string without its quotes, and `np.float64(1.5)` as its number.
fn plain(value: &str) -> String {
    let inside = value.strip_prefix("np.").and_then(|call| call.split_once('(')?.1.strip_suffix(')'));
    let value = inside.unwrap_or(value);
    match ['\'', '"'].into_iter().find_map(|quote| value.strip_prefix(quote)?.strip_suffix(quote)) {
        Some(text) => text.split("\\\\").map(|part| part.replace("\\'", "'")).collect::<Vec<_>>().join("\\"),
        None if value == "None" => String::new(),
        None => value.to_owned(),
    }
}
