//! A checked model, with its numbers brought near 1 for solvers whose tolerances are absolute.

use std::ops::RangeInclusive;

use crate::model::holds_a_number;
use crate::{Error, Model, Point, VariableId};

/// A model whose rows and objective are each multiplied by a power of two, which loses no digits.
pub(crate) struct Scaled {
    pub(crate) model: Model,
    cost_scale: f64,
    #[cfg(feature = "highs")]
    row_scales: Vec<f64>,
}

impl Scaled {
    pub(crate) fn new(model: &Model) -> Result<Self, Error> {
        model.check()?;
        let mut model = model.clone();
        let cost_scale = scale_for(model.variables.iter().map(|variable| variable.cost));
        model.variables.iter_mut().for_each(|variable| variable.cost *= cost_scale);
        let row_scales: Vec<f64> =
            model.rows.iter().map(|row| scale_for(row.terms.iter().map(|term| term.1))).collect();
        for (row, scale) in model.rows.iter_mut().zip(&row_scales) {
            row.terms.iter_mut().for_each(|term| term.1 *= scale);
            row.right *= scale;
        }
        Ok(Self {
            model,
            cost_scale,
            #[cfg(feature = "highs")]
            row_scales,
        })
    }

    pub(crate) fn relaxed(mut self) -> Self {
        self.model.variables.iter_mut().for_each(|variable| variable.integer = false);
        self
    }

    pub(crate) fn set_bounds(&mut self, id: VariableId, bounds: RangeInclusive<f64>) -> Result<(), Error> {
        let variable = id.index();
        let entry = self.model.variables.get_mut(variable).ok_or(Error::UnknownVariable { variable })?;
        if !holds_a_number(&bounds) {
            return Err(Error::BadVariable { variable });
        }
        entry.bounds = bounds;
        Ok(())
    }

    /// A solver's values, with the objective in the caller's units.
    pub(crate) fn point(&self, mut values: Vec<f64>) -> Point {
        let mut objective = 0.0;
        for (value, variable) in values.iter_mut().zip(&self.model.variables) {
            if variable.integer {
                *value = value.round();
            }
            objective += variable.cost * *value;
        }
        Point { objective: objective / self.cost_scale, values }
    }

    /// A solver's row duals, in the caller's units.
    #[cfg(feature = "highs")]
    pub(crate) fn duals(&self, scaled: &[f64]) -> Vec<f64> {
        scaled.iter().zip(&self.row_scales).map(|(dual, scale)| dual * scale / self.cost_scale).collect()
    }
}

/// The power of two that puts the largest and the smallest nonzero magnitude equally far from 1, but
/// leaves the largest at most about a million: noise in that must not pass for a violation.
fn scale_for(numbers: impl Iterator<Item = f64>) -> f64 {
    let exponents = numbers.filter(|&number| number != 0.0).map(|number| number.abs().log2() as i32);
    let range = exponents.map(|exponent| (exponent, exponent)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    range.map_or(1.0, |(low, high)| 2f64.powi(-low.midpoint(high).max(high - 20).clamp(-500, 500)))
}
