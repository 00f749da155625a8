//! A feed as RSS 2.0.

use jiff::Timestamp;
use jiff::fmt::rfc2822::DateTimePrinter;
use stillpage_sdk::{escape, links};

use super::{Channel, Item};
use crate::xml::{DECLARATION, leaf};

const NAMESPACES: &str = concat!(
    r#"xmlns:atom="http://www.w3.org/2005/Atom" xmlns:dc="http://purl.org/dc/elements/1.1/" "#,
    r#"xmlns:content="http://purl.org/rss/1.0/modules/content/""#
);

pub fn text(channel: &Channel) -> String {
    let feed = channel.feed;
    let names = leaf("title", Some(&feed.title)) + &leaf("link", Some(&channel.home));
    let image = |url: &String| format!("<image>{}{names}</image>", leaf("url", Some(url)));
    let fields = [
        names.clone(),
        leaf(
            "description",
            Some(feed.description.as_ref().unwrap_or(&feed.title)),
        ),
        leaf("language", feed.language.as_ref()),
        leaf("copyright", feed.copyright.as_ref()),
        leaf("generator", feed.generator.as_ref()),
        feed.image.iter().map(image).collect(),
        leaves("category", &feed.categories),
        leaf("lastBuildDate", channel.updated().and_then(date)),
        format!(
            "<atom:link rel=\"self\" type=\"application/rss+xml\" href=\"{}\"/>\n",
            escape::xml(&channel.own)
        ),
    ];
    let items = channel.items.iter().map(|each| item(each, channel));
    let inner = String::from_iter(fields.into_iter().chain(items));
    format!("{DECLARATION}<rss version=\"2.0\" {NAMESPACES}><channel>\n{inner}</channel></rss>\n")
}

fn item(item: &Item, channel: &Channel) -> String {
    let authors = match item.authors.as_slice() {
        [] => channel.feed.author.as_slice(),
        own => own,
    };
    let kind = if item.id == item.url {
        ""
    } else {
        " isPermaLink=\"false\""
    };
    let description = item.route.text("description");
    let fields = [
        leaf("title", Some(&item.title)),
        leaf("link", Some(&item.url)),
        format!("<guid{kind}>{}</guid>", escape::xml(&item.id)),
        leaf("pubDate", date(item.published)),
        leaves("dc:creator", authors),
        // Readers take this one for HTML.
        leaf("description", description.map(|text| escape::html(&text))),
        leaf("content:encoded", item.content.as_ref()),
        item.image.as_deref().map(enclosure).unwrap_or_default(),
        leaves("category", &item.route.list("tags")),
    ];
    format!("<item>{}</item>\n", fields.concat())
}

/// A length of 0 stands for one that is not known.
fn enclosure(url: &str) -> String {
    let extension = links::split(url)
        .0
        .rsplit('.')
        .next()
        .unwrap_or_default()
        .to_lowercase();
    let kind = match extension.as_str() {
        known @ ("png" | "gif" | "webp" | "avif") => known,
        "svg" => "svg+xml",
        _ => "jpeg",
    };
    let url = escape::xml(url);
    format!("<enclosure url=\"{url}\" length=\"0\" type=\"image/{kind}\"/>")
}

fn leaves(name: &str, texts: &[String]) -> String {
    texts.iter().map(|text| leaf(name, Some(text))).collect()
}

fn date(time: Timestamp) -> Option<String> {
    DateTimePrinter::new()
        .timestamp_to_rfc9110_string(&time)
        .ok()
}
