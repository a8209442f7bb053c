//! Times each hard family beside LEMON, and checks that both find the same weight.
//!
//! `beside_lemon [EDGES [FAMILY...]]` takes another size, and only some of the families.

use std::error::Error;
use std::process::Command;
use std::time::Instant;

use partcover_benches::matching::FAMILIES;
use partcover_matching::{Options, solve};

const EDGE_COUNT: u32 = 100_000;
const REPEATS: usize = 3;
const DRIVER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../xtask/peers/lemon.cpp");

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let edge_count = arguments.next().map_or(Ok(EDGE_COUNT), |count| count.parse())?;
    let names: Vec<String> = arguments.collect();
    let scratch = tempfile::tempdir()?;
    let [lemon, input] = ["lemon", "edges.txt"].map(|name| scratch.path().join(name));
    if !Command::new("c++").args(["-O3", "-w", DRIVER, "-llemon", "-o"]).arg(&lemon).status()?.success() {
        return Err("LEMON is missing: `apt-get install g++ liblemon-dev`".into());
    }
    println!("| Family | LEMON ms | partcover ms | Speed-up |\n|---|--:|--:|--:|");
    for family in
        FAMILIES.iter().filter(|family| names.is_empty() || names.iter().any(|name| name == family.name))
    {
        let edges = family.edges(edge_count);
        // LEMON only maximises.
        let sign = if family.perfect { -1 } else { 1 };
        let lines = edges.iter().map(|edge| format!("{} {} {}\n", edge.u, edge.v, sign * edge.weight));
        std::fs::write(&input, lines.collect::<String>())?;
        let (mut theirs, mut ours) = (f64::INFINITY, f64::INFINITY);
        for _ in 0..REPEATS {
            let output =
                Command::new(&lemon).arg(&input).args(family.perfect.then_some("perfect")).output()?;
            let result: serde_json::Value = serde_json::from_slice(&output.stdout)?;
            theirs = theirs.min(result["seconds"].as_f64().ok_or("LEMON gave no time")?);
            let start = Instant::now();
            let matching = solve(&family.problem(&edges), &Options::default())?;
            ours = ours.min(start.elapsed().as_secs_f64());
            assert_eq!(result["objective"], sign * i64::try_from(matching.weight)?, "{}", family.name);
        }
        println!("| {} | {:.1} | {:.1} | {:.1} |", family.name, 1e3 * theirs, 1e3 * ours, theirs / ours);
    }
    Ok(())
}
