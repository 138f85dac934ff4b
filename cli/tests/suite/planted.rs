//! Textbook solvers, written afresh in scalar code, each with places where a named fault can be planted.

use dambreak::{
    Answer, Claims, Problem, Scope, Solver, Speeds, State, Support, Vector, Wave, WaveForm,
};

/// A solver with one fault, or with none: its correct twin.
pub(crate) struct Planted {
    pub(crate) scheme: Scheme,
    pub(crate) fault: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scheme {
    Rusanov,
    Davis,
    Hllc,
    Roe,
    FWave,
    Hydrostatic,
}

#[derive(Clone, Copy)]
struct Side {
    q: Vector,
    f: Vector,
    u: f64,
    v: f64,
    c: f64,
}

fn each(f: impl Fn(usize) -> f64) -> Vector {
    [f(0), f(1), f(2)]
}

impl Planted {
    /// `wrong` if `fault` is the one planted, and otherwise `right`.
    fn or<T>(&self, fault: &str, wrong: T, right: T) -> T {
        if self.fault == fault { wrong } else { right }
    }

    fn side(&self, state: State, g: f64) -> Side {
        let h = state.h;
        let u = self.or("velocity before the dry test", state.hu / h, state.u());
        let u = self.or("small depth added to the divisor", state.hu / (h + 1e-14), u);
        let c = self.or("celerity is g root h", g * h.sqrt(), (g * h).sqrt());
        let c = self.or("single-precision root", f64::from(c as f32), c);
        let g = self.or(
            "single-precision constant",
            f64::from(g as f32),
            self.or("gravity built in", 9.81, g),
        );
        let pressure = self.or("pressure lacks its half", 1.0, 0.5) * g * h * h;
        let carried = self.or("tracer flux uses v twice", state.v(), u);
        Side {
            q: state.vector(),
            f: [state.hu, state.hu * u + pressure, state.hv * carried],
            u,
            v: state.v(),
            c,
        }
    }

    /// `û`, `v̂` and `ĉ`.
    fn roe_average(&self, l: Side, r: Side, g: f64) -> Vector {
        let [a, b] =
            self.or("weights are depths", [l.q[0], r.q[0]], [l.q[0].sqrt(), r.q[0].sqrt()]);
        let total = (a + b).max(f64::MIN_POSITIVE);
        let u = (a * l.u + b * r.u) / self.or("roe velocity lacks its denominator", 1.0, total);
        let c = self.or(
            "mean of the celerities",
            0.5 * (l.c + r.c),
            (0.5 * g * (l.q[0] + r.q[0])).sqrt(),
        );
        [u, self.or("plain mean of the tracer", 0.5 * (l.v + r.v), (a * l.v + b * r.v) / total), c]
    }

    fn einfeldt(&self, l: Side, r: Side, g: f64) -> [f64; 2] {
        let [u, _, c] = self.roe_average(l, r, g);
        let [own_slow, own_fast] =
            self.or("roe speeds alone", [u - c, u + c], [l.u - l.c, r.u + r.c]);
        [own_slow.min(u - c), own_fast.max(u + c)]
    }

    fn rusanov(&self, l: Side, r: Side) -> Answer {
        let c = |side: Side| self.or("speed is the velocity alone", 0.0, side.c);
        let size = |u: f64| self.or("maximum speed lacks its absolute value", u, u.abs());
        let [left, right] = [l, r].map(|side| size(side.u) + c(side));
        let a = self.or(
            "lesser speed",
            left.min(right),
            self.or("left speed alone", left, left.max(right)),
        );
        let damping =
            self.or("dissipation has the wrong sign", -a, self.or("no dissipation", 0.0, a));
        let damping = self.or(
            "no dissipation into dry land",
            if l.c * r.c == 0.0 { 0.0 } else { a },
            damping,
        );
        let damping = [
            damping,
            self.or("momentum dissipation has the wrong sign", -a, damping),
            self.or("tracer is not damped", 0.0, damping),
        ];
        Answer::new(each(|k| 0.5 * (l.f[k] + r.f[k] - damping[k] * (r.q[k] - l.q[k]))))
            .with_speeds(Speeds::Max(a))
    }

    fn hll(&self, l: Side, r: Side, [slow, fast]: [f64; 2]) -> Answer {
        let apart = fast != slow || (self.fault == "divides by equal speeds" && l.c > 0.0);
        let middle = each(|k| {
            if apart {
                (fast * r.q[k] - slow * l.q[k] - (r.f[k] - l.f[k])) / (fast - slow)
            } else {
                0.5 * (l.q[k] + r.q[k])
            }
        });
        let waves = [
            Wave::new(slow, each(|k| middle[k] - l.q[k])),
            Wave::new(fast, each(|k| r.q[k] - middle[k])),
        ];
        let upwind = self.fault != "no supercritical branch";
        let flux = match (upwind && slow >= 0.0, upwind && fast <= 0.0) {
            (true, _) => l.f,
            (_, true) => self.or("leftward branch takes the left flux", l.f, r.f),
            _ => each(|k| l.f[k] + slow * waves[0].jump[k]),
        };
        Answer::new(flux).with_speeds(Speeds::Pair(slow, fast)).with_waves(WaveForm::State, &waves)
    }

    fn davis(&self, mut l: Side, mut r: Side) -> Answer {
        // A dry side takes the wet side's velocity.
        if r.c == 0.0 {
            r.u = l.u;
        } else if l.c == 0.0 {
            *self.or("dry branch sets the wrong side", &mut r.u, &mut l.u) =
                self.or("dry branch sets the wrong side", 0.0, r.u);
        }
        let first = self.or("davis reads the right state twice", r, l);
        let speeds = [(first.u - first.c).min(r.u - r.c), (first.u + first.c).max(r.u + r.c)];
        self.hll(l, r, self.or("speeds from one side each", [l.u - l.c, r.u + r.c], speeds))
    }

    fn hllc(&self, l: Side, r: Side, g: f64) -> Answer {
        let answer = self.hll(l, r, self.einfeldt(l, r, g));
        let [mass, momentum, smeared] = answer.flux_left;
        let rightward =
            self.or("tracer upwinded by the mean velocity", l.u + r.u > 0.0, mass > 0.0);
        let tracer =
            mass * if rightward != (self.fault == "tracer taken downwind") { l.v } else { r.v };
        let tracer = self.or(
            "output added to before it is set",
            f64::NAN + tracer,
            self.or("contact left out", smeared, tracer),
        );
        Answer::new([mass, momentum, tracer]).with_speeds(answer.speeds.unwrap())
    }

    fn roe(&self, l: Side, r: Side, g: f64) -> Answer {
        let ([u, v, c], jump) = (self.roe_average(l, r, g), each(|k| r.q[k] - l.q[k]));
        let spread = if c > 0.0 { (jump[1] - u * jump[0]) / c } else { 0.0 };
        let outer = |sign: f64| {
            let strength = 0.5 * (jump[0] + self.or("strengths swapped", -sign, sign) * spread);
            Wave::new(u + sign * c, [strength, strength * (u + sign * c), strength * v])
        };
        let contact = Wave::new(
            u,
            [0.0, 0.0, jump[2] - self.or("contact strength ignores the depth", 0.0, v) * jump[0]],
        );
        let (first, last) = (outer(-1.0), outer(1.0));
        let middle =
            State::conserved(each(|k| 0.5 * ((l.q[k] + first.jump[k]) + (r.q[k] - last.jump[k]))));
        let mut waves = Vec::new();
        for (wave, sign) in [(first, -1.0), (contact, 0.0), (last, 1.0)] {
            let (s, inner) = (wave.edges[0], middle.u() + sign * middle.celerity(g));
            let [a, b] = if sign < 0.0 { [l.u - l.c, inner] } else { [inner, r.u + r.c] };
            let fixed = self.or(
                "no entropy fix",
                false,
                self.or("entropy fix covers one field", sign < 0.0, sign != 0.0),
            );
            let gap = self.or("one threshold for depth and speed", 1e-4, 0.0);
            if fixed && middle.h > gap && a < -gap && b > gap {
                let share = self.or("entropy fix has the wrong weights", s - a, b - s) / (b - a);
                waves.extend([
                    Wave::new(a, wave.jump.map(|x| share * x)),
                    Wave::new(b, wave.jump.map(|x| (1.0 - share) * x)),
                ]);
            } else {
                waves.push(wave);
            }
        }
        let going = |part: fn(f64, f64) -> f64| {
            let share = |wave: &Wave| {
                let (s, is_contact) = (wave.edges[0], wave.jump[..2] == [0.0; 2]);
                self.or(
                    "contact is sent upstream",
                    if is_contact { s - part(s, 0.0) } else { part(s, 0.0) },
                    part(s, 0.0),
                )
            };
            each(|k| waves.iter().map(|wave| share(wave) * wave.jump[k]).sum())
        };
        let (left, right) = (going(f64::min), going(f64::max));
        let sign = self.or("right update has the wrong sign", -1.0, 1.0);
        let answer =
            Answer::two_sided(each(|k| l.f[k] + left[k]), each(|k| r.f[k] - sign * right[k]));
        answer.with_speeds(Speeds::Pair(u - c, u + c)).with_waves(WaveForm::State, &waves)
    }

    fn f_wave(&self, l: Side, r: Side, problem: &Problem) -> Answer {
        let (g, step) = (problem.gravity, problem.right.bed - problem.left.bed);
        let depth = self.or(
            "source uses one side's depth",
            l.q[0],
            self.or("source lacks its half", 1.0, 0.5) * (l.q[0] + r.q[0]),
        );
        let source =
            self.or("source left out", 0.0, self.or("source has the wrong sign", 1.0, -1.0))
                * g
                * depth
                * step;
        let ([slow, fast], jump) = (self.einfeldt(l, r, g), each(|k| r.f[k] - l.f[k]));
        let masses = [fast * jump[0] - (jump[1] - source), (jump[1] - source) - slow * jump[0]]
            .map(|x| x / (fast - slow));
        let to_left = |s: f64| {
            if s == 0.0 {
                self.or("standing wave goes to one side", 0.0, 0.5)
            } else {
                f64::from(s < 0.0)
            }
        };
        let mass = l.f[0] + to_left(slow) * masses[0] + to_left(fast) * masses[1];
        let momentum = l.f[1] + to_left(slow) * masses[0] * slow + to_left(fast) * masses[1] * fast;
        let riding = self.or(
            "tracer rides on the wrong wave",
            slow >= 0.0 || (fast > 0.0 && mass <= 0.0),
            mass > 0.0,
        );
        let tracer = mass * if riding { l.v } else { r.v };
        Answer::two_sided([mass, momentum, tracer], [mass, momentum + source, tracer])
            .with_speeds(Speeds::Pair(slow, fast))
    }

    fn hydrostatic(&self, &Problem { left, right, gravity: g }: &Problem) -> Answer {
        let step = self.or(
            "step measured from the datum",
            right.bed.max(0.0) - left.bed.max(0.0),
            right.bed - left.bed,
        );
        let above = |q: State, rise: f64| {
            let h = q.h - rise.max(0.0);
            State::new(self.or("depth above the step is not clipped", h, h.max(0.0)), q.u())
                .with_tracer(q.v())
        };
        let (l, r) = (above(left, step), above(right, -step));
        let mut answer = self.hllc(self.side(l, g), self.side(r, g), g);
        answer.flux_left[1] += 0.5 * g * (left.h - l.h) * (left.h + l.h);
        answer.flux_right[1] += self.or("pressure restored on one side", 0.0, 0.5)
            * g
            * (right.h - r.h)
            * (right.h + r.h);
        answer
    }
}

impl Solver for Planted {
    fn name(&self) -> &str {
        "planted"
    }

    fn support(&self) -> Support {
        let support = Support::default().with_tracer();
        if matches!(self.scheme, Scheme::FWave | Scheme::Hydrostatic) {
            support.with_bed()
        } else {
            support
        }
    }

    fn claims(&self) -> Claims {
        let (everywhere, wet): (_, &[&str]) = match self.scheme {
            Scheme::Rusanov => (true, &["step-positivity", "entropy", "expansion-shock"]),
            Scheme::Davis => (true, &["positivity", "entropy", "upwinding"]),
            Scheme::Hllc => (
                true,
                &["roe-exactness", "step-positivity", "contact-exactness", "tracer-upwinding"],
            ),
            Scheme::Roe => (false, &["roe-exactness", "expansion-shock", "contact-exactness"]),
            Scheme::FWave => (false, &["lake-at-rest", "tracer-upwinding"]),
            Scheme::Hydrostatic => (true, &["lake-at-rest", "step-positivity"]),
        };
        let (basic, scope) =
            if everywhere { (Claims::robust(), Scope::All) } else { (Claims::basic(), Scope::Wet) };
        let bed = self.support().bed.then_some(&"bed-source");
        let wetting = everywhere.then_some(&"wetting");
        wet.iter()
            .chain(&["speed-consistency", "speed-order", "dissipation", "uniform-tracer"])
            .chain(bed)
            .chain(wetting)
            .fold(basic, |claims, check| claims.with(check, scope.clone()))
    }

    fn solve(&self, problem: &Problem) -> Answer {
        let g = problem.gravity;
        let (l, r) = (self.side(problem.left, g), self.side(problem.right, g));
        match self.scheme {
            Scheme::Rusanov => self.rusanov(l, r),
            Scheme::Davis => self.davis(l, r),
            Scheme::Hllc => self.hllc(l, r, g),
            Scheme::Roe => self.roe(l, r, g),
            Scheme::FWave => self.f_wave(l, r, problem),
            Scheme::Hydrostatic => self.hydrostatic(problem),
        }
    }
}
