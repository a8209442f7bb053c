//! Budgets, locks on edges and infeasibility against enumeration: what is true verifies, and what is false does not.

use partcover::graph::{Decimal, Lock, Network, Unit};
use partcover::{
    Budget, Certificate, Claim, Error, Goal, Infeasibility, MatchingRules, Maximize, Problem, Task, solve_for,
};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::{AWKWARD, WHOLE, exact_tasks, forgery, networks};

/// The cost and the profit of each group, for every choice that keeps the locks and the quotas.
fn feasible_choices(network: &Network, problem: Problem) -> Vec<(Decimal, [Decimal; 2])> {
    let (ends, edges, vertices) = (network.graph.all_ends(), &network.edges, &network.vertices);
    let (costs, locks, profits, labels) = match problem {
        Problem::VertexCover => (&vertices.cost, &vertices.lock, &edges.profit, &edges.group),
        _ => (&edges.cost, &edges.lock, &vertices.profit, &vertices.group),
    };
    let (costs, profits, labels) =
        (costs.as_ref().unwrap(), profits.as_ref().unwrap(), labels.as_ref().unwrap());
    let earned = |is_covered: &dyn Fn(usize) -> bool| {
        [0, 1].map(|group| {
            profits.sum(
                (0..profits.len()).filter(|&item| labels.groups[item].index() == group && is_covered(item)),
            )
        })
    };
    let quotas = earned(&|_| true).map(|total| network.quotas.every.as_ref().unwrap().of(&total));
    let outcome = |subset: usize| {
        let has = |index: usize| subset >> index & 1 == 1;
        let chosen = || (0..costs.len()).filter(|&index| has(index));
        let degree =
            |vertex| chosen().flat_map(|edge| ends[edge]).filter(|end| end.index() == vertex).count();
        let earned = earned(&|item| match problem {
            Problem::VertexCover => ends[item].iter().any(|end| has(end.index())),
            _ => degree(item) > 0,
        });
        let mut locks = locks.iter().flatten().enumerate();
        let is_feasible = locks.all(|(index, lock)| lock.is_none_or(|lock| has(index) == (lock == Lock::In)))
            && (0..2).all(|group| earned[group] >= quotas[group])
            && (problem != Problem::DisjointEdgeCover || (0..5).all(|vertex| degree(vertex) <= 1));
        is_feasible.then(|| (costs.sum(chosen()), earned))
    };
    (0..1 << costs.len()).filter_map(outcome).collect()
}

fn locked(mut network: Network, problem: Problem, locks: &[Option<Lock>]) -> Network {
    match problem {
        Problem::VertexCover => network.vertices.lock = Some(locks[..5].to_vec()),
        _ => network.edges.lock = Some(locks[..network.graph.edge_count()].to_vec()),
    }
    network
}

fn locks() -> impl Strategy<Value = Vec<Option<Lock>>> {
    prop::collection::vec(
        prop_oneof![6 => Just(None), 1 => Just(Some(Lock::In)), 1 => Just(Some(Lock::Out))],
        8,
    )
}

fn goal(limit: &str, maximize: Maximize) -> Goal {
    let mut goal = Goal::default();
    goal.budget = Some(Budget::new(limit.parse().unwrap(), maximize).unwrap());
    goal
}

fn json(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut json = Vec::new();
    write(&mut json).unwrap();
    String::from_utf8(json).unwrap()
}

/// Proves a task infeasible, and verifies that as it comes back from its files.
fn refuted(network: &Network, task: &Task, goal: &Goal) -> Option<Certificate> {
    let claim = Infeasibility::new(task, goal, String::new());
    let mut file = Vec::new();
    claim.prove(network, task).unwrap()?.write(&mut file).unwrap();
    let certificate = Certificate::from_bytes(&file).unwrap();
    Infeasibility::from_json(&json(|out| claim.write_json(out)))
        .unwrap()
        .verify(network, Some(&certificate))
        .unwrap();
    Some(certificate)
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(300))]

    #[test]
    fn a_budget_certificate_proves_only_true_bounds_whatever_the_budget(
        network in prop_oneof![networks(WHOLE), networks(AWKWARD)],
        locks in locks(),
        limit in "[0-9]|1[0-9]|0\\.7",
    ) {
        for (task, maximize) in exact_tasks()[..2].iter().flat_map(|task| [(task, Maximize::Total), (task, Maximize::Worst)]) {
            let network = locked(network.clone(), task.problem(), &locks);
            let Ok(answer) = solve_for(&network, task, &goal(&limit, maximize)) else { continue };
            let (stated, choices) = (json(|out| Claim::new(&network, &answer).write_json(out)), feasible_choices(&network, task.problem()));
            for other in [&*limit, "21", "40"] {
                let stated = stated.replace(&format!("\"budget\": {limit},"), &format!("\"budget\": {other},"));
                let bound = match Claim::from_json(&stated).unwrap().verify(&network, Some(&answer.certificate)) {
                    Err(Error::Fault { .. }) if other != limit => continue,
                    verified => verified.unwrap().certified_bound.unwrap(),
                };
                prop_assert_eq!(&bound, &answer.certified_bound);
                let next_share = &bound + &Decimal::from_units(1, Unit(-9));
                for (_, earned) in choices.iter().filter(|(cost, _)| *cost <= other.parse().unwrap()) {
                    let mut groups = earned.iter().zip(&answer.groups).filter(|(_, group)| !group.total.is_zero());
                    prop_assert!(match maximize {
                        Maximize::Total => &earned[0] + &earned[1] <= bound,
                        _ => bound >= 1.into() || groups.any(|(earned, group)| *earned < &next_share * &group.total),
                    }, "{:?} passes {}", earned, bound);
                }
            }
        }
    }

    #[test]
    fn a_cover_is_proven_infeasible_only_if_it_is(network in networks(WHOLE), locks in locks(), limit in "[0-9]", counts: bool) {
        let mut network = network;
        if counts {
            network.vertices.profit = Some(vec![1; 5].into());
        }
        for task in &exact_tasks()[..3] {
            let problem = task.problem();
            let network = locked(network.clone(), problem, &locks);
            let least = feasible_choices(&network, problem).into_iter().map(|(cost, _)| cost).min();
            let is_proven = refuted(&network, task, &Goal::default()).is_some();
            match &least {
                None => prop_assert!(is_proven || problem == Problem::DisjointEdgeCover && !counts),
                Some(least) => {
                    let answer = crate::verified(&network, task).unwrap();
                    prop_assert!(!is_proven && answer.objective == *least && answer.certified_bound <= *least);
                    if problem != Problem::DisjointEdgeCover {
                        let is_proven = refuted(&network, task, &goal(&limit, Maximize::Total)).is_some();
                        prop_assert_eq!(is_proven, answer.certified_bound > limit.parse().unwrap());
                    }
                }
            }
        }
    }

    #[test]
    fn a_matching_is_proven_infeasible_exactly_if_it_is(
        network in networks(WHOLE),
        other in networks(WHOLE),
        degrees in prop::collection::vec((0..3u64, 1..3u64), 5),
        perfect: bool,
    ) {
        let mut rules = MatchingRules::default();
        rules.perfect = perfect;
        let (task, goal) = (Task::Matching(rules, Default::default()), Goal::default());
        let [network, other] = [network, other].map(|mut network| {
            network.vertices.min_degree = Some(degrees.iter().map(|&(min, max)| min.min(max + u64::from(perfect))).collect());
            network.vertices.b = Some(degrees.iter().map(|&(_, max)| max).collect());
            network
        });
        let certificate = refuted(&network, &task, &goal);
        prop_assert_eq!(certificate.is_some(), crate::verified(&network, &task).is_none());
        if crate::verified(&other, &task).is_some() {
            prop_assert!(Infeasibility::new(&task, &goal, String::new()).verify(&other, certificate.as_ref()).is_err());
        }
    }
}

#[test]
fn the_cause_of_infeasibility_comes_as_data() {
    let mut network = Network::numbered(partcover::graph::Graph::from_pairs(3, [(0, 1), (1, 2)]).unwrap());
    network.quotas.every = Some("2.5".parse().unwrap());
    let task = Task::VertexCover(Default::default());
    let Err(partcover::Error::Infeasible { reason }) = partcover::solve(&network, &task) else {
        panic!("two edges earn 2")
    };
    let cause = Infeasibility::new(&task, &Goal::default(), reason).verify(&network, None).unwrap();
    let quota = "2.5".parse().unwrap();
    assert_eq!(cause, partcover::Cause::QuotaOutOfReach { group: "all".into(), quota, possible: 2.into() });
}

#[test]
fn a_forged_certificate_proves_nothing_false() {
    assert!((0..12).all(|case| forgery::certificate(&[case])), "the true ones hold");
    let mut runner = TestRunner::default();
    let edits = prop::collection::vec(any::<u8>(), 5..13);
    let taken = (0..3000).filter(|_| forgery::certificate(&edits.new_tree(&mut runner).unwrap().current()));
    assert!((100..2000).contains(&taken.count()), "some edits only weaken a proof, and most break it");
}
