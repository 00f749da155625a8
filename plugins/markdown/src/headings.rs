//! Headings' ids. Links to existing sites depend on every detail of the rule.

use std::collections::HashMap;

use pulldown_cmark::{Event, Tag, TagEnd};

pub fn add_ids(events: &mut [Event]) {
    let mut seen = HashMap::new();
    for index in 0..events.len() {
        if let [Event::Start(Tag::Heading { id, .. }), rest @ ..] = &mut events[index..] {
            let inner = rest
                .iter()
                .take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_))));
            let text = inner.fold(String::new(), |all, event| match event {
                Event::Text(text) | Event::Code(text) | Event::InlineHtml(text) => all + text,
                Event::SoftBreak => all + "\n",
                _ => all,
            });
            *id = Some(unique(slug(&text), &mut seen).into());
        }
    }
}

fn slug(text: &str) -> String {
    let is_dropped = |c: char| {
        (c.is_ascii_punctuation() && c != '-' && c != '_')
            || matches!(c, '\u{2000}'..='\u{206f}' | '\u{2e00}'..='\u{2e7f}')
    };
    without_tags(text.to_lowercase().trim())
        .replace(is_dropped, "")
        .replace(char::is_whitespace, "-")
}

fn without_tags(mut text: &str) -> String {
    let mut kept = String::new();
    while let Some((before, rest)) = text.split_once('<') {
        kept.push_str(before);
        let is_tag = rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '/' || c == '!');
        text = rest
            .split_once('>')
            .filter(|_| is_tag)
            .map_or(rest, |(_, after)| after);
    }
    kept + text
}

/// `seen` holds each id, and the last number that was put after it.
fn unique(slug: String, seen: &mut HashMap<String, u32>) -> String {
    let (mut id, mut number) = (slug.clone(), seen.get(&slug).copied().unwrap_or(0));
    while seen.contains_key(&id) {
        number += 1;
        id = format!("{slug}-{number}");
    }
    seen.insert(id.clone(), 0);
    seen.insert(slug, number);
    id
}
