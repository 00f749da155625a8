//! One page of the site.

use crate::Object;
use crate::bindings::wit::types;

/// One page of the site. Make one with [`Route::new`], then set its fields.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Route {
    /// Decoded, with a leading slash.
    pub path: String,
    /// Scully's `type`. A post-renderer of this name runs first, if there is one.
    pub kind: Option<String>,
    /// Goes into the route list.
    pub title: Option<String>,
    /// Its keys go into the route list.
    pub data: Object,
    /// The key in `routes` that this page came from. The host sets it on a router's results.
    pub config_key: Option<String>,
    /// Replaces the config's post-renderers. `...defaults` stands for the default ones.
    pub post_renderers: Option<Vec<String>>,
    /// The [`Render`](crate::Render) plugin that makes this page in place of the browser.
    pub render_plugin: Option<String>,
    /// A full URL to load in place of the app.
    pub raw_route: Option<String>,
    /// The content file behind this page.
    pub template_file: Option<String>,
    /// Readable by the page while it is rendered.
    pub expose_to_page: Object,
    /// Readable by the page while it is rendered, and saved with it.
    pub inject_to_page: Object,
    /// For plugins to pass data to each other. Never written to the output.
    pub extra: Object,
}

impl Route {
    pub fn new(path: impl Into<String>) -> Self {
        Self {
            path: path.into(),
            ..Self::default()
        }
    }

    pub(crate) fn from_wit(route: types::Route) -> Self {
        // The host has checked that each of these is an object.
        let object = |json: Option<String>| {
            json.and_then(|json| serde_json::from_str(&json).ok())
                .unwrap_or_default()
        };
        Self {
            path: route.path,
            kind: route.kind,
            title: route.title,
            data: object(route.data),
            config_key: route.config_key,
            post_renderers: route.post_renderers,
            render_plugin: route.render_plugin,
            raw_route: route.raw_route,
            template_file: route.template_file,
            expose_to_page: object(route.expose_to_page),
            inject_to_page: object(route.inject_to_page),
            extra: object(route.extra),
        }
    }

    pub(crate) fn into_wit(self) -> types::Route {
        let json = |object: Object| {
            (!object.is_empty()).then(|| serde_json::Value::Object(object).to_string())
        };
        types::Route {
            path: self.path,
            kind: self.kind,
            title: self.title,
            data: json(self.data),
            config_key: self.config_key,
            post_renderers: self.post_renderers,
            render_plugin: self.render_plugin,
            raw_route: self.raw_route,
            template_file: self.template_file,
            expose_to_page: json(self.expose_to_page),
            inject_to_page: json(self.inject_to_page),
            extra: json(self.extra),
        }
    }

    pub(crate) fn all_from_wit(routes: Vec<types::Route>) -> Vec<Self> {
        routes.into_iter().map(Self::from_wit).collect()
    }

    pub(crate) fn all_into_wit(routes: Vec<Self>) -> Vec<types::Route> {
        routes.into_iter().map(Self::into_wit).collect()
    }
}
