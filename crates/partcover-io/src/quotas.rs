//! Reads the table of quotas, lays the flags over it, and checks the groups they name.

use partcover_graph::{Decimal, Labels, Network, Quota};

use crate::error::{Result, invalid};
use crate::groups::covered_groups;
use crate::intern::Interner;
use crate::reading::Reading;
use crate::roles::simplified;
use crate::rows::Rows;
use crate::table::{Table, Vocabulary};
use crate::text::Text;
use crate::wording::{listed, quoted, suggestion};
use crate::{Input, Problem};

/// What the one group is called when the input has none.
const ONLY_GROUP: &str = "all";

/// The groups that a quota may name.
#[derive(Default)]
pub(crate) struct Groups {
    known: Interner,
    /// Groups of vertices from which no edge took its group.
    edgeless: Interner,
}

impl Groups {
    /// Empty if no quota names one, since indexing a million groups takes time.
    pub(crate) fn of(network: &Network, input: &Input) -> Self {
        let is_any_named = input.quotas.is_some()
            || !network.quotas.named.is_empty()
            || input.quota.iter().any(|rule| rule.group.is_some());
        if !is_any_named {
            return Self::default();
        }
        let (edges, vertices) = (covered_groups(network), network.vertices.group.as_ref());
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

/// What a table `group,quota` holds.
pub(crate) struct Listed {
    quotas: Vec<(String, Quota)>,
    /// Whether it has drawn the warning that a share needs its per cent sign, which is given once.
    lacks_percent_sign: bool,
}

pub(crate) fn read_table(text: &mut Text, groups: &Groups, reading: &mut Reading) -> Result<Listed> {
    let group_names =
        ["group"].into_iter().chain(reading.input.columns.group.as_deref()).map(simplified).collect();
    let vocabulary = Vocabulary {
        keys: vec![vec![group_names, vec!["quota".into()]]],
        others: Vec::new(),
        allows_counts: false,
    };
    let table = Table::open(text, &vocabulary, reading)?;
    let named =
        |names: &Vec<String>| table.header()?.iter().position(|name| names.contains(&simplified(name)));
    let filled = |column: usize| table.sample(column).any(|cell| !cell.is_empty());
    let used: Vec<_> =
        (0..table.width).filter(|&column| filled(column) || table.sample(0).next().is_none()).collect();
    let (group, quota) = match (named(&vocabulary.keys[0][0]), named(&vocabulary.keys[0][1]), &used[..]) {
        (Some(group), Some(quota), _) => (group, quota),
        (group, quota, &[first, second]) if group == Some(second) || quota == Some(first) => (second, first),
        (_, _, &[first, second]) => (first, second),
        _ => return Err(invalid!("a table of quotas needs two columns, or the header group,quota")),
    };

    let mut numbers = table.numbers(reading);
    table.sample(quota).for_each(|cell| numbers.learn(cell.trim_end_matches('%')));
    let (mut seen, mut lines, mut quotas) = (Interner::default(), Vec::new(), Vec::<(String, Quota)>::new());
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
    let name = table.header().and_then(|names| names.get(quota));
    let mut amounts = quotas.iter().filter_map(|(_, quota)| quota.amount());
    let doubt = name.filter(|name| is_name_of_share(name)).zip(amounts.find(|&amount| *amount > 1.into()));
    if let Some((name, amount)) = doubt {
        reading.warn(format!(
            "under {}, the quota {amount} is an amount; for a share, write {amount}%",
            quoted(name)
        ));
    }
    if lines.is_empty() {
        return Err(invalid!("the table has no quota; add a row, or leave out --quotas"));
    }
    let lacks_percent_sign = doubt.is_some();
    Ok(Listed { quotas, lacks_percent_sign })
}

fn is_name_of_share(name: &str) -> bool {
    name.contains('%')
        || ["percent", "pct", "share", "prozent"].iter().any(|word| simplified(name).contains(word))
}

/// Settles the network's quotas: those it was stored with, then the table's, then the flags'.
pub(crate) fn settle(
    network: &mut Network,
    table: Option<Listed>,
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
    let is_warned = table.as_ref().is_some_and(|table| table.lacks_percent_sign);
    quotas.named.extend(table.into_iter().flat_map(|table| table.quotas));
    for rule in &input.quota {
        let Some(group) = &rule.group else {
            quotas.every = Some(rule.quota.clone());
            continue;
        };
        quotas.named.retain(|(earlier, _)| earlier != group);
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
    if !is_warned {
        reading.warnings.extend(network.quota_warning());
    }
    Ok(())
}
