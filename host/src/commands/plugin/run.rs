//! `stillpage plugin run`: one plugin on one input, with the project's options, grants and limits.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::Value;

use super::records;
use crate::config::{Config, Overrides, Source};
use crate::console::{Console, counted};
use crate::discovery::normalise;
use crate::error::{Error, Result};
use crate::files::{self, shown};
use crate::output::Output;
use crate::plugins::{Caller, Catalogue, Hook, LentPage, Plugins, on_own_thread};
use crate::route::{Object, Route, RoutePath};

#[derive(Args)]
pub struct Arguments {
    /// A plugin's name, or a .wasm file
    plugin: String,

    /// A page (.html), a list of routes or a router's config (.json), or a content file. - is standard input
    file: Option<PathBuf>,

    /// The hook to call [default: the one that fits FILE]
    #[arg(long, value_parser = PossibleValuesParser::new(Hook::ALL.map(Hook::name)).try_map(|name| Hook::from_name(&name).ok_or("unknown hook")))]
    hook: Option<Hook>,

    /// The plugin, in a .wasm file that offers several
    #[arg(long)]
    name: Option<String>,

    /// The page's path, or the router's pattern
    #[arg(long, default_value = "/", value_name = "PATH")]
    route: String,

    /// Options to lay over those in the config
    #[arg(long, value_name = "JSON", value_parser = |text: &str| serde_json::from_str::<Object>(text))]
    options: Option<Object>,
}

/// The text of FILE, and what it is called in messages.
struct Input {
    name: String,
    text: String,
}

pub async fn run(
    arguments: Arguments,
    overrides: &Overrides,
    console: &Arc<Console>,
) -> Result<()> {
    let mut config = Config::load(overrides, console)?;
    let mut catalogue = Catalogue::load(&config, console).await?;
    let name = choose_plugin(&arguments, &mut catalogue, &config).await?;
    let input = arguments.file.as_deref().map(read).transpose()?;
    let hooks = choose_hooks(&arguments, &name, &catalogue, input.as_ref())?;

    // What is given here counts as the user's config, and grants what that would.
    let settings = config.keys.plugins.entry(name.clone()).or_default();
    settings
        .options
        .extend(arguments.options.unwrap_or_default());
    if let ([Hook::Router], Some(input)) = (hooks.as_slice(), &input) {
        config.set_route(&arguments.route, Source::parse(&input.name, &input.text)?)?;
    }
    let plugins = super::open(config, catalogue, console);
    let caller = Caller::new(&plugins);
    let trial = Trial {
        plugins,
        caller: caller.clone(),
        name,
        route: arguments.route,
        input,
    };
    console.result(&on_own_thread(async move || trial.run(&hooks).await).await?);

    for file in caller.take_emitted() {
        let (path, size) = (file.path.as_str(), counted(file.contents.len(), "byte"));
        match &overrides.out {
            Some(out) => {
                Output::write_untracked(out, &file.path, file.contents.as_slice())?;
                console.info(&format!("Wrote {} ({size})", shown(&out.join(path))));
            }
            None => console.info(&format!(
                "It emitted {path} ({size}); --out DIR would write it"
            )),
        }
    }
    Ok(())
}

async fn choose_plugin(
    arguments: &Arguments,
    catalogue: &mut Catalogue,
    config: &Config,
) -> Result<String> {
    let plugin = &arguments.plugin;
    if !plugin.to_lowercase().ends_with(".wasm") {
        return catalogue
            .require(plugin, &Hook::ALL, "plugin")
            .map(|()| plugin.clone());
    }
    match (
        catalogue
            .put_first(Path::new(plugin), config)
            .await?
            .as_slice(),
        &arguments.name,
    ) {
        ([only], None) => Ok(only.clone()),
        (names, Some(name)) if names.contains(name) => Ok(name.clone()),
        (names, _) => Err(Error::new(format!("{plugin} offers {}", names.join(", ")))
            .help("pick one with --name")),
    }
}

fn read(path: &Path) -> Result<Input> {
    let (name, bytes) = match path == "-" {
        true => {
            let (name, mut bytes) = (Path::new("standard input"), Vec::new());
            let read = std::io::Read::read_to_end(&mut std::io::stdin(), &mut bytes);
            read.map_err(|cause| Error::io("read", name, &cause))?;
            (name, bytes)
        }
        false => (path, files::read(path)?),
    };
    let text = files::decode(name, &bytes, files::declared_encoding(&bytes))?;
    Ok(Input {
        name: shown(name),
        text,
    })
}

/// One hook, or both post-render hooks.
fn choose_hooks(
    arguments: &Arguments,
    name: &str,
    catalogue: &Catalogue,
    input: Option<&Input>,
) -> Result<Vec<Hook>> {
    use Hook::*;
    if let Some(hook) = arguments.hook {
        return catalogue
            .require(name, &[hook], &format!("{} plugin", hook.name()))
            .map(|()| vec![hook]);
    }
    let own = catalogue.hooks(name);
    let is_json = |input: &Input| {
        input.name.to_lowercase().ends_with(".json")
            || arguments.file.as_deref() == Some(Path::new("-"))
    };
    let start = input.map(|input| {
        let first = input.text.chars().find(|c| "<[{".contains(*c));
        first.filter(|_| is_json(input))
    });
    let fitting: &[&[Hook]] = match start {
        None => &[&[Router], &[Render], &[PreRender], &[BeforeAll]],
        Some(Some('[')) => &[&[RouteProcess], &[RoutesDone], &[AllDone]],
        Some(Some('{')) => &[&[Router], &[Render], &[PreRender]],
        Some(_) => &[&Hook::POST_RENDER, &[FileHandler]],
    };
    let among_own =
        |hooks: &&[Hook]| Vec::from_iter(hooks.iter().copied().filter(|hook| own.contains(hook)));
    match fitting
        .iter()
        .map(among_own)
        .find(|hooks| !hooks.is_empty())
    {
        Some(hooks) => Ok(hooks),
        None if own.len() == 1 || own == Hook::POST_RENDER => Ok(own),
        None => Err(Error::new(format!(
            "plugin \"{name}\" has several hooks: {}",
            Hook::listed(&own)
        ))
        .help("give it a FILE that fits one, or pick one with --hook")),
    }
}

struct Trial {
    plugins: Arc<Plugins>,
    caller: Caller,
    name: String,
    route: String,
    input: Option<Input>,
}

impl Trial {
    async fn run(&self, hooks: &[Hook]) -> Result<String> {
        let mut result = None;
        for &hook in hooks {
            result = Some(self.call(hook, result).await?);
        }
        Ok(result.unwrap_or_default())
    }

    /// `earlier` is the page as the DOM hook left it.
    async fn call(&self, hook: Hook, earlier: Option<String>) -> Result<String> {
        let (caller, name) = (&self.caller, &self.name);
        let json = |value: Value| format!("{value:#}\n");
        let list = |routes: Vec<Route>| json(routes.iter().map(records::record).collect());
        match hook {
            Hook::BeforeAll => caller.before_all(name).await.map(|()| String::new()),
            Hook::Router => {
                let (pattern, key) = (normalise(&self.route), self.config_key());
                let key = key.ok_or_else(|| {
                    Error::new(format!("the config has no route {pattern}"))
                        .help("name one with --route, or give its settings in a JSON FILE")
                })?;
                Error::all(caller.validate(name, &pattern, key).await?)?;
                let config = self.plugins.site.config.router_config(key).to_string();
                caller
                    .routes(name, &pattern, &config, Some(key))
                    .await
                    .map(list)
            }
            Hook::RouteProcess => caller.process_routes(name, self.routes()?).await.map(list),
            Hook::RoutesDone | Hook::AllDone => {
                self.plugins.site.set_routes(self.routes()?);
                caller.show_routes(name, hook).await.map(|()| String::new())
            }
            Hook::PreRender => {
                let prepared = caller.pre_render(name, &self.described_page()?).await?;
                Ok(json(prepared.as_ref().map(records::record).into()))
            }
            Hook::Render => caller.render(name, &self.described_page()?).await,
            Hook::FileHandler => {
                let text = &self.input("a content file")?.text;
                caller.convert_with(name, text, &self.page()?).await
            }
            Hook::PostProcessDom => {
                let page = LentPage::parse(&self.input("a page")?.text);
                caller
                    .process_dom(name, &self.page()?)
                    .await
                    .map(|()| page.html())
            }
            Hook::PostProcessHtml => {
                let html = earlier.as_ref().unwrap_or(&self.input("a page")?.text);
                caller.process_html(name, html, &self.page()?).await
            }
        }
    }

    fn input(&self, wanted: &str) -> Result<&Input> {
        self.input.as_ref().ok_or_else(|| {
            Error::new(format!(
                "plugin \"{}\" needs {wanted} to work on",
                self.name
            ))
            .help("name a FILE after the plugin, or - for standard input")
        })
    }

    fn config_key(&self) -> Option<&str> {
        let keys = self.plugins.site.config.keys.routes.keys();
        keys.map(String::as_str)
            .rfind(|key| normalise(key) == normalise(&self.route))
    }

    /// The site's one page.
    fn page(&self) -> Result<Route> {
        let route = Route {
            path: RoutePath::new(&self.route)?,
            config_key: self.config_key().map(String::from),
            ..Route::default()
        };
        Ok(self.publish(route))
    }

    fn described_page(&self) -> Result<Route> {
        let Some(input) = &self.input else {
            return self.page();
        };
        let route = records::route(Source::parse(&input.name, &input.text)?.value);
        Ok(self.publish(route.map_err(|error| error.about(&input.name))?))
    }

    fn publish(&self, route: Route) -> Route {
        self.plugins
            .site
            .trust_raw_routes(std::slice::from_ref(&route));
        self.plugins.site.set_routes(vec![route.clone()]);
        route
    }

    fn routes(&self) -> Result<Vec<Route>> {
        let input = self.input("a JSON list of routes")?;
        let Value::Array(records) = Source::parse(&input.name, &input.text)?.value else {
            return Err(Error::new(format!("{} is not a list", input.name))
                .help(r#"write it like ["/a", "/b"]"#));
        };
        let routes: Result<Vec<_>> = records.into_iter().map(records::route).collect();
        let routes = routes.map_err(|error| error.about(&input.name))?;
        self.plugins.site.trust_raw_routes(&routes);
        Ok(routes)
    }
}
