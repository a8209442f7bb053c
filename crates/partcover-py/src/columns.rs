//! Columns of numbers from Python, read exactly.

use partcover::graph::{Amounts, Rounding, Unit};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyFloat, PyInt, PyList};

/// What is wrong, and with which value.
pub(crate) type Refusal = (usize, String);

type PushFloat = fn(&mut Amounts, f64) -> Result<(), partcover::graph::Error>;

#[derive(FromPyObject)]
pub(crate) enum Column<'py> {
    /// `"int"` or `"float"`, and the bytes of a NumPy array of that type.
    Packed(String, Bound<'py, PyBytes>),
    Objects(Bound<'py, PyList>),
}

pub(crate) fn words(bytes: &[u8]) -> impl Iterator<Item = [u8; 8]> {
    bytes.as_chunks().0.iter().copied()
}

/// An index that does not fit becomes one that no check accepts.
pub(crate) fn indices(bytes: &[u8]) -> impl Iterator<Item = u32> {
    words(bytes).map(|word| u32::try_from(i64::from_ne_bytes(word)).unwrap_or(u32::MAX))
}

impl Column<'_> {
    pub(crate) fn amounts(&self) -> Result<Amounts, Refusal> {
        self.read(Amounts::push_float)
    }

    /// Amounts that may be infinite.
    pub(crate) fn weights(&self) -> Result<Amounts, Refusal> {
        self.read(|amounts, float| {
            if float.is_infinite() {
                amounts.push_infinite(float < 0.0);
                return Ok(());
            }
            amounts.push_float(float)
        })
    }

    fn read(&self, push_float: PushFloat) -> Result<Amounts, Refusal> {
        let mut amounts = Amounts::new();
        match self {
            Column::Packed(kind, bytes) if kind == "int" => {
                return Ok(words(bytes.as_bytes()).map(i64::from_ne_bytes).collect::<Vec<_>>().into());
            }
            Column::Packed(_, bytes) => words(bytes.as_bytes()).try_for_each(|word| {
                push_float(&mut amounts, f64::from_ne_bytes(word)).map_err(|error| error.to_string())
            }),
            Column::Objects(list) => list.iter().try_for_each(|value| push(&mut amounts, &value, push_float)),
        }
        .map_err(|cause| (amounts.len(), cause))?;
        Ok(amounts)
    }

    /// Whole numbers that are not negative.
    pub(crate) fn counts(&self) -> Result<Vec<u64>, Refusal> {
        let amounts = self.amounts()?;
        let [down, up] = [Rounding::Down, Rounding::Up].map(|rounding| amounts.units(Unit(0), rounding));
        let count = |(index, (down, up)): (usize, (i64, i64))| {
            let whole = u64::try_from(down).ok().filter(|_| down == up && up < i64::MAX);
            whole.ok_or_else(|| {
                (index, format!("{} is not a whole number from 0 to 9e18", amounts.get(index)))
            })
        };
        down.into_iter().zip(up).enumerate().map(count).collect()
    }
}

fn push(amounts: &mut Amounts, value: &Bound<'_, PyAny>, push_float: PushFloat) -> Result<(), String> {
    let pushed = if value.is_none() {
        return Err("there is no value".into());
    } else if let Ok(float) = value.cast::<PyFloat>() {
        push_float(amounts, float.value())
    } else if let (true, Ok(whole)) = (value.is_instance_of::<PyInt>(), value.extract::<i64>()) {
        amounts.push_units(whole.into(), Unit(0))
    } else {
        // A Decimal, a huge int and a NumPy scalar print exactly. A Fraction goes by its float.
        let text = value.str().map_err(|error| error.to_string())?.to_string();
        amounts
            .push_text(text.as_bytes())
            .or_else(|error| value.extract().map_or(Err(error), |float| push_float(amounts, float)))
    };
    pushed.map_err(|error| error.to_string())
}
