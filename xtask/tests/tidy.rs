//! The house rules that a machine can hold.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let is_ours = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_str().unwrap();
        !name.starts_with('.') && !["target", "generated", "corpus"].contains(&name)
    };
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).filter(is_ours);
    let found = paths.flat_map(|path| if path.is_dir() { files(&path, extension) } else { vec![path] });
    found.filter(|path| path.extension().is_some_and(|ending| ending == extension)).collect()
}

#[test]
fn every_source_file_opens_by_naming_its_job() {
    let mut sources = files(root(), "rs");
    assert!(!sources.is_empty());
    sources.retain(|path| !fs::read_to_string(path).unwrap().starts_with("//! "));
    assert_eq!(sources, [] as [PathBuf; 0]);
}

#[test]
fn the_code_map_names_every_crate_and_only_paths_that_exist() {
    let map = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let paths: Vec<_> = map.split('`').skip(1).step_by(2).filter(|code| code.contains('/')).collect();
    for path in &paths {
        assert!(root().join(path).exists(), "{path}");
    }
    for entry in fs::read_dir(root().join("crates")).unwrap() {
        let name = format!("crates/{}", entry.unwrap().file_name().display());
        assert!(paths.contains(&name.as_str()), "{name}");
    }
}

#[test]
fn every_link_between_pages_leads_somewhere() {
    for page in files(root(), "md") {
        let text = fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap());
        for target in targets.filter(|target| target.contains('.') && !target.contains(':')) {
            assert!(page.with_file_name(target).exists(), "{}: {target}", page.display());
        }
    }
}

#[test]
fn the_fronts_verifier_uses_nothing_of_the_solvers_path() {
    let sources = files(&root().join("crates/partcover/src/verify"), "rs");
    assert!(!sources.is_empty());
    for path in sources {
        let text = fs::read_to_string(&path).unwrap();
        for shared in ["crate::cover", "crate::degrees", "crate::column", "crate::solve", "::solve("] {
            assert!(!text.contains(shared), "{} uses {shared}", path.display());
        }
    }
}
