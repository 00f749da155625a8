//! Turns bare addresses into links, as GitHub does.

use linkify::{LinkFinder, LinkKind};
use pulldown_cmark::{Event, LinkType, Tag, TagEnd};

/// Nothing inside these becomes a link.
const LITERAL: [&str; 5] = ["a", "code", "kbd", "pre", "script"];

pub fn add(events: Vec<Event>) -> Vec<Event> {
    let mut finder = LinkFinder::new();
    finder.url_must_have_scheme(false);
    let (mut all, mut depth) = (Vec::with_capacity(events.len()), 0_usize);
    for event in events {
        match &event {
            Event::Start(Tag::Link { .. } | Tag::Image { .. }) => depth += 1,
            Event::End(TagEnd::Link | TagEnd::Image) => depth = depth.saturating_sub(1),
            Event::InlineHtml(tag) if is_literal(tag) && tag.starts_with("</") => {
                depth = depth.saturating_sub(1)
            }
            Event::InlineHtml(tag) if is_literal(tag) => depth += 1,
            Event::Text(text)
                if depth == 0
                    && (text.contains("://") || text.contains("www.") || text.contains('@')) =>
            {
                for span in finder.spans(text) {
                    let words = Event::Text(span.as_str().to_owned().into());
                    match span.kind().and_then(|kind| address(span.as_str(), kind)) {
                        Some(address) => {
                            all.extend([link_to(address), words, Event::End(TagEnd::Link)])
                        }
                        None => all.push(words),
                    }
                }
                continue;
            }
            _ => {}
        }
        all.push(event);
    }
    all
}

fn is_literal(tag: &str) -> bool {
    let name = tag
        .trim_start_matches(['<', '/'])
        .split([' ', '\n', '>'])
        .next();
    name.is_some_and(|name| LITERAL.iter().any(|each| each.eq_ignore_ascii_case(name)))
}

fn address(text: &str, kind: &LinkKind) -> Option<String> {
    match kind {
        // `rxjs@7.8` is no address.
        LinkKind::Email => text
            .ends_with(char::is_alphabetic)
            .then(|| format!("mailto:{text}")),
        _ if text.starts_with("www.") => Some(format!("http://{text}")),
        _ => ["http://", "https://", "ftp://"]
            .iter()
            .any(|scheme| text.starts_with(scheme))
            .then(|| text.to_owned()),
    }
}

fn link_to(address: String) -> Event<'static> {
    Event::Start(Tag::Link {
        link_type: LinkType::Inline,
        dest_url: address.into(),
        title: "".into(),
        id: "".into(),
    })
}
