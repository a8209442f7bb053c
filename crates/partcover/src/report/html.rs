//! The frame of a page, and the escaping of users' text.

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
