//! `serviceWorker`: keeps the manifest of Angular's service worker true to the finished site. The
//! worker switches itself off when one file differs from its hash.

use serde_json::Value;
use sha1::{Digest, Sha1};
use stillpage_sdk::{AllDone, Error, Result, Route, emit, links, log, output};

const MANIFEST: &str = "ngsw.json";
const SHELL: &str = "index.csr.html";

pub struct ServiceWorker;

impl AllDone for ServiceWorker {
    fn run(_: &[Route]) -> Result<()> {
        let Some(text) = output::read_text(MANIFEST) else {
            return Ok(());
        };
        let faulty = || {
            Error::new(format!("{MANIFEST} is not Angular's manifest")).help("build the app again")
        };
        let mut manifest: Value = serde_json::from_str(&text).map_err(|_| faulty())?;
        let index = manifest["index"]
            .as_str()
            .filter(|_| manifest["hashTable"].is_object())
            .ok_or_else(faulty)?
            .to_owned();
        // The base href, as the manifest spells it.
        let base = &index[..index.rfind('/').map_or(0, |end| end + 1)];
        if &index[base.len()..] == "index.html" && output::has(SHELL) {
            use_shell(&mut manifest, &index, &format!("{base}{SHELL}"));
        }
        for (url, hash) in manifest["hashTable"].as_object_mut().into_iter().flatten() {
            let file = links::file_of(url).or_else(|| url.strip_prefix(base).map(links::decode));
            match file.and_then(|file| output::read(&file)) {
                Some(bytes) => {
                    *hash = String::from_iter(
                        Sha1::digest(bytes).iter().map(|byte| format!("{byte:02x}")),
                    )
                    .into()
                }
                None => log::warning(&format!(
                    "{MANIFEST} lists {url}, which the site does not have"
                )),
            }
        }
        emit(MANIFEST, format!("{manifest:#}"))
    }
}

/// The worker answers every navigation with its index, which would now be the home page.
fn use_shell(manifest: &mut Value, index: &str, shell: &str) {
    manifest["index"] = shell.into();
    for group in manifest["assetGroups"].as_array_mut().into_iter().flatten() {
        let urls = group.get_mut("urls").and_then(Value::as_array_mut);
        if let Some(urls) = urls.filter(|urls| urls.contains(&index.into())) {
            urls.push(shell.into());
        }
    }
    if manifest["hashTable"].get(index).is_some() {
        manifest["hashTable"][shell] = "".into();
    }
}
