//! Chooses the sheet of a workbook, by `--sheet` or by what the sheets are called and hold.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::packed::corrupt;
use crate::error::{Error, Result, invalid};
use crate::reading::Reading;
use crate::wording::{listed, quoted, suggestion};

pub(super) type Workbook = Xlsx<Cursor<Vec<u8>>>;

/// What `--sheet TABLE=NAME` calls the main file, and then the other tables.
const TABLES: [&str; 7] = ["edges", "pairs", "vertices", "sites", "items", "memberships", "quotas"];

/// The table that a `--sheet` is for, if it names one, and the sheet.
fn split_choice(choice: &str) -> (Option<&str>, &str) {
    let parts = choice.split_once('=').filter(|(table, _)| TABLES.contains(table));
    parts.map_or((None, choice), |(table, sheet)| (Some(table), sheet))
}

pub(super) fn choose_sheet(
    workbook: &mut Workbook,
    table: Option<&str>,
    reading: &mut Reading,
) -> Result<String> {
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

pub(super) fn unreadable(error: XlsxError) -> Error {
    corrupt("workbook", error)
}
