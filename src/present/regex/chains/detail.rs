//! What Enter opens: a term or value in full, and the recursive calls behind it.

use super::*;
use crate::present::kit::glyphs::ambient;
use crate::present::regex::terms::rectification_clause;
use crate::present::scene::{Detail, Explanation};
use crate::regex::calls::Call;
use crate::regex::derivative::{der, inj, mkeps};
use crate::source::escape::counted;

/// Enter shows this many constructors of a term, and this many calls.
const OPENED_BUDGET: usize = 20_000;
const MOST_CALLS: usize = 600;

impl Chains<'_> {
    /// A call with its result, and the clause that answers it.
    fn call_part(
        &self,
        depth: usize,
        call: &Call,
        width: usize,
    ) -> (Vec<Line>, Option<Explanation>) {
        let argument = |r: Regex| self.style(r.size(), 30).argument(r).line().and(Role::Plain, " ");
        let value = |v: &Value| self.value_style(v, 30).value(v).line();
        let (head, result) = match call {
            Call::Der(c, r) => (
                styled![Rule "der ", Literal char_text(*c, ambient()), Plain " "]
                    .then(argument(*r)),
                self.term(der(*c, *r), 40).line(),
            ),
            Call::Nullable(r) => (
                styled![Rule "nullable "].then(argument(*r)),
                styled![Keyword r.nullable().to_string()],
            ),
            Call::Mkeps(r) => (styled![Rule "mkeps "].then(argument(*r)), value(&mkeps(*r))),
            Call::Inj(r, c, v) => {
                let head = styled![Rule "inj "]
                    .then(argument(*r))
                    .and(Role::Literal, char_text(*c, ambient()))
                    .and(Role::Plain, " ");
                (head.then(value(v)).and(Role::Plain, " "), value(&inj(*r, *c, v)))
            }
        };
        let guides = styled![Faint "│ ".repeat(depth.min(width / 6))];
        let lines = head
            .and(Role::Heading, "= ")
            .then(result)
            .wrapped(width.saturating_sub(guides.width(ambient()) + 2), ambient());
        let indented = |(index, line): (usize, Line)| {
            guides.clone().and(Role::Plain, if index > 0 { "  " } else { "" }).then(line)
        };
        (
            lines.into_iter().enumerate().map(indented).collect(),
            Some(super::reasons::clause_of(call)),
        )
    }

    fn calls(&self, call: Call, width: usize) -> Vec<(Vec<Line>, Option<Explanation>)> {
        call.unfolded(MOST_CALLS)
            .iter()
            .map(|(depth, call)| self.call_part(*depth, call, width))
            .collect()
    }

    pub(super) fn derivative_detail(&self, link: usize, width: usize) -> Detail {
        let (r, name) = (self.matching.chain().term(link), numbered('r', link));
        let in_full = laid_out(
            styled![Heading name, Heading " = "],
            self.style(r.size(), OPENED_BUDGET).definition(r),
            width,
        );
        let size = Explanation::new(
            format!("{name} has {}", counted(r.size(), "constructor")),
            "Press → for the calls behind it, a clause at a time.",
        );
        let mut parts = vec![([in_full, vec![Line::default()]].concat(), Some(size))];
        if let Some(step) = link.checked_sub(1).map(|from| self.matching.chain().derivation(from)) {
            parts.extend(self.calls(Call::Der(step.by, step.from), width));
            let rules = step.simplified.rules().join(",  ");
            let simplified =
                laid_out(styled![Rule "simp", Heading " = "], self.term(r, 200), width);
            parts.extend((step.raw != r).then(|| {
                (
                    simplified,
                    Some(Explanation::new(
                        rules,
                        "These rules make the derivative smaller, and keep its language.",
                    )),
                )
            }));
        }
        if link == self.matching.length() || link == 0 {
            parts.extend(self.calls(Call::Nullable(r), width));
        }
        Detail { title: name, parts }
    }

    pub(super) fn value_detail(&self, link: usize, width: usize) -> Option<Detail> {
        let (value, name) = (self.matching.value(link).ok()??, numbered('v', link));
        let style = if self.is_lexer() {
            Style::folded(self.names, OPENED_BUDGET, ambient())
        } else {
            Style { budget: OPENED_BUDGET, ..Style::full(ambient()) }
        };
        let in_full = laid_out(styled![Heading name, Heading " = "], style.value(&value), width);
        let about = Explanation::new(
            format!("|{name}| = {}", flattened(&value, 50, ambient())),
            "Press → for the calls behind it, a clause at a time.",
        );
        let mut parts = vec![([in_full, vec![Line::default()]].concat(), Some(about))];
        if link == self.matching.length() {
            parts.extend(self.calls(Call::Mkeps(self.matching.chain().term(link)), width));
            return Some(Detail { title: name, parts });
        }
        let step = self.matching.injection(link).ok()??;
        let rectify = step.derivation.simplified.rectify;
        if !rectify.is_id() {
            let shown = |label: String, v: &Value| {
                laid_out(styled![Rule label], self.value_style(v, 200).value(v), width)
            };
            let (later, function) = (
                numbered('v', link + 1),
                laid_out(styled![Rule "f = "], self.style(0, 400).rectification(rectify), width),
            );
            let lines = [
                function,
                shown(format!("{later} = "), &step.later),
                shown(format!("f {later} = "), &step.rectified),
            ]
            .concat();
            parts.push((
                lines,
                Some(Explanation::new(
                    rectification_clause(rectify),
                    "Rectifying makes a value of the simplified derivative fit the raw one.",
                )),
            ));
        }
        parts.extend(
            self.calls(Call::Inj(step.derivation.from, step.derivation.by, step.rectified), width),
        );
        Some(Detail { title: name, parts })
    }
}
