//! A solver in a crate of its own. Try `cargo test`, `cargo bench` and `cargo run -- check`.

mod gate;

pub use gate::gate;

use dambreak::{Answer, Claims, Problem, Solver, Speeds, Wave, WaveForm};

/// The HLLE solver.
pub struct MyHlle;

impl Solver for MyHlle {
    fn name(&self) -> &str {
        "my-hlle"
    }

    fn claims(&self) -> Claims {
        Claims::robust().everywhere(&["positivity", "entropy", "roe-exactness", "downhill"])
    }

    fn solve(&self, &Problem { left, right, gravity: g }: &Problem) -> Answer {
        let (u_l, u_r, c_l, c_r) = (left.u(), right.u(), left.celerity(g), right.celerity(g));
        let (q_l, q_r, f_l, f_r) = (left.vector(), right.vector(), left.flux(g), right.flux(g));

        let u_roe = (c_l * u_l + c_r * u_r) / (c_l + c_r).max(f64::MIN_POSITIVE);
        let c_roe = (g * (left.h + right.h) / 2.0).sqrt();
        let (slow, fast) = ((u_l - c_l).min(u_roe - c_roe), (u_r + c_r).max(u_roe + c_roe));

        // With no water, or in a thin moving film, the two speeds are one.
        let middle = [0, 1, 2].map(|k| {
            let gathered = fast * q_r[k] - slow * q_l[k] - (f_r[k] - f_l[k]);
            if fast > slow { gathered / (fast - slow) } else { (q_l[k] + q_r[k]) / 2.0 }
        });
        let first = Wave::new(slow, [0, 1, 2].map(|k| middle[k] - q_l[k]));
        let second = Wave::new(fast, [0, 1, 2].map(|k| q_r[k] - middle[k]));
        let inner = [0, 1, 2].map(|k| f_l[k] + slow * first.jump[k]);
        let flux = if slow >= 0.0 {
            f_l
        } else if fast <= 0.0 {
            f_r
        } else {
            inner
        };
        Answer::new(flux)
            .with_speeds(Speeds::Pair(slow, fast))
            .with_waves(WaveForm::State, &[first, second])
    }
}
