//! The Inject stage: the values of the derivatives, from the last back to the first. A step shows
//! the part of the value that belongs to its token, and Enter has the whole.

use super::contest::rules_alive;
use super::notation::Notation;
use super::table::{TableRow, cell, first_that_fits, table};
use super::values::{ValueWriter, value_signs};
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
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::regex::derivative::der;
use crate::regex::value::{Length, List, Value};
use crate::regex::{Kind, Regex};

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

    /// With the old part by its name, and at most so many rounds of any other list.
    fn briefly(&self, value: &Value, rounds: usize) -> Doc {
        ValueWriter::new(self.notation, rounds).naming("old", &self.parts.old.value).write(value)
    }

    /// The token's rule stands above the table if there is room.
    fn body(&self, view: Viewport) -> Body<'a> {
        let rule =
            styled![Heading self.kind(), Faint " = "].then(self.notation.line(self.rule_regex()));
        let rule = rule.wrapped_under(2, view.width, view.glyphs);
        let tables = || (1..=ROUNDS_SHOWN).rev().map(|rounds| self.table(rounds, view));
        let with_rule = tables().take(ROUNDS_SHOWN - 1).map(|rows| [rule.clone(), rows].concat());
        let rivals = self.rivals().map(|line| line.wrapped_under(2, view.width, view.glyphs));
        let with_rivals = rivals
            .into_iter()
            .flat_map(|rivals| with_rule.clone().map(move |rows| [rows, rivals.clone()].concat()));
        let versions = with_rivals.chain(with_rule.clone()).chain(tables());
        Body::of(first_that_fits(view.height, versions)).whole().showing(Some(0))
    }

    /// Accounts for the alternatives of a term that other rules have left.
    fn rivals(&self) -> Option<Line> {
        let TokenInjection { old, new, record, .. } = &self.parts;
        let character = self.notation.lex.matching.as_ref()?.span(self.link);
        if record.is_none()
            && let Some((text, names)) = self.rules_summed(new.regex, character.start())
        {
            let names = names.join(" and ");
            return Some(
                styled![Faint format!("The new term sums what {names} have left after {text}.")],
            );
        }
        if record.is_none() && !self.parts.is_narrowed {
            return None;
        }
        let (text, mut names) = self.rules_summed(old.regex, character.end())?;
        names.retain(|name| name != self.kind());
        Some(styled![Faint format!(
            "The old term also has what is left of {} after {text}. Its value takes {}'s part, so only that goes on.",
            names.join(" and "),
            self.kind()
        )])
    }

    /// The token's text up to `end`, and the rules that it leaves alive, if `r` is a sum for several.
    fn rules_summed(&self, r: Regex, end: usize) -> Option<(String, Vec<String>)> {
        let lex = self.notation.lex;
        let start = self.token.span.start();
        if end - start > LONGEST_BEGINNING || alternatives(r).len() < 2 {
            return None;
        }
        let text: Vec<char> = lex.source.text[start..end].chars().collect();
        let names = rules_alive(lex.lexer.entry(EntryId::FIRST), &text)?;
        (names.len() > 1).then(|| (self.notation.text(start, end), names))
    }

    fn table(&self, rounds: usize, view: Viewport) -> Vec<Line> {
        let TokenInjection { by, old, rectified, new, .. } = &self.parts;
        let row = |label: Line, left, right| TableRow { label, left, right, note: Line::default() };
        let writer = |rounds| ValueWriter::new(self.notation, rounds);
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
    fn call(&self) -> Line {
        let r = self.parts.new.regex;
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
        let call = self.call().then(self.briefly(rectified, 0).line());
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
            styled![Heading "new", Plain " = "].then(self.call()).and(Role::Heading, "rectified")
        };
        let mut working = Working::new(rule, here, self.reason());
        if let Some(record) = record {
            let written = self.writer().naming("new", &new.value).write(record).line();
            let record = styled![Plain "the whole token's record is "].then(written);
            working = working.then(record).keyed(self.record_sign());
            if let Some(which) = self.which_alternative()
                && !is_crowded
            {
                let way =
                    Sign::new("record", format!("the way to {which}; the table has only that one"));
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
        let is_long_sum = |r| self.notation.line(r).plain().matches(" + ").count() > 1;
        if is_long_sum(der(*by, new.regex)) || (record.is_some() && is_long_sum(self.rule_regex()))
        {
            working = working.keyed([Sign::new("+", "r + (s + t)").shown_as("r + s + t")]);
        }
        let whole = "the value of the text from here on";
        if !is_crowded {
            working = working.keyed([Sign::new(&value_name(self.link), whole)]);
        }
        Notation::clear_of(*by, working)
            .keyed([rectified])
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
        let prompt = format!("What is {}{}?", self.call().plain(), written(rectified));
        let character = Value::char(*by);
        let others = [
            rectified.clone(),
            Value::seq(character.clone(), old.value.clone()),
            Value::stars(List::new().with_first(character)),
        ];
        Question::choice(&prompt, written(&new.value), others.iter().map(written))
    }
}
