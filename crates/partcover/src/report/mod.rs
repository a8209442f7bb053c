//! One self-contained HTML page that explains an answer or a frontier to someone else.
//!
//! A page has no script and loads nothing. Its size is bounded whatever the input: long lists are cut to
//! the entries that matter most, and a large map is binned.

mod choices;
mod curve;
mod frame;
mod groups;
mod html;
mod labels;
mod map;
mod projection;

use partcover_graph::Network;

use crate::text::{self, amount};
use crate::{Answer, BudgetFrontier, Contribution, Coverage, Frontier, Maximize, Problem, Status, Step};
use html::escape;

/// What a page is about. Its methods panic if what they are given was found on a smaller network.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Page<'a> {
    /// Any text.
    pub title: &'a str,
    /// The input.
    pub network: &'a Network,
    /// How to read its positions.
    pub coordinates: Coordinates,
}

/// What the positions of a network are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coordinates {
    /// Longitudes and latitudes, if all of them can be.
    #[default]
    Degrees,
    /// Points of a plane.
    Plane,
}

/// The page for an answer on this network.
///
/// # Panics
/// If the answer was found on a smaller network.
pub fn answer_page(title: &str, network: &Network, answer: &Answer) -> String {
    Page::new(title, network).of_answer(answer)
}

/// The page for a frontier on this network; see [`Page::of_frontier`].
///
/// # Panics
/// If the frontier was found on a smaller network.
pub fn frontier_page(title: &str, network: &Network, frontier: &Frontier) -> String {
    Page::new(title, network).of_frontier(frontier)
}

/// An answer in two or three sentences of plain text, as the command prints them.
pub fn headline(network: &Network, answer: &Answer) -> String {
    text::headline(network, answer)
}

/// An answer with what several sections need of it.
struct Subject<'a> {
    network: &'a Network,
    answer: &'a Answer,
    coverage: &'a Coverage,
    /// The choices, first those without which most would be lost.
    ranked: Vec<&'a Contribution>,
}

impl<'a> Page<'a> {
    /// With the default coordinates.
    pub fn new(title: &'a str, network: &'a Network) -> Self {
        Self { title, network, coordinates: Coordinates::default() }
    }

    /// The page for an answer.
    pub fn of_answer(&self, answer: &Answer) -> String {
        html::page(
            self.title,
            &(self.heading(answer.problem, text::maximized(answer)) + &self.details(answer)),
        )
    }

    /// The page for a sweep of the quota. It shows one step in full: the one at the network's own quota for every
    /// group, or else the one at which fairness costs most.
    pub fn of_frontier(&self, frontier: &Frontier) -> String {
        let price = |step: &Step| step.price_of_fairness().unwrap_or(f64::INFINITY);
        let asked =
            frontier.steps.iter().find(|step| Some(&step.quota) == self.network.quotas.every.as_ref());
        let Some(step) = asked.or_else(|| frontier.steps.iter().max_by(|a, b| price(a).total_cmp(&price(b))))
        else {
            return html::page(self.title, "<p>The frontier has no step.</p>");
        };
        let body = [
            self.heading(step.answer.problem, None),
            curve::of_quotas(frontier),
            format!("<h1>The answer at a quota of {}</h1>", step.quota),
            self.details(&step.answer),
            groups::left_short(&step.left_short),
        ];
        html::page(self.title, &body.concat())
    }

    /// The page for a sweep of the budget. It shows the last step in full.
    pub fn of_budgets(&self, frontier: &BudgetFrontier) -> String {
        let Some(last) = frontier.steps.last() else {
            return html::page(self.title, "<p>The frontier has no step.</p>");
        };
        let body = [
            self.heading(last.problem, text::maximized(last)),
            curve::of_budgets(frontier),
            "<h1>The answer for the largest budget</h1>".into(),
            self.details(last),
        ];
        html::page(self.title, &body.concat())
    }

    fn heading(&self, problem: Problem, maximize: Option<Maximize>) -> String {
        let description = problem.description();
        let many = description.chosen.nouns()[1];
        let question = match maximize {
            None => description.question.to_owned(),
            Some(Maximize::Total) => format!("The {many} that cover the most within a budget"),
            Some(Maximize::Worst) => {
                format!("The {many} that do most for the worst-served group within a budget")
            }
        };
        format!(
            "<h1>{}</h1><p class=lead>{question}, in a network of {}.</p>",
            escape(self.title),
            text::size(self.network)
        )
    }

    fn details(&self, answer: &Answer) -> String {
        let coverage = &Coverage::of(self.network, answer);
        let mut ranked: Vec<_> = coverage.choices.iter().collect();
        ranked.sort_by(|a, b| (&b.alone, &b.covers).cmp(&(&a.alone, &a.covers)));
        let subject = &Subject { network: self.network, answer, coverage, ranked };
        let notes: String =
            answer.notes.iter().map(|note| format!("<p class=note>{}</p>", escape(note))).collect();
        let (verdict, seconds) = (text::verdict(answer), text::estimate(answer.solve_time.as_secs_f64()));
        [
            format!(
                "<dl>{}</dl><p class=\"verdict {}\">{verdict}",
                figures(answer, coverage),
                answer.status.name()
            ),
            format!(" <span class=note>Algorithm {}, {seconds} s.</span></p>{notes}", answer.algorithm),
            map::section(subject, self.coordinates),
            choices::most_important(subject),
            choices::uncovered(subject),
            choices::alternatives(subject),
            groups::drivers(&answer.groups),
            groups::coverage(&answer.groups),
            choices::list(subject),
        ]
        .concat()
    }
}

fn figures(answer: &Answer, coverage: &Coverage) -> String {
    let mut figures = vec![
        (text::measure(answer), text::value(answer, &answer.objective)),
        ("Proven bound", text::value(answer, &answer.bound)),
        ("Gap", if answer.status == Status::Relaxed { "none".into() } else { text::gap(answer.gap()) }),
        ("Chosen", text::choice(answer)),
    ];
    if let Some(spending) = &answer.spending {
        figures.push(("Spent", format!("{} of {}", amount(&spending.cost), amount(&spending.budget.limit))));
    }
    if !answer.groups.is_empty() {
        figures.push(("Share of all", text::percent(coverage.covered.ratio(&coverage.total).unwrap_or(1.0))));
    }
    if answer.groups.iter().any(|group| !group.quota.is_zero()) {
        let met = answer.groups.iter().filter(|group| !group.is_short()).count();
        figures.push(("Quotas met", format!("{} of {}", text::count(met), text::count(answer.groups.len()))));
    }
    figures.iter().map(|(name, value)| format!("<div><dt>{name}</dt><dd>{value}</dd></div>")).collect()
}
