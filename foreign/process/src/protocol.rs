//! The harness's side of the batch protocol. `docs/protocol.md` specifies the text form.
//!
//! dambreak's own hosts add `binary` to their greeting. Problems then go as raw doubles, and answers
//! come as `raised INDEX TEXT` lines and one `data BYTES` line, followed by their records.
//! A line `import NAME VERSION` names a module that the solver has loaded, and `read PATH` a file that it has read.

use crate::child::Process;
use dambreak_core::extra::{Extra, Split, usual_vectors};
use dambreak_core::{
    Answer, Answers, Batch, Detail, Failure, MAX_WAVES, Problem, Speeds, Vector, Wave, WaveForm,
};
use std::io::Write;
use std::time::Duration;

/// What starts a line meant for dambreak. Anything else is the solver's own printing.
pub(crate) const MARK: &str = "dambreak:";
const VERSION: &str = "1";
const MAX_LINE_BYTES: usize = 1 << 16;
/// The doubles in a record: three codes, two fluxes and two speeds, then a speed and a jump for each wave.
/// If the code for the form is past the end of [`FORMS`], it starts again, and each wave has both its edges.
const HEAD: usize = 11;
const FORMS: [WaveForm; 3] = [WaveForm::State, WaveForm::Flux, WaveForm::Parts];
const MAX_RECORD_BYTES: usize = 8 * (HEAD + 5 * MAX_WAVES);

/// What a solver says of itself on starting.
#[derive(Clone, Copy, Debug, Default)]
pub struct Greeting {
    pub tracer: bool,
    pub bed: bool,
    pub single: bool,
    pub timer: bool,
    /// Whether each problem is followed by the edge's normal.
    pub normal: bool,
    /// Whether, with a normal, it gives net updates.
    pub updates: bool,
    /// Whether each problem is followed by a [`Split`].
    pub transverse: bool,
    binary: bool,
}

fn malformed(line: &str, cause: &str) -> Failure {
    let shown: String = line.chars().take(120).collect();
    Failure::Setup(format!("malformed reply `{shown}`: {cause}"))
}

/// The text after the mark on the next line that has one.
fn next_line(process: &mut Process, cursor: &mut usize) -> Result<String, Failure> {
    loop {
        let pending = &process.received[*cursor..];
        let end = pending.iter().position(|&byte| byte == b'\n');
        let line = &pending[..end.unwrap_or(pending.len())];
        let mark = line.windows(MARK.len()).position(|window| window == MARK.as_bytes());
        let reply =
            mark.map(|mark| String::from_utf8_lossy(&line[mark + MARK.len()..]).trim().to_owned());
        if let Some(reply) =
            reply.as_ref().filter(|_| mark.is_some_and(|mark| line.len() - mark > MAX_LINE_BYTES))
        {
            return Err(malformed(reply, "a reply line may have at most 64 KiB"));
        }
        // Of an unfinished line, all that could be or become a reply is kept.
        let consumed = end
            .map_or_else(|| mark.unwrap_or(line.len().saturating_sub(MARK.len())), |end| end + 1);
        let printed = pending[..mark.unwrap_or(consumed)].to_vec();
        process.overhear(&printed);
        *cursor += consumed;
        match (end, reply) {
            (Some(_), Some(reply)) => match reply.strip_prefix("fatal ") {
                Some(cause) => return Err(Failure::Setup(cause.replace("\\n", "\n"))),
                None => return Ok(reply),
            },
            (Some(_), None) => {}
            (None, _) => {
                process.received.drain(..std::mem::take(cursor));
                process.receive()?;
            }
        }
    }
}

pub(crate) fn first_line(process: &mut Process, allowed: Duration) -> Result<String, Failure> {
    process.ask(Vec::new(), allowed);
    let mut cursor = 0;
    let line = next_line(process, &mut cursor).map_err(|failure| match failure {
        Failure::Setup(_) => failure,
        other => Failure::Setup(format!("before greeting with `{MARK} hello {VERSION}`, {other}")),
    })?;
    process.received.drain(..cursor);
    Ok(line)
}

pub(crate) fn greet(process: &mut Process, allowed: Duration) -> Result<Greeting, Failure> {
    let line = first_line(process, allowed)?;
    let mut words = line.split_whitespace();
    if (words.next(), words.next()) != (Some("hello"), Some(VERSION)) {
        let cause = "expected `hello 1`, for the only version that this dambreak speaks";
        return Err(malformed(&line, cause));
    }
    let mut greeting = Greeting::default();
    for word in words {
        *match word {
            "tracer" => &mut greeting.tracer,
            "bed" => &mut greeting.bed,
            "single" => &mut greeting.single,
            "timer" => &mut greeting.timer,
            "normal" => &mut greeting.normal,
            "updates" => &mut greeting.updates,
            "transverse" => &mut greeting.transverse,
            "binary" => &mut greeting.binary,
            _ => {
                let known = "tracer, bed, single, timer, normal and updates";
                return Err(malformed(&line, &format!("`{word}` is not one of {known}")));
            }
        } = true;
    }
    Ok(greeting)
}

fn request(greeting: Greeting, batch: &Batch, detail: Detail, repeats: Option<u64>) -> Vec<u8> {
    let mut bytes = match repeats {
        Some(repeats) => format!("time {} {repeats}", batch.len()),
        None => format!("solve {}", batch.len()),
    }
    .into_bytes();
    if greeting.binary && detail == Detail::Flux {
        bytes.extend(b" flux");
    }
    bytes.push(b'\n');
    for (index, problem) in batch.iter().enumerate() {
        let usual = || Split::level(&problem, usual_vectors(&problem));
        let extra: &[f64] = match batch.extra(index) {
            Some(Extra::Split(split)) if greeting.transverse => &split.to_array(),
            _ if greeting.transverse => &usual().to_array(),
            _ if greeting.normal => batch.normals().get(index).unwrap_or(&[1.0, 0.0]),
            _ => &[],
        };
        for value in problem.to_array().iter().chain(extra) {
            if greeting.binary {
                bytes.extend_from_slice(&value.to_ne_bytes());
            } else {
                let _ = write!(bytes, "{value:e} ");
            }
        }
        if let Some(last) = bytes.last_mut().filter(|_| !greeting.binary) {
            *last = b'\n';
        }
    }
    bytes
}

/// Sends `batch` and stores the replies. With `repeats`, also returns the time that the solver reports.
pub(crate) fn exchange(
    process: &mut Process,
    greeting: Greeting,
    batch: &Batch,
    answers: &mut Answers,
    repeats: Option<u64>,
    allowed: Duration,
) -> Result<Duration, Failure> {
    process.ask(request(greeting, batch, answers.detail(), repeats), allowed);
    let (mut cursor, mut problems, mut count) = (0, batch.iter(), 0);
    let (mut raised, mut elapsed) = (Vec::new(), None);
    loop {
        let line = next_line(process, &mut cursor)?;
        let ((word, rest), len) = (line.split_once(' ').unwrap_or((&line, "")), batch.len());
        let bad = |cause: &str| malformed(&line, cause);
        match word {
            "done" if count != len => {
                return Err(bad(&format!("it came after {count} answers to {len} problems")));
            }
            "done" if elapsed.is_some() == repeats.is_some() => break,
            "done" => {
                return Err(bad("`seconds` must come once for `time`, and never for `solve`"));
            }
            "seconds" => {
                let seconds = Duration::try_from_secs_f64(rest.trim().parse().unwrap_or(f64::NAN));
                elapsed = Some(seconds.map_err(|_| bad("that is not a time"))?);
            }
            "raised" if greeting.binary => {
                let (index, text) = rest.split_once(' ').unwrap_or_default();
                let index = index.parse().ok().filter(|&k: &usize| k < len && raised.len() < len);
                raised.push((
                    index.ok_or_else(|| bad("no such problem"))?,
                    text.replace("\\n", "\n"),
                ));
            }
            "import" if greeting.binary => {
                process.imports.extend(rest.split_once(' ').map(|(a, b)| (a.into(), b.into())));
            }
            "read" if greeting.binary => dambreak_core::inputs::record(rest.as_ref()),
            "data" if greeting.binary && count == 0 => {
                let size = rest.parse().ok().filter(|&size: &usize| size <= len * MAX_RECORD_BYTES);
                let size = size.ok_or_else(|| bad("that is not the size of the answers"))?;
                while process.received.len() < cursor + size {
                    process.receive()?;
                }
                let records = &process.received[cursor..cursor + size];
                count = decode(records, answers).ok_or_else(|| bad("the answers are garbled"))?;
                cursor += size;
            }
            _ => {
                let early = || bad(&format!("expected `done` after {count} answers"));
                let problem = problems.next().filter(|_| count < len).ok_or_else(early)?;
                if word == "error" {
                    let cause = format!("the solver reported an error: {rest}");
                    answers.fail(count, Failure::Raised(cause));
                } else {
                    answers.set(
                        count,
                        &parse_answer(&line, &problem, 2 + usize::from(greeting.tracer))?,
                    );
                }
                count += 1;
            }
        }
    }
    process.received.drain(..cursor);
    raised.into_iter().for_each(|(index, text)| answers.fail(index, Failure::Raised(text)));
    Ok(elapsed.unwrap_or_default())
}

/// Reads the words of one answer.
fn parse_answer(line: &str, problem: &Problem, components: usize) -> Result<Answer, Failure> {
    let bad = |cause: &str| Err(malformed(line, cause));
    let number =
        |word: &str| word.parse::<f64>().or_else(|_| word.replace(['d', 'D'], "e").parse()).ok();
    let vector = |values: &[f64]| -> Vector {
        std::array::from_fn(|k| if k < components { values[k] } else { 0.0 })
    };
    let mut words = line.split_whitespace().peekable();
    let (mut answer, mut waves, mut form) = (None::<Answer>, Vec::new(), None);
    while let Some(key) = words.next() {
        let mut values = Vec::new();
        while let Some(value) = words.peek().and_then(|word| number(word)) {
            values.push(value);
            words.next();
        }
        let expected = match key {
            "flux" | "right" => components,
            "updates" => 2 * components,
            "speeds" => 2,
            "max-speed" => 1,
            "wave" | "f-wave" => components + 1,
            _ => return bad(&format!("`{key}` is neither a number nor a known word")),
        };
        if values.len() != expected {
            return bad(&format!("`{key}` takes {expected} numbers, not {}", values.len()));
        }
        match (key, &mut answer) {
            ("flux", None) => answer = Some(Answer::new(vector(&values))),
            ("updates", None) => {
                let [left, right] = [&values, &values[components..]].map(vector);
                answer = Some(Answer::from_net_updates(problem, left, right));
            }
            ("flux" | "updates", Some(_)) | (_, None) => {
                return bad("an answer starts with one `flux` or `updates`");
            }
            ("right", Some(answer)) => answer.flux_right = vector(&values),
            ("speeds", Some(answer)) => answer.speeds = Some(Speeds::Pair(values[0], values[1])),
            ("max-speed", Some(answer)) => answer.speeds = Some(Speeds::Max(values[0])),
            _ if *form.get_or_insert(key) != key => {
                return bad("waves and f-waves cannot be mixed");
            }
            _ if waves.len() == MAX_WAVES => {
                return bad(&format!("an answer holds at most {MAX_WAVES} waves"));
            }
            _ => waves.push(Wave::new(values[0], vector(&values[1..]))),
        }
    }
    let form = if form == Some("f-wave") { WaveForm::Flux } else { WaveForm::State };
    answer.map_or_else(|| bad("the answer is empty"), |answer| Ok(answer.with_waves(form, &waves)))
}

/// Appends the binary record of `answer`: its counts of speeds and waves, the place of their form in [`FORMS`], and the values.
pub(crate) fn encode(answer: &Answer, detail: Detail, bytes: &mut Vec<u8>) {
    let waves = if detail == Detail::Flux { &[] } else { answer.waves() };
    let (speed_count, speeds) = match answer.speeds {
        None => (0.0, [0.0; 2]),
        Some(Speeds::Max(greatest)) => (1.0, [greatest; 2]),
        Some(Speeds::Pair(slowest, fastest)) => (2.0, [slowest, fastest]),
    };
    let mut put = |values: &[f64]| {
        values.iter().for_each(|value| bytes.extend_from_slice(&value.to_ne_bytes()))
    };
    let form = FORMS.iter().position(|&form| form == answer.wave_form()).unwrap_or(0);
    put(&[speed_count, waves.len() as f64, form as f64]);
    put(&answer.flux_left);
    put(&answer.flux_right);
    put(&speeds);
    for wave in waves {
        put(&wave.edges[..1]);
        put(&wave.jump);
    }
}

pub fn doubles(bytes: &[u8]) -> Vec<f64> {
    bytes.as_chunks().0.iter().map(|&word| f64::from_ne_bytes(word)).collect()
}

/// Stores the records in `bytes`, and returns their number.
fn decode(bytes: &[u8], answers: &mut Answers) -> Option<usize> {
    let values = doubles(bytes);
    let (mut rest, mut count) = (values.as_slice(), 0);
    while !rest.is_empty() {
        let (head, tail) = rest.split_first_chunk::<HEAD>().filter(|_| count < answers.len())?;
        let wave_count = Some(head[1] as usize).filter(|&count| count <= MAX_WAVES)?;
        let (form, edges) = (FORMS[head[2] as usize % 3], [1, 2].get(head[2] as usize / 3)?);
        let (jumps, tail) = tail.split_at_checked((edges + 3) * wave_count)?;
        let mut waves = [Wave::default(); MAX_WAVES];
        for (wave, values) in waves.iter_mut().zip(jumps.chunks(edges + 3)) {
            *wave = Wave::fan([values[0], values[edges - 1]], *values.last_chunk()?);
        }
        let mut answer =
            Answer::two_sided([head[3], head[4], head[5]], [head[6], head[7], head[8]])
                .with_waves(form, &waves[..wave_count]);
        answer.speeds = [None, Some(Speeds::Max(head[10])), Some(Speeds::Pair(head[9], head[10]))]
            .get(head[0] as usize)
            .copied()?;
        answers.set(count, &answer);
        (rest, count) = (tail, count + 1);
    }
    Some(count)
}

/// Feeds arbitrary bytes to both readers of answers, for fuzzing. Neither may panic.
#[cfg(any(test, fuzzing))]
pub fn read_arbitrary_reply(bytes: &[u8]) {
    let problem = Problem::from_array([1.0; 9]);
    for components in [2, 3] {
        let _ = parse_answer(&String::from_utf8_lossy(bytes), &problem, components);
    }
    let read = decode(bytes, &mut Answers::new(4, Detail::Waves));
    assert!(read.is_none_or(|count| count <= 4));
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    fn seeded() -> Config {
        Config {
            cases: 512,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..Config::default()
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn text_and_binary_replies_carry_an_answer_whole(x in prop::array::uniform12(prop::num::f64::NORMAL)) {
            let line = format!(
                "flux {:e} {} {:E} right {} {} {} speeds {} {} f-wave {} {} {} {}",
                x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7], x[8], x[9], x[10], x[11]
            );
            let expected = Answer::two_sided([x[0], x[1], x[2]], [x[3], x[4], x[5]])
                .with_speeds(Speeds::Pair(x[6], x[7]))
                .with_waves(WaveForm::Flux, &[Wave::new(x[8], [x[9], x[10], x[11]])]);
            prop_assert_eq!(parse_answer(&line, &Problem::from_array([1.0; 9]), 3), Ok(expected));

            let (mut bytes, mut answers) = (Vec::new(), Answers::new(1, Detail::Waves));
            encode(&expected, Detail::Waves, &mut bytes);
            prop_assert_eq!(decode(&bytes, &mut answers), Some(1));
            prop_assert_eq!(answers.get(0), expected);
        }

        #[test]
        fn no_reply_panics(words in "((flux|right|updates|speeds|max-speed|wave|f-wave|1|2D0|NaN|x) ){0,30}", bytes in prop::collection::vec(any::<u8>(), 0..400)) {
            read_arbitrary_reply(words.as_bytes());
            read_arbitrary_reply(&bytes);
        }
    }
}
