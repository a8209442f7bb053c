//! How the command ends.

use crate::Error;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Exit {
    Done = 0,
    Fault = 1,
    BadInput = 2,
    Infeasible = 3,
    NoAnswerYet = 4,
    Interrupted = 130,
    Terminated = 143,
}

pub(super) struct Failure {
    pub(super) exit: Exit,
    pub(super) message: String,
}

impl Failure {
    pub(super) fn bad_input(message: impl Into<String>) -> Self {
        Self { exit: Exit::BadInput, message: message.into() }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let exit = match error {
            Error::Fault { .. } => Exit::Fault,
            Error::Infeasible { .. } => Exit::Infeasible,
            Error::Stopped | Error::Undecided { .. } => Exit::NoAnswerYet,
            _ => Exit::BadInput,
        };
        Self { exit, message: error.to_string() }
    }
}

impl From<partcover_io::Error> for Failure {
    fn from(error: partcover_io::Error) -> Self {
        Self::bad_input(error.to_string())
    }
}
