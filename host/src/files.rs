//! Reading text as people save it, and writing files so that none is ever seen half done.

use std::fs::{self, File};
use std::io;
use std::path::{Component, Path, PathBuf};

use crate::error::{Error, Result};

/// Reads UTF-8, or whatever a byte-order mark says.
pub fn read_text(path: &Path) -> Result<String> {
    let bytes = fs::read(path).map_err(|cause| Error::io("read", path, &cause))?;
    let (encoding, mark) =
        encoding_rs::Encoding::for_bom(&bytes).unwrap_or((encoding_rs::UTF_8, 0));
    let (text, is_malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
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
    let write = || {
        let folder = path.parent().unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        // Made by hand, because a temporary file would be readable by its owner alone.
        let mut temporary = tempfile::Builder::new()
            .prefix(".stillpage-")
            .make_in(folder, |path| File::create_new(path))?;
        let result = fill(temporary.as_file_mut())?;
        temporary.persist(path)?;
        Ok(result)
    };
    write().map_err(|cause| Error::io("write", path, &cause))
}

pub fn write_bytes(path: &Path, bytes: &[u8]) -> Result<()> {
    write_atomically(path, |file| io::Write::write_all(file, bytes))
}

/// Where an absolute path leads, with links and `..` followed. It need not exist.
pub fn real_path(path: &Path) -> PathBuf {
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
