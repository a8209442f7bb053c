//! Reads OR-Library's set covers, whose rows are the items and whose columns are the sites.
//!
//! A file starts with the numbers of rows and of columns. By row, all the costs follow, and then each row as a
//! count and its columns. By column, each column is a cost, a count and its rows. Line ends mean nothing, so
//! the layout is the one in which the counts add up.

use partcover_graph::{ItemId, SetSystem, SiteId, Unit};

use super::numbered::{Weights, check_claim, numbered_set_cover};
use crate::Format;
use crate::draft::Draft;
use crate::error::{Error, Result, invalid};
use crate::memory::{ensure_memory, make_room};
use crate::reading::Reading;
use crate::text::Text;
use crate::wording::quoted;

/// Stands for a number that is not a small whole one, and so can only be a cost.
const OTHER: u32 = u32::MAX;

#[derive(Default)]
struct Words {
    values: Vec<u32>,
    /// The position and the text of each [`OTHER`].
    others: Vec<(usize, String)>,
    /// The position of each line's first word, and the line's number.
    lines: Vec<(usize, u64)>,
}

/// What a walk through the words meets.
enum Met {
    /// The position of the next site's cost.
    Cost(usize),
    Pair(SiteId, ItemId),
}

/// Why the words do not have a layout.
#[derive(Clone, Copy)]
enum Misfit {
    /// A position, and the largest count or number that could stand there.
    Word(usize, u32),
    Surplus(usize),
    Truncated,
}

pub(crate) fn read(text: &mut Text, reading: &mut Reading) -> Result<(Format, Draft)> {
    let limits = text.limits;
    let mut words = Words::default();
    text.for_each_line(|line, text| {
        words.push_line(line, text)?;
        let [rows, columns, ..] = words.values[..] else { return Ok(()) };
        if words.lines.len() <= 2 {
            check_claim(columns.into(), rows.into(), &limits)?;
        }
        let others = 2 + u64::from(rows) + 2 * u64::from(columns);
        limits.check_pairs((words.values.len() as u64).saturating_sub(others))
    })?;

    let format = match (reading.input.syntax.format, words.fits(Format::OrLibrary), words.fits(Format::Rail))
    {
        (Some(given), ..) => given,
        (None, Ok(()), Err(_)) => Format::OrLibrary,
        (None, Err(_), Ok(())) => Format::Rail,
        (None, ..) if words.has_a_column_a_line() => Format::Rail,
        (None, Err(_), Err(_)) => Format::OrLibrary,
        (None, Ok(()), Ok(())) => {
            return Err(invalid!(
                "this reads as OR-Library both by row and by column; pass --format or-library or --format rail"
            ));
        }
    };
    ensure_memory(words.values.len(), 12)?;
    let (mut costs, mut pairs) = (Vec::new(), Vec::with_capacity(words.values.len()));
    let walked = words.walk(format, |met| match met {
        Met::Cost(at) => costs.push(at),
        Met::Pair(site, item) => pairs.push((site, item)),
    });
    walked.map_err(|misfit| words.explain(misfit, format))?;
    limits.check_pairs(pairs.len() as u64)?;
    let mut weights = Weights::default();
    for &at in &costs {
        match words.values[at] {
            OTHER => {
                weights.push(&words.text(at), words.line(at)).map_err(|error| error.at(words.line(at)))?
            }
            whole => weights.amounts.push_units(whole.into(), Unit(0))?,
        }
    }
    let sets = SetSystem::from_pairs(costs.len(), words.values[0] as usize, &pairs)?;
    Ok((format, numbered_set_cover(weights, sets, reading)?))
}

/// Whether the first lines of a file are OR-Library's. Unless a set cover is `expected`, they must prove it.
pub(crate) fn is_likely(head: &str, is_complete: bool, expected: bool) -> bool {
    let mut words = Words::default();
    let is_numbers = head.lines().try_for_each(|line| words.push_line(0, line)).is_ok();
    let widths: Vec<_> = words.lines().map(<[u32]>::len).collect();
    let [2, second, ref rest @ ..] = widths[..] else { return false };
    let fits = [Format::OrLibrary, Format::Rail].into_iter().any(|format| match words.fits(format) {
        Err(Misfit::Truncated) => !is_complete && widths.iter().any(|&width| width > 5),
        fit => fit.is_ok(),
    });
    let is_table = rest.iter().all(|&width| width == second);
    let has_sizes = words.values[..2].iter().all(|size| (1..OTHER).contains(size));
    is_numbers && has_sizes && if expected { !is_table || (fits && second != 2) } else { fits && !is_table }
}

impl Words {
    fn push_line(&mut self, line: u64, text: &str) -> Result<()> {
        let start = self.values.len();
        for word in text.split_ascii_whitespace() {
            let value = word.parse().unwrap_or(OTHER);
            if value == OTHER {
                if word.parse::<f64>().is_err() {
                    return Err(invalid!("{} is not a number; correct it, or change --format", quoted(word)));
                }
                make_room(&mut self.others, 1, 64)?;
                self.others.push((self.values.len(), word.to_owned()));
            }
            make_room(&mut self.values, 1, 4)?;
            self.values.push(value);
        }
        make_room(&mut self.lines, 1, 16)?;
        self.lines.extend((self.values.len() > start).then_some((start, line)));
        Ok(())
    }

    fn lines(&self) -> impl Iterator<Item = &[u32]> {
        let ends = self.lines.iter().skip(1).map(|line| line.0).chain([self.values.len()]);
        self.lines.iter().zip(ends).map(|(line, end)| &self.values[line.0..end])
    }

    fn has_a_column_a_line(&self) -> bool {
        self.lines()
            .skip(1)
            .take(10)
            .all(|line| line.get(1).is_some_and(|&count| count as usize == line.len() - 2))
    }

    fn line(&self, at: usize) -> u64 {
        self.lines[..self.lines.partition_point(|line| line.0 <= at)].last().map_or(1, |line| line.1)
    }

    fn text(&self, at: usize) -> String {
        let other = self.others.binary_search_by_key(&at, |other| other.0);
        other.map_or_else(|_| self.values[at].to_string(), |found| self.others[found].1.clone())
    }

    fn fits(&self, format: Format) -> Result<(), Misfit> {
        self.walk(format, |_| ())
    }

    fn walk(&self, format: Format, mut meet: impl FnMut(Met)) -> Result<(), Misfit> {
        let word = |at: usize, least: u32, most: u32| match self.values.get(at) {
            Some(&value) if (least..=most).contains(&value) => Ok(value),
            Some(_) => Err(Misfit::Word(at, most)),
            None => Err(Misfit::Truncated),
        };
        let (rows, columns) = (word(0, 0, OTHER - 1)?, word(1, 0, OTHER - 1)?);
        let is_by_column = format == Format::Rail;
        let mut at = 2;
        for _ in (0..columns).take_while(|_| !is_by_column) {
            word(at, 0, OTHER).map(|_| meet(Met::Cost(at)))?;
            at += 1;
        }
        let (lists, most) = if is_by_column { (columns, rows) } else { (rows, columns) };
        for list in 0..lists {
            if is_by_column {
                word(at, 0, OTHER).map(|_| meet(Met::Cost(at)))?;
                at += 1;
            }
            let count = word(at, 0, most)? as usize;
            for at in at + 1..=at + count {
                let member = word(at, 1, most)? - 1;
                let (site, item) = if is_by_column { (list, member) } else { (member, list) };
                meet(Met::Pair(SiteId::new(site), ItemId::new(item)));
            }
            at += 1 + count;
        }
        if at == self.values.len() { Ok(()) } else { Err(Misfit::Surplus(at)) }
    }

    fn explain(&self, misfit: Misfit, format: Format) -> Error {
        let (at, cause) = match misfit {
            Misfit::Word(at, most) => {
                (at, format!("{} is not a count or a number from 1 to {most}", quoted(&self.text(at))))
            }
            Misfit::Surplus(at) => (at, "there is more than the header announces".into()),
            Misfit::Truncated => (self.values.len(), "the file is truncated".into()),
        };
        invalid!("read as {format}, {cause}; correct it, or change --format").at(self.line(at))
    }
}
