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

/// The anchor of each heading of a page, as GitHub makes it.
fn anchors(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let headings =
        text.lines().filter_map(|line| line.strip_prefix('#')).map(|rest| rest.trim_matches(['#', ' ']));
    let is_kept = |letter: &char| letter.is_alphanumeric() || matches!(letter, '-' | '_');
    headings
        .map(|heading| heading.to_lowercase().replace(' ', "-").chars().filter(is_kept).collect())
        .collect()
}

#[test]
fn every_link_between_pages_leads_somewhere() {
    let mut broken = Vec::new();
    for page in files(root(), "md") {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| link.contains(['.', '#']) && !link.contains(':')) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            if !(target.exists() && (anchor.is_empty() || anchors(&target).iter().any(|own| own == anchor))) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert_eq!(broken, [] as [String; 0]);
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
