//! A running `people` process. Tests follow it by its log, never by sleeping.

use std::net::SocketAddr;
use std::path::Path;
use std::process::{self, ExitStatus, Stdio};
use std::time::Duration;

use di_core_examples::example;
use rustix::process::{Pid, Signal, kill_process};
use tokio::io::{AsyncBufReadExt, BufReader};
use tokio::process::{Child, Command};
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};
use tokio::time::timeout;

/// Turns a hang into a failure that shows the log.
pub const PATIENCE: Duration = Duration::from_secs(60);

/// The command for a service on this address and file, whatever the tests' own environment says.
pub fn command(address: &str, database: &Path) -> process::Command {
    let mut command = example("people");
    command.env("PEOPLE_ADDRESS", address);
    command.env("PEOPLE_STORAGE", "sqlite");
    command.env("PEOPLE_DATABASE", database);
    command
}

/// The process, which is killed if a test fails before it has stopped.
pub struct Service {
    child: Child,
    lines: UnboundedReceiver<String>,
    log: Vec<String>,
}

impl Service {
    /// Starts it on a free port, without waiting for it.
    pub fn spawn(database: &Path) -> Self {
        let mut command = Command::from(command("127.0.0.1:0", database));
        command.stderr(Stdio::piped()).kill_on_drop(true);
        let mut child = command.spawn().unwrap();

        // Read all along, or the service would block on a full pipe.
        let mut stderr = BufReader::new(child.stderr.take().unwrap()).lines();
        let (sender, lines) = unbounded_channel();
        tokio::spawn(async move {
            while let Some(line) = stderr.next_line().await.unwrap() {
                sender.send(line).ok();
            }
        });

        let log = Vec::new();
        Self { child, lines, log }
    }

    /// Starts it, and waits until it listens.
    pub async fn start(database: &Path) -> (Self, SocketAddr) {
        let mut service = Self::spawn(database);
        let line = service.wait_for("listening on").await;
        let address = line.split_once("http://").unwrap().1.parse().unwrap();
        (service, address)
    }

    /// Waits for the next log line that holds the text.
    pub async fn wait_for(&mut self, text: &str) -> String {
        while let Some(line) = self.next_line().await {
            if line.contains(text) {
                return line;
            }
        }
        panic!("exited without logging {text:?}: {:#?}", self.log);
    }

    pub fn signal(&self, signal: Signal) {
        let id = self.child.id().expect("it is still running");
        kill_process(Pid::from_raw(id.cast_signed()).unwrap(), signal).unwrap();
    }

    /// Waits for it to exit, which must be with success, and returns its whole log.
    pub async fn exited(self) -> Vec<String> {
        let (status, log) = self.ended().await;
        assert!(status.success(), "{status}: {log:#?}");
        log
    }

    /// Waits for it to exit in any way, and returns its status and its whole log.
    pub async fn ended(mut self) -> (ExitStatus, Vec<String>) {
        while self.next_line().await.is_some() {}
        (self.child.wait().await.unwrap(), self.log)
    }

    pub async fn stop(self) -> Vec<String> {
        self.signal(Signal::TERM);
        self.exited().await
    }

    async fn next_line(&mut self) -> Option<String> {
        let line = timeout(PATIENCE, self.lines.recv()).await;
        let line = line.unwrap_or_else(|_| panic!("went silent: {:#?}", self.log))?;
        self.log.push(line.clone());
        Some(line)
    }
}
