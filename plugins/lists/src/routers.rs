//! `extra` and `extraData`: routes that the config counts or spells out.

use serde::Deserialize;
use stillpage_sdk::{Pattern, Problem, Result, Route, Router};

fn one_parameter(pattern: &Pattern) -> Vec<Problem> {
    Vec::from_iter(
        (pattern.parameters().count() != 1)
            .then(|| Problem::new("type", "this router fills exactly one parameter")),
    )
}

fn titled(path: String, title: Option<String>) -> Route {
    let mut route = Route::new(path);
    route.title = title;
    route
}

pub struct Extra;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Count {
    number_of_pages: u32,
}

impl Router for Extra {
    type Config = Count;

    fn validate(pattern: &Pattern, _: &Count) -> Vec<Problem> {
        one_parameter(pattern)
    }

    fn routes(pattern: &Pattern, config: Count) -> Result<Vec<Route>> {
        Ok((0..config.number_of_pages)
            .map(|n| titled(pattern.fill([n]), Some(format!("page number {n}"))))
            .collect())
    }
}

pub struct ExtraData;

#[derive(Deserialize)]
pub struct Items {
    data: Vec<Item>,
}

#[derive(Deserialize)]
struct Item {
    data: String,
    title: Option<String>,
}

impl Router for ExtraData {
    type Config = Items;

    fn validate(pattern: &Pattern, _: &Items) -> Vec<Problem> {
        one_parameter(pattern)
    }

    fn routes(pattern: &Pattern, config: Items) -> Result<Vec<Route>> {
        let route = |item: Item| {
            titled(
                pattern.fill([item.data.replace('?', "%3F").replace('#', "%23")]),
                item.title,
            )
        };
        Ok(config.data.into_iter().map(route).collect())
    }
}
