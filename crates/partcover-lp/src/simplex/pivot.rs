//! One step of the dual simplex method.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::factor::NOISE;
use super::{DUAL_TOLERANCE, Meter, Simplex};

const PRIMAL_TOLERANCE: f64 = 1e-7;
const MIN_PIVOT: f64 = 1e-8;
const MIN_WEIGHT: f64 = 1e-4;

/// The vectors of a pivot, kept for their allocations.
#[derive(Clone, Default)]
pub(super) struct Scratch {
    /// The leaving variable's row of the tableau. Its slack part is that row of the inverse.
    row: Vec<f64>,
    /// The entering variable's column of the tableau, beside the inverse times that row of it.
    columns: Vec<[f64; 2]>,
    /// What the flips take off the basic variables.
    shift: Vec<f64>,
    /// Variables by the dual step at which their reduced cost changes sign, as the bits of that step.
    breakpoints: Vec<Reverse<(u64, u32)>>,
    flips: Vec<u32>,
    /// Room for [`positions`].
    places: Vec<u32>,
}

impl Simplex {
    /// Moves one basic variable back to the bound that it broke, and tells whether it did. If not, the
    /// basis is optimal or stuck; or the factor has drifted, and is then marked as out of date.
    pub(super) fn pivot(&mut self, meter: &mut impl Meter) -> bool {
        let Some((place, target)) = self.choose_leaving() else { return false };
        let leaving = self.state.basis[place] as usize;
        let row_size = self.tableau_row(place);
        meter.spend(2 * (self.factor.size() + row_size + self.bounds.len()) + 8 * self.row_count());
        let Some(entering) = self.choose_entering(self.state.values[leaving] - target) else {
            return false;
        };

        let (count, scratch) = (self.column_count(), &mut self.scratch);
        let inverse_row = &scratch.row[count..];
        let weight: f64 = inverse_row.iter().map(|entry| entry * entry).sum();
        scratch.columns.clear();
        scratch.columns.extend(inverse_row.iter().map(|&entry| [0.0, entry]));
        match entering.checked_sub(count) {
            None => {
                let column = &self.program.columns[entering];
                column.iter().for_each(|&(row, entry)| scratch.columns[row as usize][0] = entry);
            }
            Some(row) => scratch.columns[row][0] = 1.0,
        }
        self.factor.solve(&mut scratch.columns);
        let pivot = std::mem::take(&mut scratch.columns[place][0]);
        let agrees = (pivot - scratch.row[entering]).abs() <= 1e-5 * pivot.abs();
        if !agrees {
            self.updates = self.updates.filter(|&updates| updates == 0);
            return false;
        }
        self.flip_bounds();

        let Self { state, scratch, .. } = self;
        let (step, inverse_pivot) = ((state.values[leaving] - target) / pivot, pivot.recip());
        let nonzeros =
            positions(scratch.columns.iter().map(|entry| entry[0].abs() > NOISE), &mut scratch.places);
        for &row in nonzeros {
            let (variable, [entry, overlap]) =
                (state.basis[row as usize] as usize, scratch.columns[row as usize]);
            let ratio = entry * inverse_pivot;
            state.values[variable] -= step * entry;
            let new = state.weights[variable] + ratio * (ratio * weight - 2.0 * overlap);
            state.weights[variable] = if new > MIN_WEIGHT { new } else { MIN_WEIGHT };
        }
        state.values[leaving] = target;
        state.values[entering] += step;
        state.weights[entering] = (weight / (pivot * pivot)).max(MIN_WEIGHT);
        state.objective += step * state.reduced_costs[entering];

        // A reduced cost that is wrong within the tolerance must not send the duals backwards.
        let is_right = state.reduced_costs[entering] * state.directions[entering] > 0.0;
        let dual_step = if is_right { state.reduced_costs[entering] / pivot } else { 0.0 };
        for (cost, entry) in state.reduced_costs.iter_mut().zip(&scratch.row) {
            *cost -= dual_step * entry;
        }
        state.reduced_costs[leaving] = -dual_step;
        state.reduced_costs[entering] = 0.0;

        let [lower, upper] = self.bounds[leaving];
        state.directions[leaving] = f64::from(i8::from(target < upper) - i8::from(target > lower));
        state.directions[entering] = 0.0;
        state.is_basic[leaving] = false;
        state.is_basic[entering] = true;
        state.basis[place] = entering as u32;
        state.places.get_mut(entering).into_iter().for_each(|own| *own = place as u32);
        self.factor.push(
            place as u32,
            pivot,
            nonzeros.iter().map(|&row| (row, scratch.columns[row as usize][0])),
        );
        self.updates = self.updates.map(|updates| updates + 1);
        true
    }

    /// The place in the basis of the steepest infeasibility, and the bound that it breaks.
    fn choose_leaving(&self) -> Option<(usize, f64)> {
        let (mut best, mut steepest) = (None, 0.0);
        for (place, &variable) in self.state.basis.iter().enumerate() {
            let variable = variable as usize;
            let ([lower, upper], value) = (self.bounds[variable], self.state.values[variable]);
            let excess = (lower - value).max(value - upper);
            if excess * excess.abs()
                > steepest * self.state.weights[variable] + PRIMAL_TOLERANCE * PRIMAL_TOLERANCE
            {
                steepest = excess * excess / self.state.weights[variable];
                best = Some((place, value.clamp(lower, upper)));
            }
        }
        best
    }

    /// Fills in a row of the tableau, and counts the entries that went into it.
    fn tableau_row(&mut self, place: usize) -> usize {
        let (count, Scratch { row, places, .. }) = (self.column_count(), &mut self.scratch);
        row.clear();
        row.resize(self.bounds.len(), 0.0);
        places.resize(self.bounds.len(), 0);
        let (columns, slacks) = row.split_at_mut(count);
        slacks[place] = 1.0;
        self.factor.solve_transposed(slacks);
        let mut size = 0;
        for &at in positions(slacks.iter().map(|share| share.abs() > NOISE), places) {
            let (terms, share) = (&self.program.rows[at as usize], slacks[at as usize]);
            terms.iter().for_each(|&(column, factor)| columns[column as usize] += share * factor);
            size += terms.len();
        }
        size
    }

    /// The long-step ratio test. It passes breakpoints, and lists them to be flipped, for as long as the
    /// leaving variable's `excess` lasts. Among those that tie with the last it takes the largest pivot.
    fn choose_entering(&mut self, excess: f64) -> Option<usize> {
        let (count, Scratch { row, breakpoints, flips, places, .. }) =
            (self.column_count(), &mut self.scratch);
        let state = &self.state;
        breakpoints.clear();
        flips.clear();
        let sign = excess.signum();
        // No step passes a variable that could take all of the excess by itself.
        let mut longest = f64::INFINITY;
        let is_candidate = |(entry, direction): (&f64, &f64)| sign * entry * direction > MIN_PIVOT;
        for &variable in positions(row.iter().zip(&state.directions).map(is_candidate), places) {
            let at = variable as usize;
            let (rate, room) = (row[at].abs(), state.reduced_costs[at] * state.directions[at]);
            if room <= longest * rate {
                let room = if room > 0.0 { room } else { 0.0 };
                breakpoints.push(Reverse(((room / rate).to_bits(), variable)));
                if rate >= excess.abs() || at >= count {
                    longest = longest.min((room + DUAL_TOLERANCE) / rate);
                }
            }
        }
        breakpoints.retain(|breakpoint| f64::from_bits(breakpoint.0.0) <= longest);
        let mut heap = BinaryHeap::from(std::mem::take(breakpoints));
        let (mut left, mut limit) = (excess.abs(), f64::INFINITY);
        let mut entering: Option<usize> = None;
        while let Some(Reverse((step, variable))) = heap.pop() {
            let (step, at) = (f64::from_bits(step), variable as usize);
            let (rate, [lower, upper]) = (row[at].abs(), self.bounds[at]);
            left -= rate * (upper - lower);
            if left > PRIMAL_TOLERANCE && !heap.is_empty() {
                flips.push(variable);
            } else if step > limit {
                break;
            } else {
                limit = limit.min(step + DUAL_TOLERANCE / rate);
                entering = entering.filter(|&best| row[best].abs() >= rate).or(Some(at));
            }
        }
        *breakpoints = heap.into_vec();
        entering
    }

    fn flip_bounds(&mut self) {
        let Self { state, scratch, .. } = self;
        if scratch.flips.is_empty() {
            return;
        }
        scratch.shift.clear();
        scratch.shift.resize(state.basis.len(), 0.0);
        for &column in &scratch.flips {
            let column = column as usize;
            let change = state.directions[column];
            state.values[column] += change;
            state.directions[column] = -change;
            state.objective += change * state.reduced_costs[column];
            self.program.columns[column]
                .iter()
                .for_each(|&(row, entry)| scratch.shift[row as usize] += change * entry);
        }
        self.factor.solve::<1>(scratch.shift.as_chunks_mut().0);
        for (&variable, shift) in state.basis.iter().zip(&scratch.shift) {
            state.values[variable as usize] -= shift;
        }
    }
}

/// Where the `flags` are set. It writes every position and keeps some, since a branch here would be
/// mispredicted half the time.
fn positions(flags: impl Iterator<Item = bool>, room: &mut [u32]) -> &[u32] {
    let mut count = 0;
    for (position, flag) in (0..).zip(flags) {
        room[count] = position;
        count += usize::from(flag);
    }
    &room[..count]
}
