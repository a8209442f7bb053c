//! What decides which algorithms and peers apply to a case, out of `partcover info`.

use anyhow::Result;
use serde::Deserialize;
use serde::de::IgnoredAny;

pub(super) struct Facts {
    pub(super) edges: usize,
    /// In a set cover.
    pub(super) pairs: Option<usize>,
    pub(super) vertices: usize,
    pub(super) edge_groups: usize,
    pub(super) has_prizes: bool,
    /// A matching without degree bounds or capacities above 1.
    pub(super) is_plain_matching: bool,
    /// A cover without locks, in which nothing may stay uncovered.
    pub(super) is_plain_cover: bool,
}

#[derive(Deserialize)]
struct Info {
    vertices: usize,
    edges: usize,
    totals: Vec<Column>,
    edge_groups: Vec<IgnoredAny>,
    quotas: Quotas,
    // `--binary` may name a release without locks.
    #[serde(default)]
    locked_in: usize,
    #[serde(default)]
    locked_out: usize,
    set_cover: Option<Sets>,
}

#[derive(Deserialize)]
struct Column {
    of: String,
    role: String,
    min: String,
    max: String,
}

#[derive(Deserialize)]
struct Quotas {
    every: Option<String>,
    named: Vec<IgnoredAny>,
}

#[derive(Deserialize)]
struct Sets {
    pairs: usize,
}

impl Facts {
    pub(super) fn from_info(json: &str) -> Result<Self> {
        let Info { vertices, edges, totals, edge_groups, quotas, locked_in, locked_out, set_cover } =
            serde_json::from_str(json)?;
        let range =
            |of: &str, role: &str| totals.iter().find(|column| column.of == of && column.role == role);
        let is_all = |of, role, value: &str| {
            range(of, role).is_none_or(|column| column.min == value && column.max == value)
        };
        let asks_for_all = quotas.named.is_empty() && quotas.every.is_none_or(|quota| quota == "100%");
        let has_worthless_items = totals.iter().any(|column| column.role == "profit" && column.min == "0");
        Ok(Self {
            edges,
            pairs: set_cover.map(|sets| sets.pairs),
            vertices,
            edge_groups: edge_groups.len().max(1),
            has_prizes: range("vertex", "profit").is_some(),
            is_plain_matching: is_all("vertex", "b", "1")
                && is_all("vertex", "min_degree", "0")
                && is_all("edge", "capacity", "1"),
            is_plain_cover: asks_for_all && !has_worthless_items && locked_in + locked_out == 0,
        })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn is_plain_cover_with(member: &str, value: Value) -> bool {
        let mut info = json!({
            "vertices": 3, "edges": 2, "totals": [], "edge_groups": [], "locked_in": 0, "locked_out": 0,
            "quotas": {"every": null, "named": []},
        });
        info[member] = value;
        Facts::from_info(&info.to_string()).unwrap().is_plain_cover
    }

    #[test]
    fn a_cover_is_plain_only_if_it_needs_everything_and_locks_nothing() {
        assert!(is_plain_cover_with("quotas", json!({"every": null, "named": []})));
        assert!(is_plain_cover_with("quotas", json!({"every": "100%", "named": []})));
        assert!(!is_plain_cover_with("quotas", json!({"every": "90%", "named": []})));
        assert!(!is_plain_cover_with("quotas", json!({"every": null, "named": [["north", "100%"]]})));
        assert!(!is_plain_cover_with("locked_out", json!(1)));
        assert!(!is_plain_cover_with(
            "totals",
            json!([{"of": "item", "role": "profit", "min": "0", "max": "2"}])
        ));
    }
}
