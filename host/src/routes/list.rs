//! `assets/scully-routes.json`, which apps read to list their own pages.

use bytes::Bytes;
use serde_json::Value;

use crate::route::{JsonObject, Object, Route};

pub fn route_list<'a>(routes: impl Iterator<Item = &'a Route>) -> Bytes {
    let entries: Vec<String> = routes
        .map(|route| Value::Object(entry(route)).to_string())
        .collect();
    format!("[{}]", entries.join(",")).into()
}

fn entry(route: &Route) -> Object {
    let mut entry = Object::new();
    entry.insert("route".into(), route.path.as_str().into());
    entry.extend(
        route
            .title
            .as_deref()
            .map(|title| ("title".into(), title.into())),
    );
    // Data may change the title, but a wrong `route` would lead nowhere.
    entry.extend(
        JsonObject::fields(route.data.as_ref())
            .into_iter()
            .filter(|(key, _)| key != "route"),
    );
    entry
}
