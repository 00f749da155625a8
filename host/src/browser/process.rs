//! The browser's process, from launch to the end of everything that it started.
//!
//! headless_chrome's own launcher ends only its direct child. On Debian that is a shell script,
//! and the browser under it would live on, so the process is started here, in a group of its own.

use std::path::Path;
use std::process::Stdio;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use tokio::io::{AsyncBufReadExt, BufReader, Lines};
use tokio::process::{Child, ChildStderr, Command};
use tokio::sync::watch;
use url::Url;

use super::devtools::DevTools;
use super::executable;
use crate::config::Config;
use crate::error::{Error, Result};
use crate::web::RENDER_HOST;

const FLAGS: &[&str] = &[
    "--headless",
    "--remote-debugging-port=0",
    "--no-first-run",
    "--no-default-browser-check",
    "--password-store=basic",
    "--use-mock-keychain",
    "--mute-audio",
    "--hide-scrollbars",
    "--disable-smooth-scrolling",
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--disable-extensions",
    "--disable-breakpad",
    // Nothing but the pages uses the network.
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-domain-reliability",
    "--disable-sync",
    "--disable-quic",
    "--no-pings",
    // No tab is in front, and none may be slowed for it.
    "--disable-background-timer-throttling",
    "--disable-backgrounding-occluded-windows",
    "--disable-renderer-backgrounding",
    // A lane changes its frames' addresses far more often than a person could.
    "--disable-ipc-flooding-protection",
];

const RESOLVER_FLAG: &str = "--host-resolver-rules=";

pub struct Process {
    pub devtools: DevTools,
    /// Set where the size of a window is not that of its viewport.
    pub viewport_override: Option<(u32, u32)>,
    is_condemned: AtomicBool,
    order_end: watch::Sender<bool>,
    has_ended: watch::Receiver<bool>,
}

impl Process {
    pub async fn launch(config: &Config, server_port: u16) -> Result<Self> {
        let options = &config.keys.puppeteer_launch_options;
        let path = executable::find(config)?;
        let failed = |cause: &dyn std::fmt::Display| {
            Error::new(format!(
                "the browser {} did not start: {cause}",
                path.display()
            ))
            .help("check that it runs by itself, and check \"puppeteerLaunchOptions\"")
        };
        let profile = tempfile::Builder::new()
            .prefix("stillpage-")
            .tempdir()
            .map_err(|cause| failed(&cause))?;
        let viewport = options
            .default_viewport
            .map_or((800, 600), |size| (size.width.get(), size.height.get()));

        let mut command = Command::new(&path);
        command
            .args(flags(config, server_port, viewport, profile.path()))
            .envs(&options.env);
        command
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::piped());
        let lifeline = platform::prepare(&mut command).map_err(|cause| failed(&cause))?;
        let mut child = command
            .kill_on_drop(true)
            .spawn()
            .map_err(|cause| failed(&cause))?;
        drop(command);
        let mut log = BufReader::new(child.stderr.take().expect("it is piped")).lines();

        let limit = Duration::from_millis(
            options
                .timeout
                .filter(|&ms| ms > 0)
                .unwrap_or(30_000)
                .into(),
        );
        let address = tokio::time::timeout(limit, devtools_address(&mut log)).await;
        let (order_end, end_ordered) = watch::channel(false);
        let (report_end, mut has_ended) = watch::channel(false);
        tokio::spawn(async move {
            supervise(child, log, end_ordered).await;
            remove_socket_folder(profile.path());
            drop((lifeline, profile));
            report_end.send_replace(true);
        });
        let connected = match address {
            Ok(Ok(address)) => DevTools::connect(address).await,
            Ok(Err(printed)) => Err(printed),
            Err(_) => Err(format!("it was not ready within {} ms", limit.as_millis())),
        };
        match connected {
            Ok(devtools) => Ok(Self {
                devtools,
                viewport_override: (!executable::is_headless_shell(&path)).then_some(viewport),
                is_condemned: AtomicBool::new(false),
                order_end,
                has_ended,
            }),
            Err(cause) => {
                order_end.send_replace(true);
                let _ = has_ended.wait_for(|ended| *ended).await;
                Err(failed(&cause))
            }
        }
    }

    pub fn is_usable(&self) -> bool {
        !self.is_condemned.load(Ordering::Relaxed) && !*self.has_ended.borrow()
    }

    /// Marks a browser that has stopped answering, so that the next page gets a new one.
    pub fn condemn(&self) {
        self.is_condemned.store(true, Ordering::Relaxed);
    }

    pub async fn kill(&self) {
        self.order_end.send_replace(true);
        self.ended().await;
    }

    pub async fn ended(&self) {
        let _ = self.has_ended.clone().wait_for(|ended| *ended).await;
    }
}

fn flags(
    config: &Config,
    server_port: u16,
    (width, height): (u32, u32),
    profile: &Path,
) -> Vec<String> {
    let options = &config.keys.puppeteer_launch_options;
    let mut rules = format!("{RESOLVER_FLAG}MAP *{RENDER_HOST} 127.0.0.1:{server_port}");
    let mut flags: Vec<String> = FLAGS.iter().map(|&flag| flag.to_owned()).collect();
    flags.push(format!("--window-size={width},{height}"));
    flags.extend(platform::is_root().then(|| "--no-sandbox".to_owned()));
    flags.extend(
        options
            .ignore_https_errors
            .then(|| "--ignore-certificate-errors".to_owned()),
    );
    for flag in &options.args {
        match flag.strip_prefix(RESOLVER_FLAG) {
            Some(own) => rules = format!("{rules}, {own}"),
            None => flags.push(flag.clone()),
        }
    }
    // The last of a repeated flag counts, and these two must.
    flags.extend([rules, format!("--user-data-dir={}", profile.display())]);
    flags
}

/// The address that the browser prints, or else the last things that it printed.
async fn devtools_address(log: &mut Lines<BufReader<ChildStderr>>) -> Result<Url, String> {
    let mut printed = Vec::new();
    while let Ok(Some(line)) = log.next_line().await {
        match line.strip_prefix("DevTools listening on ") {
            Some(address) => return address.trim().parse().map_err(|_| line.clone()),
            None => printed.push(line),
        }
    }
    let last = printed[printed.len().saturating_sub(5)..].join("\n");
    Err(format!("it ended at once\n{last}").trim().to_owned())
}

/// Waits for the browser to die or be dismissed, and then ends its whole group.
async fn supervise(
    mut child: Child,
    log: Lines<BufReader<ChildStderr>>,
    mut ordered: watch::Receiver<bool>,
) {
    let id = child.id();
    let mut log = log.into_inner();
    // A full pipe would block the browser. The pipe closes when the last of its processes has gone.
    let drained =
        tokio::spawn(async move { tokio::io::copy(&mut log, &mut tokio::io::sink()).await });
    tokio::select! {
        _ = child.wait() => {}
        _ = ordered.wait_for(|ordered| *ordered) => {}
    }
    id.into_iter().for_each(platform::kill_group);
    let _ = child.kill().await;
    let _ = tokio::time::timeout(Duration::from_secs(2), drained).await;
}

/// A whole browser keeps a socket outside its profile, and has no chance to remove it when killed.
fn remove_socket_folder(profile: &Path) {
    let socket = profile.join("SingletonSocket").read_link();
    if let Some(folder) = socket.as_ref().ok().and_then(|socket| socket.parent()) {
        for name in ["SingletonSocket", "SingletonCookie"] {
            let _ = std::fs::remove_file(folder.join(name));
        }
        let _ = std::fs::remove_dir(folder);
    }
}

#[cfg(unix)]
mod platform {
    use std::io::{self, PipeReader, PipeWriter};

    use command_fds::{CommandFdExt, FdMapping};
    use rustix::process::{Pid, Signal, geteuid, kill_process_group};

    /// Chromium exits when its debugging pipe closes. Nothing is sent over it: it is there so that
    /// the browser goes even when this process is killed outright.
    pub fn prepare(command: &mut tokio::process::Command) -> io::Result<(PipeWriter, PipeReader)> {
        let ((commands, ours_to_write), (ours_to_read, replies)) = (io::pipe()?, io::pipe()?);
        let mappings = vec![
            FdMapping {
                parent_fd: commands.into(),
                child_fd: 3,
            },
            FdMapping {
                parent_fd: replies.into(),
                child_fd: 4,
            },
        ];
        command.arg("--remote-debugging-pipe").process_group(0);
        command.fd_mappings(mappings).map_err(io::Error::other)?;
        Ok((ours_to_write, ours_to_read))
    }

    pub fn is_root() -> bool {
        geteuid().is_root()
    }

    pub fn kill_group(id: u32) {
        if let Some(group) = id.try_into().ok().and_then(Pid::from_raw) {
            let _ = kill_process_group(group, Signal::KILL);
        }
    }
}

/// On Windows the child is the browser itself, and its helpers end with it.
#[cfg(not(unix))]
mod platform {
    pub fn prepare(_: &mut tokio::process::Command) -> std::io::Result<()> {
        Ok(())
    }

    pub fn is_root() -> bool {
        false
    }

    pub fn kill_group(_: u32) {}
}
