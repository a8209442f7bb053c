//! Writes a sheet of an .xlsx workbook as CSV, a line for each row, for the reader of tables.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Style, Xlsx, XlsxError};
use partcover_graph::Decimal;

use super::packed::corrupt;
use crate::error::{Error, Result, invalid, listed, quoted, suggestion};
use crate::memory::ensure_memory;
use crate::reading::Reading;

type Workbook = Xlsx<Cursor<Vec<u8>>>;

/// What `--sheet TABLE=NAME` calls the main file, and then the other tables.
const TABLES: [&str; 7] = ["edges", "pairs", "vertices", "sites", "items", "memberships", "quotas"];

/// The size of a sheet.
const MOST_ROWS: u32 = 1 << 20;
const MOST_COLUMNS: u32 = 1 << 14;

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

    // Each row as its number, its first and last columns, and the text between them.
    let (mut rows, mut total) = (Vec::<(u32, [u32; 2], String)>::new(), 0u64);
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(unreadable)? {
        let (row, column) = cell.get_position();
        let text = text_of(cell.get_value(), cells.styles().get(style), table == Some("quotas"));
        if text.is_empty() {
            continue;
        }
        let is_in_order = rows.last().is_none_or(|last| (last.0, last.1[1]) < (row, column));
        if !is_in_order || row >= MOST_ROWS || column >= MOST_COLUMNS {
            return Err(corrupt("workbook", "a cell is out of place"));
        }
        if rows.last().is_none_or(|last| last.0 < row) {
            rows.push((row, [column; 2], String::new()));
        }
        let (_, [_, last], line) = rows.last_mut().expect("a row was just added");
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

    let left = rows.iter().map(|row| row.1[0]).min();
    let left =
        left.ok_or_else(|| invalid!("the sheet {} is empty; choose another with --sheet", quoted(&sheet)))?;
    let right = rows.iter().map(|row| row.1[1]).max().unwrap_or(left);
    total += rows.iter().map(|(_, [first, last], _)| u64::from(first - left + right - last)).sum::<u64>();
    limits.check_unpacked(total)?;
    ensure_memory(total as usize, 2)?;
    // The byte-order mark settles the encoding, whatever --encoding says of other files.
    let (mut csv, mut next_row) = (String::from("\u{feff}"), 0);
    for (row, [first, last], line) in rows {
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

/// The table that a `--sheet` is for, if it names one, and the sheet.
fn split_choice(choice: &str) -> (Option<&str>, &str) {
    let parts = choice.split_once('=').filter(|(table, _)| TABLES.contains(table));
    parts.map_or((None, choice), |(table, sheet)| (Some(table), sheet))
}

fn choose_sheet(workbook: &mut Workbook, table: Option<&str>, reading: &mut Reading) -> Result<String> {
    let sheets: Vec<_> =
        workbook.sheets_metadata().iter().filter(|own| own.typ == SheetType::WorkSheet).cloned().collect();
    let names = || sheets.iter().map(|sheet| &*sheet.name);
    let named = |wanted: &str| names().find(|name| name.to_lowercase() == wanted.to_lowercase());
    let own_names = table.as_ref().map_or(&TABLES[..2], std::slice::from_ref);
    let choices = || reading.input.syntax.sheets.iter().map(|choice| (choice, split_choice(choice)));
    let for_this = choices().rfind(|(_, (table, _))| table.is_some_and(|table| own_names.contains(&table)));
    // A bare name is for the main file first, and for another table only if its workbook has such a sheet.
    let is_main_workbook = table.is_some() && reading.input.edges.display().to_string() == reading.file;
    let bare = choices().rfind(|(_, (of, sheet))| {
        of.is_none() && (table.is_none() || (!is_main_workbook && named(sheet).is_some()))
    });

    let sheet = match (for_this.or(bare), own_names.iter().find_map(|name| named(name))) {
        (Some((choice, (_, wanted))), _) => {
            let by_position = || names().nth(wanted.parse::<usize>().ok()?.checked_sub(1)?);
            let sheet = named(wanted).or_else(by_position).ok_or_else(|| {
                let (near, all) = (suggestion(wanted, names()), listed(names()));
                invalid!("--sheet {} names no sheet{near}; the sheets are {all}", quoted(wanted))
            })?;
            reading.sheets_found.push(choice.clone());
            sheet
        }
        (None, Some(namesake)) => namesake,
        (None, None) => {
            let mut filled = Vec::new();
            for sheet in sheets.iter().filter(|sheet| sheet.visible == SheetVisible::Visible) {
                filled.extend(has_a_value(workbook, &sheet.name)?.then_some(&*sheet.name));
            }
            let first =
                *filled.first().ok_or_else(|| invalid!("no visible sheet has a cell; check the file"))?;
            let option = table.map_or("--sheet NAME".into(), |table| format!("--sheet {table}=NAME"));
            if is_main_workbook {
                return Err(invalid!("which of the sheets {} is meant? Pass {option}", listed(filled)));
            } else if filled.len() > 1 {
                reading.warn(format!(
                    "read the first of the sheets {}; to choose, pass {option}",
                    listed(filled)
                ));
            }
            first
        }
    };
    reading.note(format!("read the sheet {}", quoted(sheet)));
    Ok(sheet.to_owned())
}

fn has_a_value(workbook: &mut Workbook, sheet: &str) -> Result<bool> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
    while let Some(cell) = cells.next_cell().map_err(unreadable)? {
        if *cell.get_value() != DataRef::Empty {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Checks that every `--sheet` has chosen one.
pub(crate) fn check_sheets_found(reading: &Reading) -> Result<()> {
    match reading.input.syntax.sheets.iter().find(|choice| !reading.sheets_found.contains(choice)) {
        Some(choice) => Err(invalid!(
            "--sheet {} chose no sheet of any workbook; check it, and for a table write it like vertices=NAME",
            quoted(choice)
        )),
        None => Ok(()),
    }
}

fn unreadable(error: XlsxError) -> Error {
    corrupt("workbook", error)
}
