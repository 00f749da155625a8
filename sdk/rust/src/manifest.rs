//! What a plugin tells the host about itself.

use schemars::JsonSchema;

use crate::bindings::exports::manifest::exports::stillpage::plugin::manifest as wit;

/// How long an instance, and so its statics, lives.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Lifetime {
    /// A fresh instance for each call, so that no page can affect another.
    #[default]
    Call,
    /// Instances are reused, and several may run at once. Suits caches.
    Worker,
    /// One instance takes every call, one at a time. Suits collecting from all pages.
    Build,
}

/// Optional facts about a plugin, given after `=>` in [`export!`](crate::export!).
#[derive(Debug, Clone)]
#[must_use]
pub struct Manifest {
    pub(crate) plugin: wit::Plugin,
    /// Run only when the host asks, since a manifest is made again for every call.
    options_schema: Option<fn() -> String>,
}

impl Default for Manifest {
    /// A plugin that is named after its file.
    fn default() -> Self {
        let plugin = wit::Plugin {
            name: None,
            hooks: Vec::new(),
            priority: None,
            options_schema: None,
            settings: Vec::new(),
            lifetime: wit::Lifetime::Call,
            extensions: Vec::new(),
        };
        Self {
            plugin,
            options_schema: None,
        }
    }
}

impl Manifest {
    pub fn named(name: &str) -> Self {
        let mut manifest = Self::default();
        manifest.plugin.name = Some(name.to_owned());
        manifest
    }

    /// Has the host check the plugin's options against this type before anything runs. Derive
    /// [`JsonSchema`] beside `Deserialize`, and read them with [`options`](crate::options).
    pub fn options<T: JsonSchema>(mut self) -> Self {
        self.options_schema = Some(|| schemars::schema_for!(T).to_value().to_string());
        self
    }

    /// Lower runs earlier. The default is 100.
    pub fn priority(mut self, priority: i32) -> Self {
        self.plugin.priority = Some(priority);
        self
    }

    pub fn lifetime(mut self, lifetime: Lifetime) -> Self {
        self.plugin.lifetime = match lifetime {
            Lifetime::Call => wit::Lifetime::Call,
            Lifetime::Worker => wit::Lifetime::Worker,
            Lifetime::Build => wit::Lifetime::Build,
        };
        self
    }

    /// A further file extension for a [`FileHandler`](crate::FileHandler), without the dot.
    pub fn extension(mut self, extension: &str) -> Self {
        self.plugin.extensions.push(extension.to_owned());
        self
    }

    /// Asks to read the path that the user puts under `key`, in the plugin's options or a router's
    /// config. The key has dots between levels, and `*` for any one level.
    pub fn reads(self, key: &str) -> Self {
        self.setting(key, wit::Access::Read)
    }

    /// Asks to write the path that the user puts under `key`.
    pub fn writes(self, key: &str) -> Self {
        self.setting(key, wit::Access::Write)
    }

    /// Asks to reach the origin of the URL that the user puts under `key`.
    pub fn fetches(self, key: &str) -> Self {
        self.setting(key, wit::Access::Http)
    }

    pub(crate) fn into_wit(self) -> wit::Plugin {
        wit::Plugin {
            options_schema: self.options_schema.map(|describe| describe()),
            ..self.plugin
        }
    }

    fn setting(mut self, key: &str, access: wit::Access) -> Self {
        let key = key.to_owned();
        self.plugin.settings.push(wit::Setting { key, access });
        self
    }
}
