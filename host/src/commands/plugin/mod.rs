//! `stillpage plugin`. None of its commands needs a built app or starts a browser.

mod list;
mod new;
mod records;
mod run;
mod trial;

use std::sync::Arc;

use clap::Subcommand;

use crate::config::{Config, Overrides};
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
    /// Write a plugin's project, ready to build, into the folder NAME
    New(new::Arguments),
    /// Try one plugin on a file, and print the result
    Run(run::Arguments),
}

pub async fn plugin(command: Command, overrides: &Overrides, console: &Arc<Console>) -> Result<()> {
    match command {
        Command::List { json } => list::list(overrides, console, json).await,
        Command::New(arguments) => new::new(&arguments, console),
        Command::Run(arguments) => run::run(arguments, overrides, console).await,
    }
}

fn open(config: Config, catalogue: Catalogue, console: &Arc<Console>) -> Arc<Plugins> {
    let app = App::open(&config).unwrap_or_else(|_| App::absent(&config));
    let config = Arc::new(config);
    let web = Arc::new(Web::new(&config, app));
    Plugins::new(Site::new(config, web, console.clone()), catalogue)
}
