//! The written files, against golden ones that HiGHS and SCIP read back as the same model.

use std::io::ErrorKind;

use partcover_lp::{Model, Relation, Sense};

const INFINITY: f64 = f64::INFINITY;

/// Every kind of bound and row, with awkward names and numbers.
fn awkward() -> Model {
    let mut model = Model::new(Sense::Maximize);
    let named = [
        ("y_ATL", model.add_integer(3.0, 0.0..=1.0)),
        ("São Paulo", model.add_variable(0.1 + 0.2, -INFINITY..=4.5)),
        ("007", model.add_integer(-1.0, 2.0..=INFINITY)),
        ("End", model.add_variable(0.0, -INFINITY..=INFINITY)),
        ("y_ATL", model.add_variable(1.5e-7, -3.0..=-1.0)),
        ("inflow", model.add_variable(9007199254740991.0, 0.0..=0.0)),
        ("e1", model.add_integer(1.0, -2.0..=7.0)),
        ("", model.add_integer(0.0, 0.0..=1.0)),
    ];
    named.iter().for_each(|&(name, variable)| model.name_variable(variable, name));
    let x = named.map(|(_, variable)| variable);
    let rows = [
        ("quota: a+b", model.add_row(x[..7].iter().map(|&x| (x, 1.0 / 3.0)), Relation::AtMost, 10.0)),
        ("objective", model.add_row([(x[3], 1.0), (x[1], -1.0), (x[3], 1.0)], Relation::Equal, -2.0)),
        ("", model.add_row([(x[0], 1.0), (x[0], -1.0)], Relation::AtLeast, 0.0)),
    ];
    rows.iter().for_each(|&(name, row)| model.name_row(row, name));
    model
}

#[test]
fn writes_the_golden_files() {
    let (mut lp, mut mps) = (Vec::new(), Vec::new());
    awkward().write_lp(&mut lp).unwrap();
    awkward().write_mps(&mut mps).unwrap();
    assert_eq!(String::from_utf8(lp).unwrap(), include_str!("golden/awkward.lp"));
    assert_eq!(String::from_utf8(mps).unwrap(), include_str!("golden/awkward.mps"));
}

#[test]
fn keeps_the_names_of_variables_numbered_with_an_e() {
    let mut model = Model::new(Sense::Minimize);
    for name in ["e0", "e1"] {
        let variable = model.add_integer(3.0, 0.0..=1.0);
        model.name_variable(variable, name);
    }
    let (mut lp, mut mps) = (Vec::new(), Vec::new());
    model.write_lp(&mut lp).unwrap();
    model.write_mps(&mut mps).unwrap();
    assert!(String::from_utf8(lp).unwrap().contains(" objective: + 3 e0 + 3 e1\n"));
    assert!(String::from_utf8(mps).unwrap().contains(" UP BND       e1 "));
}

#[test]
fn keeps_lines_short_whatever_the_names() {
    let mut model = Model::new(Sense::Minimize);
    for length in 0..300 {
        let variable = model.add_variable(1e-300, 0.0..=1.0);
        model.name_variable(variable, "v".repeat(length));
    }
    let mut file = Vec::new();
    model.write_lp(&mut file).unwrap();
    let file = String::from_utf8(file).unwrap();
    assert!(file.lines().all(|line| line.len() < 510));
    assert!(file.split_whitespace().all(|word| word.len() < 255));
}

#[test]
fn writes_nothing_of_a_bad_model_and_reports_a_full_disk() {
    let mut model = awkward();
    assert_eq!(model.write_lp(&mut [0; 8][..]).unwrap_err().kind(), ErrorKind::WriteZero);
    assert_eq!(model.write_mps(&mut [0; 8][..]).unwrap_err().kind(), ErrorKind::WriteZero);
    model.add_variable(f64::NAN, 0.0..=1.0);
    let mut file = Vec::new();
    assert_eq!(model.write_mps(&mut file).unwrap_err().kind(), ErrorKind::InvalidInput);
    assert!(file.is_empty());
}
