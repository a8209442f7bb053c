//! The CPLEX LP format.

use std::io::{self, BufWriter, Write};

use super::{Names, Number, OBJECTIVE};
use crate::{Model, Relation, Sense};

/// A line ends at the first term past this width. Some readers stop at 510 characters.
const LINE_WIDTH: usize = 80;

impl Model {
    /// Writes the model in the CPLEX LP format, through a buffer of its own.
    ///
    /// Numbers read back exactly. In a name, every byte but ASCII letters, digits, `_` and `.` is
    /// percent-encoded, and so is the first byte of one that looks like a number or a keyword; but `e`
    /// and its own position, from 0, is kept. A repeated name gains `#` and its position. A missing or overlong
    /// one becomes `x#` or `r#` and its position.
    ///
    /// # Errors
    /// Those of `out`. A bad number in the model is [`io::ErrorKind::InvalidInput`], and nothing is written.
    pub fn write_lp(&self, out: impl Write) -> io::Result<()> {
        let names = Names::of(self)?;
        let mut out = BufWriter::new(out);
        out.write_all(match self.sense {
            Sense::Minimize => b"Minimize\n",
            Sense::Maximize => b"Maximize\n",
        })?;
        // Zero costs too: readers number the variables as they meet them.
        let costs = self.variables.iter().map(|variable| variable.cost).enumerate();
        write_sum(&mut out, OBJECTIVE, costs, &names)?;

        out.write_all(b"\nSubject To\n")?;
        for (row, name) in self.rows.iter().zip(&names.rows) {
            // Not every reader takes a row with no terms.
            let filler = (row.terms.is_empty() && !self.variables.is_empty()).then_some((0, 0.0));
            write_sum(&mut out, name, row.terms.iter().copied().chain(filler), &names)?;
            let relation = match row.relation {
                Relation::AtMost => "<=",
                Relation::Equal => "=",
                Relation::AtLeast => ">=",
            };
            writeln!(out, " {relation} {}", Number(row.right))?;
        }

        out.write_all(b"Bounds\n")?;
        for (variable, name) in self.variables.iter().zip(&names.variables) {
            match variable.bounds.clone().into_inner() {
                (f64::NEG_INFINITY, f64::INFINITY) => writeln!(out, " {name} free"),
                (f64::NEG_INFINITY, upper) => writeln!(out, " -inf <= {name} <= {}", Number(upper)),
                (lower, f64::INFINITY) => writeln!(out, " {name} >= {}", Number(lower)),
                (lower, upper) => writeln!(out, " {} <= {name} <= {}", Number(lower), Number(upper)),
            }?;
        }

        if self.variables.iter().any(|variable| variable.integer) {
            out.write_all(b"General\n")?;
            for (_, name) in
                self.variables.iter().zip(&names.variables).filter(|(variable, _)| variable.integer)
            {
                writeln!(out, " {name}")?;
            }
        }
        out.write_all(b"End\n")?;
        out.flush()
    }
}

fn write_sum(
    out: &mut impl Write,
    label: &str,
    terms: impl Iterator<Item = (usize, f64)>,
    names: &Names,
) -> io::Result<()> {
    let mut line = format!(" {label}:").into_bytes();
    for (variable, factor) in terms {
        if line.len() > LINE_WIDTH {
            line.push(b'\n');
            out.write_all(&line)?;
            line.clear();
        }
        let (sign, name) = (if factor < 0.0 { '-' } else { '+' }, &names.variables[variable]);
        match factor.abs() {
            1.0 => write!(line, " {sign} {name}"),
            size => write!(line, " {sign} {} {name}", Number(size)),
        }?;
    }
    out.write_all(&line)
}
