//! Reads memberships: rows that put an item, or an edge, in a group.

use std::collections::HashMap;

use partcover_graph::{GroupId, ItemId, Labels, Memberships, VertexId};

use crate::SizeLimits;
use crate::binding::{Binding, column_of};
use crate::column::{Column, find, select_amounts, take};
use crate::declared::{Declared, undeclared};
use crate::draft::Draft;
use crate::error::{Result, invalid};
use crate::filling::Filling;
use crate::intern::Interner;
use crate::memory::{ensure_memory, make_room};
use crate::reading::Reading;
use crate::roles::{Role, Side};
use crate::rows::Rows;
use crate::table::Table;
use crate::text::Text;
use crate::wording::quoted;

pub(crate) fn read_table(text: &mut Text, draft: &Draft, reading: &mut Reading) -> Result<Memberships> {
    let table = Table::open_for(text, &[Side::Memberships, Side::MembershipsByEnds], reading)?;
    let is_by_ends = draft.items.is_none() && table.is_headed_as(Side::MembershipsByEnds, reading);
    let (_, binding, filling) =
        table.bind(if is_by_ends { Side::MembershipsByEnds } else { Side::Memberships }, reading)?;
    let mut members = MemberRows::new(draft, &binding, filling, text.limits)?;
    table.for_each_batch(text, reading, |rows| members.extend(rows))?;
    let is_by_number = matches!(members.naming, Naming::Numbers(_));
    let memberships = members.finish();
    if memberships.items.is_empty() {
        return Err(invalid!("the table has no membership; add a row, or leave out --memberships"));
    }
    if is_by_number {
        reading.note("an item is the number of an edge, counted from 0");
    }
    Ok(without_repeats(memberships, draft, reading))
}

/// How a row says what it is about.
enum Naming {
    Ids(Interner),
    /// By the position of an edge, among so many.
    Numbers(usize),
    /// By the ids of two vertices, which stand for all the edges from the first to the second. Where there is
    /// none, they stand for those the other way.
    Ends(Interner, HashMap<[VertexId; 2], Vec<u32>>),
}

pub(crate) struct MemberRows {
    naming: Naming,
    binding: Binding,
    groups: Declared,
    /// Each membership's item and row.
    members: Vec<(ItemId, u32)>,
    row_groups: Vec<GroupId>,
    filling: Filling,
    limits: SizeLimits,
}

impl MemberRows {
    pub(crate) fn new(
        draft: &Draft,
        binding: &Binding,
        filling: Filling,
        limits: SizeLimits,
    ) -> Result<Self> {
        let naming = match (&draft.items, find(&draft.edges, Role::Item)) {
            (Some(items), _) => Naming::Ids(Interner::of_distinct(items.names.iter())),
            (None, _) if column_of(binding, Role::Source).is_some() => {
                ensure_memory(draft.ends.len(), 100)?;
                let mut edges = HashMap::<_, Vec<_>>::new();
                (0..).zip(&draft.ends).for_each(|(edge, &ends)| edges.entry(ends).or_default().push(edge));
                Naming::Ends(Interner::of_distinct(draft.names.iter()), edges)
            }
            (None, Some(Column::Labels(ids, numbers))) => {
                if let Some((_, repeated)) = (0..).zip(numbers).find(|(edge, number)| number.get() != *edge) {
                    return Err(invalid!(
                        "two edges have the id {}; give each its own, or pass --item-col none to number them",
                        quoted(ids.names().get(repeated.index()))
                    ));
                }
                Naming::Ids(ids.clone())
            }
            (None, _) => Naming::Numbers(draft.ends.len()),
        };
        let (groups, members, row_groups) = (Declared::open(Side::Memberships), Vec::new(), Vec::new());
        Ok(Self { naming, binding: binding.clone(), groups, members, row_groups, filling, limits })
    }

    pub(crate) fn extend(&mut self, rows: &impl Rows) -> Result<()> {
        let column = |role| column_of(&self.binding, role).expect("keys are bound");
        rows.each(|row| {
            let number = |ids: &Interner, role: Role| {
                let id = rows.cell(row, column(role));
                ids.find(id).ok_or_else(|| undeclared(role.name(), id, ids, "the input"))
            };
            let items: &[u32] = match &self.naming {
                Naming::Ids(ids) => &[number(ids, Role::Item)?],
                Naming::Numbers(count) => &[edge_number(rows.cell(row, column(Role::Item)), *count)?],
                Naming::Ends(ids, edges) => {
                    let [u, v] = [number(ids, Role::Source)?, number(ids, Role::Target)?].map(VertexId::new);
                    edges.get(&[u, v]).or(edges.get(&[v, u])).ok_or_else(|| {
                        let [u, v] = [u, v].map(|end| quoted(ids.names().get(end.index())));
                        invalid!("no edge joins {u} and {v}; correct the row, or delete it")
                    })?
                }
            };
            self.limits.check_pairs((self.members.len() + items.len()) as u64)?;
            make_room(&mut self.members, items.len(), 48)?;
            let row = (self.row_groups.len() + row) as u32;
            self.members.extend(items.iter().map(|&item| (ItemId::new(item), row)));
            Ok(())
        })?;
        self.groups.number(rows, [column(Role::Group)], ["group"], &self.limits, |groups| {
            self.row_groups.extend(groups.iter().map(|&[group]| GroupId::new(group)));
            Ok(())
        })?;
        self.filling.extend(rows)
    }

    pub(crate) fn finish(self) -> Memberships {
        let rows = || self.members.iter().map(|member| member.1 as usize);
        let groups = rows().map(|row| self.row_groups[row]).collect();
        let labels = Labels { names: self.groups.ids.into_names(), groups };
        let mut memberships = Memberships::new(self.members.iter().map(|member| member.0).collect(), labels);
        let profits = take(&mut self.filling.finish(), Role::Profit).and_then(Column::into_amounts);
        memberships.profit = profits.map(|profits| select_amounts(&profits, rows()));
        memberships
    }
}

fn edge_number(cell: &str, count: usize) -> Result<u32> {
    cell.parse().ok().filter(|&edge| (edge as usize) < count).ok_or_else(|| {
        invalid!(
            "{} is not the number of one of the {count} edges, counted from 0; write that, give the edges a \
             column `id`, or use the header source,target,group",
            quoted(cell)
        )
    })
}

/// A repeated row without a profit says nothing new. With profits, the rows may be parts of a whole.
fn without_repeats(mut memberships: Memberships, draft: &Draft, reading: &mut Reading) -> Memberships {
    let Memberships { items, labels, profit, .. } = &mut memberships;
    let mut order: Vec<_> =
        items.iter().zip(&labels.groups).zip(0u32..).map(|((&i, &g), at)| (i, g, at)).collect();
    order.sort_unstable();
    let repeats = order.windows(2).filter(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1));
    let mut repeats: Vec<_> = repeats.map(|pair| pair[1].2 as usize).collect();
    repeats.sort_unstable();
    let Some(&first) = repeats.first() else { return memberships };
    let member = match &draft.items {
        Some(own) => format!("the item {}", quoted(own.names.get(items[first].index()))),
        None => format!("edge {}", items[first]),
    };
    let twice =
        format!("{member} stands twice in {}", quoted(labels.names.get(labels.groups[first].index())));
    if profit.is_some() {
        reading.warn(format!("{twice}, and such profits are added up; if that is wrong, keep one row"));
    } else {
        reading.note(format!("{twice}; such rows count once"));
        let kept = (0..items.len()).filter(|at| repeats.binary_search(at).is_err());
        (*items, labels.groups) = kept.map(|at| (items[at], labels.groups[at])).unzip();
    }
    memberships
}
