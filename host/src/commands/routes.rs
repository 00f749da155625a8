//! `stillpage routes`.

use serde::Serialize;

use super::Project;
use crate::error::Result;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Row<'a> {
    route: &'a str,
    source: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pattern: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    router: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    redirect_to: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    title: Option<&'a str>,
}

impl Row<'_> {
    fn origin(&self) -> String {
        let router = self
            .router
            .zip(self.pattern)
            .map(|(router, pattern)| format!(", {pattern} by {router}"));
        let redirect = self
            .redirect_to
            .map(|target| format!(", redirects to \"{target}\""));
        format!(
            "{}{}{}",
            self.source,
            router.unwrap_or_default(),
            redirect.unwrap_or_default()
        )
    }
}

pub async fn routes(project: &mut Project, as_json: bool) -> Result<()> {
    project.before_all().await?;
    let patterns = project.discover().await?;
    let routes = project.resolve(patterns).await?;

    let selected = routes
        .all
        .iter()
        .filter(|route| routes.is_selected(route, &project.options().filters));
    let rows: Vec<_> = selected
        .map(|route| {
            let origin = routes.origins.get(&route.path);
            Row {
                route: route.path.as_str(),
                source: origin.map_or("plugin".to_owned(), |pattern| pattern.source.to_string()),
                pattern: origin.map(|pattern| pattern.text.as_str()),
                router: project.config.of(route).map(|config| config.router()),
                redirect_to: origin.and_then(|pattern| pattern.redirect_to.as_deref()),
                title: route.title.as_deref(),
            }
        })
        .collect();

    let text = if as_json {
        serde_json::to_string_pretty(&rows).expect("rows are plain data") + "\n"
    } else {
        let width = rows
            .iter()
            .map(|row| row.route.chars().count())
            .max()
            .unwrap_or(0)
            .min(60);
        rows.iter()
            .map(|row| format!("{:<width$}  {}\n", row.route, row.origin()))
            .collect()
    };
    project.console.result(&text);
    Ok(())
}
