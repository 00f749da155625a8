//! Routers and route-process plugins that make, order and check lists of routes.

mod checks;
mod groups;
mod order;
mod routers;

use stillpage_sdk::{Manifest, Route};

use checks::{RequiredFields, TimeToRead};
use groups::{Paginate, TagPages};
use order::Sort;
use routers::{Extra, ExtraData};

/// Whether a route is among those that an option `path` picks: those under it, or else all that come
/// from content files.
fn is_picked(route: &Route, path: Option<&str>) -> bool {
    path.map_or(route.template_file.is_some(), |path| route.is_under(path))
}

// The priorities have lists made from routes that are complete, and in order.
stillpage_sdk::export!(
    Extra: Router => Manifest::named("extra"),
    ExtraData: Router => Manifest::named("extraData"),
    TimeToRead: RouteProcess => Manifest::named("timeToRead").options::<TimeToRead>().priority(50),
    RequiredFields: RouteProcess => Manifest::named("requiredFields").options::<RequiredFields>().priority(200),
    Sort: RouteProcess => Manifest::named("sort").options::<Sort>().priority(210),
    Paginate: RouteProcess => Manifest::named("paginate").options::<Paginate>().priority(220),
    TagPages: RouteProcess => Manifest::named("tagPages").options::<TagPages>().priority(230),
);

#[cfg(test)]
mod tests;
