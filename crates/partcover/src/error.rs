//! Why there is no answer, or why an answer does not hold.

use partcover_graph::Decimal;

/// Bad input, infeasibility, a reached limit, and a fault in an answer, each apart from the others.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Error {
    /// The `reason` is for people. [`Infeasibility::verify`](crate::Infeasibility::verify) gives the cause as data.
    #[error("infeasible: {reason}")]
    Infeasible { reason: String },
    #[error("the run was stopped before it had any answer")]
    Stopped,
    /// The quotas cost at `least` so much, which the budget allows, and no cover was found that it does.
    #[error("nothing within the budget was found, nor proven impossible: {reason}")]
    #[non_exhaustive]
    Undecided { least: Decimal, reason: String },
    #[error("the answer does not hold: {reason}")]
    Fault { reason: String },
    #[error("{of} has the {what} {value}, and a {what} cannot be negative")]
    Negative { what: &'static str, of: String, value: Decimal },
    #[error("there is a quota for the group {name:?}, but nothing is in that group")]
    UnknownGroup { name: String },
    #[error("whether the quotas can be met depends on digits of the profits below {unit}; round the profits")]
    TooPrecise { unit: Decimal },
    #[error("not an answer that can be verified: {reason}")]
    BadAnswer { reason: String },
    #[error("{0}")]
    Unsupported(&'static str),
    #[error(transparent)]
    Data(#[from] partcover_graph::Error),
    #[error(transparent)]
    File(#[from] partcover_io::Error),
    #[error(transparent)]
    VertexCover(partcover_vertex::Error),
    #[error(transparent)]
    EdgeCover(partcover_edge::Error),
    #[error(transparent)]
    Matching(partcover_matching::Error),
    #[error(transparent)]
    SetCover(partcover_sets::Error),
    #[error("cannot write: {0}")]
    Write(std::io::Error),
    #[error("{of} has the weight {}", wrong_infinity(*minimize))]
    WrongInfinity { of: String, minimize: bool },
}

fn wrong_infinity(minimize: bool) -> String {
    let [given, goal, forbidding] =
        if minimize { ["-inf", "least", "inf"] } else { ["inf", "greatest", "-inf"] };
    format!(
        "{given}, but the {goal} weight is sought; write {forbidding} to forbid a pair, or check whether to minimize"
    )
}

impl Error {
    pub(crate) fn fault(reason: impl ToString) -> Self {
        Error::Fault { reason: reason.to_string() }
    }

    pub(crate) fn bad_answer(reason: impl ToString) -> Self {
        Error::BadAnswer { reason: reason.to_string() }
    }

    pub(crate) fn foreign_certificate() -> Self {
        Self::fault("the certificate is for another problem or another input")
    }
}
