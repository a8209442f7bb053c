//! Reads CSV, TSV and whitespace tables.

mod attempt;
mod declared;
mod edges;
mod grid;
mod relay;
mod sniff;
mod split;
mod vocabulary;

pub(crate) use attempt::is_comment;
pub(crate) use declared::read_declared;
pub(crate) use edges::read_edges;
pub(crate) use grid::Grid;
pub(crate) use vocabulary::Vocabulary;

use self::sniff::{Doubt, Layout};
use self::split::{BLANKS, Batch, Splitter};
use self::vocabulary::are_placeholders;
use crate::DecimalMark;
use crate::binding::{Binding, Content, Heading, Origin};
use crate::error::{Error, Result, invalid};
use crate::filling::Filling;
use crate::numbers::Numbers;
use crate::reading::Reading;
use crate::roles::{Side, is_row_names};
use crate::text::Text;
use crate::wording::{counted, quoted};

/// A table whose layout is known.
pub(crate) struct Table {
    layout: Layout,
    /// The number of cells that a row should have.
    pub(crate) width: usize,
    /// Whether a first line `% bip` says so, as in KONECT.
    pub(crate) has_two_sides: bool,
    is_sheet: bool,
}

impl Table {
    /// Consumes the text above the first row of data.
    pub(crate) fn open(text: &mut Text, vocabulary: &Vocabulary, reading: &mut Reading) -> Result<Self> {
        let syntax = &reading.input.syntax;
        let has_row = |head: &str| head.lines().any(|line| !line.trim().is_empty() && !is_comment(line));
        while !has_row(text.head()) && text.more()? {}
        let mut layout = sniff::sniff(text, vocabulary, syntax)?;
        // A header of numbers, such as the sizes of the graph, names no column.
        let is_numbers = |row: &mut Vec<String>| row.iter().all(|cell| cell.parse::<u64>().is_ok());
        layout.header.take_if(|header| is_numbers(header) && !layout.sample.is_empty());
        let Some(first) = layout.header.as_ref().or(layout.sample.first()) else {
            return Err(match text.head().lines().any(is_comment) {
                true => invalid!("there are only comments; if rows start with # or %, pass --no-comments"),
                false => invalid!("the file is empty; a table needs a header or a row"),
            });
        };
        if let Some(doubt) = layout.doubt {
            reading.warn(match doubt {
                Doubt::Header => format!("read the first row, {}, as data; settle that with --header yes or no", quoted(&first.join(" "))),
                Doubt::RowNames => "the rows have one cell more than the header, and their first is taken for a row's name; if it is not, name that column too".into(),
            });
        }
        let width = first.len();
        Ok(Self::start(layout, width, text, reading))
    }

    fn start(layout: Layout, width: usize, text: &mut Text, reading: &mut Reading) -> Self {
        if let Some(title) = layout.titles.first() {
            let message = format!(
                "skipped {} above the table: {}",
                counted(layout.titles.len(), "line"),
                quoted(title)
            );
            if layout.header.is_some() { reading.note(message) } else { reading.warn(message) }
        }
        let has_two_sides =
            text.head().strip_prefix('%').and_then(|rest| rest.split_whitespace().next()) == Some("bip");
        text.skip(layout.start);
        Self { layout, width, has_two_sides, is_sheet: text.is_sheet }
    }

    /// Opens a table that describes one of these sides.
    pub(crate) fn open_for(text: &mut Text, sides: &[Side], reading: &mut Reading) -> Result<Self> {
        Self::open(text, &Vocabulary::of(sides, reading.input), reading)
    }

    /// Whether the header has the usual or given names of this side's keys.
    pub(crate) fn is_headed_as(&self, side: Side, reading: &Reading) -> bool {
        self.header().is_some_and(|names| Vocabulary::of(&[side], reading.input).has_keys(names))
    }

    pub(crate) fn bind(&self, side: Side, reading: &mut Reading) -> Result<(Heading, Binding, Filling)> {
        let (origin, mut names) = match self.header() {
            Some(names) if are_placeholders(names) => (Origin::Positions, names.to_vec()),
            Some(names) => (Origin::Header, names.to_vec()),
            None => (Origin::Positions, (1..=self.width).map(|place| place.to_string()).collect()),
        };
        names.resize(self.width, String::new());
        let mut contents: Vec<_> = (0..self.width).map(|column| Content::of(self.sample(column))).collect();
        let has_row_names = origin == Origin::Positions && is_row_names(&names[0]);
        if has_row_names && side.keys().len() > 1 {
            contents[0] = Content::Empty;
        }
        if origin == Origin::Positions
            && names.iter().all(|name| is_row_names(name) || name.parse::<usize>().is_ok())
        {
            // A number in a flag is a position from 1, whatever pandas wrote above the column.
            names = (1..=self.width).map(|place| place.to_string()).collect();
        }
        if origin == Origin::Positions && self.width == 3 && self.sample(2).any(|cell| cell.starts_with("{'"))
        {
            contents[2] = Content::Empty;
            reading.warn("the attributes in braces are ignored; to read them, pass --format networkx");
        }
        let heading = Heading { side, origin, names, contents };
        let binding = heading.bind(side.keys(), reading)?;
        let filling = Filling::new(&heading, &binding, self.numbers(reading), |column| self.sample(column));
        Ok((heading, binding, filling))
    }

    pub(crate) fn repeated_header() -> Error {
        invalid!("the header stands here again, as when files are joined; delete this line")
    }

    pub(crate) fn header(&self) -> Option<&[String]> {
        self.layout.header.as_deref()
    }

    /// The first cells of a column.
    pub(crate) fn sample(&self, column: usize) -> impl Iterator<Item = &str> {
        self.layout.sample.iter().map(move |row| row.get(column).map_or("", String::as_str))
    }

    pub(crate) fn numbers(&self, reading: &Reading) -> Numbers {
        let usual = if self.layout.delimiter == b';' { DecimalMark::Comma } else { DecimalMark::Point };
        if self.is_sheet { Numbers::pointed() } else { Numbers::new(reading.input.syntax.decimal, usual) }
    }

    /// Calls `visit` with all the rows of data, some at a time.
    pub(crate) fn for_each_batch(
        &self,
        text: &mut Text,
        reading: &mut Reading,
        mut visit: impl FnMut(&Batch) -> Result<()>,
    ) -> Result<()> {
        let has_comments = !reading.input.syntax.no_comments;
        let mut splitter = Splitter::new(self.layout.delimiter);
        let (mut rowlike_comments, mut last_rowlike_line) = (0, 0);
        loop {
            let (mut rest, mut line) = (text.rest(), text.line);
            loop {
                if let Some(rows) = splitter.split_plain(rest, line, self.width, text.limits.max_line_bytes) {
                    visit(&rows)?;
                    (rest, line) = (&rest[rows.bytes..], line + rows.lines);
                    continue;
                }
                let empty_lines = rest.bytes().take_while(|&byte| byte == b'\n').count();
                (rest, line) = (&rest[empty_lines..], line + empty_lines as u64);
                if has_comments && is_comment(rest) {
                    let Some(end) = rest.find('\n') else { break };
                    if self.is_rowlike(&rest[..=end], &mut splitter) {
                        rowlike_comments += 1;
                        last_rowlike_line = line;
                    }
                    (rest, line) = (&rest[end + 1..], line + 1);
                    continue;
                }
                let Some(row) = splitter.split_one(rest, line).map_err(|error| error.at(line))? else {
                    break;
                };
                text.limits.check_line(row.bytes - 1).map_err(|error| error.at(line))?;
                if !row.cells().all(str::is_empty) {
                    if row.width != self.width {
                        let is_cut = row.bytes == rest.len() && text.stops_mid_line();
                        self.check_width(&row, is_cut).map_err(|error| error.at(line))?;
                    }
                    visit(&row)?;
                }
                (rest, line) = (&rest[row.bytes..], line + row.lines);
            }
            text.advance(text.rest().len() - rest.len(), line - text.line);
            if !text.more()? {
                break;
            }
        }
        if !text.rest().is_empty() {
            return Err(
                invalid!("a quote is never closed; close it, or check that the file is whole").at(text.line)
            );
        }
        if rowlike_comments > 0 {
            reading.warn(format!(
                "skipped {} shaped like a row, the last on line {last_rowlike_line}; \
                 if ids start with # or %, pass --no-comments",
                counted(rowlike_comments, "comment")
            ));
        }
        Ok(())
    }

    fn is_rowlike(&self, comment: &str, splitter: &mut Splitter) -> bool {
        !comment[1..].starts_with([' ', '\n', '#', '%'])
            && splitter.split_one(comment, 0).is_ok_and(|row| row.is_some_and(|row| row.width == self.width))
    }

    /// Spreadsheets add and drop empty cells at the end of a row. Anything else shifts the columns.
    fn check_width(&self, row: &Batch, is_cut: bool) -> Result<()> {
        let remedy = match (row.width > self.width, self.layout.delimiter) {
            (true, _) if row.cells().skip(self.width).all(str::is_empty) => return Ok(()),
            (true, b',') => {
                "put quotes around a cell with a comma in it, such as a decimal comma; for lists of neighbours, pass --format adjacency-list"
            }
            (true, BLANKS) => {
                "put quotes around a cell with blanks in it, or check --header and --delimiter; for lists of neighbours, pass --format adjacency-list"
            }
            (true, _) => {
                "put quotes around a cell with the delimiter in it, or check --delimiter and --format"
            }
            (false, _) if is_cut => "the file stops here, so check that it is whole",
            (false, BLANKS) => {
                "fill in the rest, or check --header and --delimiter; for lists of neighbours, pass --format adjacency-list"
            }
            (false, _) if row.width == 1 => "start a remark with #, or check --delimiter",
            (false, _) => return Ok(()),
        };
        let (found, cells) = (
            counted(row.width, "cell"),
            row.cells().collect::<Vec<_>>().join(&char::from(self.layout.delimiter).to_string()),
        );
        Err(invalid!("the row {} has {found} where the table has {}; {remedy}", quoted(&cells), self.width))
    }
}
