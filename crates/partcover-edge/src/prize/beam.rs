//! Branch and bound by dynamic programming over the layers, a beam of states at a time.
//!
//! States with the same future merge, so independent parts of the graph add their effort instead of
//! multiplying it. When a layer outgrows the beam, its worse states are dropped, which caps the proven bound
//! at theirs. Once the beam is as wide as memory allows they wait on a stack instead, so that the search is
//! complete given enough effort.

use partcover_graph::Watch;

use super::duals::Reduced;
use super::knapsack::Table;
use super::layers::{Layer, Layers};
use super::model::{Plan, Role, Vertex};
use crate::Work;

/// The most words of states, over all layers, that one pass may hold.
const MAX_PASS: usize = 1 << 24;
const STATE_WORDS: usize = size_of::<State>() / 8;
const MAX_WIDTH: usize = 1 << 16;
const MAX_TABLE_CELLS: u64 = 1 << 22;
const NONE: u32 = u32::MAX;

/// What a search below a cutoff found.
pub(super) struct Outcome {
    pub(super) plan: Option<Plan>,
    /// No plan costs less; at most the cutoff.
    pub(super) bound: u64,
}

/// Looks for the cheapest plan that costs less than `cutoff`, extending about `effort` states.
pub(super) fn search(reduced: &Reduced, cutoff: u64, effort: u64, watch: &Watch, work: &mut Work) -> Outcome {
    search_no_wider(MAX_WIDTH, reduced, cutoff, effort, watch, work)
}

pub(super) fn search_no_wider(
    max_width: usize,
    reduced: &Reduced,
    cutoff: u64,
    effort: u64,
    watch: &Watch,
    work: &mut Work,
) -> Outcome {
    if reduced.bound > reduced.threshold(cutoff) {
        return Outcome { plan: None, bound: cutoff };
    }
    let depth = reduced.model.len().max(1);
    let max_cells = effort.saturating_mul(8).min(MAX_TABLE_CELLS) as usize / depth;
    let layers = Layers::new(reduced, cutoff, max_cells.max(16));
    // A state takes longer the more words and choices it has.
    let weight = (1 + layers.words / 8 + layers.choices.len() / depth / 8) as u64;
    let states = (effort / weight).max(1);
    let most_choices = layers.layers.iter().map(|layer| layer.choices.len()).max().unwrap_or(0);
    let widest = (MAX_PASS / (depth.max(most_choices) * (STATE_WORDS + layers.words))).clamp(1, max_width);
    let wanted = states / depth as u64;
    let mut beam = Beam {
        reduced,
        layers: &layers,
        width: wanted.clamp(1, widest as u64) as usize,
        backtracks: wanted > 2 * widest as u64,
        cutoff,
        best: None,
        dropped: f64::INFINITY,
        trail: Vec::new(),
        waiting: Vec::new(),
        waiting_states: 0,
        keys: Vec::new(),
    };
    work.searches += 1;

    let cells: usize = layers.tables.iter().map(Table::cell_count).sum();
    work.states += beam.run(states, watch) * weight + cells as u64 / 32;
    Outcome { plan: beam.best, bound: reduced.round(beam.dropped.max(layers.bound)).min(beam.cutoff) }
}

#[derive(Clone, Copy)]
struct State {
    cost: u64,
    /// No completion costs less.
    bound: f64,
    /// The latest choice, which joins the trail only if the state survives.
    choice: u32,
    trail: u32,
}

/// A state's place in a sorted front.
#[derive(Clone, Copy)]
struct Key {
    /// Its rank when the front is narrowed, and a hash of its other words when the front is merged.
    major: u64,
    /// Less for more profit in the layer's group.
    minor: u64,
    index: u32,
}

/// States that wait for the beam to come back.
struct Waiting {
    front: Front,
    depth: usize,
    /// The length of the trail that they need.
    trail_len: usize,
}

/// States before one layer, with their words side by side.
#[derive(Default)]
struct Front {
    states: Vec<State>,
    words: Vec<u64>,
}

impl Front {
    fn clear(&mut self) {
        self.states.clear();
        self.words.clear();
    }

    fn words_of(&self, index: usize, size: usize) -> &[u64] {
        &self.words[index * size..][..size]
    }

    fn push(&mut self, state: State, words: &[u64]) -> &mut [u64] {
        let start = self.words.len();
        self.states.push(state);
        self.words.extend_from_slice(words);
        &mut self.words[start..]
    }

    fn least_bound(&self) -> f64 {
        self.states.iter().map(|state| state.bound).fold(f64::INFINITY, f64::min)
    }
}

struct Beam<'a> {
    reduced: &'a Reduced<'a>,
    layers: &'a Layers,
    width: usize,
    backtracks: bool,
    cutoff: u64,
    best: Option<Plan>,
    /// The least bound of a state that was given up.
    dropped: f64,
    /// A tree of choices: each with the position of the one before.
    trail: Vec<(u32, u32)>,
    waiting: Vec<Waiting>,
    waiting_states: usize,
    /// Room for sorting a front.
    keys: Vec<Key>,
}

impl Beam<'_> {
    /// Returns the number of states extended.
    fn run(&mut self, effort: u64, watch: &Watch) -> u64 {
        let (mut root, mut next) = (Front::default(), Front::default());
        let state = State { cost: 0, bound: self.layers.bound, choice: NONE, trail: NONE };
        if state.bound.is_finite() {
            root.push(state, &vec![0; self.layers.words]);
        }
        self.put_aside(root, 0);
        let (mut extended, mut next_look) = (0, 0);
        while extended < effort
            && let Some(Waiting { mut front, mut depth, trail_len }) = self.waiting.pop()
        {
            self.trail.truncate(trail_len);
            self.waiting_states -= front.states.len();
            while depth < self.layers.layers.len() && !front.states.is_empty() {
                if extended >= next_look {
                    next_look = extended + 4096;
                    if watch.interrupted().is_some() {
                        self.put_aside(front, depth);
                        return self.give_up(extended);
                    }
                }
                self.narrow(&mut front, &mut next, depth);
                let layer = &self.layers.layers[depth];
                self.extend(layer, &front, &mut next);
                extended += front.states.len() as u64;
                if next.states.len() > front.states.len() {
                    self.merge(layer, &next, &mut front);
                } else {
                    std::mem::swap(&mut front, &mut next);
                }
                depth += 1;
            }
            if let Some(&state) = front.states.iter().min_by_key(|state| state.cost) {
                self.record(state);
            }
        }
        self.give_up(extended)
    }

    fn put_aside(&mut self, front: Front, depth: usize) {
        self.waiting_states += front.states.len();
        self.waiting.push(Waiting { front, depth, trail_len: self.trail.len() });
    }

    fn give_up(&mut self, extended: u64) -> u64 {
        self.dropped =
            self.waiting.iter().map(|waiting| waiting.front.least_bound()).fold(self.dropped, f64::min);
        extended
    }

    /// Keeps the most promising states.
    fn narrow(&mut self, front: &mut Front, spare: &mut Front, depth: usize) {
        // The beam halves as the stack fills, so that the stack stays within a few times `MAX_PASS`.
        let halvings = self.waiting_states * (STATE_WORDS + self.layers.words) / (MAX_PASS / 4);
        let width = (self.width >> halvings.min(31)).max(1);
        if front.states.len() <= width {
            return;
        }
        // Among equal bounds, a state that has paid more has covered more, and is nearer to a plan.
        let rank = |state: &State| (state.bound - 1e-6 * state.cost as f64).max(0.0).to_bits();
        self.keys.clear();
        self.keys.extend(front.states.iter().zip(0..).map(|(state, index)| Key {
            major: rank(state),
            minor: 0,
            index,
        }));
        self.keys.select_nth_unstable_by_key(width, |key| key.major);
        let (size, mut rest) = (self.layers.words, Front::default());
        spare.clear();
        for (position, index) in self.keys.iter().map(|key| key.index as usize).enumerate() {
            let state = front.states[index];
            if position < width {
                spare.push(state, front.words_of(index, size));
            } else if self.backtracks {
                rest.push(state, front.words_of(index, size));
            } else {
                self.dropped = self.dropped.min(state.bound);
            }
        }
        if self.backtracks {
            self.put_aside(rest, depth);
        }
        std::mem::swap(front, spare);
    }

    /// Gives the layer's vertex each role that may still beat the cutoff.
    fn extend(&mut self, layer: &Layer, front: &Front, next: &mut Front) {
        let (layers, model) = (self.layers, self.reduced.model);
        let Vertex { profit, group, .. } = model.vertices[layer.vertex];
        let (table, worth) = (&layers.tables[group], self.reduced.duals.worth[layer.vertex]);
        let (word, threshold) = (layers.flag_words + layer.word, self.reduced.threshold(self.cutoff));
        next.clear();
        for (index, state) in front.states.iter().enumerate() {
            let words = front.words_of(index, layers.words);
            let mut trail = state.trail;
            if state.choice != NONE {
                self.trail.push((state.choice, trail));
                trail = (self.trail.len() - 1) as u32;
            }
            let need = model.needs[group] - words[word];
            let others = state.bound - table.bound(layer.position, need);
            let if_out = others + table.bound(layer.position + 1, need);
            let if_covered = others + worth + table.bound(layer.position + 1, need.saturating_sub(profit));
            let settle = |words: &mut [u64], covered: bool| {
                let gained = if covered { profit.min(need) } else { 0 };
                words[word] = if layer.closes_group { 0 } else { words[word] + gained };
                for &flag in &layers.retired[layer.retired.clone()] {
                    words[flag / 64] &= !(1 << (flag % 64));
                }
            };
            if layer.flag.is_some_and(|flag| is_set(words, flag)) {
                if if_covered <= threshold {
                    settle(
                        next.push(State { bound: if_covered, choice: NONE, trail, ..*state }, words),
                        true,
                    );
                }
                continue;
            }
            for (choice, id) in layers.choices[layer.choices.clone()].iter().zip(layer.choices.start as u32..)
            {
                let covered = choice.role != Role::Out;
                let mut bound = if covered { if_covered + choice.slack } else { if_out };
                if bound > threshold || choice.mate.is_some_and(|mate| is_set(words, mate)) {
                    continue;
                }
                let exits = &layers.exits[choice.exits.clone()];
                bound += exits
                    .iter()
                    .filter(|exit| is_set(words, exit.flag))
                    .map(|exit| exit.penalty)
                    .sum::<f64>();
                let cost = state.cost + choice.cost;
                if bound <= threshold && cost < self.cutoff {
                    let words = next
                        .push(State { cost, bound, choice: if covered { id } else { NONE }, trail }, words);
                    for flag in exits.iter().map(|exit| exit.flag).chain(choice.mate) {
                        words[flag / 64] |= 1 << (flag % 64);
                    }
                    settle(words, covered);
                }
            }
        }
    }

    /// Drops each state that another beats: no dearer, as far on in the layer's group, and otherwise the same.
    fn merge(&mut self, layer: &Layer, front: &Front, merged: &mut Front) {
        let (size, word) = (self.layers.words, self.layers.flag_words + layer.word);
        let others = |index: usize| {
            let words = front.words_of(index, size);
            words[..word].iter().chain(&words[word + 1..])
        };
        let hash = |hash: u64, word: &u64| (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.keys.clear();
        self.keys.extend((0..front.states.len()).map(|index| Key {
            major: others(index).fold(0, hash),
            minor: !front.words[index * size + word],
            index: index as u32,
        }));
        self.keys.sort_unstable_by_key(|key| u128::from(key.major) << 64 | u128::from(key.minor));
        merged.clear();
        let mut last: Option<Key> = None;
        for &key in &self.keys {
            let index = key.index as usize;
            let state = front.states[index];
            match last.filter(|last| last.major == key.major && others(last.index as usize).eq(others(index)))
            {
                Some(last) if front.states[last.index as usize].cost <= state.cost => continue,
                Some(last) if last.minor == key.minor => {
                    *merged.states.last_mut().expect("`last` was pushed") = state
                }
                _ => _ = merged.push(state, front.words_of(index, size)),
            }
            last = Some(key);
        }
    }

    /// Takes a state that has passed every layer as the best plan, if it is.
    fn record(&mut self, state: State) {
        if state.cost >= self.cutoff {
            return;
        }
        let model = self.reduced.model;
        let mut roles = vec![Role::Out; model.len()];
        let steps = std::iter::successors(Some((state.choice, state.trail)), |&(_, before)| {
            self.trail.get(before as usize).copied()
        });
        for choice in steps.filter_map(|(choice, _)| self.layers.choices.get(choice as usize)) {
            roles[choice.vertex] = choice.role;
            let mate = model.mate(choice.vertex, &roles);
            roles[mate] = choice.role;
        }
        let plan = Plan::new(model, roles);
        debug_assert!(plan.cost == state.cost && plan.is_feasible(model));
        debug_assert!(
            self.reduced.round(state.bound) <= state.cost,
            "a bound passes the plan that it led to"
        );
        self.cutoff = plan.cost;
        self.best = Some(plan);
    }
}

fn is_set(words: &[u64], flag: usize) -> bool {
    words[flag / 64] >> (flag % 64) & 1 == 1
}
