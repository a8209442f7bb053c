//! The answer that there is no solution: its JSON, and the search for its proof.

use std::io::{self, Write};

use partcover_graph::Network;
use serde::Serialize;

use crate::certificate::Proof;
use crate::cover::Covering;
use crate::degrees::Matchable;
use crate::description::Rules;
use crate::json::{self, Exact, FORMAT_VERSION};
use crate::terms::{Preamble, Terms};
use crate::{Certificate, Error, Goal, MatchingRules, Maximize, Problem, Task};

/// The claim that a problem has no solution. It is not trusted until [`Infeasibility::verify`] passes.
///
/// ```
/// use partcover::graph::{Graph, Network};
/// use partcover::{Cause, Error, Goal, Infeasibility, MatchingRules, Task, solve};
///
/// // Three leaves share one neighbour.
/// let star = Network::numbered(Graph::from_pairs(4, [(0, 1), (0, 2), (0, 3)])?);
/// let mut rules = MatchingRules::default();
/// rules.perfect = true;
/// let task = Task::Matching(rules, Default::default());
/// let Err(Error::Infeasible { reason }) = solve(&star, &task) else { panic!("it has no perfect matching") };
///
/// let claim = Infeasibility::new(&task, &Goal::default(), reason);
/// let certificate = claim.prove(&star, &task)?;
/// assert_eq!(claim.verify(&star, certificate.as_ref())?, Cause::DegreesFallShort { lack: 2 });
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Infeasibility {
    pub(crate) terms: Terms,
    algorithm: &'static str,
    reason: String,
}

#[derive(Serialize)]
struct Stated<'a> {
    format_version: u32,
    problem: &'a str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    disjoint: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    rules: Option<MatchingRules>,
    #[serde(skip_serializing_if = "Option::is_none")]
    budget: Option<Exact<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    maximize: Option<Maximize>,
    algorithm: &'a str,
    status: &'a str,
    reason: &'a str,
}

impl Infeasibility {
    /// States that a task has ended in [`Error::Infeasible`] with this reason.
    pub fn new(task: &Task, goal: &Goal, reason: String) -> Self {
        let terms = Terms { problem: task.problem(), budget: goal.budget.clone() };
        Self { terms, algorithm: task.algorithm_name(), reason }
    }

    /// Reads the JSON of an answer whose status is `infeasible`.
    ///
    /// # Errors
    /// [`Error::BadAnswer`] for anything else.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        let Preamble { terms, infeasible, .. } = Preamble::from_json(json)?;
        let reason = infeasible.ok_or_else(|| Error::bad_answer("its status is not \"infeasible\""))?;
        Ok(Self::under(terms, reason))
    }

    pub(crate) fn under(terms: Terms, reason: String) -> Self {
        Self { terms, algorithm: "", reason }
    }

    /// The problem that it says has no solution.
    pub fn problem(&self) -> Problem {
        self.terms.problem
    }

    /// Looks for its certificate, which may take as long as `task` did to fail.
    ///
    /// Returns `None` if the claim is false, if it rests on a search among disjoint edges with profits, or if
    /// `task` ends before it has proven that the quotas cost more than the budget.
    ///
    /// # Errors
    /// [`Error::Stopped`], or what is wrong with the network.
    pub fn prove(&self, network: &Network, task: &Task) -> Result<Option<Certificate>, Error> {
        match self.verify(network, None) {
            Ok(_) => return Ok(Some(Certificate(Proof::Evident))),
            Err(Error::Fault { .. }) => return Ok(None),
            Err(Error::BadAnswer { .. }) => {}
            Err(other) => return Err(other),
        }
        let proof = match (self.terms.problem.description().rules, &self.terms.budget) {
            (Rules::Degrees(rules), _) => Matchable::new(network, rules)?.barrier(task)?.map(Proof::Barrier),
            (Rules::Quotas { .. }, None) => Covering::new(network, self.terms.problem)?.barrier(task)?,
            (Rules::Quotas { .. }, Some(budget)) => {
                let cheapest = crate::solve(network, task)?;
                (cheapest.certified_bound > budget.limit).then_some(cheapest.certificate.0)
            }
        };
        Ok(proof.map(Certificate))
    }

    /// Writes the JSON.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { terms: Terms { problem, budget }, algorithm, reason } = self;
        let (disjoint, rules) = match problem.description().rules {
            Rules::Quotas { disjoint, .. } => (disjoint, None),
            Rules::Degrees(rules) => (false, Some(rules)),
        };
        let stated = Stated {
            format_version: FORMAT_VERSION,
            problem: problem.name(),
            disjoint,
            rules,
            budget: budget.as_ref().map(|budget| Exact::from(&budget.limit)),
            maximize: budget.as_ref().map(|budget| budget.maximize),
            algorithm,
            status: "infeasible",
            reason,
        };
        json::write(out, &stated)
    }
}
