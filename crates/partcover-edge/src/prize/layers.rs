//! Lays a model out for the beam: one layer per vertex, its choices, and where a state keeps its facts.
//!
//! A state is a few words: first a flag for each later vertex that is already paired and for each open odd
//! set that has had its free exit, then the profit so far of each open group. Places are reused.

use std::ops::Range;

use super::duals::Reduced;
use super::knapsack::Table;
use super::model::Role;
use super::order::sweep_order;
use super::relaxation::items;

pub(super) struct Layers {
    pub(super) layers: Vec<Layer>,
    pub(super) choices: Vec<Choice>,
    pub(super) exits: Vec<Exit>,
    /// Flags that are not read again, to be cleared so that states can merge.
    pub(super) retired: Vec<usize>,
    /// For each group, on its vertices in the order of their layers.
    pub(super) tables: Vec<Table>,
    pub(super) flag_words: usize,
    pub(super) words: usize,
    /// The bound of the empty state.
    pub(super) bound: f64,
}

pub(super) struct Layer {
    pub(super) vertex: usize,
    /// Set if an earlier vertex has paired with this one.
    pub(super) flag: Option<usize>,
    /// Its group's word, counted from the end of the flags, and its position among the group's vertices.
    pub(super) word: usize,
    pub(super) position: usize,
    pub(super) closes_group: bool,
    /// By rising slack.
    pub(super) choices: Range<usize>,
    pub(super) retired: Range<usize>,
}

pub(super) struct Choice {
    pub(super) vertex: usize,
    pub(super) role: Role,
    pub(super) cost: u64,
    pub(super) slack: f64,
    /// The flag of the later vertex that it pairs with.
    pub(super) mate: Option<usize>,
    pub(super) exits: Range<usize>,
}

/// An odd set that a choice leaves. Every exit but the first adds the set's dual to the bound.
pub(super) struct Exit {
    pub(super) flag: usize,
    pub(super) penalty: f64,
}

/// Hands out places, and reuses those given back.
struct Places {
    of: Vec<Option<usize>>,
    free: Vec<usize>,
    count: usize,
}

impl Places {
    fn new(owners: usize) -> Self {
        Self { of: vec![None; owners], free: Vec::new(), count: 0 }
    }

    fn get(&mut self, owner: usize) -> usize {
        *self.of[owner].get_or_insert_with(|| {
            self.free.pop().unwrap_or_else(|| {
                self.count += 1;
                self.count - 1
            })
        })
    }

    fn release(&mut self, owner: usize) -> Option<usize> {
        self.of[owner].take().inspect(|&place| self.free.push(place))
    }
}

impl Layers {
    /// Leaves out the roles that cannot be in a plan below `cutoff`. A table row has about `max_cells`.
    pub(super) fn new(reduced: &Reduced, cutoff: u64, max_cells: usize) -> Self {
        let Reduced { model, duals, .. } = *reduced;
        let allowance = reduced.threshold(cutoff) - reduced.bound;
        let order = sweep_order(reduced);
        let mut members = vec![Vec::new(); model.needs.len()];
        let mut last_in_set = vec![0; duals.blossom_duals.len()];
        for &vertex in &order {
            members[model.vertices[vertex].group].push(vertex);
            duals.sets_around(vertex).iter().for_each(|&set| last_in_set[set] = vertex);
        }
        let tables: Vec<Table> = (members.iter().zip(&model.needs))
            .map(|(members, &need)| Table::new(&items(model, members, &duals.worth), need, max_cells))
            .collect();

        let (mut flags, mut words) =
            (Places::new(model.len() + duals.blossom_duals.len()), Places::new(members.len()));
        let (mut layers, mut choices, mut exits, mut retired) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let (mut done, mut positions) = (vec![false; model.len()], vec![0; members.len()]);
        for vertex in order {
            done[vertex] = true;
            let (first_choice, first_retired) = (choices.len(), retired.len());
            for role in model.roles(vertex).filter(|&role| reduced.cost(vertex, role) <= allowance) {
                let (cost, slack, mate) = match role {
                    Role::Out => (0, 0.0, None),
                    Role::Alone => (model.vertices[vertex].alone, duals.slack_alone(model, vertex), None),
                    Role::Paired(edge) => {
                        let mate = model.ends(edge).into_iter().find(|&end| !done[end]);
                        let Some(mate) = mate else { continue };
                        (model.cost(edge), duals.slack(model, edge), Some(mate))
                    }
                };
                let (first_exit, shared) =
                    (exits.len(), mate.map_or(0, |mate| duals.shared_depth(vertex, mate)));
                for &set in mate.into_iter().chain([vertex]).flat_map(|end| &duals.sets_around(end)[shared..])
                {
                    exits
                        .push(Exit { flag: flags.get(model.len() + set), penalty: duals.blossom_duals[set] });
                }
                let mate = mate.map(|mate| flags.get(mate));
                choices.push(Choice { vertex, role, cost, slack, mate, exits: first_exit..exits.len() });
            }
            choices[first_choice..].sort_by(|a, b| a.slack.total_cmp(&b.slack));

            let flag = flags.release(vertex);
            let closed_sets = duals.sets_around(vertex).iter().filter(|&&set| last_in_set[set] == vertex);
            retired.extend(closed_sets.filter_map(|&set| flags.release(model.len() + set)).chain(flag));
            let group = model.vertices[vertex].group;
            let (word, position) = (words.get(group), positions[group]);
            positions[group] += 1;
            let closes_group = positions[group] == members[group].len();
            if closes_group {
                words.release(group);
            }
            let (choices, retired) = (first_choice..choices.len(), first_retired..retired.len());
            layers.push(Layer { vertex, flag, word, position, closes_group, choices, retired });
        }
        let flag_words = flags.count.div_ceil(64);
        let bound = tables.iter().zip(&model.needs).map(|(table, &need)| table.bound(0, need)).sum::<f64>();
        let (words, bound) = (flag_words + words.count, bound - duals.offset);
        Self { layers, choices, exits, retired, tables, flag_words, words, bound }
    }
}
