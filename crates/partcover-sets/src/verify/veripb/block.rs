//! A block row, by contradiction.
//!
//! Each bound of its tree is a knapsack-cover row on the open items, added to the negated claim. Unit propagation on
//! those then fixes sites and ends cases just where the verifier does.

use super::mirror::Mirror;
use super::text::{Constraint, Id, Literal, Polish};
use crate::certificate::{BlockRow, BlockStep};
use crate::verify::Fault;
use crate::verify::block::BlockTree;
use crate::verify::residual::Residual;

/// For a row that the verifier has accepted. `None` if it says nothing.
pub(super) fn write(mirror: &mut Mirror, residual: &Residual, row: &BlockRow) -> Result<Option<Id>, Fault> {
    let mut tree = BlockTree::new(residual, row)?;
    let Some(knapsack) =
        mirror.knapsack_cover(residual, row.group, &row.items, &tree.profits).filter(|_| row.least > 0)
    else {
        return Ok(None);
    };
    let sites: Vec<Literal> = tree.sites.iter().map(|&site| mirror.y(site)).collect();
    let terms = row.weights.iter().map(|&weight| weight.into()).zip(sites.iter().copied());
    let (claim, guards) = (mirror.guarded(Constraint::new(terms, row.least.into())), mirror.with_guards([]));
    Ok(Some(mirror.text.by_contradiction(claim, |text, negation| {
        // All that the current case rests on; and each site that it has taken, with how much of that came before.
        let mut hints: Vec<Id> = [negation].into_iter().chain(guards).collect();
        let mut taken: Vec<(Literal, usize)> = Vec::new();
        for &step in &row.steps {
            let case = tree.cases.last().expect("the verifier has accepted the step");
            let on_open_items = || knapsack.of(|item| !case.is_covered[item]);
            match step {
                BlockStep::Take(place) => taken.push((sites[usize::from(place)], hints.len())),
                BlockStep::Fix(critical) | BlockStep::Close(critical) => {
                    let (weight, gain) = case.price(&row.weights, critical).unwrap_or_default();
                    let sum = [(weight as u128, on_open_items()), (gain as u128, Polish::of(negation))];
                    hints.push(text.derive(Polish::sum(sum)));
                }
                BlockStep::Short => hints.push(text.derive(on_open_items())),
                BlockStep::Heavy => {}
            }
            tree.take(step).expect("the verifier has accepted the step");
            if tree.cases.len() == taken.len()
                && let Some(&(_, before)) = taken.last()
            {
                let clause = text.propagate(Constraint::any(taken.iter().map(|site| !site.0)), &hints);
                hints.truncate(before);
                hints.push(clause);
                taken.pop();
            }
        }
        hints
    })))
}
