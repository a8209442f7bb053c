//! The serialised form of a certificate, which stored proofs depend on.

use partcover_matching::{Certificate, Chosen, verify};

use crate::case::Case;

const GOLDEN: &str = concat!(
    r#"[[{"edge":0,"count":1},{"edge":3,"count":1}],{"prices_x2":[10,10,10,0],"blossoms":[{"parent":null,"#,
    r#""price_x2":2,"base":{"Edge":3},"below_capacity":false}],"innermost":[[0,0],[1,0],[2,0]],"gap":0}]"#,
);

#[test]
fn a_stored_proof_still_verifies_and_is_written_the_same() {
    let case = Case::plain(4, [(0, 1, 10), (1, 2, 10), (2, 0, 10), (2, 3, 4)]);
    let stored: (Vec<Chosen>, Certificate) = serde_json::from_str(GOLDEN).unwrap();
    assert_eq!(verify(&case.problem(), &stored.0, Some(&stored.1)).unwrap().bound, Some(14));
    assert_eq!(serde_json::to_string(&stored).unwrap(), GOLDEN);
}
