//! The assignment of a full matrix, solved on its cells without a list of edges.

use std::sync::Mutex;
use std::time::Instant;

use partcover::matching::{Edge, Error, Options, Problem, solve, solve_f64};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::interrupt::SIGNAL_POLL;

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
    // This may be called in a tight loop, so it starts no thread. The solver's own polls look for Ctrl-C.
    let (last_look, signal) = (Mutex::new(Instant::now()), Mutex::new(Ok(())));
    let is_interrupted = || {
        let (mut last_look, mut signal) = (last_look.lock().expect(NO_PANIC), signal.lock().expect(NO_PANIC));
        if signal.is_ok() && last_look.elapsed() >= SIGNAL_POLL {
            (*last_look, *signal) = (Instant::now(), Python::attach(|py| py.check_signals()));
        }
        signal.is_err()
    };
    let mut options = Options::default();
    options.cancel = Some(&is_interrupted);
    let found = py.detach(|| {
        let sides = |(row, column)| (row, column - matrix.rows);
        if are_whole {
            let edges = matrix.edges(i64::from_ne_bytes);
            solve(&matrix.problem(&edges), &options).map(|found| found.pairs().map(sides).unzip())
        } else {
            let edges = matrix.edges(f64::from_ne_bytes);
            solve_f64(&matrix.problem(&edges), &options).map(|found| found.pairs().map(sides).unzip())
        }
    });
    signal.into_inner().expect(NO_PANIC)?;
    found.map_err(|error| match error {
        Error::NotFinite { .. } => PyValueError::new_err("matrix contains invalid numeric entries"),
        Error::Infeasible { .. } => PyValueError::new_err("cost matrix is infeasible"),
        other => PyValueError::new_err(other.to_string()),
    })
}

const NO_PANIC: &str = "nothing panics under this lock";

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
