//! HTML and XML, with the scripts and styles inside them.

use super::scanner::Scanner;

pub fn lex(code: &mut Scanner) {
    while !code.rest.is_empty() {
        code.plain(code.run(0, |c| c != '<' && c != '&'));
        let name_starts = if code.rest.starts_with("</") { 2 } else { 1 };
        let entity = code.run(1, |c| c.is_ascii_alphanumeric() || c == '#');
        match code.rest {
            rest if rest.starts_with("<!--") => code.token("comment", code.through(4, "-->")),
            rest if rest.starts_with("<![") => code.token("cdata", code.through(3, "]]>")),
            rest if rest.starts_with("<!") => code.token("doctype", code.through(2, ">")),
            rest if rest.starts_with("<?") => code.token("prolog", code.through(2, ">")),
            rest if rest.starts_with('<')
                && rest[name_starts..].starts_with(char::is_alphabetic) =>
            {
                element(code, name_starts)
            }
            rest if rest.starts_with('&') && rest[entity..].starts_with(';') => {
                code.token("entity", entity + 1)
            }
            _ => code.plain(1),
        }
    }
}

fn element(code: &mut Scanner, name_starts: usize) {
    let name_ends = code.run(name_starts, |c| !c.is_whitespace() && c != '/' && c != '>');
    let opening = &code.rest[..name_ends];
    let mut quote = None;
    let is_end = |c: char| {
        quote = match quote {
            None => Some(c).filter(|c| "\"'".contains(*c)),
            Some(open) => Some(open).filter(|open| *open != c),
        };
        c == '>' && quote.is_none()
    };
    let length = code
        .rest
        .find(is_end)
        .map_or(code.rest.len(), |end| end + 1);
    code.nested("tag", length, |tag| {
        tag.nested("tag", name_ends, |name| {
            name.token("punctuation", name_starts)
        });
        attributes(tag);
    });
    for (start, end, language) in [("<script", "</script", "js"), ("<style", "</style", "css")] {
        if opening == start {
            let length = code.rest.find(end).unwrap_or(code.rest.len());
            code.nested(&start[1..], length, |inner| {
                super::lex(inner, language);
            });
        }
    }
}

fn attributes(tag: &mut Scanner) {
    while let Some(first) = tag.rest.chars().next() {
        match first {
            '/' | '>' => tag.token("punctuation", tag.run(0, |c| c == '/' || c == '>')),
            '=' => {
                let quote = tag.rest.get(1..2).filter(|quote| "\"'".contains(*quote));
                let length = quote.map_or_else(
                    || tag.run(1, |c| !c.is_whitespace() && c != '>'),
                    |quote| tag.through(2, quote),
                );
                tag.nested("attr-value", length, |value| {
                    value.token("punctuation attr-equals", 1);
                    if quote.is_some() {
                        value.token("punctuation", 1);
                        value.plain(value.rest.len().saturating_sub(1));
                        value.token("punctuation", value.rest.len());
                    }
                });
            }
            _ if first.is_whitespace() => tag.spaces(),
            _ => tag.token(
                "attr-name",
                tag.run(1, |c| !c.is_whitespace() && !"=/>".contains(c)),
            ),
        }
    }
}
