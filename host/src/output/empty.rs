//! `--removeStaticDist`.

use serde_json::Value;

use crate::config::Config;
use crate::error::{Error, Result};
use crate::files::{real_path, shown};

/// The config has ruled out the project, the app and the sources. What else it names is found here.
pub fn empty(config: &Config) -> Result<()> {
    let routes = config
        .keys
        .routes
        .keys()
        .filter_map(|key| config.router_config(key).as_object());
    let settings = routes.flat_map(|route| route.values());
    let sources = settings
        .flat_map(|each| [&each["folder"], &each["file"]])
        .filter_map(Value::as_str);
    let mut precious = sources
        .map(|path| config.home.join(path))
        .chain(config.files())
        .chain([
            config.home.clone(),
            config.plugin_folder(),
            config.out.join(".git"),
        ]);
    if let Some(path) =
        precious.find(|path| path.exists() && real_path(path).starts_with(&config.out))
    {
        let message = format!(
            "--removeStaticDist would remove {}",
            shown(&real_path(&path))
        );
        return Err(
            Error::new(message).help("leave the flag out: a build removes its own stale files")
        );
    }
    // The folder itself may be mounted, or be served.
    for entry in config.out.read_dir().into_iter().flatten().flatten() {
        let path = entry.path();
        let removed = match entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            true => std::fs::remove_dir_all(&path),
            false => std::fs::remove_file(&path),
        };
        removed.map_err(|cause| Error::io("remove", &path, &cause))?;
    }
    Ok(())
}
