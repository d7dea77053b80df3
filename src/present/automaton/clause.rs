//! The clause of `der` for the outermost constructor of a term. One text gives the rule and, with
//! the term's parts put in for `R` and `S`, its instance.

use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::regex::terms::Style;
use crate::regex::derivative::der;
use crate::regex::{Count, Kind, Names, Regex};

/// So many constructors of a part are shown.
const PART_BUDGET: usize = 80;

pub(super) struct Clause {
    term: Regex,
    c: char,
    form: &'static str,
    /// The right side, which is their sum.
    summands: &'static [&'static str],
    condition: &'static str,
}

impl Clause {
    pub fn of(term: Regex, c: char) -> Clause {
        use Kind::{Alt, Not, One, Opt, Plus, Rec, Repeat, Seq, Set, Star, Zero};
        let (form, summands, condition): (_, &[&str], _) = match term.kind() {
            Zero => ("0", &["0"], ""),
            One => ("1", &["0"], ",  as 1 matches only the empty string"),
            Set(set) if set.contains(c) => {
                ("R", &["1"], ",  if R is the character x, or a set with x")
            }
            Set(_) => ("R", &["0"], ",  if R is another character, or a set without x"),
            Alt(..) => ("(R + S)", &["der x R", "der x S"], ""),
            Seq(first, _) if first.nullable() => {
                ("(R · S)", &["(der x R) · S", "der x S"], ",  if R is nullable")
            }
            Seq(..) => ("(R · S)", &["(der x R) · S"], ",  if R is not nullable"),
            Star(_) => ("(R*)", &["(der x R) · R*"], ""),
            Plus(_) => ("(R⁺)", &["(der x R) · R*"], ""),
            Opt(_) => ("(R?)", &["der x R"], ""),
            Repeat(_, Count { max: Some(0), .. }) => ("(R{0})", &["0"], ""),
            Repeat(..) => ("(R{n,m})", &["(der x R) · R{n-1,m-1}"], ""),
            Not(_) => ("(~R)", &["~(der x R)"], ""),
            Rec(..) => ("(name: R)", &["der x R"], ""),
        };
        Clause { term, c, form, summands, condition }
    }

    pub fn rule(&self) -> String {
        format!("der x {} = {}{}", self.form, self.summands.join(" + "), self.condition)
    }

    /// The clause for the first repetition that the calls on the right side come to.
    pub fn of_inner_repetition(&self) -> Option<Clause> {
        let mut pending = vec![self.term];
        while let Some(term) = pending.pop() {
            match term.kind() {
                Kind::Star(_) | Kind::Plus(_) | Kind::Opt(_) | Kind::Repeat(..)
                    if term != self.term =>
                {
                    return Some(Clause::of(term, self.c));
                }
                Kind::Seq(first, _) if !first.nullable() => pending.push(first),
                Kind::Seq(first, second) | Kind::Alt(first, second) => {
                    pending.extend([second, first]);
                }
                _ => {}
            }
        }
        None
    }

    /// Does the right side leave anything to be worked out?
    pub fn recurs(&self) -> bool {
        self.summands[0].contains("der")
    }

    /// Each summand, with the character written as `label`.
    pub fn instance(&self, label: &str, glyphs: Glyphs) -> Vec<Line> {
        let names = Names::default();
        let written = |part| Style::folded(&names, PART_BUDGET, glyphs).argument(part).line();
        if let Kind::Repeat(body, _) = self.term.kind()
            && let Kind::Seq(_, one_round_fewer) = der(self.c, self.term).kind()
        {
            let call = styled![Plain "(der ", Literal label, Plain " "].then(written(body));
            return vec![call.and(Role::Plain, ") · ").then(written(one_round_fewer))];
        }
        let parts: Vec<Regex> = self.term.kind().parts().collect();
        let filled_in = |summand: &&str| {
            let mut line = Line::default();
            for sign in summand.chars() {
                line = match sign {
                    'x' => line.and(Role::Literal, label),
                    'R' => line.then(written(parts[0])),
                    'S' => line.then(written(parts[1])),
                    _ => line.and(Role::Plain, sign.to_string()),
                };
            }
            line
        };
        self.summands.iter().map(filled_in).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::present::regex::terms::folded_line;
    use crate::regex::not;
    use crate::regex::oracle::pattern;

    #[test]
    fn an_instance_becomes_the_derivative_once_its_calls_are_made() {
        let plain = |term| folded_line(term, PART_BUDGET, Glyphs::Unicode).plain();
        let terms =
            ["a · b?", "b · a?", "a + b", "a*", "a⁺", "a?", "a{2,3}", "a", "b"].map(pattern);
        for term in terms.into_iter().chain([not(pattern("a"))]) {
            let summands = Clause::of(term, 'a').instance("a", Glyphs::Unicode);
            let mut made = Line::joined(summands, " + ").plain();
            for (call, result) in [("der a a", "1"), ("der a b", "0"), ("(1)", "1"), ("(0)", "0")] {
                made = made.replace(call, result);
            }
            assert_eq!(made, plain(der('a', term)));
        }
    }
}
