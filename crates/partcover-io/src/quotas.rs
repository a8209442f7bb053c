//! Reads the table of quotas, lays the flags over it, and checks the groups they name.

use partcover_graph::{Decimal, Labels, Network, Quota, Unit};

use crate::error::{Result, invalid, listed, quoted, suggestion};
use crate::intern::Interner;
use crate::reading::Reading;
use crate::roles::simplified;
use crate::rows::Rows;
use crate::table::{Table, Vocabulary};
use crate::text::Text;
use crate::{Input, Problem};

/// What the one group is called when the input has none.
const ONLY_GROUP: &str = "all";

/// The groups that a quota may name.
pub(crate) struct Groups {
    known: Interner,
    /// Groups of vertices from which no edge took its group.
    edgeless: Interner,
}

impl Groups {
    pub(crate) fn of(network: &Network, input: &Input) -> Self {
        let (edges, vertices) = (network.edges.group.as_ref(), network.vertices.group.as_ref());
        let intern = |columns: &[Option<&Labels>]| {
            let mut names = Interner::default();
            columns
                .iter()
                .flatten()
                .flat_map(|labels| labels.names.iter())
                .for_each(|name| _ = names.intern(name));
            names
        };
        let (mut known, edgeless) = match input.edge_groups_from {
            Some(_) => (intern(&[edges]), intern(&[vertices])),
            None => (intern(&[edges, vertices]), Interner::default()),
        };
        if edges.or(vertices).is_none() {
            known.add(ONLY_GROUP);
        }
        Self { known, edgeless }
    }

    /// Whether the quota needs keeping. One that asks nothing of a group without edges does not.
    fn admit(&self, group: &str, quota: &Quota) -> Result<bool> {
        let names = || self.known.names().iter();
        match (self.known.find(group), self.edgeless.find(group)) {
            (Some(_), _) => Ok(true),
            (None, Some(_)) if quota.of(&Decimal::default()).is_zero() => Ok(false),
            (None, Some(_)) => Err(invalid!(
                "no edge is in the group {}, so it cannot get {quota}; drop that quota",
                quoted(group)
            )),
            _ if names().eq([ONLY_GROUP]) => Err(invalid!(
                "there is a quota for the group {}, but the input has no groups; name their \
                 column with --group-col",
                quoted(group)
            )),
            _ => Err(invalid!(
                "unknown group {}{}; the groups are {}",
                quoted(group),
                suggestion(group, names()),
                listed(names())
            )),
        }
    }
}

/// The rows of a table `group,quota`.
pub(crate) fn read_table(
    text: &mut Text,
    groups: &Groups,
    reading: &mut Reading,
) -> Result<Vec<(String, Quota)>> {
    let group_names =
        ["group"].into_iter().chain(reading.input.columns.group.as_deref()).map(simplified).collect();
    let vocabulary = Vocabulary { keys: vec![group_names, vec!["quota".into()]], others: Vec::new() };
    let table = Table::open(text, &vocabulary, reading)?;
    let named =
        |names: &Vec<String>| table.header()?.iter().position(|name| names.contains(&simplified(name)));
    let filled = |column: usize| table.sample(column).any(|cell| !cell.is_empty());
    let used: Vec<_> =
        (0..table.width).filter(|&column| filled(column) || table.sample(0).next().is_none()).collect();
    let (group, quota) = match (named(&vocabulary.keys[0]), named(&vocabulary.keys[1]), &used[..]) {
        (Some(group), Some(quota), _) => (group, quota),
        (group, quota, &[first, second]) if group == Some(second) || quota == Some(first) => (second, first),
        (_, _, &[first, second]) => (first, second),
        _ => return Err(invalid!("a table of quotas needs two columns, or the header group,quota")),
    };

    let mut numbers = table.numbers(reading);
    table.sample(quota).for_each(|cell| numbers.learn(cell.trim_end_matches('%')));
    let (mut seen, mut lines, mut quotas) = (Interner::default(), Vec::new(), Vec::new());
    let mut add = |line, group: &str, cell: &str| {
        let (number, sign) = cell.split_at(cell.strip_suffix('%').unwrap_or(cell).len());
        let quota = format!("{}{sign}", numbers.plain(number)?).parse()?;
        if let Some(earlier) = lines.get(seen.intern(group) as usize) {
            return Err(invalid!(
                "the group {} already has a quota on line {earlier}; keep one",
                quoted(group)
            ));
        }
        lines.push(line);
        if groups.admit(group, &quota)? {
            quotas.push((group.to_owned(), quota));
        }
        Ok(())
    };
    table.for_each_batch(text, reading, |rows| {
        rows.each(|row| add(rows.line(row), rows.cell(row, group), rows.cell(row, quota)))
    })?;
    if lines.is_empty() {
        return Err(invalid!("the table has no quota; add a row, or leave out --quotas"));
    }
    Ok(quotas)
}

/// Settles the network's quotas: those it was stored with, then the table's, then the flags'.
pub(crate) fn settle(
    network: &mut Network,
    table: Option<Vec<(String, Quota)>>,
    groups: &Groups,
    reading: &mut Reading,
) -> Result<()> {
    let input = reading.input;
    let mut quotas = std::mem::take(&mut network.quotas);
    if input.problem == Some(Problem::Matching) {
        return Ok(());
    }
    if table.is_some() || input.quota.iter().any(|rule| rule.group.is_none()) {
        if !quotas.is_empty() {
            reading.note("its quotas are replaced by those given");
        }
        quotas = Default::default();
    }
    let is_any_given = !quotas.is_empty() || table.is_some() || !input.quota.is_empty();
    for (group, quota) in std::mem::take(&mut quotas.named) {
        if groups.admit(&group, &quota).map_err(|error| error.in_file(&reading.file))? {
            quotas.named.push((group, quota));
        }
    }
    quotas.named.extend(table.into_iter().flatten());
    for rule in &input.quota {
        let Some(group) = &rule.group else {
            quotas.every = Some(rule.quota.clone());
            continue;
        };
        quotas.named.retain(|earlier| earlier.0 != *group);
        if groups
            .admit(group, &rule.quota)
            .map_err(|error| error.reword(|cause| format!("--quota: {cause}")))?
        {
            quotas.named.push((group.clone(), rule.quota.clone()));
        }
    }
    if is_any_given && quotas.is_empty() {
        // Every quota was for a group without edges, and no quota at all would mean 100 %.
        quotas.every = Some("0".parse()?);
    }
    network.quotas = quotas;
    warn_of_fractions(network, reading);
    Ok(())
}

/// Where profits are whole numbers, a quota of 0.8 was most likely meant as 80 %.
fn warn_of_fractions(network: &Network, reading: &mut Reading) {
    let profits = [&network.edges.profit, &network.vertices.profit];
    let quotas = network.quotas.every.iter().chain(network.quotas.named.iter().map(|named| &named.1));
    let mut amounts =
        quotas.filter(|quota| quota.percent().is_none()).map(|quota| quota.of(&Decimal::default()));
    if profits.into_iter().flatten().all(|profits| profits.exact_unit() == Unit(0))
        && let Some(amount) = amounts.find(|amount| !amount.is_zero() && *amount < 1.into())
    {
        let percent = &amount * &100.into();
        reading.warnings.push(format!("the quota {amount} is an amount; for a share, write {percent}%"));
    }
}
