//! `--watch`: builds, serves, and builds again when something that the build read has changed.

mod changes;

use std::sync::Arc;
use std::time::SystemTime;

use tokio::sync::mpsc;

use super::serve::to_show;
use super::{Project, Session, build};
use crate::config::Config;
use crate::error::Result;
use crate::files::shown;
use crate::output::empty;
use crate::preview::Preview;
use crate::web::{App, Web};
use changes::Changes;

/// `empties_output` applies to the first build only.
pub async fn watch(session: &Arc<Session>, mut empties_output: bool) -> Result<()> {
    let console = &session.console;
    let mut changes = Changes::new(session.options.overrides.inputs.clone())?;
    let mut typed = typed_lines();
    let mut preview = None::<Preview>;
    loop {
        let started = SystemTime::now();
        let mut project = Project::load(session).await;
        let site = match &project {
            Ok(project) => Some((project.config.clone(), project.plugins.site.web.clone())),
            Err(_) if preview.is_none() => without_app(session).await,
            Err(_) => None,
        };
        let is_first = preview.is_none();
        if let Some((config, web)) = site {
            changes.set_folders(&config);
            match (to_show(session, &config, web), &preview) {
                (Ok(shown), Some(preview)) => preview.show(shown),
                (Ok(shown), None) => {
                    preview = Some(
                        Preview::start(&config, &session.options.listening, shown, true, console)
                            .await?,
                    );
                }
                (Err(error), _) => project = Err(error),
            }
        }
        let built = async {
            let mut project = project?;
            if std::mem::take(&mut empties_output) {
                empty(&project.config)?;
            }
            build(&mut project).await
        };
        if let Err(error) = built.await {
            console.end_progress();
            console.fail(&error);
        }
        changes.follow(started, console);
        match &preview {
            Some(preview) if is_first => preview.ready(console),
            _ => {}
        }
        preview.iter().for_each(Preview::reload);
        console.outcome(
            "Watching for changes. Type r and Enter to build again, or q and Enter to quit.",
        );

        let stopped = async {
            match &preview {
                Some(preview) => preview.stopped().await,
                None => std::future::pending().await,
            }
        };
        tokio::select! {
            path = changes.next() => console.outcome(&format!("\n{} has changed", shown(&path))),
            Some(quits) = typed.recv() => if quits { return Ok(()) },
            () = stopped => return Ok(()),
        }
    }
}

/// The earlier site can be served while the app or a plugin is at fault.
async fn without_app(session: &Session) -> Option<(Arc<Config>, Arc<Web>)> {
    let config = session.config(&session.settings().await.ok()?).ok()?;
    let web = Web::new(&config, App::absent(&config), None);
    Some((Arc::new(config), Arc::new(web)))
}

/// Gives true for `q`, and false for `r`.
fn typed_lines() -> mpsc::UnboundedReceiver<bool> {
    let (sender, receiver) = mpsc::unbounded_channel();
    std::thread::spawn(move || {
        for line in std::io::stdin().lines().map_while(std::io::Result::ok) {
            if let key @ ("q" | "r") = line.trim().to_lowercase().as_str() {
                let _ = sender.send(key == "q");
            }
        }
    });
    receiver
}
