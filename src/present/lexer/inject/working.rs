//! The rule, its instance and the reason for an injection, and the question about it.

use super::step::{LARGEST_WITH_LEMMA, MOST_CALLS_SEARCHED, Step};
use crate::lexer::Lexer;
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::Working;
use crate::present::lexer::notation::Notation;
use crate::present::lexer::value_name;
use crate::present::lexer::values::{tail_of, value_signs};
use crate::present::predict::Question;
use crate::present::regex::clauses::Call;
use crate::present::regex::terms::flattened;
use crate::regex::Kind;
use crate::regex::derivative::der;
use crate::regex::value::{Length, List, Value};
use crate::source::escape::counted;
use crate::timeline::lexing::TokenInjection;

/// So many characters are quoted of what `vs` has matched.
const LONGEST_TAIL: usize = 12;
const RECORD_RULE: &str = "inj (name: r) x v = Rec(name, inj r x v),  for the token's record";

impl Step<'_> {
    /// The result, and then the argument, is left to the table if it does not fit `width`.
    pub fn working(&self, width: usize) -> Working {
        let TokenInjection { by, old, rectified, new, record, .. } = &self.parts;
        let outermost = Call::Inj(new.regex, *by, rectified.clone());
        let rule = outermost.clause().equation;
        let call = self.call(new.regex).then(self.briefly(rectified, 0).line());
        let result = self.briefly(&new.value, 1).line();
        let start = styled![Heading "new", Plain " = "].then(call);
        let needed =
            start.width(self.notation.glyphs) + " = ".len() + result.width(self.notation.glyphs);
        let is_crowded = start.width(self.notation.glyphs) > width;
        let here = if needed <= width {
            start.and(Role::Plain, " = ").then(result)
        } else if !is_crowded {
            start
        } else {
            styled![Heading "new", Plain " = "]
                .then(self.call(new.regex))
                .and(Role::Heading, "rectified")
        };
        let mut working = Working::new(rule, here, self.reason());
        if let Some(record) = record {
            let written = self.writer().naming("new", &new.value).write(record).line();
            let record = styled![Plain "the whole token's record is "].then(written);
            working = working.then(record).keyed(self.record_sign());
            if let Some(which) = self.which_alternative()
                && !is_crowded
            {
                let way = Sign::new("record", format!("the way to {which}"));
                working = working.keyed([way.shown_as("Left, Right")]);
            }
            if !is_crowded {
                working = working.with_lemma(RECORD_RULE);
            }
        }
        if (!is_crowded || (record.is_none() && new.regex.size() <= LARGEST_WITH_LEMMA))
            && let Some(inner) = hardest_inner_clause(&outermost, record.is_some())
        {
            working = working.with_lemma(inner);
        }
        let terms = [self.rule_regex(), old.regex, der(*by, new.regex), new.regex];
        let rectified = Sign::new("rectified", "old with simp undone, for der of new's expression");
        let is_long_sum = |r| self.notation.shows_long_sum(r);
        if is_long_sum(der(*by, new.regex)) || (record.is_some() && is_long_sum(self.rule_regex()))
        {
            working = working.keyed([Sign::new("+", "r + (s + t)").shown_as("r + s + t")]);
        }
        let whole = "the value of the text from here on";
        if !is_crowded || record.is_none() {
            working = working.keyed([Sign::new(&value_name(self.link), whole)]);
        }
        Notation::clear_of(*by, working)
            .keyed([rectified])
            .keyed(self.tail_sign())
            .keyed(self.notation.signs(terms))
            .keyed(value_signs())
    }

    fn tail_sign(&self) -> Option<Sign> {
        let tail = tail_of(&self.parts.old.value)?;
        let text = flattened(&Value::stars(tail.clone()), LONGEST_TAIL, self.notation.glyphs);
        Some(Sign::new("vs", format!("{} for {text}", counted(tail.count(), "value"))))
    }

    /// The course's short name for the record of the token's rule.
    fn record_sign(&self) -> Option<Sign> {
        let Lexer::Rules(set) = &self.notation.lex.lexer else { return None };
        let record = &set.records[self.token.kind.index()];
        if record == self.kind() {
            return None;
        }
        let sign = Sign::new(&format!("Rec({record},"), format!("a token by rule {}", self.kind()));
        Some(sign.shown_as(format!("Rec({record}, …)")))
    }

    fn reason(&self) -> Line {
        let by = self.notation.character(self.parts.by).plain();
        let is_last = self.parts.old.value.length() == 0;
        let sentence = match (&self.parts.record, is_last) {
            (Some(_), true) => {
                format!("{by} is a whole token, and goes back where der took it out.")
            }
            (Some(_), false) => {
                format!("{by} is the token's first character, so the token is whole.")
            }
            (None, true) => {
                format!("A token is put back from its end, and {by} is this one's last character.")
            }
            (None, false) => format!("{by} goes back where der took it out, in front of the rest."),
        };
        styled![Plain sentence]
    }

    pub fn question(&self) -> Question {
        let TokenInjection { by, old, rectified, new, .. } = &self.parts;
        let written = |value: &Value| self.writer().write(value).line().plain();
        let prompt = format!("What is {}{}?", self.call(new.regex).plain(), written(rectified));
        let character = Value::char(*by);
        let others = [
            rectified.clone(),
            Value::seq(character.clone(), old.value.clone()),
            Value::stars(List::new().with_first(character)),
        ];
        Question::choice(&prompt, written(&new.value), others.iter().map(written))
    }
}

/// The clause that a reader needs most after that of `outermost`. A record has its own to state.
fn hardest_inner_clause(outermost: &Call, is_record: bool) -> Option<&'static str> {
    let own = outermost.clause().equation;
    let calls = outermost.unfolded(MOST_CALLS_SEARCHED).into_iter().map(|(_, call)| call);
    let others: Vec<Call> = calls
        .filter(|call| matches!(call, Call::Inj(..)) && call.clause().equation != own)
        .collect();
    let is_worth_stating =
        |call: &&Call| !is_record && !matches!(call.term().kind(), Kind::Alt(..) | Kind::Set(_));
    let hardest = others.iter().find(|call| call.passes_over_a_part());
    Some(hardest.or_else(|| others.iter().find(is_worth_stating))?.clause().equation)
}
