//! Which Python exception each error becomes.

use partcover::Error;
use pyo3::exceptions::PyOSError;
use pyo3::{PyErr, import_exception};

import_exception!(partcover._errors, InfeasibleError);
import_exception!(partcover._errors, InputError);
import_exception!(partcover._errors, LimitError);
import_exception!(partcover._errors, VerificationError);

pub(crate) fn raised(error: impl Into<Error>) -> PyErr {
    match error.into() {
        Error::Infeasible { reason } => InfeasibleError::new_err(reason),
        Error::Fault { reason } => VerificationError::new_err(reason),
        error @ (Error::Stopped | Error::Undecided { .. }) => LimitError::new_err(error.to_string()),
        Error::File(error) => PyOSError::new_err(error.to_string()),
        error => bad_input(error),
    }
}

pub(crate) fn bad_input(message: impl ToString) -> PyErr {
    InputError::new_err(message.to_string())
}
