//! A feed as Atom.

use jiff::Timestamp;
use stillpage_sdk::escape;

use super::{Channel, Item};
use crate::xml::{DECLARATION, leaf};

pub fn text(channel: &Channel) -> String {
    let feed = channel.feed;
    let updated = channel.updated().unwrap_or(Timestamp::UNIX_EPOCH);
    let fields = [
        leaf("title", Some(&feed.title)),
        leaf("subtitle", feed.description.as_ref()),
        leaf("id", Some(feed.id.as_ref().unwrap_or(&channel.own))),
        link("alternate", &channel.home),
        link("self", &channel.own),
        leaf("updated", Some(updated.to_string())),
        author(feed.author.as_ref().unwrap_or(&feed.title)),
        leaf("logo", feed.image.as_ref()),
        leaf("icon", feed.favicon.as_ref()),
        leaf("generator", feed.generator.as_ref()),
        categories(&feed.categories),
        leaf("rights", feed.copyright.as_ref()) + "\n",
    ];
    let language = feed
        .language
        .as_ref()
        .map(|tag| format!(" xml:lang=\"{}\"", escape::xml(tag)));
    let entries = channel.items.iter().map(entry);
    let inner = String::from_iter(fields.into_iter().chain(entries));
    format!(
        "{DECLARATION}<feed xmlns=\"http://www.w3.org/2005/Atom\"{}>\n{inner}</feed>\n",
        language.unwrap_or_default()
    )
}

fn entry(item: &Item) -> String {
    let content = |html: &String| format!("<content type=\"html\">{}</content>", escape::xml(html));
    let fields = [
        leaf("title", Some(&item.title)),
        leaf("id", Some(&item.id)),
        link("alternate", &item.url),
        leaf("published", Some(item.published.to_string())),
        leaf("updated", Some(item.updated.to_string())),
        item.authors.iter().map(|name| author(name)).collect(),
        leaf("summary", item.route.text("description")),
        item.content.iter().map(content).collect(),
        categories(&item.route.list("tags")),
    ];
    format!("<entry>{}</entry>\n", fields.concat())
}

fn link(relation: &str, url: &str) -> String {
    format!("<link rel=\"{relation}\" href=\"{}\"/>", escape::xml(url))
}

fn author(name: &str) -> String {
    format!("<author>{}</author>", leaf("name", Some(name)))
}

fn categories(terms: &[String]) -> String {
    let category = |term: &String| format!("<category term=\"{}\"/>", escape::xml(term));
    terms.iter().map(category).collect()
}
