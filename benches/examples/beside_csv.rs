//! Reads an edge list the plain way, with the `csv` crate and a hash map, to set beside the reader's own time.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use foldhash::HashMap;

/// Every column after the two ends is a whole number.
fn read(path: &str, numbers_the_ids: bool) -> Result<f64, Box<dyn Error>> {
    let started = Instant::now();
    let mut reader = csv::ReaderBuilder::new().buffer_capacity(1 << 20).from_path(path)?;
    let (mut row, mut ids) = (csv::StringRecord::new(), HashMap::<Box<str>, u32>::default());
    let (mut ends, mut amounts) = (Vec::new(), Vec::<i64>::new());
    while reader.read_record(&mut row)? {
        for id in row.iter().take(2).filter(|_| numbers_the_ids) {
            let next = ids.len() as u32;
            ends.push(ids.get(id).copied().unwrap_or_else(|| *ids.entry(id.into()).or_insert(next)));
        }
        for cell in row.iter().skip(2) {
            amounts.push(cell.parse()?);
        }
    }
    black_box((&ends, &amounts));
    Ok(started.elapsed().as_secs_f64())
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("name a CSV file with a header, two ends and whole numbers")?;
    println!("{:.4} s in all, {:.4} s without the hash map", read(&path, true)?, read(&path, false)?);
    Ok(())
}
