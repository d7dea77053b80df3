//! The combinators at work, for a grammar and for a program: a step is a call or a return.

mod calls;
mod moment;
mod panes;
mod parse_all;
mod question;
mod stage;
pub(crate) mod table;
mod wording;
mod working;

pub(crate) use parse_all::call_counts;
pub(crate) use question::which_rests;
pub(crate) use stage::Combinators;
pub(crate) use wording::listed;
pub(crate) use working::sentence;

// The rules, as the handout has them.
pub(crate) const ALTERNATIVE: &str = "(p || q)(in) = p(in) ∪ q(in)";
pub(crate) const SEQUENCE: &str =
    "(p ~ q)(in) = {((r1, r2), in2) | (r1, in1) ∈ p(in), (r2, in2) ∈ q(in1)}";
const ACTION: &str = "(p ⇒ f)(in) = {(f(r), rest) | (r, rest) ∈ p(in)},  f being the action";
pub(crate) const PARSE_ALL: &str = "parse_all(in) = {r | (r, rest) ∈ p(in), and rest = ε}";
