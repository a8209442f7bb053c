//! Amounts, counts and shares as people read them.

use partcover_graph::Decimal;

/// With thousands separators, and at most six significant decimals.
pub(crate) fn amount(value: &Decimal) -> String {
    let text = value.to_string();
    let (sign, digits) = text.split_at(usize::from(value.is_negative()));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let groups: Vec<_> = whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    let leading_zeros =
        if whole == "0" { fraction.bytes().take_while(|&digit| digit == b'0').count() } else { 0 };
    let kept = &fraction[..fraction.len().min(leading_zeros + 6)];
    let (point, cut) = (if kept.is_empty() { "" } else { "." }, if kept == fraction { "" } else { "…" });
    format!("{sign}{}{point}{kept}{cut}", groups.join(","))
}

pub(crate) fn count(value: usize) -> String {
    amount(&Decimal::from(value as u64))
}

/// `3 vertices`, `1 vertex`.
pub(crate) fn counted(value: usize, one: &str, many: &str) -> String {
    format!("{} {}", count(value), if value == 1 { one } else { many })
}

/// An estimate, to three significant digits.
pub(crate) fn estimate(value: f64) -> String {
    let rounded = format!("{value:.2e}");
    match rounded.parse::<Decimal>() {
        Ok(decimal) if value == 0.0 || (1e-4..1e12).contains(&value.abs()) => amount(&decimal),
        _ => rounded,
    }
}

/// A share, cut to one decimal: a group just short of 80 % or of all must not look as if it had it.
pub(crate) fn percent(share: f64) -> String {
    format!("{:.1} %", (1000.0 * share + 1e-9).floor() / 10.0)
}

/// A gap, which shows as zero only when it is zero.
pub(crate) fn gap(gap: f64) -> String {
    format!("{} %", estimate(100.0 * gap))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_are_grouped_and_cut_visibly() {
        let shown = ["-1234567.5", "999", "0.000012345678", "1000.1234567"]
            .map(|text| amount(&text.parse().unwrap()));
        assert_eq!(shown, ["-1,234,567.5", "999", "0.0000123456…", "1,000.123456…"]);
        assert_eq!([0.0, 12345.6, 0.012345, 3e-9].map(estimate), ["0", "12,300", "0.0123", "3.00e-9"]);
    }
}
