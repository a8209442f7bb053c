//! One JSON value as a cell, and serde_json's errors in our words.

use std::borrow::Cow;
use std::io;

use serde_json::value::RawValue;

use crate::error::{Error, Result, invalid};

/// A value as the text of a cell. A number keeps its digits, so that nothing is rounded.
pub(crate) fn cell(value: &RawValue) -> Result<Cow<'_, str>> {
    let text = value.get();
    Ok(match text.as_bytes() {
        b"null" => "".into(),
        [b'"', .., b'"'] if !text.contains('\\') => text[1..text.len() - 1].into(),
        [b'"', ..] => serde_json::from_str::<String>(text).map_err(malformed)?.into(),
        // NetworkX writes a tuple as a list, indented differently from place to place.
        [b'[' | b'{', ..] => {
            serde_json::from_str::<serde_json::Value>(text).map_err(malformed)?.to_string().into()
        }
        _ => text.into(),
    })
}

/// serde_json's message, without the position that it ends in.
pub(crate) fn cause(error: &serde_json::Error) -> String {
    let message = error.to_string();
    message.rsplit_once(" at line ").map_or(&*message, |parts| parts.0).chars().take(200).collect()
}

pub(crate) fn malformed(error: serde_json::Error) -> Error {
    match error.classify() {
        serde_json::error::Category::Io => io::Error::from(error).into(),
        serde_json::error::Category::Eof => invalid!("the JSON stops in the middle; the file is truncated"),
        _ => invalid!(
            "the JSON is wrong at column {} ({}); correct it, and note that JSON has no NaN or Infinity",
            error.column(),
            cause(&error)
        ),
    }
}
