//! The test app, rendered against an API that only the build can reach.

use serde_json::{Value, json};

use super::visitor::{Host, Visit, api};
use crate::support::{Project, Server};

#[derive(Clone, Copy)]
pub struct App {
    pub major: u8,
    base: &'static str,
}

/// Standalone and zoneless, with `fetch`.
pub const NEWEST: App = App {
    major: 21,
    base: "/",
};
/// With modules, Zone.js and `XMLHttpRequest`, under a sub-path.
pub const OLDEST: App = App {
    major: 17,
    base: "/docs/",
};

/// Makes a test for each app of each function, which takes the app.
macro_rules! in_both_apps {
    ($($name:ident),+ $(,)?) => {$(
        mod $name {
            use super::super::site::{NEWEST, OLDEST};

            #[test]
            fn angular_21() {
                super::$name(NEWEST);
            }

            #[test]
            fn angular_17() {
                super::$name(OLDEST);
            }
        }
    )+};
}
pub(super) use in_both_apps;

impl App {
    /// A path in its workspace.
    pub fn path(self, path: &str) -> String {
        format!("target/angular/{}/site/{path}", self.major)
    }

    /// Only the routes in the config are rendered.
    pub fn site(self, mut config: Value) -> Site {
        let api = Server::start(|asked| api("built", &asked.path));
        config["bareProject"] = json!(true);
        config["proxyConfig"] = json!("proxy.json");
        let project = Project::of(&self.path("dist/site/browser"), config);
        let proxy = json!({ format!("{}api", self.base): { "target": api.url } });
        project.write("proxy.json", proxy.to_string());
        Site {
            host: Host::of(project.path("dist/static"), self.base),
            project,
            _api: api,
        }
    }
}

pub struct Site {
    pub project: Project,
    pub host: Host,
    _api: Server,
}

impl Site {
    #[track_caller]
    pub fn built(self) -> Self {
        self.project.build();
        self
    }

    /// Loads the first address, and has the router go to the others.
    #[track_caller]
    pub fn browse(&self, urls: &[&str]) -> Visit {
        self.host.visit(&urls[0][1..], "pages", json!(urls[1..]))
    }
}

/// What each page of `browse` showed, as the JSON that it is.
pub fn values(visit: &Visit) -> Vec<Value> {
    let pages = visit.seen.as_array().unwrap().iter();
    pages
        .map(|texts| serde_json::from_str(texts[0].as_str().unwrap()).unwrap())
        .collect()
}
