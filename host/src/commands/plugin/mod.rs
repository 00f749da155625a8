//! `stillpage plugin`. None of its commands needs a built app or starts a browser.

mod list;
mod new;
mod records;
mod run;
mod trial;

use std::sync::Arc;

use clap::Subcommand;

use super::Session;
use crate::config::Config;
use crate::console::Console;
use crate::error::Result;
use crate::plugins::{Catalogue, Plugins, Site};
use crate::web::{App, Web};

#[derive(Subcommand)]
pub enum Command {
    /// Show each plugin's hooks, source and grants
    List {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Write a plugin to start from: a project in the folder NAME, or one TypeScript file
    New(new::Arguments),
    /// Try one plugin on a file, and print the result
    Run(run::Arguments),
}

pub async fn plugin(command: Command, session: &Session) -> Result<()> {
    match command {
        Command::List { json } => list::list(session, json).await,
        Command::New(arguments) => new::new(&arguments, session).await,
        Command::Run(arguments) => run::run(arguments, session).await,
    }
}

async fn load(session: &Session) -> Result<(Config, Catalogue)> {
    let settings = session.settings().await?;
    let (config, own) = (session.config(&settings)?, settings.script.as_ref());
    let catalogue =
        Catalogue::load(session.runtime().await?, &config, own, &session.console).await?;
    Ok((config, catalogue))
}

fn open(config: Config, catalogue: Catalogue, console: &Arc<Console>) -> Arc<Plugins> {
    let app = App::open(&config).unwrap_or_else(|_| App::absent(&config));
    let config = Arc::new(config);
    let web = Arc::new(Web::alone(&config, app));
    Plugins::new(Site::new(config, web, console.clone()), catalogue)
}
