//! CSS, SCSS and Less.

use super::scanner::{Scanner, is_word};

pub fn lex(code: &mut Scanner, has_line_comments: bool) {
    let is_name = |c: char| is_word(c) || c == '-';
    let mut starts_statement = true;
    while let Some(first) = code.rest.chars().next() {
        let name = code.run(1, is_name);
        let statement = if starts_statement {
            code.run(0, |c| !"{};".contains(c))
        } else {
            0
        };
        let (kind, length) = match first {
            _ if first.is_whitespace() => ("", code.run(0, char::is_whitespace)),
            '/' if code.rest.starts_with("/*") => ("comment", code.through(2, "*/")),
            '/' if has_line_comments && code.rest.starts_with("//") => ("comment", code.line()),
            _ if let Some(length) = code.string() => ("string", length),
            '{' | '}' | ';' | ':' | ',' | '(' | ')' => ("punctuation", 1),
            '@' => ("atrule", name),
            _ if starts_statement && code.rest[statement..].starts_with('{') => {
                ("selector", code.rest[..statement].trim_end().len())
            }
            '$' => ("variable", name),
            '!' => ("important", name),
            _ if code.rest.starts_with("url(") => ("url", code.through(4, ")")),
            _ if !is_name(first) => ("", 1),
            _ if code.rest[name..].starts_with('(') => ("function", name),
            _ if code.after(name) == Some(':') => ("property", name),
            _ => ("", name),
        };
        if kind != "comment" && !first.is_whitespace() {
            starts_statement = "{};".contains(first);
        }
        code.token(kind, length);
    }
}
