//! Compiles a component, and finds the plugins in it.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use wasmtime::component::{ComponentExportIndex, InstancePre};

use super::binary::{self, PACKAGE, VERSION};
use super::bindings::manifest;
use super::cache::Slot;
use super::limits::Limits;
use super::plugin::Plugin;
use super::runtime::Runtime;
use super::sandbox::{Sandbox, State};
use super::{Hook, on_own_thread};
use crate::console::Console;
use crate::error::{Error, Result};
use crate::files::{self, shown};

/// From about this size, compiling takes long enough to need a word.
const LARGE_BYTES: usize = 2 << 20;
const IMAGE_TRIES: usize = 4;

const SCRIPT_ENGINE: &[u8] = include_bytes!(env!("SCRIPT_ENGINE"));

/// The plugins of one component.
pub type Loaded = Vec<Arc<Plugin>>;

pub struct Component {
    pub prepared: InstancePre<State>,
    pub sha256: String,
}

impl Component {
    pub async fn load_file(
        runtime: &Arc<Runtime>,
        path: &Path,
        console: &Arc<Console>,
    ) -> Result<Loaded> {
        let bytes = files::read(path)?;
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let (listener, is_large) = (console.clone(), bytes.len() > LARGE_BYTES);
        let note = format!(
            "Compiling {}; later runs take it from the cache",
            shown(path)
        );
        let announce = move || {
            if is_large {
                listener.info(&note);
            }
        };
        let loaded = Self::load(runtime, bytes.into(), &name, announce).await;
        let loaded = loaded.map_err(|error| error.about(shown(path)))?;
        for hook in Hook::ALL {
            let exports = |plugin: &Arc<Plugin>| plugin.component.interface(hook.name()).is_some();
            if loaded.iter().any(exports)
                && !loaded.iter().any(|plugin| plugin.hooks.contains(&hook))
            {
                let warning =
                    Error::new(format!("it exports {}, which will never run", hook.name()));
                console.warn(
                    &warning
                        .help("list that hook in its manifest")
                        .about(shown(path)),
                );
            }
        }
        Ok(loaded)
    }

    /// A plugin with no name of its own gets `default_name`. `announce` runs unless it is cached.
    pub async fn load(
        runtime: &Arc<Runtime>,
        bytes: Cow<'static, [u8]>,
        default_name: &str,
        announce: impl FnOnce() + Send + 'static,
    ) -> Result<Loaded> {
        let (runtime, default_name) = (runtime.clone(), default_name.to_owned());
        on_own_thread(async move || {
            let component = Arc::new(Self::compile(&runtime, &bytes, announce)?);
            binary::check_imports(component.prepared.component())?;
            let described = component.describe().await?;
            let plugin = |each| Plugin::new(&component, each, &default_name).map(Arc::new);
            described.into_iter().map(plugin).collect()
        })
        .await
    }

    pub async fn engine(runtime: &Arc<Runtime>) -> Result<Arc<Self>> {
        let shared = runtime.clone();
        let compile = || {
            on_own_thread(async move || Self::compile(&shared, SCRIPT_ENGINE, || {}).map(Arc::new))
        };
        runtime
            .script_engine
            .get_or_try_init(compile)
            .await
            .cloned()
    }

    /// The script engine's function for all that is no hook.
    pub fn control(&self) -> ComponentExportIndex {
        let component = self.prepared.component();
        let interface = component.get_export_index(None, "stillpage:script/control");
        component
            .get_export_index(interface.as_ref(), "ask")
            .expect("the engine exports it")
    }

    fn compile(runtime: &Runtime, bytes: &[u8], announce: impl FnOnce()) -> Result<Self> {
        binary::check_header(bytes)?;
        let (engine, sha256) = (runtime.linker.engine(), files::sha256(bytes));
        let slot = Slot::of(engine, &sha256);
        let compiled = match slot.as_ref().and_then(|slot| slot.read(engine)) {
            Some(cached) => cached,
            None => {
                announce();
                let compiled = wasmtime::component::Component::new(engine, bytes);
                let compiled = compiled.map_err(|cause| binary::not_compiled(&cause))?;
                slot.inspect(|slot| slot.write(&compiled));
                compiled
            }
        };
        binary::check_version(&compiled)?;
        // Linux can refuse to seal a new memory image while it still has a hold on one of its pages.
        // If every try fails, the first instance reports why.
        (0..IMAGE_TRIES).find(|_| compiled.initialize_copy_on_write_image().is_ok());
        let prepared = runtime.linker.instantiate_pre(&compiled);
        let prepared = prepared.map_err(|cause| binary::not_linked(&cause))?;
        Ok(Self { prepared, sha256 })
    }

    /// A function of an exported interface.
    pub fn function(&self, interface: &str, name: &str) -> Option<ComponentExportIndex> {
        let component = self.prepared.component();
        component.get_export_index(Some(&self.interface(interface)?), name)
    }

    pub fn interface(&self, name: &str) -> Option<ComponentExportIndex> {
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
        let (plugins,): (Vec<_>,) = sandbox
            .run(describe, (), None)
            .await
            .map_err(|error| error.about("its manifest failed"))?;
        match plugins.is_empty() {
            true => Err(Error::new("this component's manifest lists no plugin")
                .help("correct its manifest")),
            false => Ok(plugins),
        }
    }
}
