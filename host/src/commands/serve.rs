//! `stillpage serve` and `stillpage killServer`.

use std::sync::Arc;

use super::Session;
use super::session::Outline;
use crate::error::{Error, Result};
use crate::files::{real_path, shown};
use crate::output::State;
use crate::preview::{self, Preview, Shown};

pub async fn serve(session: &Arc<Session>) -> Result<()> {
    let outline = session.outline().await?;
    let config = &outline.config;
    let folder = config.served_folder();
    if !folder.is_dir() {
        let warning = Error::new(format!("there is no site in {} yet", shown(&folder)));
        session
            .console
            .warn(&warning.help("run `stillpage` to build it, or use --watch"));
    }
    let shown = to_show(session, &outline)?;
    let preview = Preview::start(
        config,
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

pub(super) fn to_show(session: &Session, Outline { config, proxy, .. }: &Outline) -> Result<Shown> {
    // The locales of a site have the same patterns.
    let first = config
        .locales()
        .first()
        .map(|locale| config.out.join(&locale.folder));
    Ok(Shown {
        folder: config.served_folder(),
        fallback: session
            .options
            .fallback
            .map_or_else(|| config.fallback(), Ok)?,
        state: State::open(
            config,
            &real_path(first.as_ref().unwrap_or(&config.out)),
            &session.console,
        )?,
        proxy: proxy.clone(),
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
