//! A stylesheet as rules of compact text. Nothing in it is interpreted, so nothing can change meaning.

use cssparser::{ParseError, Parser, ToCss, Token, serialize_string};
use stillpage_sdk::links::is_external;

/// At-rules that hold other rules.
const GROUPS: [&str; 5] = [
    "@media",
    "@supports",
    "@layer",
    "@container",
    "@starting-style",
];

/// Pseudo-classes that depend on the document alone.
const STRUCTURAL: [&str; 6] = [
    "root",
    "first-child",
    "last-child",
    "only-child",
    "first-of-type",
    "last-of-type",
];

pub struct Rule {
    /// The selectors, or the at-rule's name and prelude.
    pub head: String,
    pub body: Body,
}

pub enum Body {
    None,
    /// With a query for each selector.
    Style(String, Vec<Query>),
    Group(Vec<Rule>),
    Other(String),
}

/// Finds at least the elements that a selector could apply to, in any state.
#[derive(Default)]
pub struct Query {
    pub selector: String,
    /// Those that the page must have.
    pub classes: Vec<String>,
}

/// `folder` goes in front of relative URLs.
pub fn parse(css: &str, folder: &str) -> Vec<Rule> {
    rules(&mut Parser::new(css.trim_start_matches('\u{feff}')), folder)
}

pub fn compact(css: &str) -> String {
    text(&mut Parser::new(css), "", |_| false).0
}

fn inside<'i, T: Default>(parser: &mut Parser<'i>, read: impl FnOnce(&mut Parser<'i>) -> T) -> T {
    parser
        .parse_nested_block(|inner| Ok::<_, ParseError<()>>(read(inner)))
        .unwrap_or_default()
}

fn skip_block(parser: &mut Parser) {
    inside(parser, |inner| while inner.next().is_ok() {});
}

fn rules(parser: &mut Parser, folder: &str) -> Vec<Rule> {
    let mut all = Vec::new();
    while !parser.is_exhausted() {
        let (head, end) = text(parser, folder, |token| {
            matches!(token, Token::CurlyBracketBlock | Token::Semicolon)
        });
        let declarations = |parser: &mut Parser| text(parser, folder, |_| false).0;
        let body = match end {
            Some(Token::CurlyBracketBlock) if GROUPS.contains(&at_name(&head).as_str()) => {
                Body::Group(inside(parser, |inner| rules(inner, folder)))
            }
            Some(Token::CurlyBracketBlock) if head.starts_with('@') => {
                Body::Other(inside(parser, declarations))
            }
            Some(Token::CurlyBracketBlock) => {
                Body::Style(inside(parser, declarations), queries(&head))
            }
            _ => Body::None,
        };
        all.push(Rule { head, body });
    }
    all
}

/// Such as `@media`. Empty for selectors.
pub fn at_name(head: &str) -> String {
    let name = head
        .split([' ', '(', '"', '\''])
        .next()
        .filter(|name| name.starts_with('@'));
    name.unwrap_or_default().to_ascii_lowercase()
}

/// The tokens up to one that `is_end`, without comments or needless spaces, and that token.
fn text<'i>(
    parser: &mut Parser<'i>,
    folder: &str,
    is_end: fn(&Token) -> bool,
) -> (String, Option<Token<'i>>) {
    let (mut out, mut gap, mut has_escape) = (String::new(), "", false);
    loop {
        let start = parser.position();
        let token = match parser.next_including_whitespace_and_comments() {
            Ok(token) if !is_end(token) => token.clone(),
            end => return (out, end.ok().cloned()),
        };
        let is_separator = matches!(
            token,
            Token::Semicolon | Token::Comma | Token::CurlyBracketBlock
        );
        match token {
            // Straight after an escape such as `\41`, a space would be part of it.
            Token::WhiteSpace(_) if has_escape && gap.starts_with('/') => gap = "/**/ ",
            Token::WhiteSpace(_) => gap = " ",
            // Two tokens with only a comment between them must stay two.
            Token::Comment(_) if gap.is_empty() => gap = "/**/",
            Token::Comment(_) => {}
            _ => {
                let gap = std::mem::take(&mut gap);
                let follows_separator = out.is_empty()
                    || (out.ends_with([';', ',', '}']) && !out[..out.len() - 1].ends_with('\\'));
                // `--name: ;` is a value, and in older browsers `--name:;` is none.
                if !follows_separator && (!is_separator || out.ends_with(':')) {
                    out.push_str(gap);
                }
                let source = parser.slice_from(start);
                has_escape = source.contains('\\');
                write_token(parser, &token, source, folder, &mut out);
            }
        }
    }
}

fn write_token(parser: &mut Parser, token: &Token, source: &str, folder: &str, out: &mut String) {
    let moved = |url: &str| {
        let is_relative = !url.is_empty() && !url.starts_with(['/', '#']) && !is_external(url);
        let mut quoted = String::new();
        let _ = serialize_string(
            &format!("{}{url}", if is_relative { folder } else { "" }),
            &mut quoted,
        );
        quoted
    };
    let close = match token {
        Token::UnquotedUrl(url) if !folder.is_empty() => {
            return out.extend(["url(", &moved(url), ")"]);
        }
        Token::Function(name)
            if !folder.is_empty()
                && (name.eq_ignore_ascii_case("url") || name.ends_with("image-set")) =>
        {
            out.push_str(source);
            inside(parser, |inner| {
                loop {
                    let (before, end) = text(inner, folder, |token| {
                        matches!(token, Token::QuotedString(_))
                    });
                    out.push_str(&before);
                    let Some(Token::QuotedString(url)) = end else {
                        break;
                    };
                    out.push_str(&moved(&url));
                }
            });
            return out.push(')');
        }
        Token::Function(_) | Token::ParenthesisBlock => ')',
        Token::SquareBracketBlock => ']',
        Token::CurlyBracketBlock => '}',
        // Only a line break ends these.
        Token::BadString(_) | Token::Delim('\\') => return out.extend([source, "\n"]),
        Token::BadUrl(_) if is_cut_short(token, source) => return out.push_str("url(()"),
        _ if is_cut_short(token, source) => return out.push_str(&token.to_css_string()),
        _ => return out.push_str(source),
    };
    out.push_str(source);
    out.push_str(&inside(parser, |inner| text(inner, folder, |_| false).0));
    out.push(close);
}

/// Whether only the end of the text ended a token, which would then swallow a closing bracket.
fn is_cut_short(token: &Token, source: &str) -> bool {
    let has_closer = matches!(
        token,
        Token::QuotedString(_) | Token::UnquotedUrl(_) | Token::BadUrl(_)
    );
    (has_closer || source.ends_with('\\')) && {
        let longer = format!("{source};");
        let mut parser = Parser::new(&longer);
        parser.next().is_ok() && parser.is_exhausted()
    }
}

fn queries(selectors: &str) -> Vec<Query> {
    let (mut parser, mut all, mut query) = (Parser::new(selectors), Vec::new(), Query::default());
    loop {
        let start = parser.position();
        match parser.next_including_whitespace().cloned() {
            Err(_) => break,
            Ok(Token::Comma) => all.push(std::mem::take(&mut query)),
            Ok(Token::Colon) => match parser.next_including_whitespace().cloned() {
                Ok(Token::Ident(name)) if STRUCTURAL.contains(&&*name) => {
                    query.selector.push_str(parser.slice_from(start))
                }
                other => {
                    let last = if other == Ok(Token::Colon) {
                        parser.next_including_whitespace().cloned()
                    } else {
                        other
                    };
                    if let Ok(Token::Function(_)) = last {
                        skip_block(&mut parser);
                    }
                    // Any element, wherever in a compound this stands.
                    query.selector.push_str(":is(*)");
                }
            },
            Ok(token) => {
                match token {
                    Token::Ident(name) if query.selector.ends_with('.') => {
                        query.classes.push(name.to_string())
                    }
                    Token::SquareBracketBlock => skip_block(&mut parser),
                    _ => {}
                }
                query.selector.push_str(parser.slice_from(start));
            }
        }
    }
    all.push(query);
    all
}
