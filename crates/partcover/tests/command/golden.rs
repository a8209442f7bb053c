//! Answers and certificates of format version 1 stay readable. Never rewrite these files; add new ones.

use crate::{Folder, workspace_root};

#[test]
fn stored_answers_and_certificates_still_verify() {
    let folder = Folder::with(&[]);
    folder.copy_in(&workspace_root().join("crates/partcover/tests/golden/v1"), "v1");
    for line in folder.read("v1/cases.txt").lines() {
        let [name, bound, input] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let said = folder
            .run(&format!("verify v1/{name}.json {input} --certificate v1/{name}.bin --json"))
            .succeeds();
        assert!(said.contains(&format!("\"certified_bound\": {bound},")), "{name}: {said}");
    }
}
