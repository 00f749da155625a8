//! The smallest kind of plugin: one hook, and a name that comes from its file.

use stillpage_sdk::{Document, PostProcessDom, Result, Route};

struct ExternalLinks;

impl PostProcessDom for ExternalLinks {
    fn process(page: &Document, _route: &Route) -> Result<()> {
        for link in page.select("a[href^=http]")? {
            link.set_attribute("target", "_blank");
        }
        Ok(())
    }
}

stillpage_sdk::export!(ExternalLinks: PostProcessDom);
