//! Reads CSV, TSV and whitespace tables of edges or vertices.

mod relay;
mod sniff;
mod split;

pub(crate) use sniff::{Vocabulary, is_comment};

use self::relay::{Parcel, relay};
use self::sniff::Layout;
use self::split::{BLANKS, Batch, Splitter};
use crate::DecimalMark;
use crate::binding::{Bound, Content, Heading, Origin, column_of};
use crate::draft::Draft;
use crate::error::{Result, counted, invalid, quoted};
use crate::numbers::Numbers;
use crate::reading::Reading;
use crate::roles::{Role, Side, simplified};
use crate::rows::{EdgeRows, Filling, Rows, VertexRows, Vertices, end_columns};
use crate::text::Text;

/// Every row is an edge of its own. With `declared` vertices, each end must be one of them.
pub(crate) fn read_edges(
    text: &mut Text,
    declared: Option<Vertices>,
    reading: &mut Reading,
) -> Result<Draft> {
    let (table, bound, mut filling) = Table::bind(text, Side::Edges, reading)?;
    let mut edges = EdgeRows::new(declared, text.limits);
    let columns = end_columns(&bound);
    // An edge `u,v` may well stand under the header `u,v`.
    let header =
        table.header().map(|names| columns.map(|end| &*names[end])).filter(|names| names[0].len() > 1);
    let add_ends = |parcel: &Parcel| {
        let extended = edges.extend(parcel, [0, 1]);
        // A repeated header either fails or makes a vertex, so other rows need no look.
        if let Some(names) = header.filter(|names| extended.is_err() || edges.has_vertex(names[0])) {
            parcel.each(|row| match [0, 1].map(|end| parcel.cell(row, end)) == names {
                true => {
                    Err(invalid!("the header stands here again, as when files are joined; delete this line"))
                }
                false => Ok(()),
            })?;
        }
        extended
    };
    relay(!text.is_complete(), add_ends, |relay| {
        table.for_each_batch(text, reading, |rows| {
            relay.pass(rows, columns).and_then(|()| filling.extend(rows))
        })
    })?;
    let draft = edges.finish(filling);
    table.warn_of_size_line(&draft, reading);
    Ok(draft)
}

pub(crate) fn read_vertices(text: &mut Text, reading: &mut Reading) -> Result<Vertices> {
    let (table, bound, filling) = Table::bind(text, Side::Vertices, reading)?;

    let mut vertices = VertexRows::new(filling, text.limits);
    table.for_each_batch(text, reading, |rows| vertices.extend(rows, column_of(&bound, Role::Id)))?;
    let vertices = vertices.finish(reading.file.clone());
    if let Some(last) = vertices.ids.len().checked_sub(1).map(|last| vertices.ids.names().get(last))
        && matches!(&*simplified(last), "total" | "totals" | "grandtotal" | "sum")
    {
        reading.warn(format!(
            "read the last row, {}, as a vertex; if it adds up the others, delete it",
            quoted(last)
        ));
    }
    Ok(vertices)
}

/// A table whose layout is known.
pub(crate) struct Table {
    layout: Layout,
    /// The number of cells that a row should have.
    pub(crate) width: usize,
}

impl Table {
    /// Consumes the text above the first row of data.
    pub(crate) fn open(text: &mut Text, vocabulary: &Vocabulary, reading: &mut Reading) -> Result<Self> {
        let syntax = &reading.input.syntax;
        let has_row = |head: &str| head.lines().any(|line| !line.trim().is_empty() && !is_comment(line));
        while !has_row(text.head()) && text.more()? {}
        let mut layout = sniff::sniff(text.head(), vocabulary, syntax)?;
        // A header of numbers, such as the sizes of the graph, names no column.
        let is_numbers = |row: &mut Vec<String>| row.iter().all(|cell| cell.parse::<u64>().is_ok());
        layout.header.take_if(|header| is_numbers(header) && !layout.sample.is_empty());
        let Some(first) = layout.header.as_ref().or(layout.sample.first()) else {
            return Err(match text.head().lines().any(is_comment) {
                true => invalid!("there are only comments; if rows start with # or %, pass --no-comments"),
                false => invalid!("the file is empty; a table needs a header or a row"),
            });
        };
        let width = first.len();
        if let Some(title) = layout.titles.first() {
            let message = format!(
                "skipped {} above the table: {}",
                counted(layout.titles.len(), "line"),
                quoted(title)
            );
            if layout.header.is_some() { reading.note(message) } else { reading.warn(message) }
        }
        if layout.is_doubtful {
            let row = quoted(&first.join(" "));
            reading.warn(format!("read the first row, {row}, as data; settle that with --header yes or no"));
        }
        text.skip(layout.start);
        Ok(Self { layout, width })
    }

    fn bind(text: &mut Text, side: Side, reading: &mut Reading) -> Result<(Self, Bound, Filling)> {
        let input = reading.input;
        let names_of = |role: &Role| {
            let given = role.given(input).filter(|name| name.parse::<usize>().is_err());
            role.usual_names().into_iter().chain(given).map(simplified).collect::<Vec<_>>()
        };
        let keys = side.keys().iter().map(names_of).collect();
        let others =
            Role::ALL[3..].iter().flat_map(names_of).chain(["name".into(), "label".into()]).collect();
        let table = Self::open(text, &Vocabulary { keys, others }, reading)?;

        let (origin, mut names) = match table.header() {
            Some(names) => (Origin::Header, names.to_vec()),
            None => (Origin::Positions, (1..=table.width).map(|place| place.to_string()).collect()),
        };
        names.resize(table.width, String::new());
        let mut contents: Vec<_> = (0..table.width).map(|column| Content::of(table.sample(column))).collect();
        if origin == Origin::Positions
            && table.width == 3
            && table.sample(2).any(|cell| cell.starts_with("{'"))
        {
            contents[2] = Content::Empty;
            reading.warn("the attributes in braces are ignored; write them as columns, or as node-link JSON");
        }
        let heading = Heading { side, origin, names, contents };
        let bound = heading.bind(side.keys(), reading)?;
        let filling = Filling::new(&heading, &bound, table.numbers(reading), |column| table.sample(column));
        Ok((table, bound, filling))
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
        Numbers::new(reading.input.syntax.decimal, usual)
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
        let mut rowlike_comments = (0, 0);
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
                        rowlike_comments = (rowlike_comments.0 + 1, line);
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
        if let (count @ 1.., last) = rowlike_comments {
            reading.warn(format!(
                "skipped {} shaped like a row, the last on line {last}; \
                 if ids start with # or %, pass --no-comments",
                counted(count, "comment")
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
            (true, b',') => "put quotes around a cell with a comma in it, such as a decimal comma",
            (true, BLANKS) => {
                "put quotes around a cell with blanks in it, or check --header, --delimiter and --format"
            }
            (true, _) => {
                "put quotes around a cell with the delimiter in it, or check --delimiter and --format"
            }
            (false, _) if is_cut => "the file stops here, so check that it is whole",
            (false, BLANKS) => "fill in the rest, or check --header, --delimiter and --format",
            (false, _) if row.width == 1 => "start a remark with #, or check --delimiter",
            (false, _) => return Ok(()),
        };
        let (found, cells) = (
            counted(row.width, "cell"),
            row.cells().collect::<Vec<_>>().join(&char::from(self.layout.delimiter).to_string()),
        );
        Err(invalid!("the row {} has {found} where the table has {}; {remedy}", quoted(&cells), self.width))
    }

    /// Some edge lists start with their numbers of vertices and edges, which look like one more edge.
    fn warn_of_size_line(&self, draft: &Draft, reading: &mut Reading) {
        if let (None, None, Some([n, m])) =
            (self.header(), reading.input.syntax.header, self.layout.sample.first().map(Vec::as_slice))
            && self.layout.delimiter == BLANKS
            && m.parse() == Ok(draft.ends.len().saturating_sub(1))
            && n.parse().is_ok_and(|n: usize| n.saturating_add(2) >= draft.names.len() && n > 2)
        {
            reading.warn(format!(
                "read the first row, \"{n} {m}\", as an edge; if it counts the vertices and edges, \
                 pass --header yes"
            ));
        }
    }
}
