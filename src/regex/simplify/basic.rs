//! The seven rules of the lecture, after Sulzmann and Lu (2014). They are applied inside out,
//! through sequences and alternatives only. `f1` and `f2` rectify the two simplified parts.
//!
//! ```text
//! 0 + r = r    v ↦ Right(f2 v)
//! r + 0 = r    v ↦ Left(f1 v)
//! r + r = r    v ↦ Left(f1 v)
//! 0 · r = 0    there is no value to rectify
//! r · 0 = 0    there is no value to rectify
//! 1 · r = r    v ↦ Seq(f1 Empty, f2 v)
//! r · 1 = r    v ↦ Seq(f1 v, f2 Empty)
//! ```

use super::simplified::{Rule, Simplified, remembered};
use crate::regex::Kind::{Alt, One, Seq, Zero};
use crate::regex::rectify::Function;
use crate::regex::{Regex, alt, seq, zero};

pub(super) fn simp(r: Regex) -> Simplified {
    remembered(&r.memos().basic, || match r.kind() {
        Alt(r1, r2) => alternative(simp(r1), simp(r2)),
        Seq(r1, r2) => sequence(simp(r1), simp(r2)),
        _ => Simplified::unchanged(r),
    })
}

fn alternative(s1: Simplified, s2: Simplified) -> Simplified {
    let Simplified { term: r1, rectify: f1, .. } = s1;
    let Simplified { term: r2, rectify: f2, .. } = s2;
    let whole = match (r1.kind(), r2.kind()) {
        (Zero, _) => Simplified::new(r2, Function::Right(f2)).by(Rule::ZeroPlus),
        (_, Zero) => Simplified::new(r1, Function::Left(f1)).by(Rule::PlusZero),
        _ if r1 == r2 => Simplified::new(r1, Function::Left(f1)).by(Rule::Duplicate),
        _ => Simplified::new(alt(r1, r2), Function::Alt(f1, f2)),
    };
    whole.after(s1).after(s2)
}

pub(super) fn sequence(s1: Simplified, s2: Simplified) -> Simplified {
    let Simplified { term: r1, rectify: f1, .. } = s1;
    let Simplified { term: r2, rectify: f2, .. } = s2;
    let whole = match (r1.kind(), r2.kind()) {
        (Zero, _) => Simplified::new(zero(), Function::Error).by(Rule::ZeroTimes),
        (_, Zero) => Simplified::new(zero(), Function::Error).by(Rule::TimesZero),
        (One, _) => Simplified::new(r2, Function::SeqEmpty1(f1, f2)).by(Rule::OneTimes),
        (_, One) => Simplified::new(r1, Function::SeqEmpty2(f1, f2)).by(Rule::TimesOne),
        _ => Simplified::new(seq(r1, r2), Function::Seq(f1, f2)),
    };
    whole.after(s1).after(s2)
}
