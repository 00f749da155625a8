//! Reading text as people save it, and writing files so that none is ever seen half done.

use std::fs::{self, File};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;

use base64::Engine;
use encoding_rs::{Encoding, UTF_8};
use regex::bytes::Regex;
use sha2::{Digest, Sha256};

use crate::error::{Error, Result};

/// Of any file that is read whole.
const LARGEST_MB: u64 = 1024;
/// Of a config, a proxy file or a workspace's.
const LARGEST_SETTINGS_MB: u64 = 16;
/// In the order in which they are looked for.
pub const SCRIPT_EXTENSIONS: [&str; 6] = ["ts", "js", "mts", "mjs", "cts", "cjs"];
pub const IGNORES_CASE: bool = cfg!(any(windows, target_os = "macos"));
/// Starts the name of a file that is about to be renamed.
pub const TEMPORARY: &str = ".stillpage-";

pub fn read_settings(path: &Path) -> Result<String> {
    decode(path, &read_at_most(path, LARGEST_SETTINGS_MB)?, UTF_8)
}

/// Reads UTF-8, or whatever a byte-order mark says.
pub fn read_text(path: &Path) -> Result<String> {
    decode(path, &read(path)?, UTF_8)
}

pub fn is_script(path: &Path) -> bool {
    let is_declaration = has_extension(&path.with_extension(""), &["d"]) && is_typescript(path);
    has_extension(path, &SCRIPT_EXTENSIONS) && !is_declaration
}

pub fn is_typescript(path: &Path) -> bool {
    has_extension(path, &["ts", "mts", "cts"])
}

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension()
        .is_some_and(|own| extensions.iter().any(|each| own.eq_ignore_ascii_case(each)))
}

pub fn is_in_package(path: &Path) -> bool {
    path.iter().any(|step| step == "node_modules")
}

/// Reads a script, whose lines then end in LF. Packages come with stray bytes, which Node accepts.
pub fn read_script(path: &Path) -> Result<String> {
    let text = match is_in_package(path) {
        true => UTF_8.decode(&read(path)?).0.into_owned(),
        false => read_text(path)?,
    };
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    read_at_most(path, LARGEST_MB)
}

pub fn read_at_most(path: &Path, megabytes: u64) -> Result<Vec<u8>> {
    let most = megabytes << 20;
    let read = || {
        let file = File::open(path)?;
        // A device or a pipe has no length, and may have no end.
        let length = file.metadata()?.len();
        let mut bytes = Vec::new();
        if length <= most {
            bytes.reserve_exact(length as usize);
            io::Read::read_to_end(&mut io::Read::take(file, most + 1), &mut bytes)?;
        }
        Ok((length.max(bytes.len() as u64) <= most).then_some(bytes))
    };
    read()
        .map_err(|cause| Error::io("read", path, &cause))?
        .ok_or_else(|| {
            Error::new(format!(
                "{} is larger than the limit of {megabytes} MB",
                shown(path)
            ))
            .help("check that it is the right file, or split it")
        })
}

/// The encoding that a document names in a `meta` element near its start, or else UTF-8.
pub fn declared_encoding(html: &[u8]) -> &'static Encoding {
    static META: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"(?i-u)<meta[^>]+charset\s*=\s*["']?([\w-]+)"#).expect("the pattern is valid")
    });
    let found = META.captures(&html[..html.len().min(1024)]);
    let named = found.and_then(|found| Encoding::for_label(&found[1]));
    // A document that could be read this far is not UTF-16, whatever it says.
    named.map_or(UTF_8, Encoding::output_encoding)
}

pub fn read_html(path: &Path) -> Result<String> {
    let bytes = read(path)?;
    decode(path, &bytes, declared_encoding(&bytes))
}

/// A byte-order mark beats `encoding`. The path is for the error.
pub fn decode(path: &Path, bytes: &[u8], encoding: &'static Encoding) -> Result<String> {
    let (text, _, is_malformed) = encoding.decode(bytes);
    // UTF-16 without its mark is valid UTF-8, but full of zeros.
    let fault = text.find(|c| c == '\0' || (is_malformed && c == char::REPLACEMENT_CHARACTER));
    match fault {
        None => Ok(text.into_owned()),
        Some(at) => {
            let line = text[..at].matches('\n').count() + 1;
            Err(
                Error::new(format!("{}:{line} is not UTF-8 text", path.display()))
                    .help("save the file as UTF-8"),
            )
        }
    }
}

/// Reads a JSON file of our own, which has a `version`. An editor may have had it in between.
pub fn parse_stored<T: serde::de::DeserializeOwned>(text: &str, version: u64) -> Result<T> {
    #[derive(serde::Deserialize)]
    struct Versioned {
        version: u64,
    }
    fn parse<T: serde::de::DeserializeOwned>(text: &str) -> Result<T> {
        serde_json::from_str(text).or_else(|why| {
            jsonc_parser::parse_to_serde_value(text, &Default::default())
                .map_err(|_| Error::new(format!("it is damaged: {why}")))
        })
    }
    match parse::<Versioned>(text)?.version > version {
        true => Err(Error::new("it is from a newer stillpage").help("upgrade stillpage")),
        false => parse(text),
    }
}

/// Fills a temporary file beside `path` and renames it. Missing folders are created.
pub fn write_atomically<T>(
    path: &Path,
    fill: impl FnOnce(&mut File) -> io::Result<T>,
) -> Result<T> {
    let made = fs::create_dir_all(path.parent().unwrap_or(Path::new(".")));
    made.and_then(|()| replace(path, fill))
        .map_err(|cause| Error::io("write", path, &cause))
}

/// The same in a folder that exists.
pub fn replace<T>(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<T>) -> io::Result<T> {
    let folder = path
        .parent()
        .filter(|folder| *folder != Path::new(""))
        .unwrap_or(Path::new("."));
    let mut builder = tempfile::Builder::new();
    builder.prefix(TEMPORARY);
    #[cfg(target_os = "linux")]
    if let Some(mut file) = unnamed::create(folder) {
        let result = fill(&mut file)?;
        if unnamed::link(&file, path).is_err() {
            builder
                .make_in(folder, |name| unnamed::link(&file, name))?
                .persist(path)?;
        }
        return Ok(result);
    }
    // Made by hand, because a temporary file would be readable by its owner alone.
    let mut temporary = builder.make_in(folder, |path| File::create_new(path))?;
    let result = fill(temporary.as_file_mut())?;
    temporary.persist(path)?;
    Ok(result)
}

/// A file that has no name until it is whole, so that not even a killed process leaves a part.
#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::os::fd::AsRawFd;
    use std::path::Path;
    use std::sync::LazyLock;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    pub fn create(folder: &Path) -> Option<File> {
        static HAS_PROC: LazyLock<bool> = LazyLock::new(|| Path::new("/proc/self/fd").is_dir());
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        HAS_PROC
            .then(|| open(folder, flags, Mode::from(0o666)).ok())?
            .map(File::from)
    }

    pub fn link(file: &File, name: &Path) -> std::io::Result<()> {
        let own = format!("/proc/self/fd/{}", file.as_raw_fd());
        Ok(linkat(CWD, own, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

pub fn write_bytes(path: &Path, bytes: &[u8]) -> Result<()> {
    write_atomically(path, |file| io::Write::write_all(file, bytes))
}

pub fn hash_of(file: &Path) -> io::Result<String> {
    pass(&mut File::open(file)?, &mut io::sink())
}

/// Copies, and returns the SHA-256 of what passed, in Base64.
pub fn pass(from: &mut impl io::Read, to: &mut impl io::Write) -> io::Result<String> {
    let mut hasher = Sha256::new();
    let mut buffer = [0; 32 << 10];
    loop {
        let count = from.read(&mut buffer)?;
        if count == 0 {
            return Ok(base64::engine::general_purpose::STANDARD.encode(hasher.finalize()));
        }
        hasher.update(&buffer[..count]);
        to.write_all(&buffer[..count])?;
    }
}

/// In hexadecimal, as `sha256sum` prints it.
pub fn sha256(bytes: &[u8]) -> String {
    let digits = Sha256::digest(bytes)
        .into_iter()
        .flat_map(|byte| [byte >> 4, byte & 15]);
    digits
        .filter_map(|digit| char::from_digit(digit.into(), 16))
        .collect()
}

/// Where an absolute path leads, with links and `..` followed. It need not exist.
pub fn real_path(path: &Path) -> PathBuf {
    if let Ok(real) = dunce::canonicalize(path) {
        return real;
    }
    let mut real = PathBuf::new();
    for component in path.components() {
        if component == Component::ParentDir {
            real.pop();
        } else {
            real.push(component);
            real = dunce::canonicalize(&real).unwrap_or(real);
        }
    }
    real
}

/// A path as the user would type it from where they are.
pub fn shown(path: &Path) -> String {
    let here = std::env::current_dir().unwrap_or_default();
    let relative = path
        .strip_prefix(here)
        .ok()
        .filter(|rest| *rest != Path::new(""));
    relative.unwrap_or(path).display().to_string()
}
