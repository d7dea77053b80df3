//! The working of each step of an expression.

use super::wording::{CITED, Wording};
use crate::parser::expression::Form;
use crate::present::grammar::combinators::table::signs;
use crate::present::grammar::combinators::{ALTERNATIVE, PARSE_ALL, SEQUENCE, listed, sentence};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::Line;
use crate::present::kit::working::{Working, working_width};
use crate::source::escape::counted;
use crate::timeline::expression::{Call, Pair, Step};

/// So many of the pairs of a sequence are worked out.
const MOST_WORKED: usize = 2;
/// So many results are named in a sentence.
const MOST_NAMED: usize = 3;

pub(super) fn working(say: Wording, step: Step, screen_width: usize) -> Working {
    let writer = Writer { say, width: working_width(screen_width) };
    let timeline = say.timeline;
    let working = match step {
        Step::Call(call) => writer.beginning(call),
        Step::Return(call) => match timeline.form(call) {
            Form::Text(_) | Form::OneOf(_) => writer.atomic(call),
            Form::Alternative(..) => writer.alternative(&timeline.calls[call]),
            Form::Sequence(..) => writer.sequence(&timeline.calls[call]),
        },
        Step::ParseAll => writer.parse_all(),
    };
    working.keyed(signs()).keyed([Sign::new("␣", "a blank")])
}

struct Writer<'a> {
    say: Wording<'a>,
    /// Of a line of the working.
    width: usize,
}

impl Writer<'_> {
    /// The set itself if it takes no more than half a line, or else its size.
    fn set(&self, set: &[Pair]) -> Line {
        let braced = self.say.braced(set);
        if set.len() <= 1 || braced.width(self.say.glyphs) <= self.width / 2 {
            return braced;
        }
        sentence![counted(set.len(), "pair")]
    }

    fn beginning(&self, index: usize) -> Working {
        let say = self.say;
        let timeline = say.timeline;
        let call = &timeline.calls[index];
        let why = match call.caller {
            None => "The whole expression is called on the whole string.",
            Some(caller) if caller + 1 == index => {
                "It is its caller's first part, and gets the same input."
            }
            Some(caller) => match timeline.form(caller) {
                Form::Sequence(..) => {
                    "It is the second part of a sequence, and gets a rest of the first."
                }
                _ => "It is its caller's second alternative, and gets the same input.",
            },
        };
        let (rule, p, q) = match *timeline.form(index) {
            Form::Alternative(p, q) => (ALTERNATIVE, p, q),
            Form::Sequence(p, q) => (SEQUENCE, p, q),
            Form::Text(_) | Form::OneOf(_) => unreachable!("an atomic parser only returns"),
        };
        let input = say.cited_rest(call.start);
        let here = sentence!["p = ", say.parser(p), ",  q = ", say.parser(q), ",  in = ", input];
        Working::new(rule, here, why)
    }

    fn atomic(&self, index: usize) -> Working {
        let say = self.say;
        let call = &say.timeline.calls[index];
        let parser = say.parser(call.part);
        let input = say.cited_rest(call.start);
        let here = sentence![parser.clone(), "(", input, ") = ", say.braced(&call.set)];
        if let Some((value, _)) = call.set.first() {
            let found = say.result(value, CITED);
            let why = sentence!["The input begins with ", found, ", which ", parser, " takes off."];
            let rule = match say.timeline.form(index) {
                Form::OneOf(_) => "a class takes the input's first character, if the class has it",
                _ => "atomic: t(in) = {(t, rest)}, if the input is t and then rest",
            };
            return Working::new(rule, here, why);
        }
        let why = if call.start == say.timeline.input.len() {
            sentence!["There is no input left for ", parser, " to take."]
        } else {
            sentence!["The input does not begin with ", parser, ", so the set is empty."]
        };
        Working::new("atomic: t(in) = {}, if in does not begin with t", here, why)
    }

    fn alternative(&self, call: &Call) -> Working {
        let [p, q] = [0, 1].map(|side| &self.say.timeline.calls[call.callees[side]].set);
        let why = match (p.len(), q.len()) {
            (0, 0) => "Both alternatives have failed, so this parser fails too.",
            (_, 0) => "The second alternative has failed, and adds nothing.",
            (0, _) => "The first alternative has failed, and adds nothing.",
            (p, q) if p + q > call.set.len() => {
                "A pair that both have found is in the set only once."
            }
            _ => "Both are kept, as only what comes later can tell which is of use.",
        };
        let here = sentence![self.set(p), " ∪ ", self.set(q), " = ", self.set(&call.set)];
        Working::new(ALTERNATIVE, here, why)
    }

    fn sequence(&self, call: &Call) -> Working {
        let say = self.say;
        let calls = &say.timeline.calls;
        let first = &calls[call.callees[0]];
        let seconds = call.callees[1..].iter().map(|&second| &calls[second]);
        let mut lines = Vec::new();
        for (before, second) in first.set.iter().zip(seconds) {
            for (value, end) in second.set.iter().take(MOST_WORKED - lines.len()) {
                let result = sentence![
                    "(",
                    say.result(&before.0, CITED),
                    ", ",
                    say.result(value, CITED),
                    ")"
                ];
                let made = sentence!["(", result, ", ", say.cited_rest(*end), ")"];
                let after = say.pair(&(value.clone(), *end));
                lines.push(sentence![say.pair(before), " and then ", after, " give ", made]);
            }
        }
        if lines.is_empty() {
            return self.failed_sequence(call);
        }
        let why = match call.set.len() {
            ..=MOST_WORKED => {
                "The results are paired, and the rest is what the second part left.".into()
            }
            all => format!("Each of the {all} pairs is made in this way."),
        };
        let here = lines.remove(0);
        lines.into_iter().fold(Working::new(SEQUENCE, here, why), Working::then)
    }

    fn failed_sequence(&self, call: &Call) -> Working {
        let say = self.say;
        let first = &say.timeline.calls[call.callees[0]];
        let Some(&second) = call.callees.get(1) else {
            return Working::new(
                "(p ~ q)(in) = {}, if p(in) = {}",
                sentence![say.parser(first.part), " on ", say.cited_rest(first.start), " gives {}"],
                "The first part has left no rest, so the second is never called.",
            );
        };
        let rests = match first.set.len() {
            ..=MOST_NAMED => {
                listed(first.set.iter().map(|&(_, end)| say.cited_rest(end)).collect())
            }
            all => sentence![format!("all {all} rests")],
        };
        Working::new(
            "(p ~ q)(in) = {}, if q fails on every rest that p leaves",
            sentence![say.parser(say.timeline.calls[second].part), " gives {} on ", rests],
            "A sequence needs both parts, so what the first has found is lost.",
        )
    }

    fn parse_all(&self) -> Working {
        let timeline = self.say.timeline;
        let kept = match timeline.complete.len() {
            ..=MOST_NAMED => {
                let results = timeline.complete.iter().map(|value| self.say.result(value, CITED));
                sentence!["{", Line::joined(results, ", "), "}"]
            }
            all => sentence![counted(all, "result")],
        };
        let here = sentence!["of ", self.set(timeline.set()), ", parse_all keeps ", kept];
        let working = |why| Working::new(PARSE_ALL, here.clone(), why);
        if timeline.set().is_empty() {
            working("The parser has no result at all for this string.").failed("Rejected")
        } else if timeline.complete.is_empty() {
            working("The parser reads a start of the string, but never all.").failed("Rejected")
        } else {
            working("A result that leaves no rest has read the whole string.").succeeded("Accepted")
        }
    }
}
