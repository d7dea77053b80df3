//! What Enter opens: a term or value in full, and the recursive calls behind it.

use super::Chains;
use super::notation::{Column, Notation};
use crate::present::regex::letters::Letters;
use crate::present::regex::names::{term_name, value_name};

use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::Detail;
use crate::present::kit::pretty::Doc;
use crate::present::kit::text::{Line, Role, labelled, styled};
use crate::present::kit::working::{Commentary, Remark};
use crate::present::regex::clauses::{Call, simplification_equations};
use crate::present::regex::terms::{char_text, flattened};
use crate::regex::derivative::{der, inj, mkeps};
use crate::regex::value::Value;
use crate::source::escape::counted;
use crate::timeline::matching::Injection;

const MOST_CALLS: usize = 600;

/// So many constructors are shown of what is opened,
const OPENED_BUDGET: usize = 20_000;
/// of a term or value on the way to it,
const WORKING_BUDGET: usize = 200;

/// of a term or value in a call,
const CALL_BUDGET: usize = 30;
/// and of the derivative that a call gives.
const DERIVATIVE_BUDGET: usize = 40;
/// So many characters are shown of what a value matched.
const LONGEST_FLATTENED: usize = 50;

/// Stands before a call once for each level of its depth, in at most a third of the width.
const GUIDE: &str = "│ ";
const COLUMNS_A_GUIDE: usize = 6;
/// Stands before the later lines of a call.
const CONTINUATION: &str = "  ";

type Part = (Vec<Line>, Option<Commentary>);

impl Chains<'_> {
    pub fn open_derivative(self, link: usize, width: usize, glyphs: Glyphs) -> Detail {
        let column = Column { width, glyphs };
        let notation = self.notation(column.glyphs);
        let r = self.matching.term(link);
        let name = term_name(link);
        let in_full = notation.term_style(r, OPENED_BUDGET).definition(r);
        let size = format!("{name} has {}", counted(r.size(), "constructor"));
        let mut parts = vec![opening(&name, in_full, &size, column)];
        if link > 0 {
            let step = self.matching.chain().derivation(link - 1);
            parts.extend(calls(&Call::Der(step.by, step.from), notation, column));
            if step.raw != r {
                let label = styled![Rule "simp", Heading " = "];
                let lines = column.laid_out(label, notation.term(r, WORKING_BUDGET));
                let rules = simplification_equations(&step.simplified).join(",  ");
                let why = "These rules make the derivative smaller, and keep its language.";
                parts.push((lines, Some(Remark::new(rules, why).into())));
            }
        }
        if link == 0 || link == self.matching.length() {
            parts.extend(calls(&Call::Nullable(r), notation, column));
        }
        Detail { title: name, parts }
    }

    pub fn open_value(self, link: usize, width: usize, glyphs: Glyphs) -> Option<Detail> {
        let column = Column { width, glyphs };
        let notation = self.notation(column.glyphs);
        let value = self.matching.value(link).ok()??;
        let name = value_name(link);
        let in_full = notation.exact_style(OPENED_BUDGET).value(&value);
        let flat = format!("|{name}| = {}", flattened(&value, LONGEST_FLATTENED, column.glyphs));
        let mut parts = vec![opening(&name, in_full, &flat, column)];
        let call = match self.matching.injection(link).ok()? {
            None => Call::Mkeps(self.matching.term(link)),
            Some(step) => {
                if step.rectified != step.later {
                    parts.push(rectifying(&step, &value_name(link + 1), notation, column));
                }
                Call::Inj(step.derivation.from, step.derivation.by, step.rectified)
            }
        };
        parts.extend(calls(&call, notation, column));
        Some(Detail { title: name, parts })
    }
}

fn opening(name: &str, in_full: Doc, fact: &str, column: Column) -> Part {
    let mut lines = column.laid_out(styled![Heading name, Heading " = "], in_full);
    lines.push(Line::default());
    (lines, Some(Remark::new(fact, "Press → for the calls behind it, a clause at a time.").into()))
}

/// A rectification, the later value, and what the one makes of the other.
fn rectifying(step: &Injection, later: &str, notation: Notation, column: Column) -> Part {
    let style = notation.exact_style(WORKING_BUDGET);
    let lambda = style.rectification(&step.later, &step.rectified, &Letters::default());
    let mut lines = labelled(styled![Rule "f = "], lambda, column.width, column.glyphs);
    let equations = [
        (format!("{later} = "), notation.value(&step.later, WORKING_BUDGET)),
        (format!("f({later}) = "), notation.value(&step.rectified, WORKING_BUDGET)),
    ];
    for (left, right) in equations {
        lines.extend(column.laid_out(styled![Rule left], right));
    }
    let why = "Rectifying makes a value of the simplified derivative fit the raw one.";
    (lines, Some(Remark::new("f is the rectification", why).into()))
}

/// A part for a call and for each call that it makes, indented by their depth.
fn calls(outermost: &Call, notation: Notation, column: Column) -> Vec<Part> {
    let Column { width, glyphs } = column;
    let mut parts = Vec::new();
    for (depth, call) in outermost.unfolded(MOST_CALLS) {
        let guides = styled![Faint GUIDE.repeat(depth.min(width / COLUMNS_A_GUIDE))];
        let room = width.saturating_sub(guides.width(glyphs) + CONTINUATION.len());
        let mut lines = Vec::new();
        for line in with_result(&call, notation).wrapped(room, glyphs) {
            let indent = if lines.is_empty() { "" } else { CONTINUATION };
            lines.push(guides.clone().and(Role::Plain, indent).then(line));
        }
        let clause = call.clause();
        parts.push((lines, Some(Remark::new(clause.equation, clause.why).into())));
    }
    parts
}

/// `der a (a · b) = 1 · b`.
fn with_result(call: &Call, notation: Notation) -> Line {
    let r = call.term();
    let term = notation.term_style(r, CALL_BUDGET).argument(r).line();
    let character = |c: char| styled![Literal char_text(c, notation.glyphs)];
    let value = |v: &Value| notation.value(v, CALL_BUDGET).line();
    let (function, arguments, result) = match call {
        Call::Der(c, _) => {
            let derivative = notation.term(der(*c, r), DERIVATIVE_BUDGET).line();
            ("der ", vec![character(*c), term], derivative)
        }
        Call::Nullable(_) => ("nullable ", vec![term], styled![Keyword r.nullable().to_string()]),
        Call::Mkeps(_) => ("mkeps ", vec![term], value(&mkeps(r))),
        Call::Inj(_, c, v) => ("inj ", vec![term, character(*c), value(v)], value(&inj(r, *c, v))),
    };
    let head = styled![Rule function].then(Line::joined(arguments, " "));
    head.then(styled![Plain " ", Heading "= "]).then(result)
}
