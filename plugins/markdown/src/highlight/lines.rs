//! Formats that are read a line at a time.

use super::scanner::Scanner;

pub fn each(code: &mut Scanner, lex: fn(&mut Scanner)) {
    while !code.rest.is_empty() {
        code.nested("", code.line(), lex);
        code.plain(1);
    }
}

pub fn diff(line: &mut Scanner) {
    let kind = match line.rest {
        rest if ["+++", "---", "@@"]
            .iter()
            .any(|start| rest.starts_with(start)) =>
        {
            "coord"
        }
        rest if rest.starts_with(['+', '>']) => "inserted",
        rest if rest.starts_with(['-', '<']) => "deleted",
        _ => "",
    };
    line.token(kind, line.rest.len());
}

pub fn yaml(line: &mut Scanner) {
    line.spaces();
    while line.rest.starts_with("- ") || line.rest == "---" {
        line.token("punctuation", line.run(0, |c| c == '-'));
        line.spaces();
    }
    let quoted = line.string().unwrap_or(0);
    let colon = line.rest[quoted..]
        .find(": ")
        .map(|at| quoted + at)
        .or(line.rest.strip_suffix(':').map(str::len));
    pair(line, colon, "key atrule");
}

/// TOML and INI.
pub fn settings(line: &mut Scanner) {
    line.spaces();
    match line.rest.chars().next() {
        Some('[') => line.token(
            "table class-name",
            line.run(line.through(0, "]"), |c| c == ']'),
        ),
        Some(';') => line.token("comment", line.rest.len()),
        _ => pair(line, line.rest.find('='), "key property"),
    }
}

/// `sign` is the place of the colon or equals sign after the key.
fn pair(line: &mut Scanner, sign: Option<usize>, key: &str) {
    if let Some(sign) = sign.filter(|_| !line.rest.starts_with('#')) {
        line.token(key, line.rest[..sign].trim_end().len());
        line.spaces();
        line.token("punctuation", 1);
    }
    while let Some(first) = line.rest.chars().next() {
        let bare = line
            .rest
            .find(" #")
            .unwrap_or(line.rest.len())
            .min(line.run(0, |c| !",]}".contains(c)));
        let (kind, length) = match line.rest[..bare].trim_end() {
            _ if first.is_whitespace() => ("", 1),
            _ if first == '#' => ("comment", line.rest.len()),
            _ if let Some(length) = line.string() => ("string", length),
            _ if "[]{},".contains(first) => ("punctuation", 1),
            word @ ("true" | "false") => ("boolean", word.len()),
            word if first.is_ascii_digit() && word.parse::<f64>().is_ok() => ("number", word.len()),
            _ => ("", bare),
        };
        line.token(kind, length);
    }
}

pub fn markdown(line: &mut Scanner) {
    if line.rest.starts_with('#') {
        return line.token("title important", line.rest.len());
    }
    line.spaces();
    if ["- ", "* ", "> ", "---", "```"]
        .iter()
        .any(|start| line.rest.starts_with(start))
    {
        line.token("punctuation", line.run(0, |c| "-*>`".contains(c)));
    }
    while !line.rest.is_empty() {
        let spans = [
            ("`", "code-snippet code keyword"),
            ("**", "bold"),
            ("*", "italic"),
        ];
        let span = spans
            .iter()
            .find_map(|(mark, kind)| Some((*kind, line.quoted(mark, false)?)));
        let is_link =
            line.rest.starts_with('[') && line.rest[line.through(0, "]")..].starts_with('(');
        let link = is_link.then(|| ("url", line.through(line.through(0, "]"), ")")));
        let (kind, length) = span.or(link).unwrap_or(("", 1));
        line.token(kind, length);
    }
}
