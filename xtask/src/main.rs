//! The project's own tasks: `cargo xtask generate` and `cargo xtask bench`.

mod bench;
mod cases;
mod generate;
mod input;
mod problem;

use std::path::Path;

use clap::Parser;

/// Generates the datasets, and runs and checks the benchmarks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Write the seeded instances of datasets/manifest.toml to datasets/generated
    Generate(cases::Selection),
    /// Run every applicable algorithm on the instances, and verify each answer
    Bench(bench::Arguments),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Generate(selection) => selection.cases()?.iter().try_for_each(|case| {
            case.ensure_files()?;
            case.input.files().take(1).for_each(|file| println!("{}", file.display()));
            Ok(())
        }),
        Task::Bench(arguments) => bench::run(&arguments),
    }
}

fn workspace_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}
