//! The command line, and the life of the process.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use clap::{ArgAction, Parser, Subcommand};

use crate::commands::{self, Options, plugin};
use crate::config::{Isolation, Overrides};
use crate::console::Console;
use crate::error::{Error, Result};
use crate::routes::Filters;

const BAD_USAGE: u8 = 2;
/// Scully's code, which scripts may test for.
const FAILURE: u8 = 15;

/// Turns a built single-page app into a static site.
#[derive(Parser)]
#[command(name = "stillpage", version, next_help_heading = "Project and build")]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,

    /// The built app [default: the workspace's output path]
    #[arg(long, global = true, value_name = "DIR")]
    dist: Option<PathBuf>,

    /// Where the site is written [default: dist/static]
    #[arg(long, global = true, value_name = "DIR")]
    out: Option<PathBuf>,

    /// The project, in a workspace that has several
    #[arg(long, global = true, alias = "pr", value_name = "NAME")]
    project: Option<String>,

    /// The config [default: stillpage.config.json, here or above]
    #[arg(long = "configFile", global = true, aliases = ["cf", "config-file", "configFileName"], value_name = "FILE")]
    config_file: Option<PathBuf>,

    /// How pages are kept apart [default: page]
    #[arg(long, global = true)]
    isolation: Option<Isolation>,

    /// Build only from patterns that start like one of these: /blog,/docs
    #[arg(long = "baseFilter", global = true, aliases = ["bf", "base-filter"], value_name = "LIST")]
    base_filter: Option<String>,

    /// Render only routes that match one of these: /blog/*,/about
    #[arg(long = "routeFilter", global = true, aliases = ["rf", "route-filter"], value_name = "LIST")]
    route_filter: Option<String>,

    /// With =false, a plugin that fails on a page is only a warning
    #[arg(long = "pluginsError", global = true, aliases = ["pe", "plugins-error"], value_name = "BOOL",
        action = ArgAction::Set, num_args = 0..=1, default_value_t = true, default_missing_value = "true")]
    plugins_error: bool,

    /// Write scullyStats.json, with the time of each phase and plugin
    #[arg(long, global = true, alias = "statistics")]
    stats: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Render the site (the default)
    Build,
    /// Print the routes and where each came from, without rendering
    Routes {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// List, start or try plugins
    #[command(subcommand)]
    Plugin(plugin::Command),
}

/// Runs the command line. The first argument is the program's name.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    let arguments = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(usage) => {
            let _ = usage.print();
            return ExitCode::from(if usage.use_stderr() { BAD_USAGE } else { 0 });
        }
    };
    let prints_data = matches!(
        arguments.command,
        Some(
            Command::Routes { .. }
                | Command::Plugin(plugin::Command::List { .. } | plugin::Command::Run(_))
        )
    );
    let console = Arc::new(Console::new(prints_data));
    match execute(arguments, &console) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            console.end_progress();
            console.fail(&error);
            ExitCode::from(FAILURE)
        }
    }
}

fn execute(arguments: Arguments, console: &Arc<Console>) -> Result<()> {
    let options = Options {
        filters: Filters::new(
            arguments.base_filter.as_deref(),
            arguments.route_filter.as_deref(),
        ),
        tolerates_plugins: !arguments.plugins_error,
        writes_stats: arguments.stats,
        overrides: Overrides {
            dist: arguments.dist,
            out: arguments.out,
            project: arguments.project,
            config_file: arguments.config_file,
            isolation: arguments.isolation,
        },
    };
    let runtime = tokio::runtime::Runtime::new()
        .map_err(|cause| Error::new(format!("cannot start threads: {cause}")))?;
    let result = runtime.block_on(async {
        match arguments.command {
            None | Some(Command::Build) => {
                commands::with_project(options, console, commands::build).await
            }
            Some(Command::Routes { json }) => {
                let routes = async |project: &mut _| commands::routes(project, json).await;
                commands::with_project(options, console, routes).await
            }
            Some(Command::Plugin(command)) => {
                plugin::plugin(command, &options.overrides, console).await
            }
        }
    });
    // A thread may still be waiting on the browser, which has gone.
    runtime.shutdown_background();
    result
}
