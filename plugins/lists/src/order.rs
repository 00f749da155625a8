//! `sort`: the order of the route list, which is the order in which apps list posts.

use std::cmp::Ordering;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;
use stillpage_sdk::{Result, Route, RouteProcess, options};

use crate::is_picked;

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Sort {
    /// A key of the routes' data, or `route`. Default: `date`.
    by: Option<String>,
    /// Default: `desc` for `date`, and otherwise `asc`.
    order: Option<Order>,
    /// The routes under this path. Default: all that come from content files.
    path: Option<String>,
}

#[derive(Deserialize, JsonSchema, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Order {
    Asc,
    Desc,
}

#[derive(PartialEq, PartialOrd)]
enum Key {
    Number(f64),
    Text(String),
}

impl RouteProcess for Sort {
    /// The picked routes change places among themselves. Those without the key come last.
    fn process(routes: Vec<Route>) -> Result<Vec<Route>> {
        let options: Self = options()?;
        let by = options.by.as_deref().unwrap_or("date");
        let descends = options
            .order
            .map_or(by == "date", |order| order == Order::Desc);
        let key = |route: &Route| match by {
            "date" => route.date().map(Key::Text),
            "route" => Some(Key::Text(route.path.clone())),
            "title" => route
                .listed_title()
                .map(|title| Key::Text(title.to_lowercase())),
            _ if let Some(number) = route.field(by).and_then(Value::as_f64) => {
                Some(Key::Number(number))
            }
            _ => route.text(by).map(|text| Key::Text(text.to_lowercase())),
        };
        let mut places: Vec<_> = routes.into_iter().map(Some).collect();
        let taken = places
            .iter_mut()
            .filter_map(|place| place.take_if(|route| is_picked(route, options.path.as_deref())));
        let mut picked: Vec<_> = taken.map(|route| (key(&route), route)).collect();
        picked.sort_by(|(first, _), (second, _)| {
            let order = first.partial_cmp(second).unwrap_or(Ordering::Equal);
            first.is_none().cmp(&second.is_none()).then(if descends {
                order.reverse()
            } else {
                order
            })
        });
        let mut sorted = picked.into_iter().map(|(_, route)| route);
        Ok(places
            .into_iter()
            .filter_map(|place| place.or_else(|| sorted.next()))
            .collect())
    }
}
