//! One name in a component, and what lasts between its calls.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex};

use serde_json::Value;

use super::bindings::manifest::{self, Lifetime};
use super::component::Component;
use super::grants::Grants;
use super::limits::Limits;
use super::log::Log;
use super::options::{self, Schema};
use super::sandbox::Sandbox;
use super::{Hook, Site, runtime};
use crate::error::{Error, Result};

/// More than can run at once would only hold memory.
static MOST_IDLE: LazyLock<usize> = LazyLock::new(|| runtime::cores().max(4));

pub struct Plugin {
    pub name: String,
    pub hooks: Vec<Hook>,
    pub manifest: manifest::Plugin,
    pub schema: Option<Schema>,
    pub component: Arc<Component>,
    pub log: Log,
    /// Held during a call, where one instance must take them all.
    pub turn: tokio::sync::Mutex<()>,
    /// Instances that are between calls.
    idle: Mutex<Vec<Sandbox>>,
    /// By the entry of `routes` that applies.
    setups: Mutex<HashMap<Option<String>, Arc<Setup>>>,
}

/// What the config gives to a call.
pub struct Setup {
    /// JSON text.
    pub options: String,
    pub grants: Grants,
}

impl Plugin {
    pub fn new(
        component: &Arc<Component>,
        manifest: manifest::Plugin,
        default_name: &str,
    ) -> Result<Self> {
        let name = manifest.name.as_deref().unwrap_or(default_name).to_owned();
        let faulty = |fault: &str| Error::new(format!("plugin {name:?} {fault}"));
        if name.is_empty() || name.contains(char::is_control) {
            return Err(faulty("has a name that cannot be used").help("correct its manifest"));
        }
        let hook = |hook: &String| {
            Hook::from_name(hook)
                .filter(|_| component.interface(hook).is_some())
                .ok_or_else(|| {
                    faulty(&format!(
                        "lists the hook {hook:?}, which is unknown or not exported"
                    ))
                    .help("correct its manifest or its world, or upgrade stillpage")
                })
        };
        let hooks: Vec<_> = manifest.hooks.iter().map(hook).collect::<Result<_>>()?;
        if hooks.is_empty() {
            return Err(faulty("has no hook").help("list its hooks in its manifest"));
        }
        let schema = manifest
            .options_schema
            .as_deref()
            .map(Schema::new)
            .transpose();
        let schema = schema.map_err(|why| {
            faulty(&format!("has an options schema that is not valid: {why}"))
                .help("correct its manifest")
        })?;
        Ok(Self {
            log: Log::new(&name),
            name,
            hooks,
            manifest,
            schema,
            component: component.clone(),
            turn: tokio::sync::Mutex::default(),
            idle: Mutex::default(),
            setups: Mutex::default(),
        })
    }

    /// Options are checked here too, because a router or another plugin can pick this one for a
    /// route where the config alone does not.
    pub fn setup(&self, site: &Site, key: Option<&str>) -> Result<Arc<Setup>> {
        let config = &site.config;
        let key = key.filter(|key| config.keys.routes.contains_key(*key));
        let occasion = key.map(String::from);
        let mut setups = self.setups.lock().expect("no holder panics");
        if let Some(setup) = setups.get(&occasion) {
            return Ok(setup.clone());
        }
        Error::all(options::faults(self, config, key, true))?;
        let options = options::of(config, &self.name, key);
        let router_key = key.filter(|key| config.keys.routes[*key].router() == self.name);
        let router_config = router_key.map_or(&Value::Null, |key| config.router_config(key));
        let setup = Setup {
            grants: Grants::new(
                site,
                &self.name,
                &self.manifest.settings,
                &[&options, router_config],
            ),
            options: options.to_string(),
        };
        Ok(setups.entry(occasion).or_insert(Arc::new(setup)).clone())
    }

    pub fn take_sandbox(&self, site: &Site) -> Sandbox {
        let idle = self.idle.lock().expect("no holder panics").pop();
        idle.unwrap_or_else(|| {
            let config = site.config.keys.plugins.get(&self.name);
            let variables = config.map_or(&[][..], |config| &config.allow.env);
            Sandbox::new(&self.component, Limits::new(config), variables)
        })
    }

    /// Takes back an instance whose call has returned.
    pub fn give_back(&self, sandbox: Sandbox) {
        let is_kept = match self.manifest.lifetime {
            Lifetime::Call => false,
            // A slow leak would otherwise fail whichever page came at the limit.
            Lifetime::Worker => !sandbox.store.data().limits.is_half_used(),
            Lifetime::Build => true,
        };
        let mut idle = self.idle.lock().expect("no holder panics");
        if is_kept && idle.len() < *MOST_IDLE {
            idle.push(sandbox);
        }
    }
}
