//! The fuzz target of the certificate reader and the verifier. `fuzz/` drives it with libFuzzer, and this crate's
//! tests with a fixed seed.

use std::io::sink;
use std::sync::LazyLock;

use partcover::graph::{Decimal, Graph, GroupId, Items, Labels, Network, SetSystem};
use partcover::io::Envelope;
use partcover::{
    Answer, Budget, Certificate, Claim, Error, Goal, Infeasibility, MatchingRules, Maximize, Status, Task,
    edge, sets, solve_for, vertex,
};

const VERTICES: u32 = 24;
const HEADER_BYTES: usize = 20;
const CHECKSUM_BYTES: usize = 4;

/// A problem that has a solution, and a file to forge from.
struct Case {
    network: Network,
    task: Task,
    goal: Goal,
    optimum: Answer,
    file: Vec<u8>,
}

static CASES: LazyLock<Vec<Case>> = LazyLock::new(cases);

/// The first byte picks a true certificate, and each four after it edit that, under a right checksum. Whatever
/// comes of it, the verifier must not panic, and must confirm nothing that is false. Returns whether it took the file.
pub(crate) fn certificate(bytes: &[u8]) -> bool {
    drop(Certificate::from_bytes(bytes));
    let Some((&case, edits)) = bytes.split_first() else { return false };
    let Case { network, task, goal, optimum, file } = &CASES[usize::from(case) % CASES.len()];
    let mut payload = file[HEADER_BYTES..file.len() - CHECKSUM_BYTES].to_vec();
    for &[low, high, kind, value] in edits.as_chunks().0 {
        let at = usize::from(u16::from_le_bytes([low, high])) % payload.len();
        match kind % 6 {
            0 => payload[at] = payload[at].wrapping_add(1),
            1 => payload[at] = payload[at].wrapping_sub(1),
            2 => payload.insert(at, value),
            3 if payload.len() > 1 => _ = payload.remove(at),
            // A small number becomes one of 32 or 64 bits.
            4 => {
                _ = payload
                    .splice(at..=at, [252 + value % 2].into_iter().chain(vec![value; 4 << (value % 2)]))
            }
            _ => payload[at] = value,
        }
    }
    let version = u32::from_le_bytes(file[8..12].try_into().unwrap());
    let mut forged = Vec::new();
    Envelope::new(*b"PCOVCERT", version, "").write(&mut forged, &Raw(payload)).unwrap();
    let Ok(forged) = Certificate::from_bytes(&forged) else { return false };

    assert!(Infeasibility::new(task, goal, String::new()).verify(network, Some(&forged)).is_err());
    // An answer that claims nothing lets every bound through.
    let mut modest = optimum.clone();
    let is_maximised = goal.budget.is_some() || matches!(task, Task::Matching(..));
    modest.bound = if is_maximised { "1e60".parse().unwrap() } else { Decimal::default() };
    (modest.certified_bound, modest.status) = (modest.bound.clone(), Status::Feasible);
    let claim = Claim::new(network, &modest);
    let bound = match claim.verify(network, Some(&forged)) {
        Err(Error::Fault { .. }) => return false,
        verified => verified.unwrap().certified_bound.unwrap(),
    };
    let best = &optimum.objective;
    assert!(if is_maximised { bound >= *best } else { bound <= *best }, "{bound} passes the optimum {best}");
    let translated = claim.write_veripb(network, &forged, &mut sink(), &mut sink());
    assert!(matches!(translated, Ok(_) | Err(Error::Unsupported(_) | Error::Fault { .. })), "{translated:?}");
    true
}

/// Bytes that bincode writes as they are.
struct Raw(Vec<u8>);

impl serde::Serialize for Raw {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeTuple;
        let mut tuple = serializer.serialize_tuple(self.0.len())?;
        self.0.iter().try_for_each(|byte| tuple.serialize_element(byte))?;
        tuple.end()
    }
}

/// Numbers that look random.
fn scattered(count: u32, seed: u32, range: u32) -> impl Iterator<Item = u32> {
    (0..count).map(move |at| ((at + 977 * seed).pow(2).wrapping_mul(2_654_435_761) >> 9) % range)
}

fn network(seed: u32, quota: &str) -> Network {
    let ends = (0..).zip(scattered(3 * VERTICES, seed, VERTICES)).map(|(edge, end)| (edge % VERTICES, end));
    let mut network = Network::numbered(Graph::from_pairs(VERTICES as usize, ends).unwrap());
    let amounts = |count, column| {
        Some(scattered(count, seed + column, 9).map(|n| i64::from(n) + 6).collect::<Vec<_>>().into())
    };
    let labels = |count| {
        let groups = scattered(count, seed + 1, 3).map(GroupId::new).collect();
        Some(Labels { names: ["a", "b", "c"].into_iter().collect(), groups })
    };
    let Network { edges, vertices, quotas, .. } = &mut network;
    [edges.profit, edges.cost, edges.weight] = [2, 3, 4].map(|column| amounts(3 * VERTICES, column));
    [vertices.profit, vertices.cost] = [5, 6].map(|column| amounts(VERTICES, column));
    (edges.group, vertices.group) = (labels(3 * VERTICES), labels(VERTICES));
    quotas.every = Some(quota.parse().unwrap());
    network
}

/// The edges of a graph as items, each with a third site.
fn as_sets(graph: Network) -> Network {
    let ends = graph.graph.all_ends().iter().zip(scattered(3 * VERTICES, 9, VERTICES));
    let lists = ends.map(|([u, v], third)| [u.get(), v.get(), third]);
    let names = (0..3 * VERTICES).map(|item| item.to_string()).collect();
    let mut items = Items::new(SetSystem::from_lists(VERTICES as usize, lists).unwrap(), names);
    (items.profit, items.group) = (graph.edges.profit, graph.edges.group);
    let mut network = Network::numbered(Graph::from_pairs(VERTICES as usize, []).unwrap());
    (network.items, network.vertices.cost, network.quotas) = (Some(items), graph.vertices.cost, graph.quotas);
    network
}

fn cases() -> Vec<Case> {
    let (mut vertex, mut sets, mut edge) = <(vertex::Options, sets::Options, edge::Options)>::default();
    (vertex.algorithm, sets.algorithm, edge.algorithm) =
        (vertex::Algorithm::Exact, sets::Algorithm::Exact, edge::Algorithm::Exact);
    let (vertex, sets) = (Task::VertexCover(vertex), Task::SetCover(sets));
    let (cover, disjoint) = (Task::EdgeCover(edge.clone()), Task::DisjointEdgeCover(edge));
    let mut rules = MatchingRules::default();
    rules.perfect = true;
    let matching = Task::Matching(rules, Default::default());
    let (mut counted, mut wide) = (network(2, "100%"), network(2, "100%"));
    counted.vertices.profit = None;
    let long = scattered(3 * VERTICES, 3, 90).map(|n| format!("{}e{}", n + 1, n % 3 * 8));
    wide.edges.weight =
        Some(long.map(|weight| format!("10000{weight}")).collect::<Vec<_>>().try_into().unwrap());

    let mut cases = vec![
        case(network(1, "100%"), &vertex, None),
        case(network(2, "85%"), &vertex, None),
        case(network(3, "60%"), &vertex, None),
        case(as_sets(network(4, "100%")), &sets, None),
        case(as_sets(network(5, "80%")), &sets, None),
        case(as_sets(network(6, "10%")), &sets, Some(Maximize::Total)),
        case(network(7, "0"), &vertex, Some(Maximize::Worst)),
        case(network(8, "70%"), &cover, None),
        case(network(9, "70%"), &disjoint, None),
        case(counted.clone(), &cover, None),
        case(counted.clone(), &matching, None),
        case(wide, &matching, None),
    ];
    // The proofs that a star has no perfect matching, offered for a graph that has one.
    let mut star = counted.clone();
    star.graph =
        Graph::from_pairs(VERTICES as usize, (0..3 * VERTICES).map(|edge| (0, edge % VERTICES))).unwrap();
    for task in [matching, disjoint] {
        let proof = Infeasibility::new(&task, &Goal::default(), String::new()).prove(&star, &task).unwrap();
        cases.push(Case { file: file_of(&proof.unwrap()), ..case(counted.clone(), &task, None) });
    }
    cases
}

fn case(network: Network, task: &Task, maximize: Option<Maximize>) -> Case {
    let (task, mut goal) = (task.clone().recording(Task::PROOF_BYTES), Goal::default());
    goal.budget = maximize.map(|maximize| Budget::new(40.into(), maximize).unwrap());
    let optimum = solve_for(&network, &task, &goal).unwrap();
    assert_eq!(optimum.status, Status::Optimal);
    Case { file: file_of(&optimum.certificate), network, task, goal, optimum }
}

fn file_of(certificate: &Certificate) -> Vec<u8> {
    let mut file = Vec::new();
    certificate.write(&mut file).unwrap();
    file
}
