//! Answers and certificates of every format version stay readable. Never rewrite these files; add new ones.

use crate::{Folder, workspace_root};

#[test]
fn stored_answers_and_certificates_still_verify() {
    let folder = Folder::with(&[]);
    for version in ["v1", "v2"] {
        folder.copy_in(&workspace_root().join("crates/partcover/tests/golden").join(version), version);
        for line in folder.read(&format!("{version}/cases.txt")).lines() {
            let [name, bound, input] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
            let stem = format!("{version}/{name}");
            let said =
                folder.run(&format!("verify {stem}.json {input} --certificate {stem}.bin --json")).succeeds();
            assert!(said.contains(&format!("\"certified_bound\": {bound},")), "{stem}: {said}");
        }
    }
}
