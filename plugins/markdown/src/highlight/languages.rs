//! What sets apart the languages that the general lexer reads.

use std::collections::BTreeSet;
use std::sync::LazyLock;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Plain,
    /// Has regular expressions, and `$` in names.
    Script,
    /// A string before a colon is a key.
    Data,
    /// Has directives, attributes, macros or lifetimes.
    Macros,
    /// Variables start with `$` or `@`.
    Sigils,
    Shell,
    AnyCase,
}

pub struct Language {
    /// These three are words with spaces between them.
    names: &'static str,
    keywords: &'static str,
    builtins: &'static str,
    pub line_comments: &'static [&'static str],
    pub block_comment: Option<(&'static str, &'static str)>,
    /// Those of strings that can span lines.
    pub long_quotes: &'static [&'static str],
    /// Single quotes hold one character.
    pub has_characters: bool,
    pub style: Style,
}

pub type Words = Vec<&'static str>;

impl Language {
    /// Its keywords and its built-in names, to be searched for every word of the code.
    pub fn sorted_words(&self) -> &'static (Words, Words) {
        static ALL: LazyLock<Vec<(Words, Words)>> = LazyLock::new(|| {
            let sorted =
                |words: &'static str| Vec::from_iter(BTreeSet::from_iter(words.split(' ')));
            LANGUAGES
                .iter()
                .map(|each| (sorted(each.keywords), sorted(each.builtins)))
                .collect()
        });
        let place = LANGUAGES.iter().position(|each| each.names == self.names);
        &ALL[place.expect("every language is in the list")]
    }
}

pub fn find(name: &str) -> Option<&'static Language> {
    LANGUAGES
        .iter()
        .find(|language| language.names.split(' ').any(|each| each == name))
}

const LIKE_C: Language = Language {
    names: "",
    keywords: "",
    builtins: "",
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    long_quotes: &[],
    has_characters: false,
    style: Style::Plain,
};

const WITH_HASH_COMMENTS: Language = Language {
    line_comments: &["#"],
    block_comment: None,
    ..LIKE_C
};

const LANGUAGES: &[Language] = &[
    Language {
        names: "javascript js jsx mjs cjs",
        keywords: "as async await break case catch class const continue debugger default delete \
            do else enum export extends finally for from function if import in instanceof \
            let new null of return static super switch this throw try typeof undefined var \
            void while with yield",
        long_quotes: &["`"],
        style: Style::Script,
        ..LIKE_C
    },
    Language {
        names: "typescript ts tsx",
        keywords: "as async await break case catch class const continue debugger default delete \
            do else enum export extends finally for from function if import in instanceof \
            let new null of return static super switch this throw try typeof undefined var \
            void while with yield abstract declare implements interface is keyof namespace \
            override private protected public readonly satisfies type",
        builtins: "any boolean console never number string symbol unknown Array Function Promise",
        long_quotes: &["`"],
        style: Style::Script,
        ..LIKE_C
    },
    Language {
        names: "json jsonc json5 webmanifest",
        keywords: "null",
        style: Style::Data,
        ..LIKE_C
    },
    Language {
        names: "c h clike",
        keywords: "break case const continue default do else enum for goto if return sizeof \
            static struct switch typedef union volatile while extern inline register \
            signed unsigned void char short int long float double bool",
        has_characters: true,
        style: Style::Macros,
        ..LIKE_C
    },
    Language {
        names: "cpp c++ hpp objectivec objc",
        keywords: "break case const continue default do else enum for goto if return sizeof \
            static struct switch typedef union volatile while extern inline register \
            signed unsigned void char short int long float double bool auto catch class \
            concept constexpr delete explicit friend mutable namespace new noexcept \
            nullptr operator override private protected public template this throw try \
            typename using virtual",
        has_characters: true,
        style: Style::Macros,
        ..LIKE_C
    },
    Language {
        names: "csharp cs dotnet",
        keywords: "abstract as async await base bool break byte case catch char class const \
            continue decimal default delegate do double else enum event finally float for \
            foreach get if in init int interface internal is lock long namespace new null \
            object out override params partial private protected public readonly record \
            ref return sealed set static string struct switch this throw try typeof using \
            var virtual void when where while yield",
        has_characters: true,
        style: Style::Macros,
        ..LIKE_C
    },
    Language {
        names: "java groovy",
        keywords: "abstract assert boolean break byte case catch char class continue default do \
            double else enum extends final finally float for if implements import \
            instanceof int interface long new null package private protected public record \
            return sealed short static super switch synchronized this throw throws try var \
            void volatile while",
        long_quotes: &["\"\"\""],
        has_characters: true,
        ..LIKE_C
    },
    Language {
        names: "kotlin kt kts",
        keywords: "abstract as break by catch class companion const continue data do else enum \
            finally for fun if import in init inline interface internal is lateinit null \
            object open override package private protected public return sealed super \
            suspend this throw try val var when while",
        long_quotes: &["\"\"\""],
        has_characters: true,
        ..LIKE_C
    },
    Language {
        names: "scala",
        keywords: "abstract case catch class def do else enum extends final finally for given if \
            implicit import lazy match new null object override package private protected \
            return sealed super then this throw trait try type using val var while with \
            yield",
        long_quotes: &["\"\"\""],
        has_characters: true,
        ..LIKE_C
    },
    Language {
        names: "swift",
        keywords: "as async await break case catch class continue default defer do else enum \
            extension for func guard if import in init internal is let mutating nil \
            override private protocol public return self some static struct super switch \
            throw throws try var where while",
        long_quotes: &["\"\"\""],
        ..LIKE_C
    },
    Language {
        names: "dart",
        keywords: "abstract as async await break case catch class const continue default do \
            dynamic else enum export extends factory final finally for if implements \
            import in is late mixin new null required return static super switch this \
            throw try var void while with yield",
        builtins: "bool double int num",
        long_quotes: &["\"\"\"", "'''"],
        ..LIKE_C
    },
    Language {
        names: "go golang",
        keywords: "break case chan const continue default defer else fallthrough for func go goto \
            if import interface map nil package range return select struct switch type var",
        builtins: "any bool byte error float32 float64 int int32 int64 rune string uint uint8 \
            uint32 uint64",
        long_quotes: &["`"],
        has_characters: true,
        ..LIKE_C
    },
    Language {
        names: "rust rs",
        keywords: "as async await break const continue crate dyn else enum extern fn for if impl \
            in let loop match mod move mut pub ref return self Self static struct super \
            trait type unsafe use where while bool char f32 f64 i8 i16 i32 i64 isize str \
            u8 u16 u32 u64 usize",
        long_quotes: &["\""],
        has_characters: true,
        style: Style::Macros,
        ..LIKE_C
    },
    Language {
        names: "python py",
        keywords: "and as assert async await break case class continue def del elif else except \
            finally for from global if import in is lambda match None nonlocal not or pass \
            raise return try while with yield",
        builtins: "bool bytes dict enumerate float int isinstance len list open print range set \
            sorted str sum tuple zip",
        long_quotes: &["\"\"\"", "'''"],
        ..WITH_HASH_COMMENTS
    },
    Language {
        names: "ruby rb",
        keywords: "alias and begin break case class def do else elsif end ensure for if in \
            include module next nil not or private raise require rescue return self super \
            then unless until when while yield",
        block_comment: Some(("=begin", "=end")),
        style: Style::Sigils,
        ..WITH_HASH_COMMENTS
    },
    Language {
        names: "php",
        keywords: "abstract array as break case catch class const continue default do echo else \
            elseif enum extends final finally fn for foreach function if implements \
            include instanceof interface match namespace new null private protected public \
            readonly require return static switch throw trait try use while yield",
        line_comments: &["//", "#"],
        style: Style::Sigils,
        ..LIKE_C
    },
    Language {
        names: "perl pl",
        keywords: "do else elsif for foreach if last local my next our package print require \
            return sub unless until use while",
        style: Style::Sigils,
        ..WITH_HASH_COMMENTS
    },
    Language {
        names: "lua",
        keywords: "and break do else elseif end for function goto if in local nil not or repeat \
            return then until while",
        line_comments: &["--"],
        block_comment: Some(("--[[", "]]")),
        ..LIKE_C
    },
    Language {
        names: "r",
        keywords: "break else for function if in NA next NULL repeat return while FALSE TRUE",
        ..WITH_HASH_COMMENTS
    },
    Language {
        names: "elixir ex exs",
        keywords: "after alias case cond def defmodule defp defstruct do else end fn for if \
            import nil require rescue try unless use when with",
        long_quotes: &["\"\"\""],
        ..WITH_HASH_COMMENTS
    },
    Language {
        names: "graphql gql",
        keywords: "directive enum extend fragment implements input interface mutation null on \
            query scalar schema subscription type union",
        long_quotes: &["\"\"\""],
        style: Style::Sigils,
        ..WITH_HASH_COMMENTS
    },
    Language {
        names: "sql",
        keywords: "add all alter and as asc between by case create default delete desc distinct \
            drop else end exists foreign from group having in index inner insert into is \
            join key left like limit not null offset on or order outer primary references \
            returning right select set table then union unique update values view when \
            where with",
        line_comments: &["--"],
        style: Style::AnyCase,
        ..LIKE_C
    },
    Language {
        names: "bash sh shell zsh console shell-session",
        keywords: "case do done elif else esac fi for function if in select then until while",
        builtins: "apt apt-get awk brew cargo cat cd chmod cp curl docker echo exit export find \
            git grep kill ln ls make mkdir mv ng node npm npx pip pnpm python rm sed \
            source ssh sudo tar touch wget yarn",
        long_quotes: &["\""],
        style: Style::Shell,
        ..WITH_HASH_COMMENTS
    },
    Language {
        names: "powershell ps1 pwsh",
        keywords: "begin break catch class continue do else elseif end finally for foreach \
            function if in param process return switch throw try while",
        builtins: "Get-ChildItem Get-Content New-Item Remove-Item Set-Location Write-Host \
            Write-Output",
        block_comment: Some(("<#", "#>")),
        style: Style::Shell,
        ..WITH_HASH_COMMENTS
    },
    Language {
        names: "docker dockerfile",
        keywords: "ADD ARG AS CMD COPY ENTRYPOINT ENV EXPOSE FROM HEALTHCHECK LABEL RUN SHELL \
            USER VOLUME WORKDIR",
        style: Style::Shell,
        ..WITH_HASH_COMMENTS
    },
];
