//! A linear program, with or without integer variables, that belongs to no solver.

use std::ops::RangeInclusive;

use crate::Error;

/// A linear objective over bounded variables, subject to rows.
///
/// Building never fails: the numbers are checked when the model is solved or written.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) sense: Sense,
    pub(crate) variables: Vec<Variable>,
    pub(crate) rows: Vec<Row>,
}

/// Which way the objective is pushed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    /// As small as possible.
    Minimize,
    /// As large as possible.
    Maximize,
}

/// How the sum of a row's terms compares with its right-hand side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// ≤
    AtMost,
    /// =
    Equal,
    /// ≥
    AtLeast,
}

/// A variable of a [`Model`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VariableId(usize);

impl VariableId {
    /// Its position in [`Point::values`](crate::Point::values): the number of variables added before it.
    pub fn index(self) -> usize {
        self.0
    }
}

/// A row of a [`Model`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RowId(usize);

impl RowId {
    /// Its position in [`Duals::row_duals`](crate::Duals::row_duals): the number of rows added before it.
    pub fn index(self) -> usize {
        self.0
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub(crate) cost: f64,
    pub(crate) bounds: RangeInclusive<f64>,
    pub(crate) integer: bool,
    /// Empty when it has none.
    pub(crate) name: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    /// In the order of the variables, each at most once and never with a zero.
    pub(crate) terms: Vec<(usize, f64)>,
    pub(crate) relation: Relation,
    pub(crate) right: f64,
    /// Empty when it has none.
    pub(crate) name: String,
}

impl Model {
    /// A model with no variables and no rows.
    pub fn new(sense: Sense) -> Self {
        Self { sense, variables: Vec::new(), rows: Vec::new() }
    }

    /// Adds a real variable with its coefficient in the objective. The bounds may be infinite.
    pub fn add_variable(&mut self, cost: f64, bounds: RangeInclusive<f64>) -> VariableId {
        self.variables.push(Variable { cost, bounds, integer: false, name: String::new() });
        VariableId(self.variables.len() - 1)
    }

    /// Adds an integer variable. [`Backend::load`](crate::Backend::load) treats it as real.
    pub fn add_integer(&mut self, cost: f64, bounds: RangeInclusive<f64>) -> VariableId {
        let id = self.add_variable(cost, bounds);
        self.variables[id.0].integer = true;
        id
    }

    /// Adds a row. Terms of the same variable are added up.
    pub fn add_row(
        &mut self,
        terms: impl IntoIterator<Item = (VariableId, f64)>,
        relation: Relation,
        right: f64,
    ) -> RowId {
        let mut terms: Vec<_> = terms.into_iter().map(|(variable, factor)| (variable.0, factor)).collect();
        terms.sort_by_key(|&(variable, _)| variable);
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += next.1;
            }
            same
        });
        terms.retain(|&(_, factor)| factor != 0.0);
        self.rows.push(Row { terms, relation, right, name: String::new() });
        RowId(self.rows.len() - 1)
    }

    /// Names a variable in written files. Any text will do: see [`Model::write_lp`].
    ///
    /// # Panics
    /// If the variable is not in this model.
    pub fn name_variable(&mut self, variable: VariableId, name: impl Into<String>) {
        self.variables[variable.0].name = name.into();
    }

    /// Names a row in written files. Any text will do: see [`Model::write_lp`].
    ///
    /// # Panics
    /// If the row is not in this model.
    pub fn name_row(&mut self, row: RowId, name: impl Into<String>) {
        self.rows[row.0].name = name.into();
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let is_bad = |variable: &Variable| !variable.cost.is_finite() || !holds_a_number(&variable.bounds);
        if let Some(variable) = self.variables.iter().position(is_bad) {
            return Err(Error::BadVariable { variable });
        }
        for (row, Row { terms, right, .. }) in self.rows.iter().enumerate() {
            if let Some(&(variable, _)) = terms.last().filter(|last| last.0 >= self.variables.len()) {
                return Err(Error::UnknownVariable { variable });
            }
            if !right.is_finite() || terms.iter().any(|(_, factor)| !factor.is_finite()) {
                return Err(Error::BadRow { row });
            }
        }
        Ok(())
    }
}

pub(crate) fn holds_a_number(bounds: &RangeInclusive<f64>) -> bool {
    !bounds.is_empty() && *bounds.start() < f64::INFINITY && *bounds.end() > f64::NEG_INFINITY
}
