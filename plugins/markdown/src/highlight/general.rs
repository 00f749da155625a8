//! Every language that is made of words, strings, numbers and operators.

use std::borrow::Cow;

use super::languages::{Language, Style, Words};
use super::scanner::{Scanner, is_word};

/// The word after one of these names a type.
const BEFORE_TYPE: [&str; 10] = [
    "class",
    "enum",
    "extends",
    "implements",
    "instanceof",
    "interface",
    "new",
    "struct",
    "trait",
    "type",
];

pub fn lex(code: &mut Scanner, language: &Language) {
    let (mut previous, words) = ("", language.sorted_words());
    while let Some(first) = code.rest.chars().next() {
        if first.is_whitespace() {
            code.spaces();
            continue;
        }
        let start = code.rest;
        let (kind, length) = comment(code, language)
            .or_else(|| string(code, language))
            .or_else(|| special(code, first, language, previous))
            .unwrap_or_else(|| ordinary(code, first, language, words, previous));
        code.token(kind, length);
        previous = &start[..start.len() - code.rest.len()];
    }
}

type Token = (&'static str, usize);

fn comment(code: &Scanner, language: &Language) -> Option<Token> {
    if let Some((start, end)) = language
        .block_comment
        .filter(|(start, _)| code.rest.starts_with(start))
    {
        return Some(("comment", code.through(start.len(), end)));
    }
    let is_inside_word =
        language.style == Style::Shell && code.before().ends_with(|c: char| !c.is_whitespace());
    let starts = language
        .line_comments
        .iter()
        .any(|start| code.rest.starts_with(start));
    (starts && !is_inside_word).then(|| ("comment", code.line()))
}

fn string(code: &Scanner, language: &Language) -> Option<Token> {
    let long = || {
        language
            .long_quotes
            .iter()
            .find_map(|quote| code.quoted(quote, true))
    };
    let length = long().or_else(|| code.string())?;
    let is_character = code.rest.starts_with('\'') && language.has_characters;
    match code.rest[..length].chars().count() {
        // A lifetime, and then another.
        4.. if is_character && !code.rest.starts_with("'\\") => None,
        _ if is_character => Some(("char", length)),
        _ if language.style == Style::Data && code.after(length) == Some(':') => {
            Some(("property", length))
        }
        _ => Some(("string", length)),
    }
}

fn special(code: &Scanner, first: char, language: &Language, previous: &str) -> Option<Token> {
    let name = code.run(1, is_word);
    let starts_line = || {
        code.before()
            .trim_end_matches([' ', '\t'])
            .chars()
            .next_back()
            .is_none_or(|c| c == '\n')
    };
    Some(match (first, language.style) {
        ('$', Style::Shell) if code.rest.starts_with("${") => ("variable", code.through(2, "}")),
        ('$', Style::Shell | Style::Sigils) | ('@', Style::Sigils) if name > 1 => {
            ("variable", name)
        }
        ('-', Style::Shell) if code.before().ends_with(' ') => (
            "parameter variable",
            code.run(0, |c| is_word(c) || c == '-'),
        ),
        ('@', Style::Script | Style::Plain) if name > 1 => ("decorator annotation function", name),
        ('#', Style::Macros) if code.rest.starts_with("#[") || code.rest.starts_with("#![") => {
            ("attribute attr-name", code.through(0, "]"))
        }
        ('#', Style::Macros) if starts_line() => ("macro property", code.line()),
        ('\'', Style::Macros) if name > 1 => ("lifetime-annotation symbol", name),
        ('/', Style::Script)
            if previous == "return"
                || previous.ends_with(['(', ',', '=', ':', '[', '!', '&', '|', '?']) =>
        {
            ("regex", code.run(code.quoted("/", false)?, is_word))
        }
        _ => return None,
    })
}

fn ordinary(
    code: &Scanner,
    first: char,
    language: &Language,
    words: &(Words, Words),
    previous: &str,
) -> Token {
    let is_shell = language.style == Style::Shell;
    if first.is_ascii_digit() && !is_shell {
        let whole = code.run(0, is_word);
        let fraction = code.rest[whole..]
            .strip_prefix('.')
            .filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        return (
            "number",
            fraction.map_or(whole, |_| code.run(whole + 1, is_word)),
        );
    }
    let is_part = |c: char| {
        is_word(c)
            || (c == '$' && language.style == Style::Script)
            || (is_shell && "-./:@+".contains(c))
    };
    if is_part(first) {
        let length = code.run(0, is_part);
        return (
            word(
                &code.rest[..length],
                code.after(length),
                language,
                words,
                previous,
            ),
            length,
        );
    }
    let is_operator = |c: char| "+-*%=<>!&|^~?".contains(c);
    match first {
        '/' => ("operator", 1),
        ':' if matches!(language.style, Style::Script | Style::Data) => ("operator", 1),
        _ if is_operator(first) => ("operator", code.run(0, is_operator)),
        _ if "{}[]();,.:".contains(first) => ("punctuation", 1),
        _ => ("", 1),
    }
}

fn word(
    word: &str,
    next: Option<char>,
    language: &Language,
    (keywords, builtins): &(Words, Words),
    previous: &str,
) -> &'static str {
    let spelt = match language.style {
        Style::AnyCase => Cow::Owned(word.to_ascii_lowercase()),
        _ => Cow::Borrowed(word),
    };
    let is_among = |words: &[&str]| words.binary_search(&&*spelt).is_ok();
    let is_capital = word.starts_with(|c: char| c.is_ascii_uppercase());
    match next {
        _ if is_among(&["False", "True", "false", "true"]) => "boolean",
        _ if previous != "." && is_among(keywords) => "keyword",
        _ if language.style == Style::Shell && is_among(builtins) => "function",
        _ if language.style == Style::Shell => "",
        _ if BEFORE_TYPE.contains(&previous) => "class-name",
        _ if previous != "." && is_among(builtins) => "builtin",
        Some('(') => "function",
        Some('!') if language.style == Style::Macros => "macro property",
        _ if language.style == Style::AnyCase => "",
        _ if is_capital && word.len() > 1 && !word.contains(char::is_lowercase) => "constant",
        _ if is_capital && language.style != Style::Script => "class-name",
        _ => "",
    }
}
