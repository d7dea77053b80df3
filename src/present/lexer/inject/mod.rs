//! The Inject stage: the values of the derivatives, from the last back to the first. A step shows
//! the part of the value that belongs to its token, and Enter has the whole.

mod pane;
mod step;
mod working;

use super::notation::Notation;
use super::table::{TableRow, table};
use super::values::{ValueWriter, value_signs};
use super::{chains_of, main_pane, term_name, value_name, why_empty};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{Body, Pane};
use crate::present::kit::text::{Line, styled};
use crate::present::kit::working::{Working, working_width};
use crate::present::predict::Question;
use crate::present::regex::chains::Chains;
use crate::present::regex::clauses::Call;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::regex::Kind;
use crate::source::{Result, Span};
use crate::timeline::Direction;
use crate::timeline::lexing::{LexTimeline, TokenInjection};
use crate::timeline::matching::Matching;
use step::{ROUNDS_SHOWN, Step};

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
