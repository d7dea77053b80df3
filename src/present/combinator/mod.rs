//! A combinator expression as the handout types it, applied to a string.

mod calls;
mod wording;
mod working;

use std::rc::Rc;

use super::export::Figure;
use super::grammar::combinators::{Combinators, which_rests};
use super::kit::glyphs::Glyphs;
use super::kit::layout::arranged;
use super::kit::source::SourcePane;
use super::kit::text::{Line, styled};
use super::predict::Question;
use super::scene::{Look, Scene};
use super::stage::Stage;
use super::view::{StageKey, Stages, View};
use crate::source::{Result, Source, Span};
use crate::timeline::Direction;
use crate::timeline::expression::{ExpressionTimeline, Pair, Step};
use crate::timeline::settings::Settings;
use wording::Wording;
use working::working;

pub(crate) struct CombinatorView(pub ExpressionTimeline);

impl CombinatorView {
    pub fn new(expression: &Rc<Source>, string: &Source) -> Result<CombinatorView> {
        Ok(CombinatorView(ExpressionTimeline::new(expression, &string.text)?))
    }

    /// The set of the whole expression, and what `parse_all` keeps of it.
    pub fn report(&self) -> Result<Vec<Figure>> {
        let timeline = &self.0;
        let or_nothing = |text: String| if text.is_empty() { "ε".into() } else { text };
        let pair = |(value, end): &Pair| {
            format!("({}, {})", or_nothing(value.to_string()), or_nothing(timeline.rest(*end)))
        };
        let braced = |members: Vec<String>| vec![format!("{{{}}}", members.join(", "))];
        let complete = timeline.complete.iter().map(|value| or_nothing(value.to_string()));
        Ok(vec![
            Figure::list(
                "Pairs of a result and a rest",
                braced(timeline.set().iter().map(pair).collect()),
            )?,
            Figure::list("Results with no rest", braced(complete.collect()))?,
        ])
    }
}

impl View for CombinatorView {
    fn title(&self) -> Line {
        styled![Heading "combinator"]
    }

    fn stages(&self) -> Stages<'_> {
        Stages::default().with(StageKey('1'), Calls(self))
    }

    fn settings(&self) -> Settings {
        Settings::Combinator
    }

    fn source(&self) -> Option<&Rc<Source>> {
        Some(&self.0.source)
    }
}

struct Calls<'a>(&'a CombinatorView);

impl<'a> Calls<'a> {
    fn timeline(&self) -> &'a ExpressionTimeline {
        &self.0.0
    }

    fn say(&self, glyphs: Glyphs) -> Wording<'a> {
        Wording { timeline: self.timeline(), glyphs }
    }
}

impl<'a> Stage<'a> for Calls<'a> {
    fn name(&self) -> &'static str {
        "Combinators"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.timeline().steps.len()))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let say = self.say(look.glyphs);
        let own = self.timeline().steps[step];
        let expression = SourcePane::of(&self.timeline().source).pane("Expression").extra();
        let layout = arranged!(Stacked: expression, calls::pane(say, own));
        Ok(Scene::new(layout, working(say, own, look.width)).about(self.span(step)))
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        let steps = &self.timeline().steps;
        let explain = |step: usize| Some(working(self.say(glyphs), *steps.get(step)?, usize::MAX));
        let mut figures = self.0.report()?;
        figures.push(Figure::steps(explain)?);
        Ok(figures)
    }

    /// Steps over the call that begins or ends at this step, or else at the next one.
    fn leap(&self, step: usize, direction: Direction) -> Result<usize> {
        let ExpressionTimeline { steps, calls, .. } = self.timeline();
        let next = direction.one_from(step);
        let other_end = |from: usize| match (*steps.get(from)?, direction) {
            (Step::Call(call), Direction::Forward) => Some(calls[call].returned_at),
            (Step::Return(call), Direction::Back) => Some(calls[call].called_at),
            _ => None,
        };
        Ok([step, next].into_iter().filter_map(other_end).find(|&end| end != step).unwrap_or(next))
    }

    fn asks_for(&self) -> Option<&'static str> {
        Some(Combinators::ASKS_FOR)
    }

    fn question(&self, step: usize, glyphs: Glyphs) -> Option<Question> {
        let timeline = self.timeline();
        let Step::Return(index) = timeline.steps[step] else { return None };
        let call = &timeline.calls[index];
        let say = self.say(glyphs);
        let ends = call.set.iter().map(|&(_, end)| end).collect();
        let places = call.start..=timeline.input.len();
        which_rests(&say.parser(call.part), places, ends, |place| say.cited_rest(place))
    }

    fn span(&self, step: usize) -> Option<Span> {
        let timeline = self.timeline();
        let (Step::Call(call) | Step::Return(call)) = timeline.steps[step] else { return None };
        Some(timeline.expression.parts[timeline.calls[call].part.index()].span)
    }
}
