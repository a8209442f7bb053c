//! The assignment of a full matrix, solved on its cells without a list of edges.

use partcover::graph::Cancel;
use partcover::matching::{Edge, Error, Options, Problem, solve, solve_f64};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::interrupt;

/// A matrix of fewer cells may be solved in a tight loop, so no thread is started for it. It is done within
/// milliseconds, and the solver does not touch rayon's global pool, which would not survive a `fork`.
const SMALL: usize = 8_000;
/// The passes over a matrix are split in two.
const THREADS: i64 = 2;

/// The rows and the columns of the best assignment. `cells` are the bytes of int64 or float64, row by row.
#[pyfunction]
pub(crate) fn assign(
    py: Python<'_>,
    shape: (u32, u32),
    cells: &[u8],
    are_whole: bool,
    maximize: bool,
) -> PyResult<(Vec<u32>, Vec<u32>)> {
    let matrix = Matrix::new(shape, cells, maximize)?;
    let cancel = Cancel::default();
    let is_cancelled = || cancel.is_cancelled();
    let mut options = Options::default();
    options.cancel = Some(&is_cancelled);
    let work = || {
        let sides = |(row, column)| (row, column - matrix.rows);
        if are_whole {
            let edges = matrix.edges(i64::from_ne_bytes);
            solve(&matrix.problem(&edges), &options).map(|found| found.pairs().map(sides).unzip())
        } else {
            let edges = matrix.edges(f64::from_ne_bytes);
            solve_f64(&matrix.problem(&edges), &options).map(|found| found.pairs().map(sides).unzip())
        }
    };
    let found = if matrix.cells.len() < SMALL {
        py.detach(work)
    } else {
        interrupt::run(py, Some(THREADS), &cancel, || Ok(work()))?
    };
    found.map_err(|error| match error {
        Error::NotFinite { .. } => PyValueError::new_err("matrix contains invalid numeric entries"),
        Error::Infeasible { .. } => PyValueError::new_err("cost matrix is infeasible"),
        other => PyValueError::new_err(other.to_string()),
    })
}

/// The rows are the first vertices, and the columns the rest.
struct Matrix<'a> {
    rows: u32,
    columns: u32,
    cells: &'a [[u8; 8]],
    /// All of the smaller side is matched.
    min_degrees: Vec<u64>,
    maximize: bool,
}

impl<'a> Matrix<'a> {
    fn new((rows, columns): (u32, u32), cells: &'a [u8], maximize: bool) -> PyResult<Self> {
        let cells = cells.as_chunks().0;
        if cells.is_empty() || cells.len() as u64 != u64::from(rows) * u64::from(columns) {
            return Err(PyValueError::new_err("the cells do not fill the matrix"));
        }
        let side = |own, other| std::iter::repeat_n(u64::from(own <= other), own as usize);
        let min_degrees = side(rows, columns).chain(side(columns, rows)).collect();
        Ok(Self { rows, columns, cells, min_degrees, maximize })
    }

    fn edges<W, F: Fn([u8; 8]) -> W>(&self, weight: F) -> impl Fn(u32) -> Edge<W> + use<'a, W, F> {
        let &Self { rows, columns, cells, .. } = self;
        move |id| Edge::new(id / columns, rows + id % columns, weight(cells[id as usize]))
    }

    fn problem<'p, W>(
        &'p self,
        edges: &'p (impl Fn(u32) -> Edge<W> + Sync + std::panic::RefUnwindSafe),
    ) -> Problem<'p, W> {
        Problem::from_fn(self.min_degrees.len(), self.cells.len(), edges)
            .min_degrees(&self.min_degrees)
            .minimize(!self.maximize)
    }
}
