//! Makes a graph of a matrix: on two sides, or else of a symmetric one.

use std::collections::{HashMap, HashSet};

use partcover_graph::{Amounts, Names, Unit, VertexId};

use super::Matrix;
use crate::Zeros;
use crate::binding::Origin;
use crate::column::{Column, normalized};
use crate::draft::{Bipartite, Draft};
use crate::error::{Result, invalid};
use crate::formats::push_numerals;
use crate::memory::push_edges;
use crate::parsed::{Parsed, assign};
use crate::reading::Reading;
use crate::roles::Side;
use crate::wording::{counted, quoted};

/// A cell that may be an edge: its ends, and its value unless it is blank.
type Cell = ([usize; 2], Option<(i128, Unit)>);

pub(super) fn edges(matrix: Matrix, reading: &mut Reading) -> Result<Draft> {
    let (rows, columns) = (matrix.rows(), matrix.columns);
    let order = column_order(&matrix).filter(|_| !reading.input.syntax.bipartite);
    let is_adjacency = matrix.is_zeros_and_ones();
    let cells: Box<dyn Iterator<Item = Cell>>;
    let (names, zeros, what);
    if let Some(order) = order {
        let square = Square::new(&matrix, order)?;
        zeros = square.zeros(is_adjacency, reading);
        let own = matrix.row_labels.as_ref().or(matrix.column_labels.as_ref());
        names = own.cloned().unwrap_or_else(|| labels(None, "", rows));
        let diagonal = if is_adjacency { "a 1 on the diagonal is a loop" } else { "the diagonal is ignored" };
        what = format!("symmetric, so each pair is one edge; {diagonal}");
        let first = move |row: usize| row + usize::from(!is_adjacency);
        let pairs = (0..rows).flat_map(move |row| (first(row)..rows).map(move |column| [row, column]));
        cells = Box::new(
            pairs.map(move |[u, v]| ([u, v], square.value(u, v).filter(|value| u != v || value.0 != 0))),
        );
    } else {
        check_labels_differ(&matrix, reading)?;
        zeros = two_sided_zeros(&matrix, is_adjacency, reading);
        names = two_sided_names(&matrix);
        what = "its rows and its columns are the two sides".into();
        let pairs = (0..rows).flat_map(|row| (0..columns).map(move |column| [row, column]));
        cells = Box::new(pairs.map(|[row, column]| ([row, rows + column], matrix.get(row, column))));
    }
    reading.input.limits.check_vertices(names.len() as u64)?;

    let (mut ends, mut weights, mut zero_count, mut blank_count) = (Vec::new(), Amounts::new(), 0, 0);
    for (pair, value) in cells {
        blank_count += usize::from(value.is_none() && pair[0] != pair[1]);
        let Some((count, unit)) = value else { continue };
        zero_count += usize::from(count == 0);
        if count != 0 || zeros == Zeros::Edge {
            push_edges(
                &mut ends,
                [pair.map(|end| VertexId::new(end as u32))].into_iter(),
                &reading.input.limits,
            )?;
            weights.push_units(count, unit)?;
        }
    }
    let zero = if zeros == Zeros::Edge { "an edge of weight 0" } else { "no edge" };
    reading.note(format!(
        "is {}: {what}; a zero is {zero} ({}), and a blank or infinity is no edge ({})",
        matrix.description(),
        counted(zero_count, "cell"),
        counted(blank_count, "cell"),
    ));
    let has_weights = !is_adjacency || zeros == Zeros::Edge;
    let weights = has_weights.then(|| Parsed {
        name: "weight".into(),
        column: Column::Amounts(weights),
        negative_line: None,
    });
    let edges = assign(Side::Edges, Origin::Weights, weights.into_iter().collect(), reading)?;
    Ok(Draft { names, ends, edges, bipartite: Bipartite::Settled, ..Draft::default() })
}

/// For each row the column of the same vertex, unless the shape or the labels say that there are two sides.
fn column_order(matrix: &Matrix) -> Option<Vec<usize>> {
    match (&matrix.row_labels, &matrix.column_labels) {
        _ if matrix.rows() != matrix.columns => None,
        (Some(of_rows), Some(of_columns)) => {
            let columns: HashMap<_, _> = of_columns.iter().zip(0..).collect();
            // R writes the label `1` of a column as `X1` or `V1`, and `New York` as `New.York`.
            let respelled = |name: &str| {
                let spellings = [format!("X{name}"), name.replace([' ', '-'], ".")];
                spellings.iter().find_map(|name| columns.get(&**name)).copied()
            };
            let order: Option<Vec<_>> = of_rows.iter().map(|name| columns.get(name).copied()).collect();
            let in_turn = || (0..matrix.columns).collect::<Vec<_>>();
            let is_r = || {
                of_rows.iter().zip(0..).all(|(name, at)| {
                    columns.get(name).copied().or_else(|| respelled(name)) == Some(at)
                        || of_columns.get(at) == format!("V{name}")
                })
            };
            order.or_else(|| is_r().then(in_turn))
        }
        _ => Some((0..matrix.columns).collect()),
    }
}

/// Labels that are nearly the same both ways are more likely a slip than two sides.
fn check_labels_differ(matrix: &Matrix, reading: &mut Reading) -> Result<()> {
    let (Some(of_rows), Some(of_columns)) = (&matrix.row_labels, &matrix.column_labels) else {
        return Ok(());
    };
    let folded: HashSet<_> = of_columns.iter().map(str::to_lowercase).collect();
    let is_shared = |name: &&str| name.parse::<u64>().is_err() && folded.contains(&name.to_lowercase());
    if reading.input.syntax.bipartite
        || 2 * of_rows.iter().filter(is_shared).count() < of_rows.len().max(of_columns.len())
    {
        return Ok(());
    }
    let unmatched = |own: &Names, other: &Names| {
        let other: HashSet<_> = other.iter().collect();
        own.iter().find(|name| !other.contains(name)).map(quoted)
    };
    let odd = unmatched(of_rows, of_columns).or_else(|| unmatched(of_columns, of_rows)).unwrap_or_default();
    let doubt = format!(
        "rows and columns have nearly the same labels, but {odd} is only among one of them; make them agree, or \
         for two sides pass --bipartite"
    );
    if of_rows.len() == of_columns.len() {
        return Err(invalid!("{doubt}"));
    }
    reading.warn(doubt);
    Ok(())
}

/// A matrix that is symmetric, or has one triangle blank.
struct Square<'a> {
    matrix: &'a Matrix,
    order: Vec<usize>,
}

impl<'a> Square<'a> {
    fn new(matrix: &'a Matrix, order: Vec<usize>) -> Result<Self> {
        let get = |row: usize, column: usize| matrix.get(row, order[column]).map(normalized);
        let mut pairs = (0..order.len()).flat_map(|row| (0..row).map(move |column| (row, column)));
        let is_triangle = pairs.clone().all(|(u, v)| get(u, v).is_none())
            || pairs.clone().all(|(u, v)| get(v, u).is_none());
        match pairs.find(|&(u, v)| !is_triangle && get(u, v) != get(v, u)) {
            Some((u, v)) => Err(invalid!(
                "the matrix is not symmetric: {} differs from {}; if rows and columns are two sides, as in an \
                 assignment, pass --bipartite, and otherwise make the two agree",
                matrix.place(v, order[u]),
                matrix.place(u, order[v])
            )),
            None => Ok(Self { matrix, order }),
        }
    }

    fn value(&self, u: usize, v: usize) -> Option<(i128, Unit)> {
        self.matrix.get(u, self.order[v]).or_else(|| self.matrix.get(v, self.order[u]))
    }

    /// A zero is a distance if blanks mark the missing edges, or if it only joins two copies of one point.
    fn zeros(&self, is_adjacency: bool, reading: &mut Reading) -> Zeros {
        let count = self.order.len();
        let mut pairs = (0..count).flat_map(|u| (0..u).map(move |v| (u, v)));
        let is_zero = |u, v| self.value(u, v).is_some_and(|value| value.0 == 0);
        match reading.input.syntax.zeros {
            Some(given) => return given,
            None if is_adjacency => return Zeros::NoEdge,
            None if !pairs.clone().any(|(u, v)| is_zero(u, v)) => return Zeros::Edge,
            None if pairs.any(|(u, v)| self.value(u, v).is_none()) => return Zeros::Edge,
            None => {}
        }
        let key = |u, v| if u == v { Some((0, 0)) } else { self.value(u, v).map(normalized) };
        let is_copy = |u: usize| {
            (0..u).find(|&v| is_zero(u, v)).is_none_or(|v| (0..count).all(|w| key(u, w) == key(v, w)))
        };
        let zeros = if (0..count).all(is_copy) { Zeros::Edge } else { Zeros::NoEdge };
        warn_of_zeros(zeros, reading);
        zeros
    }
}

fn two_sided_zeros(matrix: &Matrix, is_adjacency: bool, reading: &mut Reading) -> Zeros {
    let zeros =
        || (0..matrix.cell_count()).filter(|&at| !matrix.blanks[at] && matrix.values.parts(at).0 == 0);
    match reading.input.syntax.zeros {
        Some(given) => given,
        None if is_adjacency => Zeros::NoEdge,
        None => {
            if !matrix.blanks.contains(&true) && 3 * zeros().count() > matrix.cell_count() {
                warn_of_zeros(Zeros::Edge, reading);
            }
            Zeros::Edge
        }
    }
}

fn warn_of_zeros(zeros: Zeros, reading: &mut Reading) {
    let taken = if zeros == Zeros::Edge { "edges of weight 0" } else { "missing edges" };
    reading
        .warn(format!("took the zeros of the matrix for {taken}; settle that with --zeros edge or no-edge"));
}

/// The rows' names and then the columns', which get a prefix if one is on both sides.
fn two_sided_names(matrix: &Matrix) -> Names {
    let of_rows = labels(matrix.row_labels.as_ref(), "r", matrix.rows());
    let of_columns = labels(matrix.column_labels.as_ref(), "c", matrix.columns);
    let names: Names = of_rows.iter().chain(of_columns.iter()).collect();
    if names.check_distinct("vertex").is_ok() {
        return names;
    }
    of_rows
        .iter()
        .map(|name| format!("row:{name}"))
        .chain(of_columns.iter().map(|name| format!("column:{name}")))
        .collect()
}

pub(super) fn labels(own: Option<&Names>, prefix: &str, count: usize) -> Names {
    own.cloned().unwrap_or_else(|| {
        let mut names = Names::new();
        push_numerals(&mut names, prefix, count as u64);
        names
    })
}
