//! Reading text as people save it, and writing files so that none is ever seen half done.

use std::fs::{self, File};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;

use encoding_rs::{Encoding, UTF_8};
use regex::bytes::Regex;
use sha2::{Digest, Sha256};

use crate::error::{Error, Result};

/// Reads UTF-8, or whatever a byte-order mark says.
pub fn read_text(path: &Path) -> Result<String> {
    decode(path, &read(path)?, UTF_8)
}

/// Reads a script, whose lines then end in LF. Packages come with stray bytes, which Node accepts.
pub fn read_script(path: &Path) -> Result<String> {
    let text = match path.iter().any(|step| step == "node_modules") {
        true => UTF_8.decode(&read(path)?).0.into_owned(),
        false => read_text(path)?,
    };
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).map_err(|cause| Error::io("read", path, &cause))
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
    // Made by hand, because a temporary file would be readable by its owner alone.
    let mut temporary = tempfile::Builder::new()
        .prefix(".stillpage-")
        .make_in(path.parent().unwrap_or(Path::new(".")), |path| {
            File::create_new(path)
        })?;
    let result = fill(temporary.as_file_mut())?;
    temporary.persist(path)?;
    Ok(result)
}

pub fn write_bytes(path: &Path, bytes: &[u8]) -> Result<()> {
    write_atomically(path, |file| io::Write::write_all(file, bytes))
}

pub fn keep_from_git(folder: &Path) -> Result<()> {
    write_bytes(&folder.join(".gitignore"), b"*\n")
}

/// In hexadecimal, as `sha256sum` prints it.
pub fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes)
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}

/// Where an absolute path leads, with links and `..` followed. It need not exist.
pub fn real_path(path: &Path) -> PathBuf {
    if let Ok(real) = path.canonicalize() {
        return real;
    }
    let mut real = PathBuf::new();
    for component in path.components() {
        if component == Component::ParentDir {
            real.pop();
        } else {
            real.push(component);
            real = real.canonicalize().unwrap_or(real);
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
