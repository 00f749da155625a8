//! Marks up code with Prism's class names, so that Prism's themes work.
//!
//! These are lexers that make one pass, not Prism's grammars, so their tokens are coarser.

mod css;
mod general;
mod languages;
mod lines;
mod markup;
mod scanner;

use scanner::Scanner;

/// Code in an unknown language stays text.
pub fn highlight(code: &str, language: &str) -> String {
    let mut html = String::with_capacity(code.len() * 4);
    lex(&mut Scanner::new(code, &mut html), &language.to_lowercase());
    html
}

pub fn knows(language: &str) -> bool {
    lex(&mut Scanner::new("", &mut String::new()), language)
}

/// Returns whether it knows the language.
fn lex(code: &mut Scanner, language: &str) -> bool {
    match language {
        "markup" | "html" | "xml" | "svg" | "mathml" | "rss" | "atom" | "vue" => markup::lex(code),
        "css" | "scss" | "less" => css::lex(code, language != "css"),
        "yaml" | "yml" => lines::each(code, lines::yaml),
        "toml" | "ini" | "properties" | "editorconfig" => lines::each(code, lines::settings),
        "diff" | "patch" => lines::each(code, lines::diff),
        "markdown" | "md" => lines::each(code, lines::markdown),
        _ if let Some(language) = languages::find(language) => general::lex(code, language),
        _ => {
            code.plain(code.rest.len());
            return false;
        }
    }
    true
}
