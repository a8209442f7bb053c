//! Numbers, names and verdicts as people read them, the same on the terminal and in a report.

mod names;
mod numbers;
mod tables;
mod verdict;

pub(crate) use names::{
    chosen_name, edge_name, item_name, label, size, some_names, steers_a_terminal, vertex_name,
};
pub(crate) use numbers::{amount, count, counted, estimate, gap, percent};
pub(crate) use tables::{
    STEP_COLUMNS, agreement, budget_cells, budget_columns, plan_cells, plan_columns, step_cells,
};
pub(crate) use verdict::{
    capped_note, choice, choice_with_locks, headline, maximized, measure, rounding_note, value, verdict,
};
