//! Opens a file or standard input, and takes its content out of whatever packs it.

mod archive;
mod packed;
mod sheets;
mod workbook;

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use self::archive::Content;
use self::packed::Packing;
pub(crate) use self::sheets::check_sheets_found;
use crate::error::{Result, invalid};
use crate::reading::Reading;

/// Enough for the header of a tar archive.
const START_BYTES: u64 = 512;

/// Such as a workbook in a zip archive that a server has packed with gzip.
const MOST_LAYERS: usize = 3;

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call this input.
pub(crate) fn display_name(path: &Path) -> String {
    if is_standard_stream(path) { "standard input".into() } else { path.display().to_string() }
}

pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>> {
    Ok(if is_standard_stream(path) { Box::new(io::stdin().lock()) } else { Box::new(File::open(path)?) })
}

/// A stream whose first bytes can be looked at before it is read.
pub(crate) struct Source<'a> {
    pub(crate) start: Vec<u8>,
    pub(crate) bytes: Box<dyn Read + 'a>,
    /// That of the content's name, in lower case: `csv` for `A.CSV.gz`.
    pub(crate) extension: String,
    /// The name of the sheet, if it is one of a workbook, written as CSV.
    pub(crate) sheet: Option<String>,
}

impl<'a> Source<'a> {
    /// The content of the file being read. `table` is what `--sheet` calls it, unless it is the main file.
    pub(crate) fn new(stream: impl Read + 'a, table: Option<&str>, reading: &mut Reading) -> Result<Self> {
        let limits = reading.input.limits;
        let mut source = Self::peek(stream, &reading.file)?;
        for _ in 0..=MOST_LAYERS {
            source = match Packing::of(&source.start) {
                Some(packing) => {
                    let unpacked = Self::peek(packing.unpack(source.bytes, limits), "")?;
                    Self { extension: source.extension, ..unpacked }
                }
                None if archive::is_zip(&source.start) => match archive::open(source.bytes, limits)? {
                    Content::File { name, bytes } => Self::peek(Cursor::new(bytes), &name)?,
                    Content::Workbook(bytes) => {
                        let (sheet, csv) = workbook::sheet_as_csv(bytes, table, reading)?;
                        return Ok(Self { sheet: Some(sheet), ..Self::peek(Cursor::new(csv), ".csv")? });
                    }
                },
                None => return source.refuse_foreign(),
            };
        }
        Err(invalid!("this is packed more than {MOST_LAYERS} times over; unpack it"))
    }

    fn peek(mut stream: impl Read + 'a, name: &str) -> Result<Self> {
        let mut start = Vec::new();
        stream.by_ref().take(START_BYTES).read_to_end(&mut start)?;
        let name = name.to_lowercase();
        let mut parts = name.split('.').skip(1).filter(|part| !matches!(*part, "gz" | "xz" | "bz2" | "zst"));
        let extension = parts.by_ref().last().unwrap_or_default().to_owned();
        Ok(Self { bytes: Box::new(Cursor::new(start.clone()).chain(stream)), start, extension, sheet: None })
    }

    fn refuse_foreign(self) -> Result<Self> {
        let (kind, remedy) = match self.start[..] {
            [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                ("an .xls workbook, or one with a password", "save it as .xlsx without one, or as CSV")
            }
            [b'P', b'A', b'R', b'1', 0x15, ..] => ("a Parquet file", "export it as CSV"),
            [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => ("a NumPy array", "write it with numpy.savetxt"),
            [b'7', b'z', 0xbc, 0xaf, ..] => ("a 7z archive", "unpack it"),
            [b'R', b'a', b'r', b'!', 0x1a, ..] => ("a RAR archive", "unpack it"),
            _ if matches!(self.start.get(257..263), Some(b"ustar\0" | b"ustar "))
                && self.start.contains(&0) =>
            {
                ("a tar archive", "unpack it, or pipe one file in with `tar -xOf ARCHIVE FILE`")
            }
            _ => return Ok(self),
        };
        Err(invalid!("this is {kind}; {remedy}"))
    }
}
