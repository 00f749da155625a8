//! Moves code into HTML piece by piece. No lexer can lose, repeat or fail to escape any of it.

pub struct Scanner<'a> {
    all: &'a str,
    pub rest: &'a str,
    html: &'a mut String,
}

impl<'a> Scanner<'a> {
    pub fn new(code: &'a str, html: &'a mut String) -> Self {
        Self {
            all: code,
            rest: code,
            html,
        }
    }

    pub fn before(&self) -> &'a str {
        &self.all[..self.all.len() - self.rest.len()]
    }

    pub fn plain(&mut self, length: usize) {
        let mut text = self.take(length);
        while let Some(at) = text.bytes().position(|byte| byte == b'&' || byte == b'<') {
            self.html.extend([
                &text[..at],
                if text[at..].starts_with('&') {
                    "&amp;"
                } else {
                    "&lt;"
                },
            ]);
            text = &text[at + 1..];
        }
        self.html.push_str(text);
    }

    /// An empty `kind` is plain text.
    pub fn token(&mut self, kind: &str, length: usize) {
        self.nested(kind, length, |inner| inner.plain(length));
    }

    /// A token with tokens inside. What `lex` leaves of it is plain.
    pub fn nested(&mut self, kind: &str, length: usize, lex: impl FnOnce(&mut Scanner)) {
        let is_marked = !kind.is_empty() && length > 0;
        if is_marked {
            self.html.extend(["<span class=\"token ", kind, "\">"]);
        }
        let part = self.take(length);
        let mut inner = Scanner::new(part, self.html);
        lex(&mut inner);
        inner.plain(inner.rest.len());
        if is_marked {
            self.html.push_str("</span>");
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.ceil_char_boundary(length));
        self.rest = rest;
        taken
    }

    /// The length of the run of such characters that starts at `from`, with what comes before it.
    pub fn run(&self, from: usize, is_part: impl Fn(char) -> bool) -> usize {
        let from = self.rest.ceil_char_boundary(from);
        self.rest[from..]
            .find(|c| !is_part(c))
            .map_or(self.rest.len(), |end| from + end)
    }

    pub fn line(&self) -> usize {
        self.run(0, |c| c != '\n')
    }

    pub fn spaces(&mut self) {
        self.plain(self.run(0, char::is_whitespace));
    }

    /// The length up to and with the first `end` after `from`, or of all the rest.
    pub fn through(&self, from: usize, end: &str) -> usize {
        let found = self.rest.get(from..).and_then(|rest| rest.find(end));
        found.map_or(self.rest.len(), |at| from + at + end.len())
    }

    /// The length of a string that starts here. None if it does not end, on this line or at all.
    pub fn quoted(&self, quote: &str, spans_lines: bool) -> Option<usize> {
        let (bytes, mut at) = (self.rest.strip_prefix(quote)?.as_bytes(), 0);
        while at < bytes.len() && (spans_lines || bytes[at] != b'\n') {
            if bytes[at..].starts_with(quote.as_bytes()) {
                return Some(at + 2 * quote.len());
            }
            at += if bytes[at] == b'\\' { 2 } else { 1 };
        }
        None
    }

    pub fn string(&self) -> Option<usize> {
        self.quoted("\"", false).or_else(|| self.quoted("'", false))
    }

    /// The first character after `length` bytes that is not a space.
    pub fn after(&self, length: usize) -> Option<char> {
        self.rest
            .get(length..)?
            .trim_start_matches([' ', '\t'])
            .chars()
            .next()
    }
}

pub fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
