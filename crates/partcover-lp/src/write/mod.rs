//! What the .lp and .mps writers share: safe names and exact numbers.

mod lp;
mod mps;

use std::collections::HashSet;
use std::fmt::{self, Write as _};
use std::io;

use crate::Model;

const OBJECTIVE: &str = "objective";

/// The longest name that every reader takes, less room for the suffix of a repeated one.
const MAX_NAME: usize = 230;

/// Words that a reader may take for syntax, in any case.
const RESERVED: &str = "bin binaries binary bound bounds bnd end free gen general generals int integer integers \
    lazy marker max maximise maximize maximum min minimise minimize minimum name objective objsense ranges rhs \
    s.t. semi semis sos st st. subject such that to user";

/// The names of a model as they are written: valid in both formats, and distinct.
struct Names {
    variables: Vec<String>,
    rows: Vec<String>,
}

impl Names {
    fn of(model: &Model) -> io::Result<Self> {
        model.check().map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))?;
        Ok(Self {
            variables: distinct('x', model.variables.iter().map(|variable| variable.name.as_str())),
            rows: distinct('r', model.rows.iter().map(|row| row.name.as_str())),
        })
    }
}

/// No escaped name has a `#`, so one that ends in `#` and its position is unique.
fn distinct<'a>(unnamed: char, names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let reserved: HashSet<&str> = RESERVED.split_whitespace().collect();
    let mut seen = HashSet::new();
    let written = |(position, name): (usize, &'a str)| {
        // A name always follows a blank, so this one is no exponent, and callers look results up by it.
        let is_numbered = name.strip_prefix('e').is_some_and(|number| number == position.to_string());
        let escaped = if is_numbered { name.to_owned() } else { escape(name, &reserved) };
        if escaped.is_empty() || escaped.len() > MAX_NAME {
            format!("{unnamed}#{position}")
        } else if seen.insert(name) {
            escaped
        } else {
            format!("{escaped}#{position}")
        }
    };
    names.enumerate().map(written).collect()
}

/// Percent-encodes what a reader would misread.
fn escape(name: &str, reserved: &HashSet<&str>) -> String {
    let lower = name.to_ascii_lowercase();
    let looks_like_a_number = matches!(
        lower.as_bytes(),
        [b'0'..=b'9' | b'.', ..]
            | [b'e']
            | [b'e', b'0'..=b'9' | b'e', ..]
            | [b'i', b'n', b'f', ..]
            | [b'n', b'a', b'n', ..]
    );
    let bad_start = looks_like_a_number || reserved.contains(lower.as_str());
    let mut escaped = String::with_capacity(name.len());
    for (at, byte) in name.bytes().enumerate() {
        if (byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.')) && !(at == 0 && bad_start) {
            escaped.push(char::from(byte));
        } else {
            write!(escaped, "%{byte:02X}").expect("a String takes any text");
        }
    }
    escaped
}

/// A finite number, in the fewest digits that read back as the same `f64`.
struct Number(f64);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.abs() {
            0.0 => f.write_str("0"),
            1e-5..1e16 => write!(f, "{}", self.0),
            _ => write!(f, "{:e}", self.0),
        }
    }
}
