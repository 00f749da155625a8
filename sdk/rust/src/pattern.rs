//! A route with `:parameters`.

use std::fmt;

/// A key of `routes`, such as `/news/:id/:slug`.
///
/// ```
/// let pattern = stillpage_sdk::Pattern::new("/news/:id/:slug");
/// assert_eq!(pattern.parameters().collect::<Vec<_>>(), ["id", "slug"]);
/// assert_eq!(pattern.parts().collect::<Vec<_>>(), ["", "news", ":id", ":slug"]);
/// assert_eq!(pattern.position("slug"), Some(3));
/// assert_eq!(pattern.fill(["7", "hello"]), "/news/7/hello");
/// assert_eq!(pattern.fill(["7"]), "/news/7/:slug");
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Pattern(String);

impl Pattern {
    pub fn new(pattern: impl Into<String>) -> Self {
        Self(pattern.into())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// What stands between the slashes. The first is the empty text before a leading one.
    pub fn parts(&self) -> impl Iterator<Item = &str> {
        self.0.split('/')
    }

    /// Which of the [`parts`](Self::parts) a parameter is.
    pub fn position(&self, parameter: &str) -> Option<usize> {
        self.parts()
            .position(|part| part.strip_prefix(':') == Some(parameter))
    }

    /// The parameters' names, left to right.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        self.parts().filter_map(|part| part.strip_prefix(':'))
    }

    /// Puts values in place of the parameters, in order. Parameters left over stay as they are.
    ///
    /// A router's paths are read as in a URL, so pass text that may hold `?`, `#` or `%` through
    /// [`escape::url_component`](crate::escape::url_component).
    pub fn fill(&self, values: impl IntoIterator<Item = impl fmt::Display>) -> String {
        let mut values = values.into_iter();
        let parts = self.parts().map(|part| {
            let value = part.starts_with(':').then(|| values.next()).flatten();
            value.map_or_else(|| part.to_owned(), |value| value.to_string())
        });
        parts.collect::<Vec<_>>().join("/")
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}
