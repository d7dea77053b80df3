//! What is worked out once for each term when it is made, from the same facts of its parts.

use super::Kind::{self, Alt, Not, One, Opt, Plus, Rec, Repeat, Seq, Set, Star, Zero};
use super::Regex;

#[derive(Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent answers, and not a state")]
pub(super) struct Facts {
    pub size: u32,
    pub nullable: bool,
    pub zeroable: bool,
    pub universal: bool,
    pub has_complement: bool,
}

impl Facts {
    pub fn of(kind: Kind) -> Facts {
        Facts {
            size: kind.parts().fold(1, |size, part| size.saturating_add(part.0.facts.size)),
            nullable: nullable(kind),
            zeroable: zeroable(kind),
            universal: universal(kind),
            has_complement: matches!(kind, Not(_)) || kind.parts().any(Regex::has_complement),
        }
    }
}

/// Does it match the empty string? This is Brzozowski's δ (1964).
fn nullable(kind: Kind) -> bool {
    match kind {
        Zero | Set(_) => false,
        One | Star(_) | Opt(_) => true,
        Alt(r1, r2) => r1.nullable() || r2.nullable(),
        Seq(r1, r2) => r1.nullable() && r2.nullable(),
        Plus(r) | Rec(_, r) => r.nullable(),
        Repeat(r, count) => count.min == 0 || r.nullable(),
        Not(r) => !r.nullable(),
    }
}

/// Does it plainly match nothing?
fn zeroable(kind: Kind) -> bool {
    match kind {
        Zero => true,
        Set(set) => set.is_empty(),
        One | Star(_) | Opt(_) => false,
        Alt(r1, r2) => r1.zeroable() && r2.zeroable(),
        Seq(r1, r2) => r1.zeroable() || r2.zeroable(),
        Plus(r) | Rec(_, r) => r.zeroable(),
        Repeat(r, count) => count.min > 0 && r.zeroable(),
        Not(r) => r.universal(),
    }
}

/// Does it plainly match every string?
fn universal(kind: Kind) -> bool {
    match kind {
        Zero | One | Set(_) | Repeat(..) => false,
        Alt(r1, r2) => r1.universal() || r2.universal(),
        Seq(r1, r2) => nullable(kind) && (r1.universal() || r2.universal()),
        Star(r) => r.universal() || matches!(r.kind(), Set(set) if set.is_all()),
        Plus(r) | Opt(r) | Rec(_, r) => r.universal(),
        Not(r) => r.zeroable(),
    }
}
