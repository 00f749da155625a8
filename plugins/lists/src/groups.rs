//! `paginate` and `tagPages`: pages that list posts. Their data has the posts' paths as `posts`.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};
use stillpage_sdk::{Pattern, Result, Route, RouteProcess, options};

use crate::is_picked;

fn posts<'a>(routes: &'a [Route], path: Option<&'a str>) -> impl Iterator<Item = &'a Route> {
    routes.iter().filter(move |route| {
        route.is_public() && is_picked(route, path) && !route.extra.contains_key("isList")
    })
}

/// Each list is a path and data. One whose path is a route already gives that route its data.
fn add_lists(mut routes: Vec<Route>, lists: Vec<(String, Value)>) -> Vec<Route> {
    let mut places: BTreeMap<_, _> = routes
        .iter()
        .map(|route| route.path.clone())
        .zip(0..)
        .collect();
    for (path, data) in lists {
        let path = format!("/{}", path.trim_matches('/'));
        let place = *places.entry(path.clone()).or_insert_with(|| {
            routes.push(Route::new(path));
            routes.len() - 1
        });
        routes[place]
            .data
            .extend(data.as_object().cloned().unwrap_or_default());
        routes[place].extra.insert("isList".into(), true.into());
    }
    routes
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Paginate {
    /// The pages' pattern, with one parameter: `/blog/page/:page`.
    #[schemars(regex(pattern = "^[^:]*/:[^:]+$"))]
    route: String,
    /// The path of the first page, such as `/blog`. Default: the pattern with 1.
    first: Option<String>,
    /// Default: 10.
    per_page: Option<NonZeroUsize>,
    /// The posts are the routes under this path. Default: all that come from content files.
    path: Option<String>,
}

impl RouteProcess for Paginate {
    fn process(routes: Vec<Route>) -> Result<Vec<Route>> {
        let options: Self = options()?;
        let (pattern, size) = (
            Pattern::new(options.route),
            options.per_page.map_or(10, NonZeroUsize::get),
        );
        let paths: Vec<_> = posts(&routes, options.path.as_deref())
            .map(|route| &route.path)
            .collect();
        let pages = paths.len().div_ceil(size).max(1);
        let path = |page: usize| {
            options
                .first
                .clone()
                .filter(|_| page == 1)
                .unwrap_or_else(|| pattern.fill([page]))
        };
        let list = |page: usize| {
            let posts = paths.chunks(size).nth(page - 1).unwrap_or_default();
            let (previous, next) = (
                (page > 1).then(|| path(page - 1)),
                (page < pages).then(|| path(page + 1)),
            );
            (
                path(page),
                json!({ "page": page, "pages": pages, "posts": posts, "previous": previous, "next": next }),
            )
        };
        let lists = (1..=pages).map(list).collect();
        Ok(add_lists(routes, lists))
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct TagPages {
    /// The pages' pattern, with one parameter. Default: `/tags/:tag`.
    #[schemars(regex(pattern = "^[^:]*/:[^:]+$"))]
    route: Option<String>,
    /// The key of the posts' data that has the tags. Default: `tags`.
    field: Option<String>,
    /// The posts are the routes under this path. Default: all that come from content files.
    path: Option<String>,
}

impl RouteProcess for TagPages {
    fn process(routes: Vec<Route>) -> Result<Vec<Route>> {
        let options: Self = options()?;
        let pattern = Pattern::new(options.route.as_deref().unwrap_or("/tags/:tag"));
        // By slug: the tag as it was first written, and its posts.
        let mut tags: BTreeMap<String, (String, Vec<&str>)> = BTreeMap::new();
        for post in posts(&routes, options.path.as_deref()) {
            for tag in post.list(options.field.as_deref().unwrap_or("tags")) {
                let (_, paths) = tags.entry(slug(&tag)).or_insert((tag, Vec::new()));
                if paths.last() != Some(&post.path.as_str()) {
                    paths.push(&post.path);
                }
            }
        }
        let list = |(slug, (tag, posts))| {
            (
                pattern.fill([slug]),
                json!({ "title": tag, "tag": tag, "posts": posts }),
            )
        };
        let lists = tags.into_iter().map(list).collect();
        Ok(add_lists(routes, lists))
    }
}

/// Signs stay, so that `C`, `C#` and `C++` are three tags. Those that no file's name can hold go.
fn slug(tag: &str) -> String {
    let is_gap = |c: char| c.is_whitespace() || c.is_control() || r#"/\:*?"<>|"#.contains(c);
    let slug = Vec::from_iter(tag.split(is_gap).filter(|word| !word.is_empty()))
        .join("-")
        .to_lowercase();
    if slug.trim_matches('.').is_empty() {
        "-".to_owned()
    } else {
        slug
    }
}
