//! Writes a CSV file.

use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use tempfile::NamedTempFile;

/// Renames the table into place, because the shards of a job array may generate the same case at once.
pub(super) fn write_table(
    folder: &Path,
    name: &str,
    header: &str,
    mut rows: impl Iterator<Item = String>,
) -> Result<()> {
    let mut file = BufWriter::new(NamedTempFile::new_in(folder)?);
    writeln!(file, "{header}")?;
    rows.try_for_each(|row| writeln!(file, "{row}"))?;
    file.into_inner()?.persist(folder.join(name))?;
    Ok(())
}
