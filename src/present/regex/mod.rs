//! One pattern on one string: the lecture's ladder, both chains, and the records.

pub(crate) mod chains;
mod sizes;
pub(crate) mod terms;

use std::rc::Rc;

use super::export::Figure;
use super::kit::banner::warning_lines;
use super::kit::text::{Line, Mark, Role, styled};
use super::legacy::{Command, OldView, Position, Reply, Stage, stages};
use super::predict::Question;
use super::scene::{Body, Explanation, Layout, Look, Pane, Scene, Size, split};
use crate::present::kit::glyphs::ambient;
use crate::regex::Names;
use crate::regex::simplify::Simp;
use crate::regex::syntax::{self, Context, Pattern, Syntax};
use crate::regex::value::Length;
use crate::source::cursor::Cursor;
use crate::source::escape::excerpt;
use crate::source::{Result, Source, Span, boundary, limits};
use crate::timeline::matching::Matching;
use crate::timeline::settings::{RegexSettings, Settings};
use chains::{Chains, Focus};
use sizes::COMPARED_CHARS;
use terms::{Style, flattened};

const DERIVE: usize = 0;

pub(crate) fn read_pattern(
    source: &Rc<Source>,
    subject: &str,
    syntax: Option<Syntax>,
) -> Result<Pattern> {
    let context = Context { syntax, definitions: None, subject };
    let mut pattern = syntax::read(Cursor::new(&source.text), context)
        .map_err(|problem| problem.within(source))?;
    pattern.warnings = pattern.warnings.into_iter().map(|warning| warning.within(source)).collect();
    Ok(pattern)
}

/// How the pattern was read and the string with `marked` picked out, and any warning.
pub(super) fn pattern_banner(
    pattern: &Pattern,
    text: &Source,
    marked: Option<Span>,
    width: usize,
) -> Vec<Line> {
    let (marked, room) = (marked.unwrap_or_default(), width / 3);
    let part =
        |from: usize, to: usize| &text.text[boundary(&text.text, from)..boundary(&text.text, to)];
    let before = styled![Literal part(marked.start().saturating_sub(4 * room), marked.start())]
        .clipped_left(room * 2 / 3, ambient());
    let string = before
        .then(styled![Literal text.slice(marked)].marked(Mark::Changed))
        .and(Role::Literal, part(marked.end(), marked.end() + 4 * room))
        .clipped(room, ambient());
    let string = styled![Faint "   on  \""].then(string).and(Role::Faint, "\"");
    let (no_names, label) =
        (Names::default(), styled![Faint format!(" read as {}:  ", pattern.syntax.name())]);
    let style = if pattern.regex.size() > 16 {
        Style::folded(&no_names, width, ambient())
    } else {
        Style::full(ambient())
    };
    let read = style.regex(pattern.regex).line().clipped(
        width.saturating_sub(label.width(ambient()) + string.width(ambient()) + 1),
        ambient(),
    );
    [vec![label.then(read).then(string)], warning_lines(&pattern.warnings, width, ambient())]
        .concat()
}

pub(crate) struct RegexView {
    pub pattern: Pattern,
    pub matching: Matching,
    /// The start of the string under each simplification, for the plot.
    compared: [Matching; 3],
    no_names: Names,
    settings: RegexSettings,
}

impl RegexView {
    pub fn new(
        pattern: &Rc<Source>,
        text: &Rc<Source>,
        settings: RegexSettings,
    ) -> Result<RegexView> {
        let pattern = read_pattern(pattern, &text.text, settings.syntax)?;
        let (matching, start) = (
            Matching::new(pattern.regex, settings.simp, text),
            Source::new("", text.text.chars().take(COMPARED_CHARS).collect::<String>()),
        );
        matching.reach(usize::MAX)?;
        let compared = [Simp::None, Simp::Basic, Simp::Full]
            .map(|simp| Matching::new(pattern.regex, simp, &start));
        Ok(RegexView { pattern, matching, compared, no_names: Names::default(), settings })
    }

    pub fn chains(&self) -> Chains<'_> {
        Chains { matching: &self.matching, names: &self.no_names }
    }

    /// The records of v1, each with its text.
    pub fn env(&self) -> Result<Vec<(&'static str, String)>> {
        let Some(value) = self.matching.whole_value(0)? else { return Ok(Vec::new()) };
        let mut size = 0;
        let entry = |(name, v): (&'static str, &crate::regex::value::Value)| {
            size += v.length() + 40;
            limits::PRINTED_SIZE.check(size).map(|()| (name, v.flatten().collect()))
        };
        value.env(limits::PRINTED_SIZE.most).map(entry).collect()
    }

    fn records(&self, link: usize) -> Pane<'_> {
        Pane::new("Environment", move |view| {
            let Ok(Some(value)) = self.matching.value(link) else { return Body::of(Vec::new()) };
            let records = value.env(2000).take(100).map(
                |(name, v)| styled![Keyword name, Faint ": ", Literal flattened(v, 30, ambient())],
            );
            Body::of(
                Some(Line::joined(records, "   "))
                    .filter(|line| line.width(ambient()) > 0)
                    .unwrap_or(styled![Faint "no record is whole yet"])
                    .wrapped(view.width, ambient()),
            )
        })
        .captioned(format!("env v{}", link + 1))
    }

    fn has_records(&self) -> bool {
        matches!(self.matching.value(0), Ok(Some(value)) if value.env(2000).next().is_some())
    }
}

impl OldView for RegexView {
    fn title(&self) -> Line {
        styled![Heading "regex", Faint "  simp: ", Plain self.settings.simp.name()]
    }

    fn stages(&self) -> Vec<Stage> {
        stages(b'1', &["Derive", "Inject"])
    }

    fn settings(&self) -> Settings {
        Settings::Regex(self.settings)
    }

    fn reach(&self, at: Position) -> Result<Option<u64>> {
        if at.stage == DERIVE {
            self.chains().reach_derive(at.step as usize).map(|step| Some(step as u64))
        } else {
            Ok(self.chains().reach_inject(at.step as usize)?.map(|step| step as u64))
        }
    }

    fn length(&self, stage: usize) -> Option<u64> {
        Some(self.chains().derive_steps() as u64)
            .filter(|_| stage == DERIVE || !self.matching.fails())
    }

    fn why_empty(&self, _: usize) -> String {
        "the string does not match, so there are no values".into()
    }

    fn scene<'a>(&'a self, at: Position, look: Look<'a>) -> Result<Scene<'a>> {
        let (chains, injecting, length) =
            (self.chains(), at.stage != DERIVE, self.matching.length());
        let link = if injecting {
            chains.link_of_inject(at.step as usize)
        } else {
            (at.step as usize).min(self.matching.last_link())
        };
        let mut explanation: Explanation = if injecting {
            chains.explain_inject(link, look.glyphs)?
        } else {
            chains.explain_derive(at.step as usize, look.glyphs)
        };
        if injecting && link == 0 {
            explanation.rule = styled![Good "✓ match   "].then(explanation.rule);
        }
        let derivatives = chains
            .derivatives(if injecting { Focus::Injecting(link) } else { Focus::Deriving(link) })
            .active(!injecting);
        let values = if injecting {
            chains.values(Some(link)).active(true)
        } else {
            Pane::note(
                "Values",
                "They are built on the way back, if the last derivative is nullable.",
            )
        };
        let (left, right) = if injecting { (1, 1) } else { (5, 2) };
        let mut parts = vec![(
            Size::Share(1),
            split!(Beside: Size::Share(left) => derivatives, Size::Share(right) => values),
        )];
        if injecting && length < 10_000 && self.has_records() {
            parts.push((
                Size::Fixed(if look.is_roomy() { 5 } else { 3 }),
                self.records(link).into(),
            ));
        }
        if look.height >= 32 || (!injecting && length >= 6) {
            let series = [Simp::None, Simp::Basic, Simp::Full].map(|simp| {
                if simp == self.settings.simp {
                    &self.matching
                } else {
                    &self.compared[simp as usize]
                }
            });
            let plot = sizes::pane(
                series,
                self.settings.simp,
                if injecting { length } else { link },
                length,
            );
            parts.push((Size::Fixed(if look.is_roomy() { 11 } else { 5 }), plot.into()));
        }
        let banner = [
            pattern_banner(&self.pattern, &self.matching.source, self.span(at), look.width),
            chains.ladder(link, injecting, look.width),
        ]
        .concat();
        Ok(Scene { banner, ..Scene::new(Layout::Stacked(parts), explanation) })
    }

    fn figures(&self, _: Position) -> Result<Vec<Figure>> {
        let read: String = Style::full(ambient()).regex_into(self.pattern.regex);
        let mut figures =
            vec![Figure::list(format!("Pattern, read as {}", self.pattern.syntax.name()), [read])?];
        figures.extend(self.chains().figures(ambient())?);
        let env = self.env()?;
        if !env.is_empty() {
            figures.push(Figure::table(
                "Environment",
                &[],
                env.into_iter().map(|(name, text)| vec![format!("{name}:"), text]),
            )?);
        }
        let failure = || self.chains().failure();
        let verdict = match (self.matching.error(), self.matching.fails()) {
            (Some(problem), _) => problem.message.clone(),
            (None, true) => format!("No match. {}", failure().why.plain()),
            (None, false) => format!("\"{}\" matches.", excerpt(&self.matching.source.text, 60)),
        };
        figures.push(Figure::list("Result", [verdict])?);
        Ok(figures)
    }

    fn offers(&self, _: Position) -> Vec<(Command, &'static str)> {
        vec![(Command::Simplification, "simplification")]
    }

    fn command(&mut self, _: Command, _: Position) -> Result<Reply> {
        self.settings.simp = self.settings.simp.next();
        Ok(Reply::Reopen)
    }

    fn question(&self, next: Position) -> Option<Question> {
        let chains = self.chains();
        if next.stage == DERIVE {
            chains.ask_derivative(next.step as usize, ambient())
        } else {
            chains.ask_value(chains.link_of_inject(next.step as usize), ambient())
        }
    }

    fn span(&self, at: Position) -> Option<Span> {
        let chains = self.chains();
        if at.stage == DERIVE {
            chains.derive_span(at.step as usize)
        } else {
            Some(self.matching.span(chains.link_of_inject(at.step as usize)))
        }
    }
}
