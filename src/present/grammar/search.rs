//! A grammar that is not context-free: all that can be offered is a bounded search for a derivation.

use std::rc::Rc;

use crate::grammar::unrestricted::{Letter, Rewrite, Unrestricted};
use crate::parser::sentence::split as split_words;
use crate::present::export::Figure;
use crate::present::kit::glyphs::ambient;
use crate::present::kit::text::{Line, Mark, Role, labelled, styled};
use crate::present::legacy::{OldView, Position, Stage, stages};
use crate::present::scene::{Body, Explanation, Look, POINTER, Pane, Scene, Size, split};
use crate::present::subject::Texts;
use crate::source::{Result, Source};
use crate::timeline::settings::{GrammarSettings, Settings};
use crate::timeline::settled;

pub(crate) struct SearchView {
    source: Rc<Source>,
    grammar: Unrestricted,
    /// `None` with no input; then the derivation, if the search finds one within its limit.
    pub outcome: Option<Result<Option<Vec<Rewrite>>>>,
    settings: GrammarSettings,
}

impl SearchView {
    pub fn new(
        texts: &Texts,
        grammar: Unrestricted,
        settings: GrammarSettings,
    ) -> Result<SearchView> {
        let search = |input: &Rc<Source>| {
            let words: Vec<&str> = grammar.names.iter().map(String::as_str).collect();
            let goal: Option<Vec<Letter>> = split_words(&words, &input.text)?
                .into_iter()
                .map(|(word, _)| Some(word? as Letter))
                .collect();
            goal.map_or(Ok(None), |goal| grammar.derive(&goal))
        };
        let outcome = texts.input.as_ref().map(|input| settled(search(input))).transpose()?;
        Ok(SearchView { source: texts.main.clone(), grammar, outcome, settings })
    }

    pub fn derivation(&self) -> &[Rewrite] {
        if let Some(Ok(Some(derivation))) = &self.outcome { derivation } else { &[] }
    }

    fn form(&self, letters: &[Letter], marked: std::ops::Range<usize>, mark: Mark) -> Line {
        let letter = |(at, &letter): (usize, &Letter)| {
            styled![Name self.grammar.names[letter as usize]].marked_if(marked.contains(&at), mark)
        };
        if letters.is_empty() {
            styled![Number "ε"]
        } else {
            Line::joined(letters.iter().enumerate().map(letter), " ")
        }
    }

    fn production(&self, number: usize) -> Line {
        let rule = &self.grammar.productions[number];
        self.form(&rule.lhs, 0..0, Mark::None).and(Role::Faint, " → ").then(self.form(
            &rule.rhs,
            0..0,
            Mark::None,
        ))
    }

    pub fn forms(&self) -> Vec<String> {
        self.derivation()
            .iter()
            .map(|step| self.form(&step.form, 0..0, Mark::None).plain())
            .collect()
    }

    pub fn verdict(&self) -> String {
        let offender =
            self.grammar.productions.iter().position(|rule| rule.lhs.len() > 1).unwrap_or_default();
        let line = self.source.place(self.grammar.productions[offender].span.start()).0;
        let search = match &self.outcome {
            None => "Given an input, a bounded search looks for a derivation of it.".into(),
            Some(Ok(Some(_))) => "A bounded search has found a derivation of the input.".into(),
            Some(Ok(None)) => format!(
                "No derivation of the input goes through forms at most {} symbols longer than it.",
                Unrestricted::SLACK
            ),
            Some(Err(problem)) => {
                format!("The search found no derivation before it went {}.", problem.message)
            }
        };
        format!(
            "Rule {}, on line {line}, has more than one symbol on its left. {search}",
            offender + 1
        )
    }
}

impl OldView for SearchView {
    fn title(&self) -> Line {
        styled![Heading self.source.file_name()]
    }

    fn stages(&self) -> Vec<Stage> {
        stages(b'1', &["Derivation"])
    }

    fn settings(&self) -> Settings {
        Settings::Grammar(self.settings.clone())
    }

    fn reach(&self, at: Position) -> Result<Option<u64>> {
        Ok(self.length(0).map(|length| at.step.min(length - 1)))
    }

    fn length(&self, _: usize) -> Option<u64> {
        Some(self.derivation().len().max(1) as u64)
    }

    fn scene<'a>(&'a self, at: Position, _: Look<'a>) -> Result<Scene<'a>> {
        let (step, derivation) = (at.step as usize, self.derivation());
        let applied = derivation.get(step).and_then(|step| step.by);
        let rules = Pane::new("Grammar", move |_| {
            let row = move |number: usize| {
                styled![Faint format!("{:>2}  ", number + 1)].then(self.production(number))
            };
            Body::new(self.grammar.productions.len(), row).pointing(applied.map(|(rule, _)| rule))
        });
        let forms = Pane::new("Derivation", move |view| {
            let row = move |index: usize| {
                let (marked, mark) = match applied
                    .map(|(rule, at)| (&self.grammar.productions[rule], at))
                {
                    Some((rule, at)) if index == step => (at..at + rule.rhs.len(), Mark::Changed),
                    Some((rule, at)) if index + 1 == step => {
                        (at..at + rule.lhs.len(), Mark::Linked)
                    }
                    _ => (0..0, Mark::None),
                };
                labelled(
                    styled![Faint if index > 0 { "⇒ " } else { "  " }],
                    self.form(&derivation[index].form, marked, mark),
                    view.width.saturating_sub(POINTER),
                    ambient(),
                )
            };
            Body::new(derivation.len().min(step + 1), row)
                .pointing(Some(step).filter(|_| !derivation.is_empty()))
        });
        let explanation = match applied {
            Some((rule, _)) => Explanation::styled(
                self.production(rule),
                "The underlined left side is replaced by the right side of the rule.",
            ),
            None => Explanation::new("This grammar is not context-free", self.verdict()),
        };
        Ok(Scene::new(
            split!(Beside: Size::Share(2) => rules, Size::Share(3) => forms.active(true)),
            explanation,
        ))
    }

    fn figures(&self, _: Position) -> Result<Vec<Figure>> {
        let rules = (0..self.grammar.productions.len())
            .map(|number| vec![(number + 1).to_string(), self.production(number).plain()]);
        let mut figures = vec![
            Figure::table("Rules", &[], rules)?,
            Figure::list("This grammar is not context-free", [self.verdict()])?,
        ];
        figures.extend(
            (!self.derivation().is_empty())
                .then(|| Figure::list("Derivation", self.forms()))
                .transpose()?,
        );
        Ok(figures)
    }
}
