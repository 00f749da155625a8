//! Marks the links that lead to other sites.

use schemars::JsonSchema;
use serde::Deserialize;
use stillpage_sdk::{Document, Manifest, PostProcessDom, Result, Route, options};

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Options {
    /// The class for links to other sites.
    class_name: Option<String>,
}

struct Plugin;

impl PostProcessDom for Plugin {
    fn process(page: &Document, _route: &Route) -> Result<()> {
        let options: Options = options()?;
        for link in page.select("a[href^='http:'], a[href^='https:']")? {
            link.add_class(options.class_name.as_deref().unwrap_or("external"));
        }
        Ok(())
    }
}

stillpage_sdk::export!(
    Plugin: PostProcessDom => Manifest::named("my-plugin").options::<Options>()
);

#[cfg(test)]
mod tests {
    use serde_json::json;
    use stillpage_sdk::testing::Host;

    use super::*;

    #[test]
    fn only_links_to_other_sites_get_the_class() {
        let mut host = Host::new().options(json!({ "className": "away" }));
        let page = r#"<a href="/a"></a><a href="https://example.com"></a>"#;
        let html = host.process_dom::<Plugin>(page, &Route::new("/")).unwrap();
        assert!(html.contains(r#"<a href="/a"></a><a href="https://example.com" class="away">"#));
    }
}
