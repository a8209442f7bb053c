//! Reads a matrix that is written as a table.

use partcover_graph::Names;

use super::Matrix;
use super::judge::Evidence;
use super::shape::Shape;
use crate::error::{Result, invalid};
use crate::reading::Reading;
use crate::roles::Side;
use crate::rows::Rows;
use crate::table::{Grid, Vocabulary};
use crate::text::Text;
use crate::wording::counted;

/// A wide matrix needs this many rows to show its symmetry.
const ROWS_TO_JUDGE: usize = 8;

/// Whether a text that has no other format is a matrix. It is not if the user, or its header, names columns.
pub(crate) fn is_in_table(text: &mut Text, reading: &mut Reading) -> Result<bool> {
    let (input, columns) = (reading.input, &reading.input.columns);
    if [&columns.source, &columns.target, &columns.item, &columns.weight].iter().any(|name| name.is_some())
        || input.syntax.header.is_some()
        || text.head().starts_with('%')
    {
        return Ok(false);
    }
    let is_short = |text: &Text| text.head().lines().count() < ROWS_TO_JUDGE;
    while is_short(text)
        && (text.rest().len() as u64) < input.limits.max_line_bytes.min(4 << 20)
        && text.more()?
    {}
    let grid = Grid::sniff(text, &input.syntax)?;
    let vocabulary = Vocabulary::of(&[Side::Edges, Side::Pairs], input);
    let Some(first) = grid.rows.first() else { return Ok(false) };
    let shape = &Shape::of(&grid.rows, None);
    let evidence = Evidence { shape, is_whole: grid.is_whole, is_bipartite: input.syntax.bipartite };
    let names_ends = grid.has_known_header(&vocabulary);
    if (names_ends || first[1..].iter().any(|name| vocabulary.knows(name))) && !shape.echoes_its_header() {
        evidence.warn_despite_header(names_ends, reading);
        return Ok(false);
    }
    evidence.is_matrix(reading)
}

pub(super) fn read(text: &mut Text, reading: &mut Reading) -> Result<Matrix> {
    let (syntax, limits) = (&reading.input.syntax, text.limits);
    while text.head().lines().count() < 2 && text.more()? {}
    let grid = Grid::sniff(text, syntax)?;
    if grid.rows.is_empty() {
        return Ok(Matrix::default());
    }
    let shape = Shape::of(&grid.rows, syntax.header);
    let mut matrix = Matrix {
        columns: shape.columns,
        row_labels: shape.has_row_labels.then(Names::new),
        column_labels: shape.header.map(Names::from_iter),
        corner: shape.corner.unwrap_or_default().to_owned(),
        ..Matrix::default()
    };
    let first = usize::from(shape.has_row_labels);
    let table = grid.open(text, shape.header.is_some(), first + shape.columns, reading);
    let mut numbers = table.numbers(reading);
    (first..table.width)
        .flat_map(|column| table.sample(column).take(10))
        .for_each(|cell| numbers.learn(cell));
    table.for_each_batch(text, reading, |rows| {
        if rows.width < table.width {
            let (found, line) = (counted(rows.width, "cell"), rows.line(0));
            return Err(
                invalid!("the row has {found} where the matrix has {}; fill it in", table.width).at(line)
            );
        }
        rows.each(|row| {
            matrix.row_labels.iter_mut().for_each(|labels| labels.push(rows.cell(row, 0)));
            (first..table.width).try_for_each(|column| {
                let pushed = matrix.push(rows.cell(row, column), &mut numbers, &limits);
                pushed.map_err(|error| error.reword(|cause| format!("in column {}, {cause}", column + 1)))
            })
        })
    })?;
    Ok(matrix)
}
