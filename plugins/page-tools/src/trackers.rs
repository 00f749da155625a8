//! `googleAnalytics`, `sentry` and `logrocket`. Being added after rendering, they never see a build.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};
use stillpage_sdk::{Document, Error, PostProcessDom, Result, Route, escape, options};

use crate::nodes::{append, append_script, part};

fn add(page: &Document, loader: &[(&str, &str)], source: &str, settings: &Value) -> Result<()> {
    let head = part(page, "head")?;
    append(page, &head, "script", loader)?.set_attribute("sk", "");
    append_script(page, &head, source, settings).map(drop)
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct GoogleAnalytics {
    /// The measurement id, such as `G-XXXXXXXXXX`.
    global_site_tag: String,
}

impl PostProcessDom for GoogleAnalytics {
    fn process(page: &Document, _route: &Route) -> Result<()> {
        let id = options::<Self>()?.global_site_tag;
        let address = format!(
            "https://www.googletagmanager.com/gtag/js?id={}",
            escape::url_component(&id)
        );
        add(
            page,
            &[("src", &address), ("async", "")],
            include_str!("analytics.js"),
            &json!({ "id": id }),
        )
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct LogRocket {
    /// The part of the app's id before the slash.
    app: String,
    /// The part after it.
    id: String,
}

impl PostProcessDom for LogRocket {
    fn process(page: &Document, _route: &Route) -> Result<()> {
        let Self { app, id } = options()?;
        let loader = [
            ("src", "https://cdn.logrocket.io/LogRocket.min.js"),
            ("crossorigin", "anonymous"),
        ];
        add(
            page,
            &loader,
            include_str!("start.js"),
            &json!({ "global": "LogRocket", "argument": format!("{app}/{id}") }),
        )
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Sentry {
    /// Or else all of `key`, `org` and `project`.
    dsn: Option<String>,
    key: Option<String>,
    org: Option<String>,
    project: Option<String>,
    /// Sentry's script. Default: version 5.20.1 from its CDN.
    src: Option<String>,
    integrity: Option<String>,
    /// `false` leaves the attribute out. Default: `anonymous`.
    crossorigin: Option<CrossOrigin>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(untagged)]
enum CrossOrigin {
    Switch(bool),
    Value(String),
}

impl PostProcessDom for Sentry {
    fn process(page: &Document, _route: &Route) -> Result<()> {
        let options: Self = options()?;
        let dsn = match (options.dsn, options.key, options.org, options.project) {
            (Some(dsn), ..) => dsn,
            (_, Some(key), Some(org), Some(project)) => {
                format!("https://{key}@{org}.ingest.sentry.io/{project}")
            }
            _ => {
                return Err(Error::new("it has no DSN")
                    .help(r#"set "dsn" in its options, or all of "key", "org" and "project""#));
            }
        };
        let mut loader = vec![(
            "src",
            options
                .src
                .as_deref()
                .unwrap_or("https://browser.sentry-cdn.com/5.20.1/bundle.min.js"),
        )];
        loader.extend(options.integrity.as_deref().map(|hash| ("integrity", hash)));
        match &options.crossorigin {
            Some(CrossOrigin::Switch(false)) => {}
            Some(CrossOrigin::Value(value)) => loader.push(("crossorigin", value)),
            _ => loader.push(("crossorigin", "anonymous")),
        }
        add(
            page,
            &loader,
            include_str!("start.js"),
            &json!({ "global": "Sentry", "argument": { "dsn": dsn } }),
        )
    }
}
