//! One self-contained HTML page that explains an answer or a frontier to someone else.
//!
//! A page has no script and loads nothing. Its size is bounded whatever the input: long lists are cut to
//! the entries that matter most, and a large map is binned.

mod curve;
mod frame;
mod groups;
mod html;
mod map;

use partcover_graph::Network;

use crate::text::{self, amount};
use crate::{Answer, Frontier, Problem, Status, Step};
use html::{escape, section};

const MAX_LISTED_CHOICES: usize = 200;

/// The page for an answer on this network.
///
/// # Panics
/// If the answer was found on a smaller network.
pub fn answer_page(title: &str, network: &Network, answer: &Answer) -> String {
    html::page(title, &(heading(title, network, answer.problem) + &details(network, answer)))
}

/// The page for a frontier on this network.
///
/// It shows one step in full: the one at the network's own quota for every group, or else the one at
/// which fairness costs most.
///
/// # Panics
/// If the frontier was found on a smaller network.
pub fn frontier_page(title: &str, network: &Network, frontier: &Frontier) -> String {
    let price = |step: &Step| step.price_of_fairness().unwrap_or(f64::INFINITY);
    let asked = frontier.steps.iter().find(|step| Some(&step.quota) == network.quotas.every.as_ref());
    let Some(step) = asked.or_else(|| frontier.steps.iter().max_by(|a, b| price(a).total_cmp(&price(b))))
    else {
        return html::page(title, "<p>The frontier has no step.</p>");
    };
    let body = [
        heading(title, network, step.answer.problem),
        curve::sections(frontier),
        format!("<h1>The answer at a quota of {}</h1>", step.quota),
        details(network, &step.answer),
        groups::left_short(&step.left_short),
    ];
    html::page(title, &body.concat())
}

fn heading(title: &str, network: &Network, problem: Problem) -> String {
    let (question, size) = (problem.description().question, text::size(network));
    format!("<h1>{}</h1><p class=lead>{question}, in a network of {size}.</p>", escape(title))
}

fn details(network: &Network, answer: &Answer) -> String {
    let met = answer.groups.iter().filter(|group| !group.is_short()).count();
    let mut figures = vec![
        (text::measure(answer.problem), amount(&answer.objective)),
        ("Proven bound", amount(&answer.bound)),
        ("Gap", if answer.status == Status::Relaxed { "none".into() } else { text::gap(answer.gap()) }),
        ("Chosen", text::choice(answer)),
    ];
    if !answer.groups.is_empty() {
        figures.push(("Quotas met", format!("{} of {}", text::count(met), text::count(answer.groups.len()))));
    }
    let figures: String =
        figures.iter().map(|(name, value)| format!("<div><dt>{name}</dt><dd>{value}</dd></div>")).collect();
    let notes: String =
        answer.notes.iter().map(|note| format!("<p class=note>{}</p>", escape(note))).collect();
    let (verdict, seconds) = (text::verdict(answer), text::estimate(answer.solve_time.as_secs_f64()));
    [
        format!("<dl>{figures}</dl><p class=\"verdict {}\">{verdict}", answer.status.name()),
        format!(" <span class=note>Algorithm {}, {seconds} s.</span></p>{notes}", answer.algorithm),
        map::section(network, answer),
        groups::drivers(&answer.groups),
        groups::coverage(&answer.groups),
        choices(network, answer),
    ]
    .concat()
}

fn choices(network: &Network, answer: &Answer) -> String {
    let name = |vertex: partcover_graph::VertexId| escape(network.names.get(vertex.index()));
    let edges = answer.edges.iter().map(|&(edge, _)| network.graph.ends(edge).map(name).join(" – "));
    let names = answer.vertices.iter().copied().map(name).chain(edges);
    let items: String = names.take(MAX_LISTED_CHOICES).map(|name| format!("<li>{name}</li>")).collect();
    let is_cut = answer.vertices.len() + answer.edges.len() > MAX_LISTED_CHOICES;
    let cut = if is_cut { format!("The first {MAX_LISTED_CHOICES} of ") } else { String::new() };
    section(
        "What to choose",
        &format!("{cut}{}.", text::choice_with_locks(network, answer)),
        &format!("<ul class=chips>{items}</ul>"),
    )
}
