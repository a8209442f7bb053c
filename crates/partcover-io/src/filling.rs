//! Fills the attribute columns of a table or a graph file from its rows.

use partcover_graph::GroupId;

use crate::binding::{Binding, Heading};
use crate::column::{Attributes, Column, empty};
use crate::error::Result;
use crate::intern::Interner;
use crate::numbers::Numbers;
use crate::roles::Role;
use crate::rows::Rows;
use crate::short::Short;

/// The attribute columns being filled.
pub(crate) struct Filling {
    columns: Vec<Target>,
    pub(crate) numbers: Numbers,
}

struct Target {
    role: Role,
    position: usize,
    /// What a message calls it.
    name: String,
    column: Column,
    /// Amounts wait here for as long as all are small whole numbers, which are much quicker to add.
    wholes: Vec<i64>,
}

impl Filling {
    /// `sample` gives the first cells of a column, from which the decimal mark is learnt.
    pub(crate) fn new<'a, Cells: Iterator<Item = &'a str>>(
        heading: &Heading,
        binding: &Binding,
        mut numbers: Numbers,
        sample: impl Fn(usize) -> Cells,
    ) -> Self {
        let attributes = || binding.iter().filter(|pair| !heading.side.keys().contains(&pair.0));
        for &(_, column) in attributes().filter(|pair| !pair.0.is_text()) {
            sample(column).for_each(|cell| numbers.learn(cell));
        }
        let target = |&(role, position): &(Role, usize)| {
            let (name, column) = (heading.argument(position), Column::for_role(role));
            Target { role, position, name, column, wholes: Vec::new() }
        };
        Self { columns: attributes().map(target).collect(), numbers }
    }

    pub(crate) fn extend(&mut self, rows: &impl Rows) -> Result<()> {
        self.columns.iter_mut().try_for_each(|target| {
            let extended = target.extend(rows, &mut self.numbers);
            extended.map_err(|error| error.reword(|cause| format!("in column {}, {cause}", target.name)))
        })
    }

    pub(crate) fn finish(mut self) -> Attributes {
        self.columns.iter_mut().for_each(Target::flush);
        self.columns.into_iter().map(|target| (target.role, target.column)).collect()
    }
}

impl Target {
    fn extend(&mut self, rows: &impl Rows, numbers: &mut Numbers) -> Result<()> {
        let (role, position) = (self.role, self.position);
        match &mut self.column {
            Column::Labels(names, groups) => {
                let resolve = |names: &mut Interner, cell: &str, _| match cell {
                    "" => Err(empty(role)),
                    _ => Ok(names.intern(cell)),
                };
                return rows.intern([position], names, resolve, |numbers| {
                    groups.extend(numbers.iter().map(|&[group]| GroupId::new(group)));
                    Ok(())
                });
            }
            Column::Amounts(amounts) if amounts.is_empty() => {
                let before = self.wholes.len();
                let short = |row| rows.short(row, position).or_else(|| Short::new(rows.cell(row, position)));
                self.wholes.extend((0..rows.len()).map_while(|row| short(row)?.numeral().map(i64::from)));
                if self.wholes.len() == before + rows.len() {
                    return Ok(());
                }
                self.wholes.truncate(before);
                self.flush();
            }
            _ => {}
        }
        rows.each(|row| self.column.push(rows.cell(row, position), role, numbers))
    }

    fn flush(&mut self) {
        if !self.wholes.is_empty() {
            self.column = Column::Amounts(std::mem::take(&mut self.wholes).into());
        }
    }
}
