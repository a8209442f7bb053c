//! The basis that a node hands to its children, and the smaller program that their choices make of it.
//!
//! Deep in a tree most sites are decided. A product o = y_u y_v with u in is then y_v itself, and many rows say nothing
//! any more. Each of them leaves in a way that keeps the prices of the other rows, so the basis stays dual feasible.

use std::sync::Arc;

use partcover_lp::simplex::{Role, Row, Status};

use super::cuts::Cut;
use super::formulation::Formulation;
use crate::core::Choice;

/// The default has no rows.
#[derive(Default)]
pub(super) struct Basis {
    pub(super) rows: Vec<(Active, Status)>,
    /// The basic columns, with their weights.
    pub(super) columns: Vec<(u32, f32)>,
    /// The products that were the same as a site, each with that site.
    pub(super) aliases: Vec<(u32, u32)>,
}

/// A row that the simplex has.
#[derive(Clone)]
pub(super) struct Active {
    pub(super) source: Source,
    /// The solves in a row that have left it slack.
    pub(super) age: u8,
}

#[derive(Clone)]
pub(super) enum Source {
    /// By its place in the formulation.
    Formulated(u32),
    Cut(Arc<Cut>),
}

impl Active {
    pub(super) fn row<'s>(&'s self, formulation: &'s Formulation) -> &'s Cut {
        match &self.source {
            Source::Formulated(at) => &formulation.rows[*at as usize],
            Source::Cut(cut) => cut,
        }
    }
}

/// The arguments of a restart of the simplex.
#[derive(Clone, Default)]
pub(super) struct Start {
    pub(super) roles: Vec<Role>,
    pub(super) columns: Vec<Status>,
    pub(super) rows: Vec<(Active, Status)>,
}

impl Basis {
    /// About the memory that it takes, but for its cuts, which it shares.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>()
            + size_of_val(&*self.rows)
            + size_of_val(&*self.columns)
            + size_of_val(&*self.aliases)
    }
}

impl Start {
    /// For `choices` that decide all that those of `basis` did.
    pub(super) fn prepare(&mut self, formulation: &Formulation, choices: &[Choice], basis: &Basis) {
        self.assign_roles(formulation, choices);
        self.columns.clear();
        self.columns.resize(self.roles.len(), Status::Nonbasic);
        basis
            .columns
            .iter()
            .for_each(|&(column, weight)| self.columns[column as usize] = Status::Basic(weight));
        basis.aliases.iter().for_each(|&(product, site)| self.roles[product as usize] = Role::SameAs(site));
        self.rows.clear();
        for (active, status) in &basis.rows {
            let link = match active.source {
                Source::Formulated(at) => Some(at as usize).filter(|&at| at < formulation.products.len()),
                Source::Cut(_) => None,
            };
            let goes = *status == Status::Nonbasic
                && (link.is_some_and(|at| {
                    self.substitute_by_link(choices.len() + at, formulation.products[at].1)
                }) || self.release(&active.row(formulation).0));
            self.rows.extend((!goes).then(|| (active.clone(), *status)));
        }
        // Where neither is basic, no price depends on a product or its site.
        for (product, (_, sites)) in (choices.len()..).zip(&formulation.products) {
            if let Some(site) = self.equal_site(product, sites).filter(|&site| !self.is_basic(site as usize))
                && !self.is_basic(product)
            {
                self.roles[product] = Role::SameAs(site);
            }
        }
    }

    /// The products that are the same as a site which is still in the program.
    pub(super) fn aliases(&self) -> impl Iterator<Item = (u32, u32)> {
        let is_there = |site: u32| self.roles[site as usize] == Role::Free || self.is_basic(site as usize);
        (0..).zip(&self.roles).filter_map(move |(product, &role)| match role {
            Role::SameAs(site) if is_there(site) => Some((product, site)),
            Role::SameAs(_) | Role::Free | Role::Fixed(_) => None,
        })
    }

    /// A product o is that of its sites' y, and a product z that of their 1 − y.
    fn assign_roles(&mut self, formulation: &Formulation, choices: &[Choice]) {
        let role = |choice: Choice| {
            if choice == Choice::Free { Role::Free } else { Role::Fixed(choice == Choice::In) }
        };
        self.roles.clear();
        self.roles.extend(choices.iter().copied().map(role));
        for (_, sites) in &formulation.products {
            let zero = if sites.len() == 2 { Choice::Out } else { Choice::In };
            let any = |wanted: Choice| sites.iter().any(|&site| choices[site as usize] == wanted);
            self.roles.push(match any(zero) {
                true => Role::Fixed(false),
                false if any(Choice::Free) => Role::Free,
                false => Role::Fixed(true),
            });
        }
    }

    fn is_basic(&self, column: usize) -> bool {
        self.columns[column] != Status::Nonbasic
    }

    /// For a free product of two sites: the one that it equals, if the other is in and has left the basis.
    #[inline]
    fn equal_site(&self, product: usize, sites: &[u32]) -> Option<u32> {
        let (Role::Free, &[u, v]) = (self.roles[product], sites) else { return None };
        let is_gone =
            |site: u32| self.roles[site as usize] == Role::Fixed(true) && !self.is_basic(site as usize);
        is_gone(u).then_some(v).or(is_gone(v).then_some(u))
    }

    /// If a tight link says o = y, makes the two one column and tells so. The link then takes one of them out of the basis.
    fn substitute_by_link(&mut self, product: usize, sites: &[u32]) -> bool {
        let Some(site) = self.equal_site(product, sites) else { return false };
        let leaving = if self.is_basic(product) { product } else { site as usize };
        (self.roles[product], self.columns[leaving]) = (Role::SameAs(site), Status::Nonbasic);
        true
    }

    /// If a tight row cannot be broken and has one basic column, takes that out of the basis and tells so.
    fn release(&mut self, row: &Row) -> bool {
        let (mut basic, mut least) = (None, 0.0);
        for &(column, factor) in &row.terms {
            let column = match self.roles[column as usize] {
                Role::SameAs(site) => site as usize,
                Role::Free | Role::Fixed(_) => column as usize,
            };
            if self.is_basic(column) && basic.replace(column).is_some() {
                return false;
            }
            least += match self.roles[column] {
                Role::Fixed(is_one) => factor * f64::from(is_one),
                Role::Free | Role::SameAs(_) => {
                    if factor < 0.0 {
                        factor
                    } else {
                        0.0
                    }
                }
            };
        }
        let Some(column) = basic.filter(|_| least >= row.right) else { return false };
        self.columns[column] = Status::Nonbasic;
        true
    }
}
