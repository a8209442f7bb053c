//! The claim behind an `InfeasibleError`, kept with its network so that it can be proven and verified.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use partcover::graph::Network;
use partcover::{Certificate, Error, Goal, Task, io};
use pyo3::prelude::*;

use crate::answer::text;
use crate::errors::raised;
use crate::interrupt;

#[pyclass(frozen, module = "partcover._native")]
pub(crate) struct Infeasibility {
    network: Arc<Network>,
    task: Task,
    claim: partcover::Infeasibility,
    /// Looked for only once it is wanted.
    certificate: OnceLock<Option<Certificate>>,
}

impl Infeasibility {
    /// The exception for a task that has no solution.
    pub(crate) fn raised(
        py: Python<'_>,
        network: Arc<Network>,
        task: Task,
        goal: &Goal,
        reason: String,
    ) -> PyErr {
        let claim = partcover::Infeasibility::new(&task, goal, reason.clone());
        let error = raised(Error::Infeasible { reason });
        let attached =
            error.value(py).setattr("_claim", Self { network, task, claim, certificate: OnceLock::new() });
        attached.err().unwrap_or(error)
    }

    fn certificate(&self, py: Python<'_>) -> PyResult<&Certificate> {
        if self.certificate.get().is_none() {
            let found =
                interrupt::run(py, None, self.task.cancel(), || self.claim.prove(&self.network, &self.task))?;
            self.certificate.get_or_init(|| found);
        }
        let reason = "only a search shows that there is no solution, and no certificate records it";
        self.certificate
            .get()
            .and_then(Option::as_ref)
            .ok_or_else(|| raised(Error::Fault { reason: reason.into() }))
    }
}

#[pymethods]
impl Infeasibility {
    fn verify(&self, py: Python<'_>) -> PyResult<String> {
        let certificate = self.certificate(py)?;
        let cause = py.detach(|| self.claim.verify(&self.network, Some(certificate))).map_err(raised)?;
        Ok(cause.to_string())
    }

    fn to_json(&self) -> PyResult<String> {
        text(|out| self.claim.write_json(out))
    }

    fn save_certificate(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let certificate = self.certificate(py)?;
        io::write_file(&path, |out| certificate.write(out)).map_err(raised)
    }
}
