//! Lower bounds on the value of items that meet a need, for every tail of a list of items.

/// A vertex as its group's knapsack sees it. The value may be negative.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) value: f64,
    pub(super) profit: u64,
}

/// The value per unit of profit of the last item that the greedy choice needs; at least 0.
pub(super) fn critical_price(items: &[Item], mut need: u64) -> f64 {
    let mut rates: Vec<(f64, u64)> = items
        .iter()
        .filter(|item| item.profit > 0)
        .map(|item| (item.value / item.profit as f64, item.profit))
        .collect();
    let (mut open, mut price) = (&mut rates[..], 0.0f64);
    while need > 0 && !open.is_empty() {
        let (cheaper, &mut (rate, profit), dearer) =
            open.select_nth_unstable_by(open.len() / 2, |(a, _), (b, _)| a.total_cmp(b));
        let below: u64 = cheaper.iter().map(|&(_, profit)| profit).sum();
        if below >= need {
            open = cheaper;
        } else {
            (open, price, need) = (dearer, rate, need.saturating_sub(below + profit));
        }
    }
    price.max(0.0)
}

/// The fractional optimum if `price` is critical, and a lower bound for any other.
pub(super) fn priced_bound(items: &[Item], need: u64, price: f64) -> f64 {
    price * need as f64
        + items.iter().map(|item| (item.value - price * item.profit as f64).min(0.0)).sum::<f64>()
}

/// How many needs can be open at one item.
pub(super) fn window(items: &[Item], need: u64) -> u64 {
    need.min(items.iter().map(|item| item.profit).sum::<u64>().saturating_sub(need)) + 1
}

/// The dynamic program of a knapsack, exact if there is room for a cell per need.
///
/// Otherwise a cell holds 2^`shift` needs, and the least over them of (value − `price` · need). Taking
/// out that trend keeps a coarse table at or above the fractional bound, however long the list.
pub(super) struct Table {
    rows: Vec<Row>,
    cells: Vec<f64>,
    shift: u32,
    price: f64,
}

/// The cells for one tail: only the needs that the items before can leave and the tail can meet.
struct Row {
    start: usize,
    first: usize,
    len: usize,
    tail_profit: u64,
}

impl Table {
    /// With about `max_cells` cells per item at most.
    pub(super) fn new(items: &[Item], need: u64, max_cells: usize) -> Self {
        let shift = window(items, need).div_ceil(max_cells as u64).next_power_of_two().ilog2();
        let price = if shift == 0 { 0.0 } else { critical_price(items, need) };
        let mut table = Self { rows: Vec::with_capacity(items.len() + 1), cells: Vec::new(), shift, price };
        let total: u64 = items.iter().map(|item| item.profit).sum();
        let (mut tail_profit, mut start) = (total, 0);
        for profit in items.iter().map(|item| item.profit).chain([0]) {
            let first = table.cell(need.saturating_sub(total - tail_profit));
            let len = (table.cell(need.min(tail_profit)) + 1).saturating_sub(first);
            table.rows.push(Row { start, first, len, tail_profit });
            start += len;
            tail_profit -= profit;
        }
        table.cells = vec![f64::INFINITY; start];
        if total >= need {
            table.cells[start - 1] = 0.0;
            (0..items.len()).rev().for_each(|index| table.fill(index, items[index]));
        }
        table
    }

    pub(super) fn cell_count(&self) -> usize {
        self.cells.len()
    }

    /// Cell 0 holds only the need 0, and cell j the needs above (j − 1) · 2^shift up to j · 2^shift.
    fn cell(&self, need: u64) -> usize {
        ((need + (1 << self.shift) - 1) >> self.shift) as usize
    }

    fn fill(&mut self, index: usize, item: Item) {
        let (fewest, most) = ((item.profit >> self.shift) as usize, self.cell(item.profit));
        let (row, next) = (&self.rows[index], &self.rows[index + 1]);
        let (cells, later) = self.cells[row.start..].split_at_mut(row.len);
        let mut lower = |from: usize, step: usize, extra: f64| {
            let begin = row.first.max(from.max(next.first) + step);
            let end = (row.first + row.len).min(next.first + next.len + step);
            if begin < end {
                let sources = &later[begin - step - next.first..];
                for (cell, source) in cells[begin - row.first..end - row.first].iter_mut().zip(sources) {
                    *cell = if source + extra < *cell { source + extra } else { *cell };
                }
            }
        };
        lower(0, 0, 0.0);
        for step in fewest..=most {
            lower(1, step, item.value - self.price * item.profit as f64);
        }
        if next.first == 0 {
            for (cell, value) in (row.first..=most).zip(cells) {
                let met = ((cell as u64) << self.shift).min(item.profit);
                *value = value.min(item.value + later[0] - self.price * met as f64);
            }
        }
    }

    /// A lower bound on the value of items from `index` on that meet `need`; infinite if none do.
    #[inline]
    pub(super) fn bound(&self, index: usize, need: u64) -> f64 {
        let row = &self.rows[index];
        if need > row.tail_profit {
            return f64::INFINITY;
        }
        self.cells[row.start + self.cell(need) - row.first] + self.price * need as f64
    }

    /// Whether each item is in the choice that the table leads to.
    pub(super) fn choice(&self, items: &[Item], mut need: u64) -> impl Iterator<Item = bool> {
        items.iter().enumerate().map(move |(index, item)| {
            let rest = need.saturating_sub(item.profit);
            let taken = item.value + self.bound(index + 1, rest) < self.bound(index + 1, need);
            need = if taken { rest } else { need };
            taken
        })
    }
}
