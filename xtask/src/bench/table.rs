//! The results as Markdown.

use super::record::{Results, Run};

pub(super) fn markdown(results: &Results) -> String {
    let mut text =
        format!("Commit {} on {}. {}", results.commit, results.machine, results.options).trim().to_owned();
    let header = ["Case", "Algorithm", "Objective", "Bound", "Gap", "Read s", "Solve s", "Peak MB", "Bytes"];
    text += &table(header, results.runs.iter().map(our_row));
    if !results.peer_runs.is_empty() {
        let header =
            ["Case", "Peer", "Objective", "Peer/ours", "Gap", "Our gap", "Peer s to it", "Our s", "Speed-up"];
        let rows =
            results.peer_runs.iter().filter_map(|peer| Some(peer_row(peer, results.reference(&peer.case)?)));
        text += &table(header, rows);
    }
    text.extend(results.missing_peers.iter().map(|missing| format!("\n\n{missing}")));
    text + "\n"
}

fn our_row(run: &Run) -> [String; 9] {
    let (count, unit) = run.pairs.map_or((run.edges, "edge"), |pairs| (pairs, "pair"));
    [
        run.case.clone(),
        run.algorithm.clone(),
        shown(run.objective, |objective| objective.to_string()),
        shown(run.bound, |bound| bound.to_string()),
        shown(run.gap(), percent),
        shown(run.read_seconds, seconds),
        seconds(run.seconds),
        shown(run.peak_bytes, |bytes| (bytes / 1_000_000).to_string()),
        shown(run.peak_bytes, |bytes| format!("{}/{unit}", bytes / count.max(1) as u64)),
    ]
}

/// Compares the times that both need to prove the gap with which our run ended.
fn peer_row(peer: &Run, ours: &Run) -> [String; 9] {
    let our_gap = ours.gap().unwrap_or(0.0);
    // An exact answer counts when it is returned, with its certificate.
    let our_seconds = ours.seconds_to_reach(our_gap).filter(|_| our_gap > 0.0).unwrap_or(ours.seconds);
    let (at_least, peer_seconds) =
        peer.seconds_to_reach(our_gap).map_or(("> ", peer.seconds), |time| ("", time));
    let speed_up = (!peer.seeks_no_bound).then_some(peer_seconds / our_seconds);
    [
        peer.case.clone(),
        peer.algorithm.clone(),
        shown(peer.objective, |objective| format!("{}", (objective * 1e3).round() / 1e3)),
        shown(peer.objective.zip(ours.objective), |(peer, ours)| format!("{:.4}", peer / ours)),
        shown(peer.gap(), percent),
        percent(our_gap),
        format!("{at_least}{}", seconds(peer_seconds)),
        seconds(our_seconds),
        shown(speed_up, |factor| format!("{at_least}{factor:.1}")),
    ]
}

fn table<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let rule = std::array::from_fn(|column| if column < 2 { "---" } else { "--:" }.to_owned());
    let rows: Vec<_> = [header.map(String::from), rule].into_iter().chain(rows).collect();
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].len()).fold(0, usize::max));
    let mut text = "\n".to_owned();
    for row in &rows {
        text += "\n|";
        for (column, (cell, width)) in row.iter().zip(widths).enumerate() {
            text += &if column < 2 { format!(" {cell:<width$} |") } else { format!(" {cell:>width$} |") };
        }
    }
    text
}

fn shown<T>(value: Option<T>, show: impl Fn(T) -> String) -> String {
    value.map_or("none".into(), show)
}

fn percent(share: f64) -> String {
    format!("{:.3} %", 100.0 * share)
}

fn seconds(time: f64) -> String {
    format!("{time:.3}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_is_shown_for_each_pair_of_a_set_cover_and_each_edge_of_a_graph() {
        let run = Run { peak_bytes: Some(6_000), ..Run::default() };
        assert_eq!(our_row(&Run { edges: 50, ..run.clone() })[8], "120/edge");
        assert_eq!(our_row(&Run { pairs: Some(200), ..run })[8], "30/pair");
    }

    #[test]
    fn no_speed_up_is_claimed_over_a_peer_that_seeks_no_bound() {
        let ours = Run { objective: Some(10.0), bound: Some(10.0), seconds: 1.0, ..Run::default() };
        let peer = Run { objective: Some(10.0), seconds: 5.0, ..Run::default() };
        assert_eq!(peer_row(&peer, &ours)[8], "> 5.0");
        assert_eq!(peer_row(&Run { seeks_no_bound: true, ..peer }, &ours)[8], "none");
    }
}
