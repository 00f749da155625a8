//! Uses and misuses of the sandbox.

use std::hint::black_box;
use std::sync::atomic::{AtomicU32, Ordering};

use serde::Deserialize;
use stillpage_sdk::http::{self, Request};
use stillpage_sdk::{Error, PostProcessHtml, Result, Route, emit, files, log, options, plugins};

#[derive(Deserialize, Default)]
#[serde(default)]
pub struct Settings {
    pub text: Option<String>,
    pub action: String,
    pub target: String,
    /// Go on when the action fails.
    careless: bool,
    /// Sent first, to meet other calls at a server.
    ping: Option<String>,
}

/// Appends a comment to the page: its `text`, or what its `action` gave.
pub struct Note;

impl PostProcessHtml for Note {
    fn process(html: String, route: &Route) -> Result<String> {
        let settings: Settings = options()?;
        if let Some(url) = &settings.ping {
            Request::get(url).retries(8).send()?;
        }
        if settings.action == "megabytes" {
            return Ok("x".repeat(settings.target.parse::<usize>()? << 20));
        }
        let note = match act(&settings, route) {
            Err(_) if settings.careless => "ignored".to_owned(),
            result => result?,
        };
        Ok(format!("{html}<!--{note}-->"))
    }
}

fn depth(levels: u32) -> u32 {
    match levels {
        0 => 0,
        _ => (DEPTH.get())(levels - 1) + 1,
    }
}

thread_local! {
    /// Keeps the recursion from becoming a loop, and from using the stack in linear memory.
    static DEPTH: std::cell::Cell<fn(u32) -> u32> = const { std::cell::Cell::new(|_| 0) };
}

pub fn act(settings: &Settings, route: &Route) -> Result<String> {
    static CALLS: AtomicU32 = AtomicU32::new(0);
    let target = &settings.target;
    match settings.action.as_str() {
        "fail" => Err(Error::new("told to fail").help("stop telling it to")),
        "panic" => panic!("told to panic"),
        "spin" => loop {
            black_box(());
        },
        "sleep" => {
            std::thread::sleep(std::time::Duration::from_millis(target.parse()?));
            Ok("slept".to_owned())
        }
        "allocate" => {
            let block = vec![1_u8; target.parse::<usize>()? << 20];
            Ok(black_box(block).len().to_string())
        }
        "count" => Ok(format!(
            "call {}",
            CALLS.fetch_add(1, Ordering::Relaxed) + 1
        )),
        "read" => files::read_text(target),
        "write" => files::write(target, "written").map(|()| "wrote".to_owned()),
        "list" => {
            let names = files::entries(target)?.into_iter().map(|entry| entry.name);
            Ok(names.collect::<Vec<_>>().join(","))
        }
        "fetch" => Ok(String::from_utf8(
            Request::get(target).send()?.body().to_vec(),
        )?),
        "env" => Ok(std::env::var(target).unwrap_or_else(|_| "unset".to_owned())),
        "emit" => emit(target, "emitted").map(|()| "emitted".to_owned()),
        "emitPath" => emit(target, &route.path).map(|()| "emitted".to_owned()),
        "emitMegabytes" => (0..target.parse()?)
            .try_for_each(|n: u32| emit(&format!("{n}.bin"), vec![0; 1 << 20]))
            .map(|()| "emitted".to_owned()),
        "call" => plugins::process_html(target, "from ", route),
        "callOften" => (0..8)
            .map(|_| plugins::process_html(target, "from ", route))
            .collect(),
        "countAndPanic" => {
            let count = CALLS.fetch_add(1, Ordering::Relaxed) + 1;
            assert!(count < 2, "told to panic");
            Ok(format!("call {count}"))
        }
        "recurse" => {
            DEPTH.set(black_box(depth));
            Ok(depth(target.parse()?).to_string())
        }

        "log" => {
            (0..target.parse()?).for_each(|n: u32| log::info(&format!("line {n}")));
            log::warning("careful\u{1b}[2J");
            Ok("logged".to_owned())
        }
        "print" => {
            (0..target.parse()?).for_each(|n: u32| println!("line {n}"));
            Ok("printed".to_owned())
        }
        "open" => Ok(std::fs::read_to_string(target)?),
        "tcp" => Ok(format!("{:?}", std::net::TcpStream::connect(target)?)),
        "udp" => Ok(format!(
            "{:?}",
            std::net::UdpSocket::bind("127.0.0.1:0")?.send_to(b"a", target)?
        )),
        "lookUp" => Ok(format!(
            "{:?}",
            std::net::ToSocketAddrs::to_socket_addrs(target)?
        )),
        "fetchOften" => Ok(http::send_all(vec![Request::get(target); 32], 4)
            .len()
            .to_string()),
        _ => Ok(settings.text.clone().unwrap_or_default()),
    }
}
