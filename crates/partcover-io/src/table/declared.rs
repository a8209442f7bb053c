//! Reads a table of vertices, sites or items.

use super::Table;
use crate::binding::column_of;
use crate::declared::{Declared, DeclaredRows};
use crate::error::Result;
use crate::reading::Reading;
use crate::roles::{Role, Side, simplified};
use crate::text::Text;
use crate::wording::quoted;

pub(crate) fn read_declared(text: &mut Text, side: Side, reading: &mut Reading) -> Result<Declared> {
    let table = Table::open_for(text, &[side], reading)?;
    let (_, binding, filling) = table.bind(side, reading)?;
    let mut declared = DeclaredRows::new(side, filling, text.limits);
    table.for_each_batch(text, reading, |rows| declared.extend(rows, column_of(&binding, Role::Id)))?;
    let declared = declared.finish(reading.file.clone());
    if let Some(last) = declared.ids.len().checked_sub(1).map(|last| declared.ids.names().get(last))
        && matches!(&*simplified(last), "total" | "totals" | "grandtotal" | "sum")
    {
        reading.warn(format!(
            "read the last row, {}, as one of the {}; if it adds up the others, delete it",
            quoted(last),
            side.plural().0
        ));
    }
    Ok(declared)
}
