//! Reads a matrix that is written in JSON: a list of rows, or a data frame as pandas writes it.

use partcover_graph::Names;

use super::Matrix;
use super::judge::Evidence;
use super::shape::Shape;
use crate::error::{Result, invalid};
use crate::formats::json_members::Members;
use crate::json_value::cell;
use crate::numbers::Numbers;
use crate::reading::Reading;
use crate::text::Text;
use crate::wording::counted;

/// The members that may hold the rows.
const ROW_LISTS: [&str; 5] = ["data", "matrix", "costs", "distances", "durations"];

/// Whether a JSON text is a matrix, and not a list of edges.
pub(crate) fn is_in_json(text: &Text, reading: &mut Reading) -> Result<bool> {
    let start: String = text.rest().split_ascii_whitespace().collect();
    if start.starts_with("{\"columns\":[") && start.contains("],\"index\":[") && !start.contains("\"source\"")
    {
        return Ok(true);
    }
    if ROW_LISTS[1..].iter().any(|name| start.starts_with(&format!("{{\"{name}\":[[")))
        && !start.contains("\"edges\"")
        && !start.contains("\"links\"")
    {
        return Ok(true);
    }
    let Some(rest) = start.strip_prefix("[[").filter(|rest| !rest.contains(['"', '{'])) else {
        return Ok(false);
    };
    let mut rows: Vec<Vec<_>> = rest
        .trim_end_matches(']')
        .split("],[")
        .map(|row| row.split(',').map(str::to_owned).collect())
        .collect();
    if !text.is_complete() && rows.len() > 1 {
        rows.pop();
    }
    let (shape, is_bipartite) = (&Shape::of(&rows, Some(false)), reading.input.syntax.bipartite);
    // An edge has at most three values, so wider rows can be nothing else.
    Ok(rows[0].len() > 3
        || Evidence { shape, is_whole: text.is_complete(), is_bipartite }.is_matrix(reading)?)
}

pub(super) fn read(text: &mut Text) -> Result<Matrix> {
    let (limits, whole) = (text.limits, without_infinities(text.take_all()?));
    let (outer, mut matrix) = (Members::parse(&whole)?, Matrix::default());
    let member =
        |name: &str| outer.names.as_ref()?.iter().position(|own| own == name).map(|at| outer.values[at]);
    let labels = |name: &str| -> Result<Option<Names>> {
        member(name).map(|list| Members::of(list)?.values.into_iter().map(cell).collect()).transpose()
    };
    let rows = match ROW_LISTS.into_iter().find_map(member) {
        Some(rows) => {
            (matrix.row_labels, matrix.column_labels) =
                (labels("index")?.or(labels("labels")?), labels("columns")?);
            Members::of(rows)?.values
        }
        None => {
            matrix.row_labels = outer.names;
            outer.values
        }
    };
    for (at, row) in rows.iter().enumerate() {
        let Members { names, values } = Members::of(row)?;
        if at == 0 {
            matrix.columns = values.len();
            matrix.column_labels = names.clone().or(matrix.column_labels);
        }
        let in_row = |cause: &str| format!("in row {}, {cause}", at + 1);
        if values.len() != matrix.columns || (names.is_some() && names != matrix.column_labels) {
            let found = counted(values.len(), "cell");
            return Err(invalid!(
                "row {} has {found}, or names, unlike the first; give all rows the same",
                at + 1
            ));
        }
        for value in values {
            matrix
                .push(&cell(value)?, &mut Numbers::pointed(), &limits)
                .map_err(|error| error.reword(in_row))?;
        }
    }
    let fits = |labels: &Option<Names>, count| labels.as_ref().is_none_or(|own| own.len() == count);
    if !fits(&matrix.row_labels, rows.len()) || !fits(&matrix.column_labels, matrix.columns) {
        return Err(invalid!("the matrix has more or fewer labels than rows or columns; give each one"));
    }
    Ok(matrix)
}

/// Python writes `Infinity` and `NaN` into JSON, which has neither.
fn without_infinities(text: String) -> String {
    if text.contains('\\') || !(text.contains("Infinity") || text.contains("NaN")) {
        return text;
    }
    let mend = |(at, part): (usize, &str)| match at % 2 {
        0 => part.replace("-Infinity", "null").replace("Infinity", "null").replace("NaN", "null"),
        _ => part.to_owned(),
    };
    text.split('"').enumerate().map(mend).collect::<Vec<_>>().join("\"")
}
