//! A site in shares, and the record from which they are joined.

mod merge;
mod share;

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

pub use merge::Shards;
pub use share::Shard;

use crate::error::{Error, Result};
use crate::files;
use crate::output::SHARD_FOLDER;
use crate::pages::Handover;
use crate::route::RoutePath;
use crate::store::BUILD_ID;

const VERSION: u64 = 1;
const RECORD: &str = "shard.json";
const ROUTES: &str = "routes.json";

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Record {
    version: u64,
    stillpage: String,
    shard: Shard,
    /// Hashes.
    route_list: String,
    app: String,
    /// By the locale's folder.
    apps: BTreeMap<String, Pages>,
}

#[derive(Serialize, Deserialize)]
pub struct Pages {
    /// The hash of the config and the plugins.
    pub settings: String,
    pub pages: BTreeMap<RoutePath, Handover>,
}

/// Clears what an earlier run left for `merge`.
pub fn begin(out: &Path, route_list: &str) -> Result<()> {
    let folder = out.join(SHARD_FOLDER);
    if folder.exists() {
        std::fs::remove_dir_all(&folder).map_err(|cause| Error::io("remove", &folder, &cause))?;
    }
    files::write_bytes(&folder.join(ROUTES), route_list.as_bytes())
}

/// Comes before anything that can fail, so that an earlier run's record cannot pass for this one's.
pub fn revoke(out: &Path) -> Result<()> {
    let record = out.join(SHARD_FOLDER).join(RECORD);
    match std::fs::remove_file(&record) {
        Err(cause) if record.exists() => Err(Error::io("remove", &record, &cause)),
        _ => Ok(()),
    }
}

pub fn finish(out: &Path, shard: Shard, app: String, apps: BTreeMap<String, Pages>) -> Result<()> {
    let folder = out.join(SHARD_FOLDER);
    let record = Record {
        version: VERSION,
        stillpage: BUILD_ID.to_owned(),
        shard,
        route_list: files::sha256(&files::read(&folder.join(ROUTES))?),
        app,
        apps,
    };
    files::write_bytes(
        &folder.join(RECORD),
        &serde_json::to_vec(&record).expect("it is plain data"),
    )
}
