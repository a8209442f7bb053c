//! Set cover, and vertex cover with locks and overlapping groups, against enumeration.

use partcover::graph::{
    Decimal, Graph, GroupId, ItemId, Items, Labels, Lock, Memberships, Network, SetSystem,
};
use partcover::{
    Budget, Claim, Error, Goal, Maximize, Status, Task, Variety, frontier, integer_program, sets, solve,
    solve_for, vertex,
};
use proptest::prelude::*;

use crate::{AWKWARD, amounts, solve_integer, verified};

const SITES: u32 = 7;
const ITEMS: usize = 8;
const GROUPS: [&str; 3] = ["a", "b", "c"];
const PLAIN: &str = "0|[0-9]|[0-9]\\.[0-9]";

/// A problem in the oracle's own terms.
#[derive(Clone, Debug)]
struct Case {
    /// Whether it is stated as a vertex cover. Each item then has two sites.
    is_graph: bool,
    sites_of: Vec<Vec<u32>>,
    costs: Vec<String>,
    locks: Vec<Option<Lock>>,
    profits: Vec<String>,
    /// Item, group and profit.
    memberships: Vec<(usize, u32, String)>,
    grouping: Grouping,
    quota: String,
}

#[derive(Clone, Copy, Debug)]
enum Grouping {
    Partition,
    WithProfitsOfItems,
    WithOwnProfits,
}

fn cases(amount: &'static str) -> impl Strategy<Value = Case> {
    use prop::collection::vec;
    let lock = prop::sample::select([[None; 4].as_slice(), &[Some(Lock::In), Some(Lock::Out)]].concat());
    let grouping = prop::sample::select(vec![
        Grouping::Partition,
        Grouping::WithProfitsOfItems,
        Grouping::WithOwnProfits,
    ]);
    let sets = any::<bool>().prop_flat_map(|is_graph| {
        (Just(is_graph), vec(vec(0..SITES, if is_graph { 2..3 } else { 0..5 }), ITEMS))
    });
    let sites = (vec(amount, SITES as usize), vec(lock, SITES as usize));
    let groups = (vec((0..ITEMS, 0..3u32, amount), ITEMS..2 * ITEMS), grouping);
    (sets, sites, vec(amount, ITEMS), groups, "0%|30%|50%|70%|100%|0\\.3|2").prop_map(
        |((is_graph, sites_of), (costs, locks), profits, (mut memberships, grouping), quota)| {
            if let Grouping::Partition = grouping {
                memberships.truncate(ITEMS);
                memberships.iter_mut().enumerate().for_each(|(item, membership)| membership.0 = item);
            }
            if let Grouping::Partition | Grouping::WithProfitsOfItems = grouping {
                memberships.iter_mut().for_each(|(item, _, profit)| profit.clone_from(&profits[*item]));
            }
            Case { is_graph, sites_of, costs, locks, profits, memberships, grouping, quota }
        },
    )
}

impl Case {
    fn network(&self) -> Network {
        let edges = self.sites_of.iter().filter(|_| self.is_graph).map(|ends| (ends[0], ends[1]));
        let mut network = Network::numbered(Graph::from_pairs(SITES as usize, edges).unwrap());
        (network.vertices.cost, network.vertices.lock) = (amounts(&self.costs), Some(self.locks.clone()));
        network.quotas.every = Some(self.quota.parse().unwrap());
        let groups = self.memberships.iter().map(|membership| GroupId::new(membership.1)).collect();
        let labels = Labels { names: GROUPS.into_iter().collect(), groups };
        let mut partition = None;
        if let Grouping::Partition = self.grouping {
            partition = Some(labels);
        } else {
            let items = self.memberships.iter().map(|membership| ItemId::new(membership.0 as u32)).collect();
            let memberships = network.memberships.insert(Memberships::new(items, labels));
            if let Grouping::WithOwnProfits = self.grouping {
                memberships.profit = amounts(&self.memberships.iter().map(|m| &m.2).collect::<Vec<_>>());
            }
        }
        if self.is_graph {
            (network.edges.profit, network.edges.group) = (amounts(&self.profits), partition);
        } else {
            let sets = SetSystem::from_lists(SITES as usize, self.sites_of.clone()).unwrap();
            let items =
                network.items.insert(Items::new(sets, (0..ITEMS).map(|item| item.to_string()).collect()));
            (items.profit, items.group) = (amounts(&self.profits), partition);
        }
        network
    }

    fn task(&self, is_exact: bool) -> Task {
        let (mut vertex, mut sets) = (vertex::Options::default(), sets::Options::default());
        if is_exact {
            (vertex.algorithm, sets.algorithm) = (vertex::Algorithm::Exact, sets::Algorithm::Exact);
        }
        if self.is_graph { Task::VertexCover(vertex) } else { Task::SetCover(sets) }
    }

    /// The least cost over all subsets.
    fn optimum(&self) -> Option<Decimal> {
        self.covers().into_iter().map(|(_, cost)| cost).min()
    }

    /// The most profit of any cover within a budget.
    fn best_within(&self, budget: &Decimal) -> Option<Decimal> {
        let profit = |(subset, _): (u32, _)| {
            let covered =
                (0..ITEMS).filter(|&item| self.sites_of[item].iter().any(|site| subset >> site & 1 == 1));
            sum(covered.map(|item| &self.profits[item]))
        };
        self.covers().into_iter().filter(|(_, cost)| cost <= budget).map(profit).max()
    }

    /// Each subset that keeps the locks and meets the quotas, with its cost.
    fn covers(&self) -> Vec<(u32, Decimal)> {
        let quota: partcover::graph::Quota = self.quota.parse().unwrap();
        let cost = |subset: u32| {
            let has = |site: u32| subset >> site & 1 == 1;
            let keeps_lock =
                |site: u32| self.locks[site as usize].is_none_or(|lock| has(site) == (lock == Lock::In));
            let meets_quota = |group| {
                let members = self.memberships.iter().filter(|membership| membership.1 == group);
                let covered =
                    members.clone().filter(|member| self.sites_of[member.0].iter().copied().any(has));
                sum(covered.map(|member| &member.2)) >= quota.of(&sum(members.map(|member| &member.2)))
            };
            let is_feasible = (0..SITES).all(keeps_lock) && (0..3).all(meets_quota);
            is_feasible
                .then(|| sum((0..SITES).filter(|&site| has(site)).map(|site| &self.costs[site as usize])))
        };
        (0..1 << SITES).filter_map(|subset| Some((subset, cost(subset)?))).collect()
    }

    /// With each item that is in any group once in one group.
    fn pooled(&self) -> Self {
        let items = (0..ITEMS).filter(|&item| self.memberships.iter().any(|membership| membership.0 == item));
        Self {
            memberships: items.map(|item| (item, 0, self.profits[item].clone())).collect(),
            ..self.clone()
        }
    }
}

fn sum<'a>(texts: impl Iterator<Item = &'a String>) -> Decimal {
    texts.fold(Decimal::default(), |sum, text| &sum + &text.parse().unwrap())
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(400))]

    #[test]
    fn both_algorithms_and_the_exported_program_find_the_optimum(case in cases(PLAIN)) {
        let (network, optimum) = (case.network(), case.optimum());
        for is_exact in [false, true] {
            let answer = verified(&network, &case.task(is_exact));
            prop_assert_eq!(answer.map(|answer| (answer.status, answer.objective)), optimum.clone().map(|cost| (Status::Optimal, cost)));
        }
        let exported = solve_integer(&integer_program(&network, case.task(true).problem()).unwrap());
        let tenths = |cost: f64| (10.0 * cost).round();
        prop_assert_eq!(exported.map(tenths), optimum.map(|cost| tenths(cost.to_f64())));
    }

    #[test]
    fn rounding_keeps_exact_covers_optimal_and_bounds_true(case in cases(AWKWARD)) {
        for is_exact in [false, true] {
            let (answer, optimum) = (verified(&case.network(), &case.task(is_exact)), case.optimum());
            prop_assert_eq!(answer.is_some(), optimum.is_some());
            let (Some(answer), Some(optimum)) = (answer, optimum) else { continue };
            let figures = [&answer.certified_bound, &answer.bound, &optimum, &answer.objective];
            prop_assert!(figures.is_sorted(), "{figures:?}");
            prop_assert!(!is_exact || answer.status == Status::Optimal);
        }
    }

    #[test]
    fn a_budget_gets_the_optimum_or_with_rounding_a_true_bound(
        (is_plain, case, limit) in prop_oneof![(Just(true), cases(PLAIN), "1?[0-9]\\.[05]"), (Just(false), cases(AWKWARD), AWKWARD)],
        is_worst in any::<bool>(),
    ) {
        let (network, limit): (_, Decimal) = (case.network(), limit.parse().unwrap());
        let mut goal = Goal::default();
        goal.budget = Budget::new(limit.clone(), if is_worst { Maximize::Worst } else { Maximize::Total }).ok();
        goal.variety = Variety::new(3, 0.2).ok();
        match (solve_for(&network, &case.task(false), &goal), case.best_within(&limit)) {
            (Ok(answer), Some(best)) => {
                Claim::new(&network, &answer).verify(&network, Some(&answer.certificate)).unwrap();
                prop_assert!(is_worst || [&answer.objective, &best, &answer.bound].is_sorted());
                prop_assert!(!is_plain || answer.status == Status::Optimal);
            }
            (Err(Error::Infeasible { .. }), None) => {}
            (Err(Error::Unsupported(reason)), _) => prop_assert!(!is_plain && reason.contains("last digits")),
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn a_frontier_pools_each_item_once(case in cases(PLAIN)) {
        let quotas = ["0%", "40%", "75%"].map(|quota| quota.parse().unwrap());
        let curve = frontier(&case.network(), &case.task(true), &quotas).unwrap();
        for quota in quotas {
            let case = Case { quota: quota.to_string(), ..case.clone() };
            let step = curve.steps.iter().find(|step| step.quota == quota);
            prop_assert_eq!(step.map(|step| step.answer.objective.clone()), case.optimum());
            if let (Some(step), Some(pooled)) = (step, case.pooled().optimum()) {
                prop_assert_eq!(&step.pooled_objective, &pooled);
            }
        }
    }
}

#[test]
fn a_problem_refuses_what_it_would_have_to_ignore() {
    let plain = Network::numbered(Graph::from_pairs(2, [(0, 1)]).unwrap());
    let (mut locked, mut overlapping, mut with_items) = (plain.clone(), plain.clone(), plain.clone());
    locked.vertices.lock = Some(vec![Some(Lock::Out), None]);
    overlapping.memberships = Some(Memberships::default());
    with_items.items =
        Some(Items::new(SetSystem::from_lists(2, [[0]]).unwrap(), ["x"].into_iter().collect()));
    let refusal = |network, task: &Task| match solve(network, task) {
        Err(Error::Unsupported(reason)) => reason,
        other => panic!("{other:?}"),
    };
    for task in [Task::EdgeCover(Default::default()), Task::Matching(Default::default(), Default::default())]
    {
        assert!(refusal(&locked, &task).contains("locks"));
        assert!(refusal(&overlapping, &task).contains("overlapping groups"));
    }
    assert!(refusal(&with_items, &Task::VertexCover(Default::default())).contains("only as a set cover"));
    assert!(refusal(&plain, &Task::SetCover(Default::default())).contains("needs sites and items"));
}
