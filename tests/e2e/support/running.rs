//! `serve` or `--watch` while it runs, and requests to it that are sent exactly as they are written.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// Only so that a fault ends the test.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Running {
    pub child: Child,
    lines: Receiver<String>,
    pub port: u16,
}

pub struct Visit {
    pub status: u16,
    /// In lower case.
    pub head: String,
    pub body: String,
}

impl Running {
    /// Waits until it serves.
    pub fn start(mut command: Command) -> Self {
        let (output, input) = std::io::pipe().unwrap();
        command
            .stdin(Stdio::piped())
            .stdout(input.try_clone().unwrap())
            .stderr(input);
        let (sender, lines) = channel();
        std::thread::spawn(move || {
            BufReader::new(output)
                .lines()
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line))
        });
        let mut running = Self {
            child: command.spawn().unwrap(),
            lines,
            port: 0,
        };
        drop(command);
        let said = running.until("Serving ");
        running.port = said
            .rsplit(':')
            .next()
            .unwrap()
            .split('/')
            .next()
            .unwrap()
            .parse()
            .unwrap();
        running
    }

    /// What it prints, up to a line with this text.
    #[track_caller]
    pub fn until(&self, text: &str) -> String {
        let mut said = String::new();
        while !said.contains(text) {
            match self.lines.recv_timeout(PATIENCE) {
                Ok(line) => said = format!("{said}\n{line}"),
                Err(_) => panic!("it never said {text:?}, but:{said}"),
            }
        }
        said
    }

    pub fn type_line(&mut self, line: &str) {
        writeln!(self.child.stdin.as_mut().unwrap(), "{line}").unwrap();
    }

    pub fn get(&self, path: &str) -> Visit {
        self.ask(&format!("GET {path}"), &["Host: localhost"], "")
    }

    pub fn ask(&self, line: &str, headers: &[&str], body: &str) -> Visit {
        let mut stream = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        let headers = headers.join("\r\n");
        write!(
            stream,
            "{line} HTTP/1.0\r\n{headers}\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        )
        .unwrap();
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        Visit {
            status: head[9..12].parse().unwrap(),
            head: head.to_lowercase(),
            body: body.to_owned(),
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // A signal that it can handle, so that it takes its browser's profile with it.
        if let Ok(None) = self.child.try_wait() {
            let _ = rustix::process::kill_process(
                rustix::process::Pid::from_child(&self.child),
                rustix::process::Signal::TERM,
            );
            let _ = self.child.wait();
        }
    }
}
