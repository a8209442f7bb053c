//! Hands the ends of the edges to a second thread, which looks them up while the first reads on.
//!
//! That saves a tenth of a run where ids are longer than eight bytes, and less where they are numbers.

use std::sync::mpsc::sync_channel;
use std::thread;

use partcover_graph::Names;

use crate::error::{Result, invalid};
use crate::rows::Rows;
use crate::short::Short;

/// Enough rows that waking the other thread costs little.
const PARCEL_ROWS: usize = 8192;
const PARCEL_LONG_BYTES: usize = 1 << 20;
/// The last byte of a cell that stands for a long name. UTF-8 has no such byte.
const LONG: u64 = 0xff << 56;

/// The two ends of some rows.
#[derive(Default)]
pub(super) struct Parcel {
    /// A [`Short`], or [`LONG`] with a position in `long`.
    cells: Vec<[[u8; 8]; 2]>,
    long: Names,
    long_bytes: usize,
    lines: Vec<u64>,
}

impl Rows for Parcel {
    fn len(&self) -> usize {
        self.cells.len()
    }

    fn cell(&self, row: usize, column: usize) -> &str {
        let bytes = &self.cells[row][column];
        match u64::from_le_bytes(*bytes) {
            word @ LONG.. => self.long.get((word - LONG) as usize),
            word => {
                str::from_utf8(&bytes[word.trailing_zeros() as usize / 8..]).expect("a whole cell was packed")
            }
        }
    }

    fn line(&self, row: usize) -> u64 {
        self.lines[row]
    }

    #[inline(always)]
    fn short(&self, row: usize, column: usize) -> Option<Short> {
        let word = u64::from_le_bytes(self.cells[row][column]);
        (word < LONG).then_some(Short(word))
    }
}

pub(super) struct Relay<'a> {
    parcel: Parcel,
    deliver: &'a mut dyn FnMut(Parcel) -> Result<()>,
}

impl Relay<'_> {
    pub(super) fn pass(&mut self, rows: &impl Rows, [source, target]: [usize; 2]) -> Result<()> {
        let Parcel { cells, long, long_bytes, lines } = &mut self.parcel;
        let mut pack_slowly = |cell: &str| {
            Short::new(cell).map_or_else(
                || {
                    long.push(cell);
                    *long_bytes += cell.len();
                    LONG + long.len() as u64 - 1
                },
                |short| short.0,
            )
        };
        cells.extend((0..rows.len()).map(|row| {
            let mut words = [[0; 8]; 2];
            for (word, column) in words.iter_mut().zip([source, target]) {
                *word = match rows.short(row, column) {
                    Some(short) => short.0.to_le_bytes(),
                    None => pack_slowly(rows.cell(row, column)).to_le_bytes(),
                };
            }
            words
        }));
        lines.extend((0..rows.len()).map(|row| rows.line(row)));
        if cells.len() >= PARCEL_ROWS || *long_bytes >= PARCEL_LONG_BYTES { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<()> {
        (self.deliver)(std::mem::take(&mut self.parcel))
    }
}

/// Runs `produce`, and `consume` on all that it passes. If both fail, the error is that of `consume`, which
/// has seen no later batch.
pub(super) fn relay(
    is_long: bool,
    mut consume: impl FnMut(&Parcel) -> Result<()> + Send,
    produce: impl FnOnce(&mut Relay) -> Result<()>,
) -> Result<()> {
    let run = |deliver: &mut dyn FnMut(Parcel) -> Result<()>| {
        let mut relay = Relay { parcel: Parcel::default(), deliver };
        let produced = produce(&mut relay);
        relay.flush().and(produced)
    };
    if !is_long || thread::available_parallelism().map_or(true, |cores| cores.get() == 1) {
        return run(&mut |parcel| consume(&parcel));
    }
    thread::scope(|scope| {
        let (sender, receiver) = sync_channel(8);
        let consume_all = move || receiver.iter().try_for_each(|parcel| consume(&parcel));
        let consumer = thread::Builder::new().spawn_scoped(scope, consume_all)?;
        let produced =
            run(&mut |parcel| sender.send(parcel).map_err(|_| invalid!("the consumer has failed")));
        drop(sender);
        consumer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).and(produced)
    })
}
