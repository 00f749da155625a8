//! `rss`: the newest posts as RSS 2.0 and as Atom.

use std::cmp::Reverse;

use jiff::Timestamp;
use jiff::fmt::rfc2822::DateTimePrinter;
use lol_html::{RewriteStrSettings, element, rewrite_str};
use schemars::JsonSchema;
use serde::Deserialize;
use stillpage_sdk::{AllDone, Result, Route, emit, escape, links, log, options, output, site};

use crate::xml::{DECLARATION, leaf, time};

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Feed {
    /// The feed's title.
    title: String,
    description: Option<String>,
    /// Such as `en`.
    language: Option<String>,
    copyright: Option<String>,
    /// For posts whose data has no `author`. Default: the feed's title.
    author: Option<String>,
    /// The posts are the routes under this path. Default: all that come from content files.
    path: Option<String>,
    /// What the files are called, before `.xml` and `.atom`. Default: `feed`.
    filename: Option<String>,
    /// How many of the newest posts it has. Default: 20.
    limit: Option<usize>,
    /// Includes each post's content, besides its description. Default: true.
    content: Option<bool>,
    /// Ends pages' addresses in a slash.
    #[serde(default)]
    trailing_slash: bool,
}

struct Item<'a> {
    route: &'a Route,
    url: String,
    title: String,
    published: Timestamp,
    updated: Timestamp,
    content: Option<String>,
}

impl AllDone for Feed {
    fn run(routes: &[Route]) -> Result<()> {
        let (feed, origin) = (options::<Self>()?, links::origin(None)?);
        let mut posts = crate::announced(routes);
        posts.retain(|route| {
            feed.path
                .as_ref()
                .map_or(route.template_file.is_some(), |path| {
                    route.is_under(path) && !route.extra.contains_key("isList")
                })
        });
        let mut dated: Vec<_> = posts
            .iter()
            .filter_map(|route| Some((time(route.date())?, *route)))
            .collect();
        if let Some(first) = posts.iter().find(|route| time(route.date()).is_none()) {
            let (count, source) = (
                posts.len() - dated.len(),
                first.template_file.as_ref().unwrap_or(&first.path),
            );
            log::warning(&format!(
                "posts without a date are left out: {count}, such as {source}"
            ));
        }
        dated.sort_by_key(|(published, _)| Reverse(*published));
        let item = |(published, route): (Timestamp, _)| {
            let route: &Route = route;
            Ok(Item {
                route,
                url: links::absolute(&origin, &route.path, feed.trailing_slash),
                title: route.listed_title().unwrap_or(route.path.clone()),
                published,
                updated: time(route.updated()).unwrap_or(published),
                content: if feed.content == Some(false) {
                    None
                } else {
                    content(route, &origin)?
                },
            })
        };
        let items = dated
            .into_iter()
            .take(feed.limit.unwrap_or(20))
            .map(item)
            .collect::<Result<Vec<_>>>()?;
        let (home, name) = (
            links::absolute(&origin, "/", false),
            feed.filename.as_deref().unwrap_or("feed"),
        );
        let [rss, atom] = ["xml", "atom"].map(|extension| format!("{name}.{extension}"));
        emit(
            &rss,
            feed.rss(&home, &links::absolute(&origin, &rss, false), &items),
        )?;
        emit(
            &atom,
            feed.atom(&home, &links::absolute(&origin, &atom, false), &items),
        )
    }
}

impl Feed {
    fn rss(&self, home: &str, own: &str, items: &[Item]) -> String {
        let date = |time: Timestamp| {
            DateTimePrinter::new()
                .timestamp_to_rfc9110_string(&time)
                .ok()
        };
        let item = |item: &Item| {
            let tags = item
                .route
                .list("tags")
                .into_iter()
                .map(|tag| leaf("category", Some(tag)));
            let fields = [
                leaf("title", Some(&item.title)),
                leaf("link", Some(&item.url)),
                leaf("guid", Some(&item.url)),
                leaf("pubDate", date(item.published)),
                leaf(
                    "dc:creator",
                    item.route.text("author").or(self.author.clone()),
                ),
                // Readers take this one for HTML.
                leaf(
                    "description",
                    item.route
                        .text("description")
                        .map(|text| escape::html(&text)),
                ),
                leaf("content:encoded", item.content.as_ref()),
            ];
            format!(
                "<item>{}</item>\n",
                String::from_iter(fields.into_iter().chain(tags))
            )
        };
        let fields = [
            leaf("title", Some(&self.title)),
            leaf("link", Some(home)),
            leaf(
                "description",
                Some(self.description.as_ref().unwrap_or(&self.title)),
            ),
            leaf("language", self.language.as_ref()),
            leaf("copyright", self.copyright.as_ref()),
            leaf(
                "lastBuildDate",
                items.iter().map(|item| item.updated).max().and_then(date),
            ),
            format!(
                "<atom:link rel=\"self\" type=\"application/rss+xml\" href=\"{}\"/>\n",
                escape::xml(own)
            ),
        ];
        let namespaces = concat!(
            r#"xmlns:atom="http://www.w3.org/2005/Atom" xmlns:dc="http://purl.org/dc/elements/1.1/" "#,
            r#"xmlns:content="http://purl.org/rss/1.0/modules/content/""#
        );
        let inner = String::from_iter(fields.into_iter().chain(items.iter().map(item)));
        format!(
            "{DECLARATION}<rss version=\"2.0\" {namespaces}><channel>\n{inner}</channel></rss>\n"
        )
    }

    fn atom(&self, home: &str, own: &str, items: &[Item]) -> String {
        let link = |relation: &str, url: &str| {
            format!("<link rel=\"{relation}\" href=\"{}\"/>", escape::xml(url))
        };
        let author = |name: Option<&str>| {
            name.map(|name| format!("<author>{}</author>", leaf("name", Some(name))))
                .unwrap_or_default()
        };
        let entry = |item: &Item| {
            let tags = item
                .route
                .list("tags")
                .into_iter()
                .map(|tag| format!("<category term=\"{}\"/>", escape::xml(&tag)));
            let fields = [
                leaf("title", Some(&item.title)),
                leaf("id", Some(&item.url)),
                link("alternate", &item.url),
                leaf("published", Some(item.published.to_string())),
                leaf("updated", Some(item.updated.to_string())),
                author(item.route.text("author").as_deref()),
                leaf("summary", item.route.text("description")),
                leaf("content", item.content.as_ref()).replacen(
                    "<content>",
                    "<content type=\"html\">",
                    1,
                ),
            ];
            format!(
                "<entry>{}</entry>\n",
                String::from_iter(fields.into_iter().chain(tags))
            )
        };
        let updated = items
            .iter()
            .map(|item| item.updated)
            .max()
            .unwrap_or(Timestamp::UNIX_EPOCH);
        let fields = [
            leaf("title", Some(&self.title)),
            leaf("subtitle", self.description.as_ref()),
            leaf("id", Some(own)),
            link("alternate", home),
            link("self", own),
            leaf("updated", Some(updated.to_string())),
            author(Some(self.author.as_ref().unwrap_or(&self.title))),
            leaf("rights", self.copyright.as_ref()) + "\n",
        ];
        let language = self
            .language
            .as_ref()
            .map(|tag| format!(" xml:lang=\"{}\"", escape::xml(tag)));
        let inner = String::from_iter(fields.into_iter().chain(items.iter().map(entry)));
        format!(
            "{DECLARATION}<feed xmlns=\"http://www.w3.org/2005/Atom\"{}>\n{inner}</feed>\n",
            language.unwrap_or_default()
        )
    }
}

/// What the saved page has between the markers, made to work away from the site.
fn content(route: &Route, origin: &str) -> Result<Option<String>> {
    let page = site::output_file(&route.path)
        .and_then(|file| output::read_text(&file))
        .unwrap_or_default();
    let marked = page
        .split_once("<!--scullyContent-begin-->")
        .and_then(|(_, rest)| rest.split_once("<!--scullyContent-end-->"));
    let Some((html, _)) = marked else {
        return Ok(None);
    };
    let host = Vec::from_iter(origin.split('/').take(3)).join("/");
    let absolute = |address: &str| match address {
        _ if links::is_external(address) => address.to_owned(),
        _ if address.starts_with('/') => format!("{host}{address}"),
        _ => format!("{origin}{}{address}", site::base_path()),
    };
    let clean = element!("*", |element| {
        if matches!(element.tag_name().as_str(), "script" | "button") {
            element.remove();
        }
        for (name, value) in Vec::from_iter(
            element
                .attributes()
                .iter()
                .map(|each| (each.name(), each.value())),
        ) {
            match name.as_str() {
                "href" | "src" | "poster" => element.set_attribute(&name, &absolute(&value))?,
                _ if name == "srcset" || name == "data-hash" || name.starts_with("_ngcon") => {
                    element.remove_attribute(&name)
                }
                _ => {}
            }
        }
        Ok(())
    });
    Ok(Some(rewrite_str(
        html,
        RewriteStrSettings::new()
            .with_strict(false)
            .append_element_content_handler(clean),
    )?))
}
