//! Writes a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::Error;
use crate::source::is_standard_stream;

/// Calls `write` with a buffered writer, and puts the result at `path` only if all of it was written.
///
/// The data goes to a temporary file beside `path`, which then takes its place and its permissions. A symbolic
/// link is followed. What cannot be replaced is written to directly: a device, a pipe, and `-` or
/// `/dev/stdout` for standard output.
///
/// # Errors
/// Those of `write` and of the file system. A file that was at `path` is then as it was.
pub fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    let is_stdout = is_standard_stream(path) || path == Path::new("/dev/stdout");
    let written = if is_stdout { write_through(io::stdout().lock(), write) } else { write_path(path, write) };
    let name = if is_stdout { "standard output".into() } else { path.display().to_string() };
    written
        .map_err(|error| Error::from(error).reword(|cause| format!("cannot write: {cause}")).in_file(&name))
}

fn write_through(out: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    write(&mut out)?;
    out.flush()
}

fn write_path(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = match fs::metadata(path) {
        Ok(metadata) => Some(metadata),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = follow_links(path);
    if let Some(metadata) = &existing {
        // Renaming would also get past a file's write protection, which opening it respects.
        let file = File::options().append(true).open(path)?;
        if !metadata.is_file() || is_descriptor(&target) {
            return write_through(file, write);
        }
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made like any new file, so that the umask decides its permissions.
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let temporary = tempfile::Builder::new().prefix(".partcover-").make_in(folder, create)?;
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    write_through(temporary.as_file(), write)?;
    // Some file systems report a full disk only here.
    temporary.as_file().sync_all()?;
    temporary.persist(target).map(drop).map_err(|failure| failure.error)
}

/// Whether the path stands for a descriptor that the shell opened, whose file must stay the same one.
fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc")
}

/// Unlike `canonicalize`, this follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    let next = |path: &PathBuf| {
        let target = fs::read_link(path).ok().filter(|_| !is_descriptor(path))?;
        Some(path.parent()?.join(target))
    };
    std::iter::successors(Some(path.to_owned()), next).take(64).last().unwrap_or_default()
}
