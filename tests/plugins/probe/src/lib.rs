//! Plugins for the end-to-end tests. Each does what its options say, well or badly.

use std::sync::atomic::{AtomicU32, Ordering};

use serde::Deserialize;
use serde_json::json;
use stillpage_sdk::http::Request;
use stillpage_sdk::{
    AllDone, BeforeAll, Document, Error, FileHandler, Lifetime, Manifest, Object, Pattern,
    Position, PostProcessDom, PostProcessHtml, PreRender, Render, Result, Route, RouteProcess,
    Router, RoutesDone, emit, files, log, options, plugins, site,
};

/// Returns the routes that its config spells out.
struct Listed;

#[derive(Deserialize)]
struct ListedConfig {
    pages: Vec<ListedPage>,
}

#[derive(Deserialize, Default)]
#[serde(default, rename_all = "camelCase")]
struct ListedPage {
    route: String,
    title: Option<String>,
    raw_route: Option<String>,
    data: Object,
    expose_to_page: Object,
    inject_to_page: Object,
}

impl Router for Listed {
    type Config = ListedConfig;

    fn routes(_pattern: &Pattern, config: ListedConfig) -> Result<Vec<Route>> {
        let route = |page: ListedPage| {
            let mut route = Route::new(page.route);
            route.title = page.title;
            route.raw_route = page.raw_route;
            route.data = page.data;
            route.expose_to_page = page.expose_to_page;
            route.inject_to_page = page.inject_to_page;
            route
        };
        Ok(config.pages.into_iter().map(route).collect())
    }
}

#[derive(Deserialize, Default)]
#[serde(default)]
struct Settings {
    text: Option<String>,
    action: String,
    target: String,
}

/// Appends its `text`, if it has one, to every title.
struct Retitle;

impl RouteProcess for Retitle {
    fn process(mut routes: Vec<Route>) -> Result<Vec<Route>> {
        let settings: Settings = options()?;
        act(&settings)?;
        if let Some(text) = settings.text {
            for route in &mut routes {
                route.title.get_or_insert_default().push_str(&text);
            }
        }
        Ok(routes)
    }
}

/// Appends a comment to the page: its `text`, or what its `action` gave.
struct Note;

impl PostProcessHtml for Note {
    fn process(html: String, _route: &Route) -> Result<String> {
        Ok(format!("{html}<!--{}-->", act(&options()?)?))
    }
}

fn act(settings: &Settings) -> Result<String> {
    static CALLS: AtomicU32 = AtomicU32::new(0);
    let target = &settings.target;
    match settings.action.as_str() {
        "fail" => Err(Error::new("told to fail").help("stop telling it to")),
        "panic" => panic!("told to panic"),
        "spin" => loop {
            std::hint::black_box(());
        },
        "sleep" => {
            std::thread::sleep(std::time::Duration::from_millis(target.parse()?));
            Ok("slept".to_owned())
        }
        "allocate" => {
            let block = vec![1_u8; target.parse::<usize>()? << 20];
            Ok(std::hint::black_box(block).len().to_string())
        }
        "count" => Ok(format!(
            "call {}",
            CALLS.fetch_add(1, Ordering::Relaxed) + 1
        )),
        "read" => files::read_text(target),
        "write" => files::write(target, "written").map(|()| "wrote".to_owned()),
        "list" => {
            let names = files::entries(target)?.into_iter().map(|entry| entry.name);
            Ok(names.collect::<Vec<_>>().join(","))
        }
        "fetch" => Ok(String::from_utf8(
            Request::get(target).send()?.body().to_vec(),
        )?),
        "env" => Ok(std::env::var(target).unwrap_or_else(|_| "unset".to_owned())),
        "emit" => emit(target, "emitted").map(|()| "emitted".to_owned()),
        "call" => plugins::process_html(target, "from ", &Route::new("/")),
        _ => Ok(settings.text.clone().unwrap_or_default()),
    }
}

/// Edits the page with most of the DOM interface, and records what it saw.
struct Edit;

impl PostProcessDom for Edit {
    fn process(page: &Document, _route: &Route) -> Result<()> {
        let Some(list) = page.select_first("ul:has(> li.b)")? else {
            return Ok(());
        };
        let items = list.select("li:not(.a)")?;
        let copy = items[0].copy(true);
        copy.set_text("<copy> & more")?;
        list.insert(Position::FirstChild, &copy)?;
        items[1].remove();
        items[0].insert_html(Position::After, "<li>new</li>")?;
        let comment = page.create_comment("end")?;
        list.insert(Position::LastChild, &comment)?;
        let seen = json!([
            copy.parent().is_some_and(|parent| parent == list),
            copy.next_sibling().map(|sibling| sibling.outer_html()),
            items[1].text(),
            copy.insert(Position::LastChild, &list).is_err(),
            page.select("a[").is_err(),
            page.create_element("script")?
                .set_text("</script>")
                .is_err(),
        ]);
        let report = page.create_element("output")?;
        report.set_text(&seen.to_string())?;
        list.insert(Position::After, &report)
    }
}

/// Empties the page, and then fails.
struct Spoil;

impl PostProcessDom for Spoil {
    fn process(page: &Document, _route: &Route) -> Result<()> {
        for body in page.select("body")? {
            body.set_inner_html("spoilt")?;
        }
        Err(Error::new("gave up halfway"))
    }
}

/// Has the hooks around the pages. It acts only when its `action` is `on`.
struct Around;

fn is_on() -> Result<bool> {
    Ok(options::<Settings>()?.action == "on")
}

impl BeforeAll for Around {
    fn run() -> Result<()> {
        if is_on()? {
            log::info(&format!("before, with {} routes", site::routes().len()));
        }
        Ok(())
    }
}

impl RoutesDone for Around {
    fn run(routes: &[Route]) -> Result<()> {
        if is_on()? {
            log::info(&format!("{} routes are done", routes.len()));
        }
        Ok(())
    }
}

impl PreRender for Around {
    fn prepare(mut route: Route) -> Result<Option<Route>> {
        if is_on()? {
            route.title = Some("prepared".to_owned());
        }
        Ok((route.path != "/skipped").then_some(route))
    }
}

impl Render for Around {
    fn render(route: &Route) -> Result<String> {
        let title = route.title.as_deref().unwrap_or(&route.path);
        plugins::convert("loud", title, route)
    }
}

impl AllDone for Around {
    fn run(routes: &[Route]) -> Result<()> {
        if is_on()? {
            let paths: Vec<_> = routes.iter().map(|route| route.path.as_str()).collect();
            emit("meta/paths.txt", paths.join(" "))?;
        }
        Ok(())
    }
}

struct Shout;

impl FileHandler for Shout {
    fn convert(text: String, _route: &Route) -> Result<String> {
        Ok(format!("<h1>{}</h1>", text.to_uppercase()))
    }
}

stillpage_sdk::export!(
    Listed: Router => Manifest::named("listed"),
    Retitle: RouteProcess => Manifest::named("retitleLate").priority(200),
    Retitle: RouteProcess => Manifest::named("retitleEarly").priority(10),
    Note: PostProcessHtml => Manifest::named("note"),
    Note: PostProcessHtml => Manifest::named("otherNote"),
    Note: PostProcessHtml => Manifest::named("keeper").lifetime(Lifetime::Build),
    Note: PostProcessHtml => Manifest::named("reader").reads("target"),
    Edit: PostProcessDom => Manifest::named("edit"),
    Spoil: PostProcessDom => Manifest::named("spoil"),
    Around: BeforeAll + RoutesDone + PreRender + Render + AllDone => Manifest::named("around"),
    Shout: FileHandler => Manifest::named("shout").extension("loud"),
);
