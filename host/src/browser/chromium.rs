//! What outlasts a build under `--watch`: the browser's process, and the port that it is tied to.

use std::sync::{Arc, RwLock};

use axum::Router;
use axum::extract::{Request, State};
use axum::serve::ListenerExt;
use tokio::sync::{Mutex, watch};
use tower::ServiceExt;

use super::process::Process;
use super::server::cannot_start;
use crate::config::Config;
use crate::error::{Error, Result};

pub struct Chromium {
    port: u16,
    /// The current build's server.
    router: Arc<RwLock<Router>>,
    running: Mutex<Running>,
    /// Each process has a receiver.
    alive: watch::Sender<()>,
}

#[derive(Default)]
struct Running {
    /// Started on first use, and again when it has died. An error stays, since it would recur.
    process: Option<Result<Arc<Process>>>,
    /// The launch options of the last build.
    options: Option<String>,
}

impl Chromium {
    /// Starts no process yet.
    pub async fn new() -> Result<Arc<Self>> {
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0")
            .await
            .map_err(cannot_start)?;
        let port = listener.local_addr().map_err(cannot_start)?.port();
        let router = Arc::<RwLock<Router>>::default();
        let pass_on = async |State(current): State<Arc<RwLock<Router>>>, request: Request| {
            let router = current.read().expect("no holder panics").clone();
            router.oneshot(request).await
        };
        let door = Router::new().fallback(pass_on).with_state(router.clone());
        // Waiting to fill a packet would add 40 ms to an exchange.
        let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
        tokio::spawn(axum::serve(listener, door).into_future());
        Ok(Arc::new(Self {
            port,
            router,
            running: Mutex::default(),
            alive: watch::Sender::default(),
        }))
    }

    /// Hands the browser to a build. Returns whether an earlier one has had it.
    pub(super) async fn begin(&self, config: &Config, router: Router) -> bool {
        *self.router.write().expect("no holder panics") = router;
        let mut running = self.running.lock().await;
        let options = Some(format!("{:?}", config.keys.puppeteer_launch_options));
        let earlier = std::mem::replace(&mut running.options, options);
        if earlier != running.options
            && let Some(Ok(process)) = running.process.take()
        {
            process.kill().await;
        }
        running.process.take_if(|process| process.is_err());
        earlier.is_some()
    }

    pub(super) fn is_running(&self) -> bool {
        self.alive.receiver_count() > 0
    }

    pub(super) async fn process(&self, config: &Config) -> Result<Arc<Process>> {
        let current = &mut self.running.lock().await.process;
        match &*current {
            Some(Ok(process)) if process.is_usable() => return Ok(process.clone()),
            Some(Ok(process)) => process.kill().await,
            Some(Err(error)) => return Err(error.clone()),
            None => {}
        }
        current
            .insert(
                Process::launch(config, self.port, self.alive.subscribe())
                    .await
                    .map(Arc::new),
            )
            .clone()
    }

    /// Ends the browser and everything that it started.
    pub async fn close(&self) {
        let closed = Err(Error::new("the build has ended"));
        if let Some(Ok(process)) = self.running.lock().await.process.replace(closed) {
            process.kill().await;
        }
        self.alive.closed().await;
    }
}
