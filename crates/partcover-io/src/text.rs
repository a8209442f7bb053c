//! Streams any text file as UTF-8 whose lines all end in `\n`, and counts the lines.

use std::io::Read;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Result, invalid};
use crate::memory::ensure_memory;
use crate::reading::Reading;
use crate::source::Source;
use crate::wording::quoted;
use crate::{Input, SizeLimits};

/// Small enough to stay in the cache between decoding and parsing.
const BLOCK: usize = 64 << 10;

/// A window on decoded text: [`Text::rest`] is what has been decoded and not yet consumed.
pub(crate) struct Text<'a> {
    stream: Box<dyn Read + 'a>,
    raw: Vec<u8>,
    /// `None` while all has been ASCII, which leaves the encoding open.
    decoder: Option<Decoder>,
    buffer: String,
    consumed: usize,
    /// The last character decoded, before line ends were changed.
    last: u8,
    ended: bool,
    /// The number of the line on which `rest` starts.
    pub(crate) line: u64,
    /// The line whose first foreign letter made us guess Windows-1252.
    pub(crate) guessed_at: Option<u64>,
    pub(crate) limits: SizeLimits,
    /// See [`Source`].
    pub(crate) extension: String,
    pub(crate) is_sheet: bool,
}

impl<'a> Text<'a> {
    /// Decodes the first block.
    pub(crate) fn new(source: Source<'a>, input: &Input) -> Result<Self> {
        let given = input.syntax.encoding.as_deref().map(|label| {
            encoding_named(label).ok_or_else(|| {
                invalid!("--encoding {} is not known; try utf-8, utf-16le or windows-1252", quoted(label))
            })
        });
        if matches!(source.start[..], [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..]) {
            return Err(invalid!("this is UTF-32 text; save it as UTF-8"));
        }
        let marked = Encoding::for_bom(&source.start).map(|(encoding, _)| encoding);
        let encoding = marked.or(given.transpose()?).or_else(|| evident_encoding(&source.start));
        let mut text = Self {
            stream: source.bytes,
            raw: Vec::new(),
            decoder: encoding.map(Encoding::new_decoder_with_bom_removal),
            buffer: String::new(),
            consumed: 0,
            last: b'\n',
            ended: false,
            line: 1,
            guessed_at: None,
            limits: input.limits,
            extension: source.extension,
            is_sheet: source.sheet.is_some(),
        };
        text.more()?;
        // Some tools add a byte-order mark to text that has one.
        text.consumed = text.buffer.len() - text.buffer.trim_start_matches('\u{feff}').len();
        Ok(text)
    }

    #[inline]
    pub(crate) fn rest(&self) -> &str {
        &self.buffer[self.consumed..]
    }

    /// `rest` for a reader of bytes, who may stop inside a character. Empty only at the end of the file.
    #[inline]
    pub(crate) fn bytes(&mut self) -> Result<&[u8]> {
        while self.consumed == self.buffer.len() && self.more()? {}
        Ok(&self.buffer.as_bytes()[self.consumed..])
    }

    /// The whole lines of `rest`.
    pub(crate) fn head(&self) -> &str {
        let rest = self.rest();
        &rest[..rest.rfind('\n').map_or(0, |end| end + 1)]
    }

    /// Whether `rest` reaches the end of the file.
    pub(crate) fn is_complete(&self) -> bool {
        self.ended
    }

    /// Whether `rest` reaches the end of a file that stops in the middle of a line.
    pub(crate) fn stops_mid_line(&self) -> bool {
        self.ended && !matches!(self.last, b'\n' | b'\r')
    }

    /// Consumes so many bytes, which hold so many line ends.
    #[inline]
    pub(crate) fn advance(&mut self, bytes: usize, lines: u64) {
        self.consumed += bytes;
        self.line += lines;
    }

    /// Consumes so many bytes.
    pub(crate) fn skip(&mut self, bytes: usize) {
        self.advance(bytes, count_lines(&self.buffer.as_bytes()[self.consumed..][..bytes]));
    }

    /// Calls `visit` with the number and the text of each remaining line, and gives its errors that line.
    pub(crate) fn for_each_line(&mut self, mut visit: impl FnMut(u64, &str) -> Result<()>) -> Result<()> {
        loop {
            let (rest, mut start, mut line) = (self.rest(), 0, self.line);
            for end in memchr::memchr_iter(b'\n', rest.as_bytes()) {
                let checked = self.limits.check_line(end - start);
                checked.and_then(|()| visit(line, &rest[start..end])).map_err(|error| error.at(line))?;
                (start, line) = (end + 1, line + 1);
            }
            self.advance(start, line - self.line);
            if !self.more()? {
                return Ok(());
            }
        }
    }

    /// Consumes all that is left, for a reader that needs it at once.
    pub(crate) fn take_all(&mut self) -> Result<String> {
        let mut whole = String::new();
        loop {
            let part = self.rest();
            self.limits.check_unpacked((whole.len() + part.len()) as u64)?;
            if whole.capacity() - whole.len() < part.len() {
                // The text, and what parsing it takes.
                ensure_memory(whole.len(), 8)?;
            }
            whole.push_str(part);
            self.skip(part.len());
            if !self.more()? {
                return Ok(whole);
            }
        }
    }

    /// Makes `rest` longer, unless the file has ended. The caller must need all of `rest` at once.
    pub(crate) fn more(&mut self) -> Result<bool> {
        if self.ended {
            return Ok(false);
        }
        self.buffer.drain(..self.consumed);
        self.consumed = 0;
        let pending = self.buffer.len();
        self.limits.check_line(pending).map_err(|error| error.at(self.line))?;

        // Doubling keeps the rescans of a long line linear in all.
        self.raw.clear();
        self.read_raw(BLOCK.max(pending))?;
        self.decode()?;
        if let Some(at) = memchr::memchr(0, &self.buffer.as_bytes()[pending..]) {
            let error =
                invalid!("a NUL byte: the file is corrupt or not text; if it is UTF-16, pass --encoding");
            return Err(error.at(self.line_at(pending + at)));
        }
        self.unify_line_ends(pending);
        if self.stops_mid_line() {
            self.buffer.push('\n');
        }
        Ok(true)
    }

    fn read_raw(&mut self, count: usize) -> Result<()> {
        self.raw.reserve(count);
        self.ended = self.stream.by_ref().take(count as u64).read_to_end(&mut self.raw)? < count;
        Ok(())
    }

    fn decode(&mut self) -> Result<()> {
        if self.decoder.is_none() {
            let ascii = Encoding::ascii_valid_up_to(&self.raw);
            if ascii < self.raw.len() {
                self.choose_encoding(ascii)?;
            }
        }
        let mut for_ascii = UTF_8.new_decoder_without_bom_handling();
        let decoder = self.decoder.as_mut().unwrap_or(&mut for_ascii);
        let room = decoder.max_utf8_buffer_length_without_replacement(self.raw.len());
        self.buffer.reserve(room.expect("a block is far smaller than the address space"));
        let name = decoder.encoding().name();
        match decoder.decode_to_string_without_replacement(&self.raw, &mut self.buffer, self.ended).0 {
            DecoderResult::InputEmpty => Ok(()),
            _ => Err(invalid!("the text is not valid {name}; save it as UTF-8, or name its --encoding")
                .at(self.line_at(self.buffer.len()))),
        }
    }

    /// Text in a code page is almost never valid UTF-8, so the first byte past ASCII tells them apart.
    fn choose_encoding(&mut self, first: usize) -> Result<()> {
        if !self.ended {
            self.read_raw(4)?;
        }
        let is_utf8 = self.raw[first..].utf8_chunks().next().is_some_and(|chunk| !chunk.valid().is_empty());
        if !is_utf8 {
            self.guessed_at = Some(self.line_at(self.buffer.len()) + count_lines(&self.raw[..first]));
        }
        self.decoder = Some(if is_utf8 { UTF_8 } else { WINDOWS_1252 }.new_decoder_without_bom_handling());
        Ok(())
    }

    fn unify_line_ends(&mut self, from: usize) {
        let fresh = &self.buffer.as_bytes()[from..];
        let after_return = self.last == b'\r';
        self.last = fresh.last().copied().unwrap_or(self.last);
        if !after_return && memchr::memchr(b'\r', fresh).is_none() {
            return;
        }
        let fresh = self.buffer.split_off(from);
        let past_feed = |at: usize| at + usize::from(fresh.as_bytes().get(at) == Some(&b'\n'));
        let mut start = if after_return { past_feed(0) } else { 0 };
        for at in memchr::memchr_iter(b'\r', fresh.as_bytes()) {
            self.buffer.push_str(&fresh[start..at]);
            self.buffer.push('\n');
            start = past_feed(at + 1);
        }
        self.buffer.push_str(&fresh[start..]);
    }

    fn line_at(&self, offset: usize) -> u64 {
        self.line + count_lines(&self.buffer.as_bytes()[self.consumed..offset])
    }
}

/// Runs `parse` on the text of a source, and warns if its encoding was guessed.
pub(crate) fn read_text<T>(
    source: Source,
    reading: &mut Reading,
    parse: impl FnOnce(&mut Text, &mut Reading) -> Result<T>,
) -> Result<T> {
    let sheet = source.sheet.as_deref().map(quoted);
    let mut text = Text::new(source, reading.input)?;
    let parsed = parse(&mut text, reading).map_err(|error| match sheet {
        Some(sheet) => error.reword(|cause| format!("{cause} (this is the sheet {sheet}; see --sheet)")),
        None => error,
    })?;
    if let Some(line) = text.guessed_at {
        reading.warn(format!(
            "line {line} is not UTF-8, so the file was read as windows-1252; if names look wrong, \
             pass --encoding"
        ));
    }
    Ok(parsed)
}

pub(crate) fn count_lines(bytes: &[u8]) -> u64 {
    bytes.iter().filter(|&&byte| byte == b'\n').count() as u64
}

fn encoding_named(label: &str) -> Option<&'static Encoding> {
    let label = label.to_ascii_lowercase();
    let spellings = [label.clone(), label.replace(['-', '_'], ""), label.replace("-sig", "")];
    spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
}

/// The encoding that a file without a byte-order mark shows or declares.
fn evident_encoding(start: &[u8]) -> Option<&'static Encoding> {
    let zeros = |parity| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > start.len() / 8 + 4 * even => return Some(UTF_16LE),
        (even, odd) if even > start.len() / 8 + 4 * odd => return Some(UTF_16BE),
        _ => {}
    }
    let start = String::from_utf8_lossy(start.strip_prefix(b"<?xml")?);
    let label = start.split("?>").next()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    encoding_named(label).map(Encoding::output_encoding)
}
