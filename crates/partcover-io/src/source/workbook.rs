//! Writes a sheet of an .xlsx workbook as CSV, a line for each row, for the reader of tables.

use std::io::Cursor;

use calamine::{DataRef, Reader, Style};
use partcover_graph::Decimal;

use super::packed::corrupt;
use super::sheets::{Workbook, choose_sheet, unreadable};
use crate::error::{Result, invalid};
use crate::memory::ensure_memory;
use crate::reading::Reading;
use crate::wording::quoted;

/// The size of a sheet.
const MOST_ROWS: u32 = 1 << 20;
const MOST_COLUMNS: u32 = 1 << 14;

/// A row of a sheet, from its first cell that is not empty to its last.
struct Row {
    number: u32,
    first: u32,
    last: u32,
    text: String,
}

/// The name of the sheet and its text. `table` is `None` for the main file.
pub(super) fn sheet_as_csv(
    bytes: Vec<u8>,
    table: Option<&str>,
    reading: &mut Reading,
) -> Result<(String, Vec<u8>)> {
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(unreadable)?;
    let sheet = choose_sheet(&mut workbook, table, reading)?;
    let limits = reading.input.limits;
    let mut cells = workbook.worksheet_cells_reader(&sheet).map_err(unreadable)?;

    let (mut rows, mut total) = (Vec::<Row>::new(), 0u64);
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(unreadable)? {
        let (row, column) = cell.get_position();
        let text = text_of(cell.get_value(), cells.styles().get(style), table == Some("quotas"));
        if text.is_empty() {
            continue;
        }
        let is_in_order = rows.last().is_none_or(|above| (above.number, above.last) < (row, column));
        if !is_in_order || row >= MOST_ROWS || column >= MOST_COLUMNS {
            return Err(corrupt("workbook", "a cell is out of place"));
        }
        if rows.last().is_none_or(|above| above.number < row) {
            rows.push(Row { number: row, first: column, last: column, text: String::new() });
        }
        let Row { last, text: line, .. } = rows.last_mut().expect("a row was just added");
        let gap = (column - std::mem::replace(last, column)) as usize;
        // One shared text can stand in every cell.
        let before = total;
        total += (gap + text.len()) as u64;
        limits.check_unpacked(total)?;
        if before.leading_zeros() != total.leading_zeros() {
            ensure_memory(total as usize, 2)?;
        }
        line.extend(std::iter::repeat_n(',', gap));
        line.push_str(&text);
    }

    let left = rows.iter().map(|row| row.first).min();
    let left =
        left.ok_or_else(|| invalid!("the sheet {} is empty; choose another with --sheet", quoted(&sheet)))?;
    let right = rows.iter().map(|row| row.last).max().unwrap_or(left);
    total += rows.iter().map(|Row { first, last, .. }| u64::from(first - left + right - last)).sum::<u64>();
    limits.check_unpacked(total)?;
    ensure_memory(total as usize, 2)?;
    // The byte-order mark settles the encoding, whatever --encoding says of other files.
    let (mut csv, mut next_row) = (String::from("\u{feff}"), 0);
    for Row { number: row, first, last, text: line } in rows {
        let repeated = |letter, count: u32| std::iter::repeat_n(letter, count as usize);
        csv.extend(repeated('\n', row - next_row).chain(repeated(',', first - left)));
        csv.push_str(&line);
        csv.extend(repeated(',', right - last).chain(['\n']));
        next_row = row + 1;
    }
    Ok((sheet, csv.into_bytes()))
}

/// A cell of CSV. Numbers keep their value and not their looks, but for zeros in front, which matter in an id,
/// and per cent, which matters in a quota.
fn text_of(value: &DataRef, style: Option<&Style>, keeps_percent: bool) -> String {
    let format = style.and_then(|style| style.number_format.as_ref());
    let code = format.map_or("", |format| &format.format_code);
    let is_percent =
        code.contains('%') || format.is_some_and(|format| matches!(format.format_id, Some(9 | 10)));
    let text = match *value {
        DataRef::Empty => return String::new(),
        DataRef::Int(whole) => return text_of(&DataRef::Float(whole as f64), style, keeps_percent),
        DataRef::Float(number) if keeps_percent && is_percent => {
            // A format may also just write the sign after the number.
            let factor = if code.contains("\"%") || code.contains("\\%") { 1 } else { 100 };
            let share = number.to_string().parse::<Decimal>();
            return share.map_or(number.to_string(), |share| format!("{}%", &share * &factor.into()));
        }
        DataRef::Float(number)
            if number.fract() == 0.0 && code.len() < 40 && code.bytes().all(|byte| byte == b'0') =>
        {
            return format!("{number:0width$}", width = code.len());
        }
        DataRef::Float(number) => return number.to_string(),
        DataRef::Bool(truth) => return if truth { "TRUE" } else { "FALSE" }.into(),
        DataRef::DateTime(time) if time.is_datetime() && (0.0..3e6).contains(&time.as_f64()) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            let clock = format!("T{hour:02}:{minute:02}:{second:02}");
            return format!("{year}-{month:02}-{day:02}{}", if clock == "T00:00:00" { "" } else { &clock });
        }
        // A duration is no plain amount, and its unit would be days.
        DataRef::DateTime(time) => return format!("{} days", time.as_f64()),
        DataRef::Error(ref error) => &error.to_string(),
        DataRef::SharedString(text) => text,
        DataRef::String(ref text) | DataRef::DateTimeIso(ref text) | DataRef::DurationIso(ref text) => text,
    };
    let text = text.trim().replace(['\r', '\n', '\0'], " ");
    let needs_quotes = text.contains([',', '"']) || text.starts_with(['#', '%']);
    if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
