//! A route with `:parameters`.

use std::fmt;

/// A key of `routes`, such as `/news/:id/:slug`.
///
/// ```
/// let pattern = stillpage_sdk::Pattern::new("/news/:id/:slug");
/// assert_eq!(pattern.parameters().collect::<Vec<_>>(), ["id", "slug"]);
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

    /// The parameters' names, left to right.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        self.0.split('/').filter_map(|part| part.strip_prefix(':'))
    }

    /// Puts values in place of the parameters, in order. Parameters left over stay as they are.
    pub fn fill(&self, values: impl IntoIterator<Item = impl fmt::Display>) -> String {
        let mut values = values.into_iter();
        let parts = self.0.split('/').map(|part| {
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
