//! Speaks the binary form of dambreak's protocol. It is compiled into a copy of the user's crate, which may
//! be of any edition, and may have no `std`.

extern crate std;

use self::std::hint::black_box;
use self::std::io::{self, BufRead, Read, Write};
use self::std::panic::{self, AssertUnwindSafe};
use self::std::prelude::v1::*;
use self::std::sync::Mutex;
use self::std::time::{Duration, Instant};
use self::std::{format, vec};

/// The glue gives this a function, `serve`. That can be called from here, however private its module is.
pub struct Glue;

/// `h`, `hu`, `hv` and the bed on the left, the same on the right, `g`, and the edge's normal.
pub type Row = [f64; 11];

pub struct Request {
    pub rows: Vec<Row>,
    pub wants_waves: bool,
    /// How often to solve them against the clock.
    pub repeats: Option<u64>,
}

#[derive(Default)]
pub struct Reply {
    pub records: Vec<f64>,
    pub raised: Vec<(usize, String)>,
    pub elapsed: Duration,
}

static LAST_PANIC: Mutex<String> = Mutex::new(String::new());

pub fn caught<T>(action: impl FnOnce() -> T) -> Result<T, String> {
    let told = |_| LAST_PANIC.lock().map(|text| text.clone()).unwrap_or_default();
    panic::catch_unwind(AssertUnwindSafe(action)).map_err(told)
}

pub fn line(text: &str) -> Vec<u8> {
    format!("dambreak: {}\n", text.replace('\n', "\\n")).into_bytes()
}

/// Ends the process if the harness has gone.
pub fn send(bytes: &[u8]) {
    let mut output = io::stdout().lock();
    if output.write_all(bytes).and_then(|()| output.flush()).is_err() {
        std::process::exit(2);
    }
}

fn receive(width: usize) -> Option<Request> {
    let (mut input, mut head) = (io::stdin().lock(), String::new());
    input.read_line(&mut head).ok()?;
    let words: Vec<&str> = head.split_whitespace().collect();
    let mut bytes = vec![0; 8 * width * words.get(1)?.parse::<usize>().ok()?];
    input.read_exact(&mut bytes).ok()?;
    let row = |bytes: &[u8]| {
        let mut row = [0.0; 11];
        for (value, bytes) in row.iter_mut().zip(bytes.chunks(8)) {
            *value = f64::from_ne_bytes(std::array::from_fn(|k| bytes[k]));
        }
        row
    };
    Some(Request {
        rows: bytes.chunks(8 * width).map(row).collect(),
        wants_waves: words.last() != Some(&"flux"),
        repeats: if words[0] == "time" { words.get(2)?.parse().ok() } else { None },
    })
}

/// Greets with these `features`, and answers each request until the harness hangs up.
pub fn converse(features: &str, mut solve: impl FnMut(&Request) -> Reply) {
    panic::set_hook(Box::new(|panic| {
        if let Ok(mut text) = LAST_PANIC.lock() {
            *text = format!("the solver {}", panic)
                .replacen(":\n", ": ", 1)
                .chars()
                .take(2000)
                .collect();
        }
    }));
    send(&line(&format!("hello 1 binary timer {}", features)));
    while let Some(request) = receive(if features.contains("normal") { 11 } else { 9 }) {
        let (reply, mut bytes) = (solve(&request), Vec::new());
        if request.repeats.is_some() {
            bytes.extend(line(&format!("seconds {}", reply.elapsed.as_secs_f64())));
        }
        for (index, text) in &reply.raised {
            bytes.extend(line(&format!("raised {} {}", index, text)));
        }
        bytes.extend(line(&format!("data {}", 8 * reply.records.len())));
        bytes.extend(reply.records.iter().flat_map(|value| value.to_ne_bytes()));
        bytes.extend(line("done"));
        send(&bytes);
    }
}

/// What the glue writes, under the names that `dambreak.h` has.
#[derive(Clone, Default)]
pub struct Answer {
    pub flux: Option<[f64; 3]>,
    pub flux_right: Option<[f64; 3]>,
    pub left_going: Option<[f64; 3]>,
    pub right_going: Option<[f64; 3]>,
    pub speeds: Option<[f64; 2]>,
    pub max_speed: Option<[f64; 1]>,
    /// The outputs of a trial call, which travel as waves.
    pub raw: Option<[f64; 20]>,
}

impl Answer {
    fn write(&self, row: &Row, records: &mut Vec<f64>) {
        let updated = |at: usize, sign: f64, update: [f64; 3]| {
            let (h, hu, hv) = (row[at], row[at + 1], row[at + 2]);
            let u = if h == 0.0 { 0.0 } else { hu / h };
            let flux = [hu, hu * u + 0.5 * row[8] * h * h, hv * u];
            [0, 1, 2].map(|k| flux[k] + sign * update[k])
        };
        let left = self.left_going.map(|update| updated(0, 1.0, update)).or(self.flux);
        let right = self.right_going.map(|update| updated(4, -1.0, update)).or(self.flux_right);
        let (count, speeds) = match (self.speeds, self.max_speed) {
            (Some(pair), _) => (2.0, pair),
            (_, Some([greatest])) => (1.0, [greatest; 2]),
            _ => (0.0, [0.0; 2]),
        };
        records.extend([count, if self.raw.is_some() { 5.0 } else { 0.0 }, 0.0]);
        records.extend([left, right.or(left)].iter().flat_map(|flux| flux.unwrap_or_default()));
        records.extend(speeds.iter().chain(self.raw.iter().flatten()));
    }
}

/// The problems of a request that share a gravity.
pub struct Group<'a> {
    request: &'a Request,
    places: &'a [usize],
    answers: &'a mut [Answer],
    reply: &'a mut Reply,
}

impl<'a> Group<'a> {
    pub fn each(&mut self, mut solve: impl FnMut(&Row, &mut Answer)) {
        let (rows, answers) = (&self.request.rows, &mut *self.answers);
        for &k in self.places {
            let outcome = caught(|| solve(&rows[k], &mut answers[k]));
            self.reply.raised.extend(outcome.err().map(|text| (k, text)));
        }
        if let (Some(repeats), true) = (self.request.repeats, self.reply.raised.is_empty()) {
            let start = Instant::now();
            for _ in 0..repeats {
                self.places.iter().for_each(|&k| solve(&black_box(rows)[k], &mut answers[k]));
                black_box(&mut *answers);
            }
            self.reply.elapsed += start.elapsed();
        }
    }
}

/// Serves an ordinary routine. `solve` is given each gravity, with its problems.
pub fn serve(features: &str, mut solve: impl FnMut(f64, &mut Group)) {
    converse(features, |request| {
        let (rows, mut reply) = (&request.rows, Reply::default());
        let mut answers = vec![Answer::default(); rows.len()];
        let mut order: Vec<usize> = (0..rows.len()).collect();
        order.sort_by_key(|&k| rows[k][8].to_bits());
        for places in order.chunk_by(|&a, &b| rows[a][8] == rows[b][8]) {
            let mut group = Group { request, places, answers: &mut answers, reply: &mut reply };
            if let Err(text) = caught(|| solve(rows[places[0]][8], &mut group)) {
                reply.raised.extend(places.iter().map(|&k| (k, text.clone())));
            }
        }
        answers.iter().zip(rows).for_each(|(answer, row)| answer.write(row, &mut reply.records));
        reply
    });
}
