//! Runs a command under caps, and says what it used.

use std::{
    fmt,
    io::Read,
    process::{Command, Stdio},
};

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use serde::{Deserialize, Serialize};
use wait4::Wait4;

/// Limits on each process that a measured command starts.
#[derive(Args, Clone, Copy, Debug)]
pub struct Caps {
    /// CPU seconds after which a compiler is stopped
    #[arg(long, default_value_t = 120)]
    pub cap_seconds: u32,
    /// GiB of address space that a compiler may take
    #[arg(long, default_value_t = 10)]
    pub cap_gib: u16,
}

/// The error of a command that met one of its [`Caps`].
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum CapHit {
    /// It ran for this many CPU seconds.
    Seconds(u32),
    /// It asked for more than this many GiB.
    Gib(u16),
}

impl fmt::Display for CapHit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Seconds(seconds) => write!(formatter, "hit the cap of {seconds} s"),
            Self::Gib(gib) => write!(formatter, "hit the cap of {gib} GiB"),
        }
    }
}

impl std::error::Error for CapHit {}

/// What a command and its children used.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    /// User and system time, which other load on the machine disturbs less than it does wall time.
    pub seconds: f64,
    /// The peak resident memory of the largest process.
    pub mebibytes: f64,
}

impl Usage {
    /// The lower of each figure, since noise only ever adds.
    pub fn least(self, other: Self) -> Self {
        Self {
            seconds: self.seconds.min(other.seconds),
            mebibytes: self.mebibytes.min(other.mebibytes),
        }
    }
}

impl Caps {
    /// Runs `command`, in its directory. The error is a [`CapHit`] if a cap stopped it.
    pub fn measure(self, command: &Command) -> Result<Usage> {
        let seconds = u64::from(self.cap_seconds);
        let mut capped = Command::new("prlimit");
        // The soft limit comes first, so that the signal is SIGXCPU and not an anonymous SIGKILL.
        capped.arg(format!("--cpu={seconds}:{}", seconds + 5));
        capped.arg(format!("--as={}", u64::from(self.cap_gib) << 30));
        capped
            .args(["--core=0", "--"])
            .arg(command.get_program())
            .args(command.get_args());
        if let Some(directory) = command.get_current_dir() {
            capped.current_dir(directory);
        }
        capped.stdout(Stdio::null()).stderr(Stdio::piped());

        let mut child = capped
            .spawn()
            .context("cannot run `prlimit`, of util-linux")?;
        let mut log = Vec::new();
        child
            .stderr
            .take()
            .expect("it is piped")
            .read_to_end(&mut log)?;
        let finished = child.wait4()?;
        if !finished.status.success() {
            // A command that we start has a status; of its compiler, cargo logs one.
            let log = format!("{}\n{}", String::from_utf8_lossy(&log), finished.status);
            // Cargo gives SIGXCPU only by number.
            if log.contains("signal: 24") {
                bail!(CapHit::Seconds(self.cap_seconds));
            }
            if log.contains("memory allocation of") || log.contains("out of memory") {
                bail!(CapHit::Gib(self.cap_gib));
            }
            bail!("{command:?} failed:\n{log}");
        }
        Ok(Usage {
            seconds: (finished.rusage.utime + finished.rusage.stime).as_secs_f64(),
            mebibytes: finished.rusage.maxrss as f64 / f64::from(1 << 20),
        })
    }
}

/// Runs a command that is not itself timed, and returns its standard output and standard error.
pub fn output(command: &mut Command) -> Result<(String, String)> {
    let output = command
        .output()
        .with_context(|| format!("cannot run {:?}", command.get_program()))?;
    let log = String::from_utf8_lossy(&output.stderr).into_owned();
    ensure!(output.status.success(), "{command:?} failed:\n{log}");
    Ok((String::from_utf8(output.stdout)?, log))
}
