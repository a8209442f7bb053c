//! An answer, kept with its network so that it can be verified and reported.

use std::path::{Path, PathBuf};

use partcover::{
    Alternative, Claim, Contribution, Coverage, GroupResult, Problem, Unverified, geojson, io, report,
};
use pyo3::prelude::*;

use crate::errors::{bad_input, raised};
use crate::subject::Subject;

#[pyclass(frozen, module = "partcover._native")]
pub(crate) struct Answer {
    pub(crate) subject: Subject,
    pub(crate) answer: partcover::Answer,
}

#[pyclass(frozen, get_all, module = "partcover._native")]
pub(crate) struct Figures {
    status: &'static str,
    stop: &'static str,
    objective: String,
    bound: String,
    gap: f64,
    cost: String,
    chosen: Vec<u32>,
    counts: Vec<u64>,
    /// Name, quota, covered, total and price.
    groups: Vec<(String, String, String, String, f64)>,
    /// Objective, cost and what is chosen.
    alternatives: Vec<(String, String, Vec<u32>)>,
    notes: Vec<String>,
    seconds: f64,
}

/// For each choice: its index, whether it is locked in, its cost, what it covers, and what it alone covers.
type Contributions = (Vec<u32>, Vec<bool>, Vec<String>, Vec<String>, Vec<String>);

#[pymethods]
impl Answer {
    fn figures(&self) -> Figures {
        let answer = &self.answer;
        let group = |GroupResult { name, quota, covered, total, price, .. }: &GroupResult| {
            (name.clone(), quota.to_string(), covered.to_string(), total.to_string(), *price)
        };
        let alternative = |own: &Alternative| (own.objective.to_string(), own.cost.to_string(), own.chosen());
        Figures {
            status: answer.status.name(),
            stop: answer.stop.name(),
            objective: answer.objective.to_string(),
            bound: answer.bound.to_string(),
            gap: answer.gap(),
            cost: answer.spending.as_ref().map_or(&answer.objective, |spending| &spending.cost).to_string(),
            chosen: answer.chosen(),
            counts: match self.subject.was_graph {
                true => vec![1; answer.vertices.len()],
                false => answer.edges.iter().map(|&(_, count)| count).collect(),
            },
            groups: answer.groups.iter().map(group).collect(),
            alternatives: answer.alternatives.iter().map(alternative).collect(),
            notes: answer.notes.clone(),
            seconds: answer.solve_time.as_secs_f64(),
        }
    }

    /// What is chosen, and what is covered.
    fn sides(&self) -> (&'static str, &'static str) {
        match self.answer.problem {
            Problem::VertexCover => ("vertex", "edge"),
            Problem::SetCover if !self.subject.was_graph => ("site", "item"),
            _ => ("edge", "vertex"),
        }
    }

    fn contributions(&self) -> Contributions {
        let row = |Contribution { index, is_locked, cost, covers, alone, .. }| {
            (index, is_locked, cost.to_string(), covers.to_string(), alone.to_string())
        };
        self.coverage().choices.into_iter().map(row).collect()
    }

    /// The index and the profit of each.
    fn uncovered(&self) -> (Vec<u32>, Vec<String>) {
        self.coverage().uncovered.into_iter().map(|(index, profit)| (index, profit.to_string())).collect()
    }

    /// The objective, the certified bound, and what is not verified.
    fn verify(&self, py: Python<'_>, strict: bool) -> PyResult<(String, String, Vec<&'static str>)> {
        let (network, answer) = (&self.subject.network, &self.answer);
        let verified = py
            .detach(|| Claim::new(network, answer).verify(network, Some(&answer.certificate)))
            .and_then(|verified| if strict { verified.strict() } else { Ok(verified) })
            .map_err(raised)?;
        let bound = verified.certified_bound.expect("a certificate was given");
        Ok((
            verified.objective.to_string(),
            bound.to_string(),
            verified.not_verified.iter().map(Unverified::name).collect(),
        ))
    }

    fn to_json(&self) -> PyResult<String> {
        text(|out| Claim::new(&self.subject.network, &self.answer).write_json(out))
    }

    fn has_map(&self) -> bool {
        geojson::check(&self.subject.network).is_ok()
    }

    fn to_geojson(&self) -> PyResult<String> {
        geojson::check(&self.subject.network).map_err(raised)?;
        text(|out| geojson::write(out, &self.subject.network, &self.answer))
    }

    fn headline(&self) -> String {
        report::headline(&self.subject.network, &self.answer)
    }

    fn report(&self, title: &str) -> String {
        self.subject.page(title).of_answer(&self.answer)
    }

    fn save_certificate(&self, path: PathBuf) -> PyResult<()> {
        io::write_file(&path, |out| self.answer.certificate.write(out)).map_err(raised)
    }

    fn save_veripb(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let model_path = path.with_extension("opb");
        if model_path == path {
            return Err(bad_input(
                "the model takes the ending .opb, so name the proof with another, such as .pbp",
            ));
        }
        let (network, answer) = (&self.subject.network, &self.answer);
        let claim = Claim::new(network, answer);
        py.detach(|| claim.save_veripb(network, &answer.certificate, &model_path, &path))
            .map(drop)
            .map_err(raised)
    }

    fn save_geojson(&self, path: PathBuf) -> PyResult<()> {
        save(&path, &self.to_geojson()?)
    }

    fn save_report(&self, path: PathBuf, title: &str) -> PyResult<()> {
        save(&path, &self.report(title))
    }
}

impl Answer {
    fn coverage(&self) -> Coverage {
        Coverage::of(&self.subject.network, &self.answer)
    }
}

pub(crate) fn text(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> PyResult<String> {
    let mut json = Vec::new();
    write(&mut json)?;
    Ok(String::from_utf8(json).expect("JSON is UTF-8"))
}

pub(crate) fn save(path: &Path, text: &str) -> PyResult<()> {
    io::write_file(path, |out| out.write_all(text.as_bytes())).map_err(raised)
}
