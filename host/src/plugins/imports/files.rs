//! `files` and `output`.

use std::path::PathBuf;

use super::{Offered, State, offer, wit};
use crate::error::{Error, Result};
use crate::files;
use crate::route::OutputPath;

impl State {
    /// The host holds a file's bytes before the plugin does, so they must fit its limit.
    fn readable(&mut self, path: &str) -> wasmtime::Result<Result<PathBuf>> {
        let real = self.call()?.grants.readable(path);
        if let Some(metadata) = real.as_ref().ok().and_then(|real| real.metadata().ok()) {
            self.limits.admit(metadata.len().try_into()?)?;
        }
        Ok(real)
    }
}

impl wit::files::Host for State {
    fn read(&mut self, path: String) -> Offered<Vec<u8>> {
        offer(self.readable(&path)?.and_then(|real| files::read(&real)))
    }

    fn read_text(&mut self, path: String) -> Offered<String> {
        offer(
            self.readable(&path)?
                .and_then(|real| files::read_text(&real)),
        )
    }

    fn entries(&mut self, folder: String) -> Offered<Vec<wit::files::Entry>> {
        let entry = |found: std::fs::DirEntry| wit::files::Entry {
            name: found.file_name().to_string_lossy().into_owned(),
            is_folder: found.path().is_dir(),
        };
        offer(self.readable(&folder)?.and_then(|real| {
            let listed = real
                .read_dir()
                .and_then(|found| found.map(|each| each.map(entry)).collect());
            let mut entries: Vec<_> = listed.map_err(|cause| Error::io("list", &real, &cause))?;
            entries.sort_by(|first, second| first.name.cmp(&second.name));
            Ok(entries)
        }))
    }

    fn write(&mut self, path: String, contents: Vec<u8>) -> Offered<()> {
        let real = self.call()?.grants.writable(&path);
        offer(real.and_then(|real| files::write_bytes(&real, &contents)))
    }
}

impl wit::output::Host for State {
    fn emit(&mut self, path: String, contents: Vec<u8>) -> Offered<()> {
        self.limits.charge(path.len() + contents.len())?;
        let emitted = &mut self.call()?.emitted;
        offer(OutputPath::new(&path).map(|path| emitted.push((path, contents))))
    }
}
