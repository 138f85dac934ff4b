//! A child process that is talked to under a deadline, and that never outlives its parent.

use dambreak_core::Failure;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use std::fs::File;
use std::io::ErrorKind::{BrokenPipe, Interrupted, WouldBlock};
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

/// How much of the solver's own output is kept, and how many lines of that are quoted.
const KEPT_BYTES: usize = 4096;
const QUOTED_LINES: usize = 6;

/// Leads the child's process group, and kills the group when its input closes. That happens even
/// if this process is killed outright, and it reaches the child's own children.
const WATCHDOG: &str = "read _; kill -s KILL 0";

pub(crate) struct Process {
    child: Child,
    watchdog: Child,
    input: File,
    output: File,
    errors: Option<File>,
    /// Bytes from the child's stdout that have not been consumed.
    pub(crate) received: Vec<u8>,
    /// The modules that the child has said it loaded, each with its version, until they are taken.
    pub(crate) imports: Vec<(String, String)>,
    /// The signal that killed it, if one has.
    pub(crate) signal: Option<i32>,
    chatter: Vec<u8>,
    unsent: Vec<u8>,
    sent: usize,
    deadline: Instant,
    allowed: Duration,
}

fn nonblocking(pipe: Option<impl Into<OwnedFd>>) -> std::io::Result<File> {
    let pipe: OwnedFd = pipe.ok_or(BrokenPipe)?.into();
    rustix::fs::fcntl_setfl(&pipe, rustix::fs::OFlags::NONBLOCK)?;
    Ok(pipe.into())
}

impl Process {
    pub(crate) fn start(mut command: Command) -> std::io::Result<Self> {
        let mut watchdog = Command::new("/bin/sh");
        watchdog
            .args(["-c", WATCHDOG])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let mut watchdog = watchdog.process_group(0).spawn()?;
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child =
            command.process_group(watchdog.id().cast_signed()).spawn().inspect_err(|_| {
                let _ = watchdog.wait();
            })?;
        Ok(Self {
            input: nonblocking(child.stdin.take())?,
            output: nonblocking(child.stdout.take())?,
            errors: Some(nonblocking(child.stderr.take())?),
            child,
            watchdog,
            received: Vec::new(),
            imports: Vec::new(),
            signal: None,
            chatter: Vec::new(),
            unsent: Vec::new(),
            sent: 0,
            deadline: Instant::now(),
            allowed: Duration::ZERO,
        })
    }

    /// Queues `request`, and gives the child `allowed` to answer it.
    pub(crate) fn ask(&mut self, request: Vec<u8>, allowed: Duration) {
        (self.unsent, self.sent) = (request, 0);
        (self.deadline, self.allowed) = (Instant::now() + allowed, allowed);
        self.chatter.clear();
    }

    /// Keeps the end of something that the solver printed, to quote if it fails.
    pub(crate) fn overhear(&mut self, bytes: &[u8]) {
        self.chatter.extend_from_slice(&bytes[bytes.len().saturating_sub(KEPT_BYTES)..]);
        self.chatter.drain(..self.chatter.len().saturating_sub(KEPT_BYTES));
    }

    /// Writes and reads together, so that neither side can block the other, until more has been
    /// [received](Self::received).
    pub(crate) fn receive(&mut self) -> Result<(), Failure> {
        loop {
            if self.sent < self.unsent.len() {
                match self.input.write(&self.unsent[self.sent..]) {
                    Ok(count) => self.sent += count,
                    Err(error) if [WouldBlock, Interrupted].contains(&error.kind()) => {}
                    // The child has gone, which its output will show.
                    Err(_) => self.sent = self.unsent.len(),
                }
            }
            let Some(left) = self.deadline.checked_duration_since(Instant::now()) else {
                let (time, words) = (self.allowed.as_secs_f64(), self.quote());
                return Err(Failure::Hung(format!("the solver gave no answer in {time} s{words}")));
            };
            let mut watched = vec![PollFd::new(&self.output, PollFlags::IN)];
            watched.extend(self.errors.iter().map(|errors| PollFd::new(errors, PollFlags::IN)));
            if self.sent < self.unsent.len() {
                watched.push(PollFd::new(&self.input, PollFlags::OUT));
            }
            // An interrupted wait goes round again like any other.
            let _ = poll(&mut watched, Timespec::try_from(left).ok().as_ref());
            let [has_output, has_errors] =
                [0, 1].map(|k| watched.get(k).is_some_and(|fd| !fd.revents().is_empty()));
            if has_errors {
                self.read_errors();
            }
            if has_output {
                let before = self.received.len();
                let outcome = (&self.output).take(1 << 20).read_to_end(&mut self.received);
                if self.received.len() > before {
                    return Ok(());
                } else if !outcome.is_err_and(|error| error.kind() == WouldBlock) {
                    return Err(self.post_mortem());
                }
            }
        }
    }

    fn read_errors(&mut self) {
        let Some(errors) = &self.errors else { return };
        let mut bytes = Vec::new();
        if matches!(errors.take(1 << 20).read_to_end(&mut bytes), Ok(0)) {
            self.errors = None;
        }
        self.overhear(&bytes);
    }

    fn post_mortem(&mut self) -> Failure {
        let patience = Instant::now() + Duration::from_secs(1);
        let status = loop {
            match self.child.try_wait() {
                Ok(None) if Instant::now() < patience => {
                    std::thread::sleep(Duration::from_micros(200))
                }
                outcome => break outcome.ok().flatten(),
            }
        };
        let rest = std::mem::take(&mut self.received);
        self.overhear(&rest);
        self.read_errors();
        self.signal = status.and_then(|status| status.signal());
        let ending = match (status.and_then(|status| status.code()), self.signal) {
            (Some(code), _) => format!("exited with status {code}"),
            (_, Some(libc::SIGSEGV)) => "crashed with a segmentation fault".to_owned(),
            (_, Some(libc::SIGFPE)) => "crashed with an arithmetic trap".to_owned(),
            (_, Some(libc::SIGABRT)) => "aborted".to_owned(),
            (_, Some(signal)) => format!("was killed by signal {signal}"),
            _ => "closed its output".to_owned(),
        };
        Failure::Crashed(format!("the solver {ending}{}", self.quote()))
    }

    fn quote(&self) -> String {
        let text = String::from_utf8_lossy(&self.chatter);
        let lines: Vec<&str> =
            text.lines().map(str::trim_end).filter(|line| !line.is_empty()).collect();
        let last = &lines[lines.len().saturating_sub(QUOTED_LINES)..];
        if last.is_empty() { String::new() } else { format!("; it printed:\n{}", last.join("\n")) }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Waiting closes the watchdog's input. The child is killed as well, in case it left the group.
        let _ = self.watchdog.wait();
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_child_that_gives_no_answer_is_told_by_how_it_ends() {
        let ending = |script: &str, allowed: f64| {
            let mut command = Command::new("sh");
            command.args(["-c", script]);
            let mut process = Process::start(command).unwrap();
            process.ask(Vec::new(), Duration::from_secs_f64(allowed));
            (process.receive().unwrap_err(), process.signal)
        };
        let exited = Failure::Crashed("the solver exited with status 4; it printed:\nwhy".into());
        assert_eq!(ending("echo why >&2; exit 4", 60.0), (exited, None));
        assert_eq!(ending("kill -s TERM $$", 60.0).1, Some(libc::SIGTERM));
        assert!(matches!(ending("sleep 60", 0.05), (Failure::Hung(_), None)));
    }
}
