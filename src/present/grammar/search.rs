//! A grammar that is not context-free. All that can be offered is a bounded search for a
//! derivation, so its view has one stage.

use std::ops::Range;
use std::rc::Rc;

use crate::grammar::unrestricted::{Application, Letter, Production, Unrestricted};
use crate::present::export::Figure;

use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::layout::arranged;
use crate::present::kit::pane::{Body, POINTER, Pane};
use crate::present::kit::text::{Line, Mark, Role, labelled, styled};
use crate::present::kit::working::Working;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::present::subject::Texts;
use crate::present::view::{StageKey, Stages, View};
use crate::source::{Result, Source};
use crate::timeline::grammar::{Outcome, Search};
use crate::timeline::settings::{GrammarSettings, Settings};

const NOT_CONTEXT_FREE: &str = "This grammar is not context-free";

pub(crate) struct SearchView {
    source: Rc<Source>,
    pub search: Search,
    settings: GrammarSettings,
}

impl SearchView {
    pub fn new(
        texts: &Texts,
        grammar: Unrestricted,
        settings: GrammarSettings,
    ) -> Result<SearchView> {
        let search = Search::new(grammar, texts.input.as_deref())?;
        Ok(SearchView { source: texts.main.clone(), search, settings })
    }

    pub fn derivation(&self) -> Derivation<'_> {
        Derivation { source: &self.source, search: &self.search }
    }
}

impl View for SearchView {
    fn title(&self) -> Line {
        styled![Heading self.source.file_name()]
    }

    fn stages(&self) -> Stages<'_> {
        Stages::default().with(StageKey('1'), self.derivation())
    }

    fn settings(&self) -> Settings {
        Settings::Grammar(self.settings.clone())
    }
}

/// The Derivation stage: a step for each form of the derivation that was found.
#[derive(Clone, Copy)]
pub(crate) struct Derivation<'a> {
    source: &'a Source,
    search: &'a Search,
}

impl<'a> Derivation<'a> {
    pub fn forms(self) -> Vec<String> {
        self.search.derivation().iter().map(|step| self.form(&step.form).plain()).collect()
    }

    /// Why the grammar is not context-free, and what came of the search.
    pub fn verdict(self) -> String {
        let offender = self.offender();
        let line = self.source.line_of(self.productions()[offender].span.start()) + 1;
        let number = offender + 1;
        let outcome = self.outcome();
        format!("Rule {number}, on line {line}, has more than one symbol on its left. {outcome}")
    }

    /// The first production that is not context-free.
    fn offender(self) -> usize {
        let offender = self.productions().iter().position(|rule| rule.lhs.len() > 1);
        offender.expect("any other grammar is read as context-free")
    }

    fn outcome(self) -> String {
        match &self.search.outcome {
            Outcome::NoInput => {
                "Given an input, a bounded search looks for a derivation of it.".into()
            }
            Outcome::Found(_) => "A bounded search has found a derivation of the input.".into(),
            Outcome::NotFound => format!(
                "No derivation of the input goes through forms at most {} symbols longer than it.",
                Unrestricted::SLACK
            ),
            Outcome::GaveUp(problem) => {
                format!("The search found no derivation before it went {}.", problem.message)
            }
        }
    }

    fn first_working(self) -> Working {
        let offender = self.offender();
        let symbols = self.productions()[offender].lhs.len();
        let here = styled![Plain format!("rule {}, ", offender + 1)]
            .then(self.production_line(offender))
            .and(Role::Plain, format!(", has {symbols}, so this grammar is not context-free"));
        let working = Working::new(
            "each rule of a context-free grammar has one symbol on its left",
            here,
            self.outcome(),
        );
        match self.search.outcome {
            Outcome::NotFound | Outcome::GaveUp(_) => working.failed("None found"),
            Outcome::NoInput | Outcome::Found(_) => working,
        }
    }

    fn working(self, step: usize) -> Working {
        let Some(Application { production, at }) = self.applied(step) else {
            return self.first_working();
        };
        let rewriting =
            self.form_at(step - 1, step).and(Role::Rule, "  ⇒  ").then(self.form_at(step, step));
        let is_last = step + 1 == self.search.derivation().len();
        let why = if is_last {
            "The form is the input.".into()
        } else {
            format!(
                "The left side stands at symbol {}, and the search went on from there to the goal.",
                at + 1
            )
        };
        let rule = "where a form holds the left side of a rule, its right side may replace it";
        let by_rule = styled![Plain format!("by rule {}, ", production + 1)];
        let working =
            Working::new(rule, rewriting, why).then(by_rule.then(self.production_line(production)));
        if is_last { working.succeeded("Derived") } else { working }
    }

    fn productions(self) -> &'a [Production] {
        &self.search.grammar.productions
    }

    /// The production that makes the form of a step, and where in the form before it is applied.
    fn applied(self, step: usize) -> Option<Application> {
        self.search.derivation().get(step)?.by
    }

    fn form(self, letters: &[Letter]) -> Line {
        self.marked_form(letters, 0..0, Mark::None)
    }

    fn marked_form(self, letters: &[Letter], marked: Range<usize>, mark: Mark) -> Line {
        if letters.is_empty() {
            return styled![Number "ε"];
        }
        let mut parts = Vec::new();
        for (at, &letter) in letters.iter().enumerate() {
            let name = styled![Name self.search.grammar.names[letter as usize]];
            parts.push(name.marked_if(marked.contains(&at), mark));
        }
        Line::joined(parts, " ")
    }

    fn production_line(self, number: usize) -> Line {
        let Production { lhs, rhs, .. } = &self.productions()[number];
        self.form(lhs).and(Role::Faint, " → ").then(self.form(rhs))
    }

    fn rules_pane(self, current: usize) -> Pane<'a> {
        Pane::new("Grammar", move |_| {
            let row = move |number: usize| {
                styled![Faint format!("{:>2}  ", number + 1)].then(self.production_line(number))
            };
            Body::new(self.productions().len(), row).pointing(Some(current))
        })
    }

    /// The form with this index, marked where `step` takes a left side out or puts a right side in.
    fn form_at(self, index: usize, step: usize) -> Line {
        let letters = &self.search.derivation()[index].form;
        let Some(Application { production: number, at }) = self.applied(step) else {
            return self.form(letters);
        };
        let Production { lhs, rhs, .. } = &self.productions()[number];
        if index == step {
            self.marked_form(letters, at..at + rhs.len(), Mark::Changed)
        } else if index + 1 == step {
            self.marked_form(letters, at..at + lhs.len(), Mark::Changed)
        } else {
            self.form(letters)
        }
    }

    fn forms_pane(self, step: usize) -> Pane<'a> {
        Pane::new("Derivation", move |view| {
            let Some(goal) = self.search.derivation().last() else {
                return Body::note("There is none to show.", view);
            };
            let width = view.width.saturating_sub(POINTER);
            let row = move |index: usize| {
                let arrow = if index > 0 { "⇒ " } else { "  " };
                labelled(styled![Faint arrow], self.form_at(index, step), width, view.glyphs)
            };
            let header =
                labelled(styled![Faint "goal: "], self.form(&goal.form), view.width, view.glyphs);
            Body {
                header,
                ..Body::new(step + 1, row)
                    .pointing(Some(step))
                    .keeping(step.saturating_sub(1)..step + 1)
            }
        })
    }
}

impl<'a> Stage<'a> for Derivation<'a> {
    fn name(&self) -> &'static str {
        "Derivation"
    }

    fn length(&self) -> Result<Option<usize>> {
        // With no derivation, there is one step that says why.
        Ok(Some(self.search.derivation().len().max(1)))
    }

    fn scene(&self, step: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let production = self.applied(step).map_or(self.offender(), |applied| applied.production);
        let forms = self.forms_pane(step).wide(look.width / 2).active(true);
        Ok(Scene::new(arranged!(Beside: self.rules_pane(production), forms), self.working(step)))
    }

    fn figures(&self, _: usize, _: Glyphs) -> Result<Vec<Figure>> {
        let row =
            |number: usize| vec![(number + 1).to_string(), self.production_line(number).plain()];
        let mut figures = vec![
            Figure::table("Rules", &[], (0..self.productions().len()).map(row))?,
            Figure::list(NOT_CONTEXT_FREE, [self.verdict()])?,
        ];
        if !self.search.derivation().is_empty() {
            figures.push(Figure::list("Derivation", self.forms())?);
        }
        Ok(figures)
    }
}
