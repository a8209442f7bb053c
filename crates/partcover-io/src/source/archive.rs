//! Takes the one file out of a zip archive, or finds that the archive is a workbook.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;
use zip::result::ZipError;

use super::packed::{Unpacked, corrupt};
use crate::SizeLimits;
use crate::error::{Error, Result, invalid};
use crate::wording::listed;

pub(super) enum Content {
    File {
        name: String,
        bytes: Vec<u8>,
    },
    /// The whole archive, which is known to unpack within the limit.
    Workbook(Vec<u8>),
}

pub(super) fn is_zip(start: &[u8]) -> bool {
    matches!(start, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..])
}

/// The list of an archive's files stands at its end, so all of it is held in memory.
pub(super) fn open(stream: impl Read, limits: SizeLimits) -> Result<Content> {
    let mut packed = Vec::new();
    counted(stream, 0, limits).read_to_end(&mut packed)?;
    let mut archive = ZipArchive::new(Cursor::new(&packed[..])).map_err(unreadable)?;
    let names: Vec<_> =
        archive.file_names_raw().map(|name| String::from_utf8_lossy(name).into_owned()).collect();
    let has = |wanted: &str| names.iter().any(|name| name.replace('\\', "/").eq_ignore_ascii_case(wanted));
    if has("xl/workbook.xml") {
        let mut total = 0;
        for part in 0..archive.len() {
            let decoder = archive.by_index(part).map_err(unreadable)?;
            total += io::copy(&mut counted(decoder, total, limits), &mut io::sink())?;
        }
        return Ok(Content::Workbook(packed));
    }
    if has("xl/workbook.bin") || (has("content.xml") && has("mimetype")) {
        return Err(invalid!("this is an .xlsb or OpenDocument file; save it as .xlsx or CSV"));
    }

    let mut files: Vec<_> = (0..names.len()).filter(|&at| !is_clutter(&names[at])).collect();
    if files.len() > 1 && files.iter().filter(|&&at| !is_remark(&names[at])).count() == 1 {
        files.retain(|&at| !is_remark(&names[at]));
    }
    match files[..] {
        [only] => {
            let mut bytes = Vec::new();
            counted(archive.by_index(only).map_err(unreadable)?, 0, limits).read_to_end(&mut bytes)?;
            Ok(Content::File { name: names[only].clone(), bytes })
        }
        [] => Err(invalid!("the zip archive is empty; pack the file again")),
        _ => Err(invalid!(
            "the zip archive holds several files, {}; unpack it, or pipe one in with `unzip -p ARCHIVE FILE`",
            listed(files.iter().map(|&at| &*names[at]))
        )),
    }
}

fn counted(decoder: impl Read, total: u64, limits: SizeLimits) -> impl Read {
    Unpacked { kind: "zip", decoder, total, limits }
}

fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
}

/// Folders, and what file managers add.
fn is_clutter(path: &str) -> bool {
    path.starts_with("__MACOSX") || matches!(base_name(path), "" | ".DS_Store" | "Thumbs.db")
}

fn is_remark(path: &str) -> bool {
    let name = base_name(path).to_ascii_lowercase();
    ["readme", "license", "licence"].iter().any(|word| name.starts_with(word))
}

fn unreadable(error: ZipError) -> Error {
    match error {
        ZipError::UnsupportedArchive(_)
        | ZipError::CompressionMethodNotSupported(_)
        | ZipError::InvalidPassword => {
            invalid!("the zip archive has a password, or a method other than deflate; unpack it")
        }
        _ => corrupt("zip", error),
    }
}
