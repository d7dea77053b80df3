//! The Inject stage: the values of the derivatives, from the last back to the first. A step shows
//! the part of the value that belongs to its token, and Enter has the whole.

use super::contest::rules_alive;
use super::notation::Notation;
use super::table::{TableRow, cell, first_that_fits, table};
use super::values::{ValueWriter, tail_of, value_signs};
use super::{chains_of, main_pane, term_name, value_name, why_empty};
use crate::lexer::{EntryId, Lexer, Token};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{Body, Pane, Viewport};
use crate::present::kit::pretty::Doc;
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::{Working, working_width};
use crate::present::predict::Question;
use crate::present::regex::chains::Chains;
use crate::present::regex::clauses::Call;
use crate::present::regex::terms::flattened;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::regex::derivative::{der, inj};
use crate::regex::value::{Length, List, Value};
use crate::regex::{Kind, Regex};
use crate::source::escape::counted;

use crate::source::{Result, Span};
use crate::timeline::Direction;
use crate::timeline::lexing::branches::alternatives;
use crate::timeline::lexing::{LexTimeline, TokenInjection};
use crate::timeline::matching::Matching;

/// So many rounds are shown of a list in the new value, which has one more than the old.
const ROUNDS_SHOWN: usize = 3;

/// The rules are tried on no longer a beginning of a token.
const LONGEST_BEGINNING: usize = 24;
/// So many inner calls are searched for a clause to state.
const MOST_CALLS_SEARCHED: usize = 12;
/// A larger term needs the line of a second rule for its table.
const LARGEST_WITH_LEMMA: usize = 16;
const MOST_INNER_CALLS: usize = 3;
/// So many characters are quoted of what `vs` has matched.
const LONGEST_TAIL: usize = 12;
/// The columns of what is left of one rule, in a sentence.
const WIDEST_REST: usize = 24;
const RECORD_RULE: &str = "inj (name: r) x v = Rec(name, inj r x v),  as each rule is a (name: r)";

/// The steps go down the links of the chain. Only token rules have this stage.
pub(crate) struct Inject<'a>(pub &'a LexTimeline);

impl<'a> Inject<'a> {
    fn chains(&self) -> Chains<'a> {
        chains_of(self.0).expect("only token rules have an Inject stage")
    }

    fn matching(&self) -> &'a Matching {
        self.chains().matching
    }

    fn link(&self, step: usize) -> usize {
        self.matching().length().saturating_sub(step)
    }

    /// The first step has no injection.
    fn injection(&self, step: usize, glyphs: Glyphs) -> Result<Option<Step<'a>>> {
        let link = self.link(step);
        let Some(whole) = self.matching().injection(link)? else { return Ok(None) };
        let token = self.0.lexing.tokens[self.0.token_at(self.matching().span(link).start())];
        let notation = Notation { lex: self.0, glyphs };
        Ok(Some(Step { notation, link, token, parts: TokenInjection::new(&whole) }))
    }

    /// The last value, which `mkeps` makes.
    fn first_scene(&self, look: Look<'a>) -> Result<Scene<'a>> {
        let chains = self.chains();
        let notation = Notation { lex: self.0, glyphs: look.glyphs };
        let link = self.link(0);
        let r = self.matching().term(link);
        let value = self
            .matching()
            .value(link)?
            .ok_or_else(|| why_empty(self.matching().error().as_ref()))?;
        let written = ValueWriter::new(notation, ROUNDS_SHOWN).write(&value);
        let name = term_name(link);
        let here = styled![Heading value_name(link), Plain format!(" = mkeps {name} = ")];
        let why = match r.kind() {
            Kind::Alt(..) => "mkeps says how the first nullable branch matches the empty string.",
            _ => "No text is left, so the value says how to match the empty string.",
        };
        let rule = Call::Mkeps(r).clause().equation;
        let working = Working::new(rule, here.then(written.clone().line()), why);
        let pane = Pane::new("Values", move |view| {
            let row = TableRow {
                label: styled![Heading name, Plain " and ", Heading value_name(link)],
                left: notation.term(r),
                right: written.clone(),
                note: Line::default(),
            };
            let rows = vec![TableRow::heads("", "regular expression", "its value"), row];
            let open = move |_, width| chains.open_value(link, width, view.glyphs);
            Body::of(table(rows, view)).whole().showing(Some(0)).opening(open)
        });
        Ok(Scene::new(
            main_pane(pane, look),
            working.keyed(notation.signs([r])).keyed(value_signs()),
        ))
    }
}

impl<'a> Stage<'a> for Inject<'a> {
    fn name(&self) -> &'static str {
        "Inject"
    }

    fn length(&self) -> Result<Option<usize>> {
        match self.reach(0)? {
            Some(_) => Ok(Some(self.matching().length() + 1)),
            None => Err(why_empty(self.matching().error().as_ref())),
        }
    }

    fn reach(&self, step: usize) -> Result<Option<usize>> {
        let value = self.matching().value(self.link(step))?;
        Ok(value.map(|_| step.min(self.matching().length())))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let Some(injection) = self.injection(step, look.glyphs)? else {
            return Ok(self.first_scene(look)?.about(self.span(step)));
        };
        let chains = self.chains();
        let link = injection.link;
        let working = injection.working(working_width(look.width));
        let caption = injection.caption();
        let pane = Pane::new("Values", move |view| {
            injection
                .body(view)
                .opening(move |_, width| chains.open_value(link, width, view.glyphs))
        });
        Ok(Scene::new(main_pane(pane.captioned(caption), look), working).about(self.span(step)))
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.chains().figures(glyphs)
    }

    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        let link = super::leap(self.matching(), self.link(step), direction.reversed());
        let target = self.matching().length().saturating_sub(link);
        Ok(match direction {
            Direction::Forward => target.max(step + 1),
            Direction::Back => target,
        })
    }

    fn asks_for(&self) -> Option<&'static str> {
        Some("each injection")
    }

    fn question(&self, step: usize, glyphs: Glyphs) -> Option<Question> {
        Some(self.injection(step, glyphs).ok()??.question())
    }

    fn span(&self, step: usize) -> Option<Span> {
        Some(self.matching().span(self.link(step)))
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

/// One character on its way back into its token.
struct Step<'a> {
    notation: Notation<'a>,
    link: usize,
    token: Token,
    parts: TokenInjection,
}

impl<'a> Step<'a> {
    fn kind(&self) -> &'a str {
        &self.notation.lex.lexing.kind(self.token).name
    }

    fn rule_regex(&self) -> Regex {
        self.notation.lex.lexer.entry(EntryId::FIRST).rules[self.token.kind.index()].regex
    }

    fn caption(&self) -> String {
        let text = self.notation.text(self.token.span.start(), self.token.span.end());
        match self.which_alternative() {
            Some(which) => format!("the part for {text}, in {which}"),
            None if self.parts.is_narrowed => format!("the part for {text}, in the branch taken"),
            None => format!("the part for the token {text}"),
        }
    }

    fn writer(&self) -> ValueWriter<'_> {
        ValueWriter::new(self.notation, ROUNDS_SHOWN)
    }

    /// The list in the old value goes by `vs`, as in the rule for a star.
    fn abridging(&self, rounds: usize) -> ValueWriter<'_> {
        ValueWriter::new(self.notation, rounds).with_tail(tail_of(&self.parts.old.value))
    }

    /// With the old part or its list by name, and at most so many rounds of any other list.
    fn briefly(&self, value: &Value, rounds: usize) -> Doc {
        let old = &self.parts.old.value;
        match tail_of(old) {
            Some(_) => self.abridging(rounds).write(value),
            None => self.abridging(rounds).naming("old", old).write(value),
        }
    }

    fn tail_sign(&self) -> Option<Sign> {
        let tail = tail_of(&self.parts.old.value)?;
        let text = flattened(&Value::stars(tail.clone()), LONGEST_TAIL, self.notation.glyphs);
        Some(Sign::new("vs", format!("{} for {text}", counted(tail.count(), "value"))))
    }

    /// The table, with as much round it as there is room for.
    fn body(&self, view: Viewport) -> Body<'a> {
        let wrapped = |line: Line| line.wrapped_under(2, view.width, view.glyphs);
        let rule =
            styled![Heading self.kind(), Faint " = "].then(self.notation.line(self.rule_regex()));
        let rule = wrapped(rule);
        let rivals = self.rivals().map(wrapped).unwrap_or_default();
        let calls: Vec<Vec<Line>> = self.inner_calls().into_iter().map(wrapped).collect();
        let tables = || (1..=ROUNDS_SHOWN).rev().map(|rounds| self.table(rounds, view));
        let with_rule: Vec<Vec<Line>> =
            tables().take(ROUNDS_SHOWN - 1).map(|rows| [rule.clone(), rows].concat()).collect();
        // The outer calls are the first to go, as their clauses are the likeliest to be stated.
        let notes =
            (0..=calls.len()).map(|first| [rivals.clone(), calls[first..].concat()].concat());
        let with_notes = notes.flat_map(|notes| {
            with_rule.iter().map(move |rows| [rows.clone(), notes.clone()].concat())
        });
        let versions = with_notes.chain(with_rule.clone()).chain(tables());
        Body::of(first_that_fits(view.height, versions)).whole().showing(Some(0))
    }

    /// The calls that the step's own call leads to, each with its result.
    fn inner_calls(&self) -> Vec<Line> {
        let TokenInjection { by, rectified, new, .. } = &self.parts;
        let calls = Call::Inj(new.regex, *by, rectified.clone()).unfolded(MOST_CALLS_SEARCHED);
        let row = |(_, call): (usize, Call)| {
            let Call::Inj(r, _, v) = call else { return None };
            let result = self.briefly(&inj(r, *by, &v), 1).line();
            let call = self.call(r).then(self.briefly(&v, 1).line());
            Some(styled![Faint "inner call  "].then(call).and(Role::Plain, " = ").then(result))
        };
        let is_worth_a_row = |(depth, call): &(usize, Call)| {
            *depth == 1
                || (*depth > 1
                    && !matches!(call.term().kind(), Kind::Set(_))
                    && call.term().size() <= LARGEST_WITH_LEMMA)
        };
        calls.into_iter().filter(is_worth_a_row).filter_map(row).take(MOST_INNER_CALLS).collect()
    }

    /// Accounts for the alternatives of a term that other rules have left.
    fn rivals(&self) -> Option<Line> {
        let TokenInjection { old, new, record, is_narrowed, .. } = &self.parts;
        let character = self.notation.lex.matching.as_ref()?.span(self.link);
        if record.is_none()
            && let Some(rests) = self.rests_summed(new.regex, character.start())
        {
            return Some(styled![Faint "The new term sums what is left ", Faint rests, Faint "."]);
        }
        if record.is_none() && !is_narrowed {
            return None;
        }
        let rests = self.rests_summed(old.regex, character.end())?;
        let outcome = format!(". Its value takes {}'s part, so only that goes on.", self.kind());
        Some(styled![Faint "The old term sums what is left ", Faint rests, Faint outcome])
    }

    /// `after "le": 't' of LET, and [a-z]* of NAME`, if `r` is a sum for several rules at `end`.
    fn rests_summed(&self, r: Regex, end: usize) -> Option<String> {
        let lex = self.notation.lex;
        let start = self.token.span.start();
        if end - start > LONGEST_BEGINNING || alternatives(r).len() < 2 {
            return None;
        }
        let text: Vec<char> = lex.source.text[start..end].chars().collect();
        let alive =
            rules_alive(lex.lexer.entry(EntryId::FIRST), &text).filter(|all| all.len() > 1)?;
        let rest = |(name, rest): &(String, Regex)| {
            let rest = self.notation.line(*rest).shortened(WIDEST_REST, self.notation.glyphs);
            format!("{} of {name}", rest.plain())
        };
        let rests: Vec<String> = alive.iter().map(rest).collect();
        Some(format!("after {}:  {}", self.notation.text(start, end), rests.join(",  ")))
    }

    fn table(&self, rounds: usize, view: Viewport) -> Vec<Line> {
        let TokenInjection { by, old, rectified, new, .. } = &self.parts;
        let row = |label: Line, left, right| TableRow { label, left, right, note: Line::default() };
        let writer = |rounds| self.abridging(rounds);
        let rows = vec![
            TableRow::heads("", "regular expression", "its value"),
            row(
                styled![Heading "old", Plain ", in ", Plain value_name(self.link + 1)],
                self.notation.term(old.regex),
                writer(rounds - 1).write(&old.value),
            ),
            row(
                styled![Plain "rectified"],
                self.notation.term(der(*by, new.regex)),
                self.briefly(rectified, usize::from(rounds == ROUNDS_SHOWN)),
            ),
            row(
                styled![Heading "new", Plain ", in ", Plain value_name(self.link)],
                cell(self.notation.split(new.regex)),
                writer(rounds).marking_first_character().write(&new.value),
            ),
        ];
        table(rows, view)
    }

    /// `inj ('d' · 'o') 'd' `, to be followed by the value.
    fn call(&self, r: Regex) -> Line {
        let regex = match r.kind() {
            Kind::Seq(..) => styled![Faint "("].then(self.notation.split(r)).and(Role::Faint, ")"),
            _ => self.notation.argument(r),
        };
        let by = self.notation.character(self.parts.by);
        Line::joined([styled![Plain "inj"], regex, by, Line::default()], " ")
    }

    /// The result, and then the argument, is left to the table if it does not fit `width`.
    fn working(&self, width: usize) -> Working {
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
        let rectified = Sign::new("rectified", "the old value, with simp undone");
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

    /// `alternative 3 of 5`, if the token begins here and its rule is a sum.
    fn which_alternative(&self) -> Option<String> {
        self.parts.record.as_ref()?;
        let all = alternatives(self.rule_regex());
        let place = all.iter().position(|&own| own == self.parts.new.regex)?;
        if all.len() > 1 {
            Some(format!("alternative {} of {}", place + 1, all.len()))
        } else {
            None
        }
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

    fn question(&self) -> Question {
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
