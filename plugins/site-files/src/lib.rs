//! Plugins that look at the finished site as a whole.

mod feed;
mod link_check;
mod locales;
mod service_worker;
mod sitemap;
mod xml;

use std::collections::HashSet;

use stillpage_sdk::{Manifest, Route, site};

use feed::Feed;
use link_check::LinkCheck;
use service_worker::ServiceWorker;
use sitemap::Sitemap;

/// The routes that may be announced: public ones that have a page of their own.
fn announced(routes: &[Route]) -> Vec<&Route> {
    let pageless: HashSet<_> = site::skipped_paths()
        .into_iter()
        .chain(site::redirected_paths())
        .collect();
    routes
        .iter()
        .filter(|route| route.is_public() && !pageless.contains(&route.path))
        .collect()
}

stillpage_sdk::export!(
    Feed: AllDone => Manifest::named("rss").options::<Feed>(),
    Sitemap: AllDone => Manifest::named("sitemap").options::<Sitemap>(),
    // Late, so that it sees what the others emit.
    LinkCheck: AllDone => Manifest::named("linkCheck").options::<LinkCheck>().priority(1000),
    ServiceWorker: AllDone => Manifest::named("serviceWorker").priority(i32::MAX),
);

#[cfg(test)]
mod properties;
