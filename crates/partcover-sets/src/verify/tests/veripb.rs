//! VeriPB itself, on the samples. They have every kind of reduction, row and step.

use std::fs::File;
use std::num::NonZeroU64;
use std::process::Command;

use super::samples::{self, Sample};
use crate::{Conclusion, write_veripb};

/// What VeriPB prints for a proof, after `tamper` has had its text.
fn check(sample: &Sample, conclusion: Conclusion, tamper: impl Fn(String) -> String) -> String {
    let folder = tempfile::tempdir().unwrap();
    let [model, proof] = ["model.opb", "proof.pbp"].map(|name| folder.path().join(name));
    let (out, mut text) = (&mut File::create(&model).unwrap(), Vec::new());
    write_veripb(&sample.case.instance(), &sample.certificate, conclusion, out, &mut text).unwrap();
    std::fs::write(&proof, tamper(String::from_utf8(text).unwrap())).unwrap();
    let output =
        Command::new("veripb").args([model, proof]).output().expect("`cargo install veripb` installs it");
    String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into()
}

#[test]
#[ignore = "needs the program veripb"]
fn veripb_confirms_every_kind_of_step() {
    for (number, sample) in samples::all().enumerate() {
        let (sites, factor) = (sample.sites.as_deref(), [1, 100][number % 2]);
        let cost = sites.map(|sites| sites.iter().map(|site| sample.case.costs[site.index()]).sum::<u64>());
        let (below, above) =
            (factor * sample.bound, cost.map_or("INF".into(), |cost| (factor * cost).to_string()));
        let said =
            check(&sample, Conclusion { sites, bound: None, cost_factor: NonZeroU64::new(factor) }, |text| {
                text
            });
        assert!(said.contains(&format!("VERIFIED BOUNDS {below} <= obj <= {above}\n")), "{number}: {said}");
    }
}

#[test]
#[ignore = "needs the program veripb"]
fn veripb_refuses_a_bound_that_is_one_higher() {
    for sample in samples::all().step_by(25) {
        let [true_claim, false_claim] =
            [0, 1].map(|more| format!("conclusion BOUNDS {} ", sample.bound + more));
        let said = check(&sample, Conclusion::default(), |text| text.replace(&true_claim, &false_claim));
        assert!(!said.contains("VERIFIED") && said.contains("implied"), "{said}");
    }
}
