//! Compiles a component, and finds the plugins in it.

use std::borrow::Cow;
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use wasmtime::component::{ComponentExportIndex, HasSelf, InstancePre, Linker};
use wasmtime::{Cache, CacheConfig, Engine};

use super::bindings::{self, manifest};
use super::sandbox::{Limits, Sandbox, State};
use super::{Hook, Loaded, on_own_thread};
use crate::error::{Error, Result};
use crate::files::{self, shown};

const PACKAGE: &str = "stillpage:plugin";
const VERSION: &str = "1.0.0";

/// How often running code is made to yield, so that its time limit can be checked.
const EPOCH: Duration = Duration::from_millis(50);

pub struct Runtime {
    linker: Linker<State>,
}

impl Runtime {
    pub fn new() -> Result<Self> {
        let set_up = || -> wasmtime::Result<Self> {
            let mut config = wasmtime::Config::new();
            config.epoch_interruption(true).cache(compile_cache());
            let engine = Engine::new(&config)?;
            let weak = engine.weak();
            std::thread::spawn(move || {
                while weak
                    .upgrade()
                    .map(|engine| engine.increment_epoch())
                    .is_some()
                {
                    std::thread::sleep(EPOCH);
                }
            });
            let mut linker = Linker::new(&engine);
            wasmtime_wasi::p2::add_to_linker_async(&mut linker)?;
            bindings::Linked::add_to_linker::<_, HasSelf<_>>(&mut linker, |state| state)?;
            Ok(Self { linker })
        };
        set_up().map_err(|cause| Error::new(format!("cannot start the plugin runtime: {cause:#}")))
    }
}

/// Keyed by content. Without one, as in a read-only home folder, loading is only slower.
fn compile_cache() -> Option<Cache> {
    let mut config = CacheConfig::new();
    config.with_directory(dirs::cache_dir()?.join("stillpage/compiled"));
    Cache::new(config).ok()
}

pub struct Component {
    pub prepared: InstancePre<State>,
}

/// One name in a component.
pub struct Plugin {
    pub name: String,
    pub hooks: Vec<Hook>,
    pub manifest: manifest::Plugin,
    pub component: Arc<Component>,
    /// Instances that are between calls.
    pub idle: Mutex<Vec<Sandbox>>,
    /// Held during a call, where one instance must take them all.
    pub turn: tokio::sync::Mutex<()>,
}

impl Component {
    pub async fn load_file(runtime: &Arc<Runtime>, path: &Path) -> Result<Loaded> {
        let bytes = files::read(path)?;
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let loaded = Self::load(runtime, bytes.into(), &name).await;
        loaded.map_err(|error| error.about(shown(path)))
    }

    /// A plugin with no name of its own gets `default_name`.
    pub async fn load(
        runtime: &Arc<Runtime>,
        bytes: Cow<'static, [u8]>,
        default_name: &str,
    ) -> Result<Loaded> {
        let (runtime, default_name) = (runtime.clone(), default_name.to_owned());
        on_own_thread(async move || {
            let component = Arc::new(Self::compile(&runtime, &bytes)?);
            let described = component.describe().await?;
            described
                .into_iter()
                .map(|each| component.plugin(each, &default_name))
                .collect()
        })
        .await
    }

    fn compile(runtime: &Runtime, bytes: &[u8]) -> Result<Self> {
        let rebuild = "build the plugin as a component, for the target wasm32-wasip2";
        match bytes {
            [0, b'a', b's', b'm', 1, 0, 0, 0, ..] => {
                return Err(Error::new("this is a core module, not a component").help(rebuild));
            }
            [0, b'a', b's', b'm', ..] => {}
            _ => return Err(Error::new("this is not WebAssembly").help(rebuild)),
        }
        let compiled = wasmtime::component::Component::new(runtime.linker.engine(), bytes);
        let compiled = compiled.map_err(|cause| {
            Error::new(format!("this component is damaged: {cause:#}"))
                .help("copy or build it again")
        })?;
        let prepared = runtime.linker.instantiate_pre(&compiled).map_err(|cause| {
            Error::new(format!(
                "this component needs something that is not offered: {cause:#}"
            ))
            .help(format!(
                "build it against {PACKAGE}@{VERSION}, or upgrade stillpage"
            ))
        })?;
        Ok(Self { prepared })
    }

    /// A function of an exported interface.
    pub fn function(&self, interface: &str, name: &str) -> Option<ComponentExportIndex> {
        let component = self.prepared.component();
        component.get_export_index(Some(&self.interface(interface)?), name)
    }

    fn interface(&self, name: &str) -> Option<ComponentExportIndex> {
        let component = self.prepared.component();
        component.get_export_index(None, format!("{PACKAGE}/{name}@{VERSION}"))
    }

    async fn describe(&self) -> Result<Vec<manifest::Plugin>> {
        let exported = Hook::ALL.iter().map(|hook| hook.name());
        let hooks: Vec<_> = exported
            .filter(|name| self.interface(name).is_some())
            .map(String::from)
            .collect();
        if hooks.is_empty() {
            return Err(Error::new("this component has no hook").help(format!(
                "export an interface of {PACKAGE}@{VERSION}, such as post-process-html"
            )));
        }
        let Some(describe) = self.function("manifest", "describe") else {
            return Ok(vec![manifest::Plugin {
                name: None,
                hooks,
                priority: None,
                options_schema: None,
                settings: Vec::new(),
                lifetime: manifest::Lifetime::Call,
                extensions: Vec::new(),
            }]);
        };
        let mut sandbox = Sandbox::new(self, Limits::new(None), &[]);
        let (plugins,) = sandbox
            .run(describe, ())
            .await
            .map_err(|error| error.about("its manifest failed"))?;
        Ok(plugins)
    }

    fn plugin(
        self: &Arc<Self>,
        manifest: manifest::Plugin,
        default_name: &str,
    ) -> Result<Arc<Plugin>> {
        let name = manifest.name.as_deref().unwrap_or(default_name).to_owned();
        let hook = |hook: &String| {
            Hook::from_name(hook).filter(|_| self.interface(hook).is_some()).ok_or_else(|| {
                Error::new(format!("plugin \"{name}\" lists the hook \"{hook}\", which is unknown or not exported"))
                    .help("correct its manifest, or upgrade stillpage")
            })
        };
        Ok(Arc::new(Plugin {
            hooks: manifest.hooks.iter().map(hook).collect::<Result<_>>()?,
            name,
            manifest,
            component: self.clone(),
            idle: Mutex::default(),
            turn: tokio::sync::Mutex::default(),
        }))
    }
}
