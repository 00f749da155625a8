//! Removes what is no longer part of the site.

use std::sync::atomic::Ordering;

use super::{Output, Written, empty};
use crate::error::{Error, Result};
use crate::files::{self, hash_of, real_path};
use crate::route::OutputPath;

impl Output {
    /// Removes what earlier builds wrote and this one did not. Returns how many files that was.
    pub(super) fn remove_stale(&self) -> Result<usize> {
        if !self.whole.removes_stale.load(Ordering::Relaxed) {
            return Ok(0);
        }
        let written = self.whole.written.lock().expect("no holder panics");
        let mut earlier = self.whole.earlier.lock().expect("no holder panics");
        let mut removed = 0;
        for (path, hash) in earlier
            .iter()
            .filter(|(path, _)| !written.contains_key(path))
        {
            let place = self.whole.folder.join(path.as_str());
            // A file that has changed since is somebody else's now.
            if hash_of(&place).is_ok_and(|now| now == *hash)
                && real_path(&place) == place
                && !self.is_alias(path, &written)
            {
                std::fs::remove_file(&place)
                    .map_err(|cause| Error::io("remove", &place, &cause))?;
                let folders = place
                    .ancestors()
                    .skip(1)
                    .take_while(|folder| *folder != self.whole.folder);
                folders
                    .take_while(|folder| std::fs::remove_dir(folder).is_ok())
                    .for_each(drop);
                removed += 1;
            }
        }
        earlier.clear();
        Ok(removed)
    }

    /// Removes all that this build has not written, whoever did.
    pub fn remove_all_else(&self) -> Result<()> {
        let (folder, written) = (
            &self.whole.folder,
            self.whole.written.lock().expect("no holder panics"),
        );
        empty(folder, |place| {
            OutputPath::within(folder, place)
                .is_ok_and(|path| written.contains_key(&path) || self.is_alias(&path, &written))
        })
    }

    /// Where names ignore case, an earlier `/About` may be the very file of today's `/about`.
    fn is_alias(&self, path: &OutputPath, written: &Written) -> bool {
        files::IGNORES_CASE
            && written
                .keys()
                .any(|other| other.as_str().to_lowercase() == path.as_str().to_lowercase())
    }
}
