//! One instance of a component, with its limits.

use std::pin::{Pin, pin};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll};
use std::time::{Duration, Instant};

use wasmtime::component::{ComponentExportIndex, ComponentNamedList, Instance, InstancePre};
use wasmtime::component::{Lift, Lower, ResourceTable};
use wasmtime::{ResourceLimiter, Store, Trap};
use wasmtime_wasi::cli::{IsTerminal, StdoutStream};
use wasmtime_wasi::{WasiCtx, WasiCtxView, WasiView};

use super::component::Component;
use super::imports::Call;
use crate::config::PluginConfig;
use crate::error::{Error, Result};

/// Requests have limits of their own, but a plugin could make them without end.
const HTTP_TIME_FACTOR: u32 = 120;
const MOST_TABLE_ENTRIES: usize = 1 << 20;
/// Of what a call prints, this much of the end is kept.
const PRINTED_BYTES: usize = 16 << 10;

pub struct Limits {
    time: Duration,
    memory_mb: usize,
    /// The instance's own memory.
    grown: usize,
    /// What the host holds for the current call: DOM nodes and emitted files.
    charged: usize,
    is_exceeded: bool,
}

impl Limits {
    pub fn new(config: Option<&PluginConfig>) -> Self {
        let time = config.and_then(|config| config.timeout_ms);
        let memory = config.and_then(|config| config.memory_mb);
        Self {
            time: Duration::from_millis(time.map_or(30_000, |ms| ms.get().into())),
            memory_mb: memory.map_or(512, |mb| mb.get() as usize),
            grown: 0,
            charged: 0,
            is_exceeded: false,
        }
    }

    pub fn charge(&mut self, bytes: usize) -> wasmtime::Result<()> {
        self.charged = self.charged.saturating_add(bytes);
        self.check()
    }

    /// Checks that there is room for something that is about to enter the instance's memory.
    pub fn admit(&mut self, bytes: usize) -> wasmtime::Result<()> {
        self.is_exceeded = bytes > self.memory_mb << 20;
        self.verdict()
    }

    fn check(&mut self) -> wasmtime::Result<()> {
        self.is_exceeded = self.grown.saturating_add(self.charged) > self.memory_mb << 20;
        self.verdict()
    }

    fn verdict(&self) -> wasmtime::Result<()> {
        match self.is_exceeded {
            true => Err(wasmtime::Error::msg("out of memory")),
            false => Ok(()),
        }
    }
}

impl ResourceLimiter for Limits {
    fn memory_growing(
        &mut self,
        current: usize,
        desired: usize,
        _: Option<usize>,
    ) -> wasmtime::Result<bool> {
        self.grown = self.grown.saturating_add(desired - current);
        self.check().map(|()| true)
    }

    fn table_growing(
        &mut self,
        _: usize,
        desired: usize,
        _: Option<usize>,
    ) -> wasmtime::Result<bool> {
        Ok(desired <= MOST_TABLE_ENTRIES)
    }
}

pub struct State {
    wasi: WasiCtx,
    table: ResourceTable,
    pub limits: Limits,
    /// Set while the host makes a request for the plugin, which does not count as its time.
    pub is_fetching: Arc<AtomicBool>,
    /// Absent while the manifest is read.
    pub call: Option<Call>,
}

impl WasiView for State {
    fn ctx(&mut self) -> WasiCtxView<'_> {
        WasiCtxView {
            ctx: &mut self.wasi,
            table: &mut self.table,
        }
    }
}

/// The tuples that an export takes and returns.
pub trait Parameters: ComponentNamedList + Lower + Send + Sync {}
impl<T: ComponentNamedList + Lower + Send + Sync> Parameters for T {}
pub trait Results: ComponentNamedList + Lift + Send + Sync + 'static {}
impl<T: ComponentNamedList + Lift + Send + Sync + 'static> Results for T {}

pub struct Sandbox {
    pub store: Store<State>,
    prepared: InstancePre<State>,
    instance: Option<Instance>,
    printed: Printed,
}

impl Sandbox {
    /// It has no files and no sockets, and of the environment only the named variables.
    pub fn new(component: &Component, limits: Limits, variables: &[String]) -> Self {
        let printed = Printed::default();
        let mut wasi = WasiCtx::builder();
        wasi.stdout(printed.clone()).stderr(printed.clone());
        wasi.allow_tcp(false)
            .allow_udp(false)
            .allow_ip_name_lookup(false);
        for name in variables {
            if let Ok(value) = std::env::var(name) {
                wasi.env(name, value);
            }
        }
        let state = State {
            wasi: wasi.build(),
            table: ResourceTable::new(),
            limits,
            is_fetching: Arc::default(),
            call: None,
        };
        let mut store = Store::new(component.prepared.engine(), state);
        store.limiter(|state| &mut state.limits);
        store.epoch_deadline_async_yield_and_update(1);
        Self {
            store,
            prepared: component.prepared.clone(),
            instance: None,
            printed,
        }
    }

    /// Calls an export. After an error the sandbox must not be used again.
    pub async fn run<P: Parameters, R: Results>(
        &mut self,
        function: ComponentExportIndex,
        parameters: P,
    ) -> Result<R> {
        let state = self.store.data_mut();
        state.limits.charged = 0;
        let (limit, is_fetching) = (state.limits.time, state.is_fetching.clone());
        self.store.set_epoch_deadline(1);
        let call = async {
            let instance = match self.instance {
                Some(instance) => instance,
                None => *self
                    .instance
                    .insert(self.prepared.instantiate_async(&mut self.store).await?),
            };
            let function = instance.get_typed_func::<P, R>(&mut self.store, function)?;
            function.call_async(&mut self.store, parameters).await
        };
        match within(limit, &is_fetching, call).await {
            Some(Ok(result)) => Ok(result),
            Some(Err(cause)) => Err(self.explain(&cause)),
            None => Err(
                Error::new(format!("it ran for more than {} ms", limit.as_millis()))
                    .help("if it needs longer, raise \"timeoutMs\" in its entry under \"plugins\""),
            ),
        }
    }

    /// What the plugin has written to its standard output and error.
    pub fn take_printed(&self) -> String {
        let bytes = std::mem::take(&mut *self.printed.0.lock().expect("no holder panics"));
        String::from_utf8_lossy(&bytes).trim().to_owned()
    }

    fn explain(&self, cause: &wasmtime::Error) -> Error {
        let limits = &self.store.data().limits;
        if limits.is_exceeded {
            return Error::new(format!(
                "it used more than {} MB of memory",
                limits.memory_mb
            ))
            .help("if it needs more, raise \"memoryMb\" in its entry under \"plugins\"");
        }
        // A panic prints its message, and then stops at an instruction that says nothing.
        let printed = self.take_printed();
        let lines = printed
            .lines()
            .filter(|line| !line.starts_with("note: run with"));
        let printed = lines.collect::<Vec<_>>().join(" ");
        let why = match cause.downcast_ref::<Trap>() {
            Some(Trap::UnreachableCodeReached) if !printed.is_empty() => printed,
            _ => cause.root_cause().to_string(),
        };
        Error::new(format!("it crashed: {why}"))
            .help("this is a fault in the plugin: tell its author")
    }
}

/// Gives `None` when the call has used up its time.
async fn within<T>(
    limit: Duration,
    is_fetching: &AtomicBool,
    call: impl Future<Output = T>,
) -> Option<T> {
    let mut call = pin!(call);
    let started = Instant::now();
    let (mut spent, mut checked) = (Duration::ZERO, started);
    while spent <= limit && started.elapsed() <= limit * HTTP_TIME_FACTOR {
        if let Ok(result) = tokio::time::timeout(Duration::from_millis(20), &mut call).await {
            return Some(result);
        }
        let slice = std::mem::replace(&mut checked, Instant::now()).elapsed();
        if !is_fetching.load(Ordering::Relaxed) {
            spent += slice;
        }
    }
    None
}

#[derive(Clone, Default)]
struct Printed(Arc<Mutex<Vec<u8>>>);

impl IsTerminal for Printed {
    fn is_terminal(&self) -> bool {
        false
    }
}

impl StdoutStream for Printed {
    fn async_stream(&self) -> Box<dyn tokio::io::AsyncWrite + Send + Sync> {
        Box::new(self.clone())
    }
}

impl tokio::io::AsyncWrite for Printed {
    fn poll_write(
        self: Pin<&mut Self>,
        _: &mut Context,
        bytes: &[u8],
    ) -> Poll<std::io::Result<usize>> {
        let mut kept = self.0.lock().expect("no holder panics");
        kept.extend_from_slice(bytes);
        let excess = kept.len().saturating_sub(PRINTED_BYTES);
        kept.drain(..excess);
        Poll::Ready(Ok(bytes.len()))
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context) -> Poll<std::io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context) -> Poll<std::io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}
