//! `stillpage serve` and `stillpage killServer`.

use std::sync::Arc;

use super::Session;
use crate::config::Config;
use crate::error::{Error, Result};
use crate::files::shown;
use crate::output::State;
use crate::preview::{self, Preview, Shown};
use crate::web::{App, Web};

pub async fn serve(session: &Arc<Session>) -> Result<()> {
    let config = session.config(&session.settings().await?)?;
    let folder = config.served_folder();
    if !folder.is_dir() {
        let warning = Error::new(format!("there is no site in {} yet", shown(&folder)));
        session
            .console
            .warn(&warning.help("run `stillpage` to build it, or use --watch"));
    }
    let web = Web::new(&config, App::absent(&config), session.proxy(&config).await?);
    let shown = to_show(session, &config, Arc::new(web))?;
    let preview = Preview::start(
        &config,
        &session.options.listening,
        shown,
        false,
        &session.console,
    )
    .await?;
    preview.ready(&session.console);
    preview.stopped().await;
    Ok(())
}

pub(super) fn to_show(session: &Session, config: &Config, web: Arc<Web>) -> Result<Shown> {
    Ok(Shown {
        folder: config.served_folder(),
        shell: App::open(config).ok().and_then(|app| app.shell_path),
        fallback: session
            .options
            .fallback
            .map_or_else(|| config.fallback(), Ok)?,
        state: State::open(config, &session.console)?,
        web,
    })
}

pub async fn stop_server(session: &Arc<Session>) -> Result<()> {
    let port = match session.options.listening.port {
        Some(port) => port,
        None => session
            .options
            .listening
            .port_for(&session.config(&session.settings().await?)?),
    };
    session.console.outcome(&match preview::stop(port).await? {
        true => format!("Stopped the server on port {port}"),
        false => format!("No stillpage is serving on port {port}"),
    });
    Ok(())
}
