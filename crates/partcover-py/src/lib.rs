//! The native module behind the Python package. The Python side converts containers and labels; this
//! side checks numbers, solves without the GIL, and verifies.

#![cfg(feature = "python")]

mod answer;
mod assignment;
mod columns;
mod errors;
mod frontier;
mod infeasibility;
mod interrupt;
mod network;
mod side;
mod subject;
mod task;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::answer::{Answer, Figures};
    #[pymodule_export]
    use crate::assignment::assign;
    #[pymodule_export]
    use crate::frontier::{BudgetFrontier, Frontier};
    #[pymodule_export]
    use crate::infeasibility::Infeasibility;
    #[pymodule_export]
    use crate::network::Network;
    #[pymodule_export]
    use crate::task::{Goal, Search, Task};

    #[pymodule_export]
    #[allow(non_upper_case_globals, reason = "Python's name for it")]
    const __version__: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<std::ffi::OsString>) -> u8 {
        py.detach(|| partcover::cli::main(arguments))
    }
}
