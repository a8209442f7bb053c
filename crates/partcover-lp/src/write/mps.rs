//! The free MPS format.

use std::io::{self, BufWriter, Write};

use super::{Names, Number, OBJECTIVE};
use crate::{Model, Relation, Sense};

impl Model {
    /// Writes the model in the free MPS format, with names and numbers as in [`Model::write_lp`].
    ///
    /// # Errors
    /// As for [`Model::write_lp`].
    pub fn write_mps(&self, out: impl Write) -> io::Result<()> {
        let names = Names::of(self)?;
        let mut out = BufWriter::new(out);
        out.write_all(b"NAME model\n")?;
        if self.sense == Sense::Maximize {
            out.write_all(b"OBJSENSE\n    MAX\n")?;
        }

        writeln!(out, "ROWS\n N  {OBJECTIVE}")?;
        for (row, name) in self.rows.iter().zip(&names.rows) {
            let kind = match row.relation {
                Relation::AtMost => 'L',
                Relation::Equal => 'E',
                Relation::AtLeast => 'G',
            };
            writeln!(out, " {kind}  {name}")?;
        }

        out.write_all(b"COLUMNS\n")?;
        self.write_columns(&mut out, &names)?;

        out.write_all(b"RHS\n")?;
        for (row, name) in self.rows.iter().zip(&names.rows).filter(|(row, _)| row.right != 0.0) {
            write_entry(&mut out, "", "RHS", name, row.right)?;
        }

        // Both bounds of every variable: readers disagree on the defaults for an integer.
        out.write_all(b"BOUNDS\n")?;
        for (variable, name) in self.variables.iter().zip(&names.variables) {
            match *variable.bounds.start() {
                f64::NEG_INFINITY => writeln!(out, " MI BND       {name}"),
                lower => write_entry(&mut out, "LO", "BND", name, lower),
            }?;
            match *variable.bounds.end() {
                f64::INFINITY => writeln!(out, " PL BND       {name}"),
                upper => write_entry(&mut out, "UP", "BND", name, upper),
            }?;
        }
        out.write_all(b"ENDATA\n")?;
        out.flush()
    }

    fn write_columns(&self, out: &mut impl Write, names: &Names) -> io::Result<()> {
        let mut columns = vec![Vec::new(); self.variables.len()];
        for (row, name) in self.rows.iter().zip(&names.rows) {
            for &(variable, factor) in &row.terms {
                columns[variable].push((name, factor));
            }
        }
        let mut among_integers = false;
        let mut mark = |out: &mut dyn Write, integer: bool| {
            if std::mem::replace(&mut among_integers, integer) == integer {
                return Ok(());
            }
            writeln!(
                out,
                "    MARKER    'MARKER'                 '{}'",
                if integer { "INTORG" } else { "INTEND" }
            )
        };
        for ((variable, name), column) in self.variables.iter().zip(&names.variables).zip(columns) {
            mark(out, variable.integer)?;
            write_entry(out, "", name, OBJECTIVE, variable.cost)?;
            for (row, factor) in column {
                write_entry(out, "", name, row, factor)?;
            }
        }
        mark(out, false)
    }
}

/// Short names stand in the columns of fixed MPS, since some readers guess the dialect line by line.
fn write_entry(out: &mut impl Write, kind: &str, first: &str, second: &str, number: f64) -> io::Result<()> {
    writeln!(out, " {kind:2} {first:8}  {second:8}  {}", Number(number))
}
