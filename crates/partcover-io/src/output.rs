//! Writes a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::Error;
use crate::source::is_standard_stream;

/// Calls `write` with an [`OutputFile`], and puts the result at `path` only if all of it was written.
///
/// # Errors
/// Those of `write` and of the file system. A file that was at `path` is then as it was.
pub fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    let mut file = OutputFile::create(path)?;
    write(&mut file.out).map_err(|error| failure(&file.name, error))?;
    file.finish()
}

/// A buffered writer whose data takes the place of a file when it is finished, and is discarded if it is dropped.
///
/// The data goes to a temporary file beside the path, which then takes its place and its permissions. A symbolic
/// link is followed. What cannot be replaced is written to directly: a device, a pipe, and `-` or
/// `/dev/stdout` for standard output.
///
/// The errors of its writes convert to an [`Error`] that names the file.
pub struct OutputFile {
    name: String,
    out: BufWriter<Destination>,
}

enum Destination {
    Direct(Box<dyn Write + Send>),
    /// A temporary file, and the path that it is to get.
    Beside(NamedTempFile, PathBuf),
}

impl OutputFile {
    /// Starts a file that is to stand at `path`.
    ///
    /// # Errors
    /// Those of the file system.
    pub fn create(path: &Path) -> Result<Self, Error> {
        let (name, destination) = if is_standard_stream(path) || path == Path::new("/dev/stdout") {
            ("standard output".into(), Ok(Destination::Direct(Box::new(io::stdout()))))
        } else {
            (path.display().to_string(), Destination::open(path))
        };
        let destination = destination.map_err(|error| failure(&name, error))?;
        Ok(Self { name, out: BufWriter::with_capacity(1 << 16, destination) })
    }

    /// Puts what was written at the path.
    ///
    /// # Errors
    /// Those of the file system. A file that was at the path is then as it was.
    pub fn finish(mut self) -> Result<(), Error> {
        let finished = self.out.flush().and_then(|()| match self.out.into_parts().0 {
            Destination::Direct(_) => Ok(()),
            Destination::Beside(temporary, target) => {
                // Some file systems report a full disk only here.
                temporary.as_file().sync_all()?;
                temporary.persist(target).map(drop).map_err(|refusal| refusal.error)
            }
        });
        finished.map_err(|error| failure(&self.name, error))
    }

    fn named(&self, error: io::Error) -> io::Error {
        io::Error::new(error.kind(), failure(&self.name, error))
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes).map_err(|error| self.named(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush().map_err(|error| self.named(error))
    }
}

fn failure(name: &str, error: io::Error) -> Error {
    Error::from(error).reword(|cause| format!("cannot write: {cause}")).in_file(name)
}

impl Destination {
    fn open(path: &Path) -> io::Result<Self> {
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
                return Ok(Self::Direct(Box::new(file)));
            }
        }
        let folder =
            target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Made like any new file, so that the umask decides its permissions.
        let create = |path: &Path| File::options().write(true).create_new(true).open(path);
        let temporary = tempfile::Builder::new().prefix(".partcover-").make_in(folder, create)?;
        if let Some(metadata) = existing {
            temporary.as_file().set_permissions(metadata.permissions())?;
        }
        Ok(Self::Beside(temporary, target))
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Direct(out) => out,
            Self::Beside(temporary, _) => temporary.as_file_mut(),
        }
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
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
