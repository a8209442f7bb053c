//! The frame of a page, its common elements, and the escaping of users' text.

/// Text made safe for element content and for quoted attributes.
pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

pub(super) fn page(title: &str, body: &str) -> String {
    format!(
        "<!doctype html>\n<html lang=en><meta charset=utf-8>\n\
         <meta name=viewport content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=Content-Security-Policy content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{}</title>\n<style>\n{}</style>\n<main>{body}\n<footer>Made by partcover {}</footer></main></html>\n",
        escape(title),
        include_str!("style.css"),
        env!("CARGO_PKG_VERSION"),
    )
}

/// All three arguments are HTML.
pub(super) fn section(title: &str, explanation: &str, content: &str) -> String {
    format!("\n<section><h2>{title}</h2><p class=note>{explanation}</p>{content}</section>")
}

/// The header and the cells are HTML.
pub(super) fn table<'a>(
    class: &str,
    header: impl IntoIterator<Item = &'a str>,
    rows: impl Iterator<Item = impl IntoIterator<Item = String>>,
) -> String {
    let header: String = header.into_iter().map(|name| format!("<th>{name}</th>")).collect();
    let rows = rows.map(|row| row.into_iter().map(|cell| format!("<td>{cell}</td>")).collect::<String>());
    let rows: String = rows.map(|row| format!("\n<tr>{row}</tr>")).collect();
    format!("<table class={class}><tr>{header}</tr>{rows}</table>")
}

/// A bar of a length from 0 to 1.
pub(super) fn bar(length: f64) -> String {
    format!("<div class=track><i style=\"width:{:.1}%\"></i></div>", 100.0 * length)
}
