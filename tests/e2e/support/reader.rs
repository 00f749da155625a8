//! Somebody who visits a finished site with a real browser.

use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use super::{Answer, Server};

pub struct Reader {
    server: Server,
}

impl Reader {
    /// Serves a folder as a static host would. `answer` may replace a file's bytes, or refuse it.
    pub fn of(
        folder: PathBuf,
        answer: impl Fn(&Path, Vec<u8>) -> Option<Vec<u8>> + Send + Sync + 'static,
    ) -> Self {
        let server = Server::start(move |asked| {
            let path = percent_encoding::percent_decode_str(asked.path.split('?').next().unwrap());
            let file = folder.join(path.decode_utf8().unwrap().trim_start_matches('/'));
            let file = if file.is_dir() {
                file.join("index.html")
            } else {
                file
            };
            match std::fs::read(&file)
                .ok()
                .and_then(|bytes| answer(&file, bytes))
            {
                Some(bytes) => Answer::text(bytes).header(
                    "content-type",
                    mime_guess::from_path(&file).first_or_text_plain().as_ref(),
                ),
                None => Answer::status(404),
            }
        });
        Self { server }
    }

    /// The document, once its scripts have had ten seconds of page time.
    pub fn dom(&self, path: &str) -> String {
        String::from_utf8(self.visit(&TempDir::new().unwrap(), path, "--dump-dom")).unwrap()
    }

    pub fn picture(&self, path: &str) -> Vec<u8> {
        let folder = TempDir::new().unwrap();
        self.visit(&folder, path, "--screenshot");
        std::fs::read(folder.path().join("screenshot.png")).unwrap()
    }

    fn visit(&self, folder: &TempDir, path: &str, action: &str) -> Vec<u8> {
        let output = browser(folder)
            .args([
                "--window-size=900,1900",
                "--virtual-time-budget=10000",
                action,
                &self.server.at(path),
            ])
            .output()
            .unwrap();
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        output.stdout
    }
}

/// A browser with its profile in `folder`, that reaches this machine only.
pub fn browser(folder: &TempDir) -> Command {
    let named = std::env::var("SCULLY_PUPPETEER_EXECUTABLE_PATH").ok();
    let mut names = named
        .iter()
        .map(String::as_str)
        .chain(["chromium-headless-shell", "chrome-headless-shell"]);
    let mut browser = Command::new(
        names
            .find_map(|name| which::which(name).ok())
            .expect("./dev installs a browser"),
    );
    browser.args([
        "--headless",
        "--disable-gpu",
        "--disable-background-networking",
        "--disable-component-update",
    ]);
    browser.args([
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        "--no-proxy-server",
    ]);
    browser.arg(format!("--user-data-dir={}", folder.path().display()));
    browser.args(
        rustix::process::geteuid()
            .is_root()
            .then_some("--no-sandbox"),
    );
    browser.current_dir(folder);
    browser
}
