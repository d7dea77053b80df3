//! The Derive stage: the derivative by each character and its simplification, then the verdict.

use super::answers::{DerivativeAnswer, Task};
use super::clauses::Call;
use super::ladder::Moment;
use super::model::{Exhibit, Model};
use super::names::{derivative_name, term_name};
use super::sheet::{Page, Sheet};
use super::{calls, history, notation, simplifying, strings};
use crate::present::export::Figure;
use crate::present::kit::glyphs::Glyphs;
use crate::present::kit::pane::{Body, Pane};
use crate::present::kit::text::{Line, Role, styled};
use crate::present::kit::working::Working;
use crate::present::predict::Question;
use crate::present::scene::{Look, Scene};
use crate::present::stage::Stage;
use crate::regex::chain::Derivation;
use crate::regex::{Names, Regex};
use crate::source::escape::grouped;
use crate::source::{Problem, Result, Span};
use crate::timeline::Direction;
use crate::timeline::matching::Forward;

/// A larger derivative is too much to type.
const LARGEST_ASKED: usize = 60;

#[derive(Clone, Copy)]
pub(super) struct Derive<'a>(pub &'a Model);

impl<'a> Derive<'a> {
    /// The step that leads to `link`.
    fn derivation(self, link: usize) -> Derivation {
        self.0.matching.chain().derivation(link - 1)
    }

    /// The last link that is finished after a step.
    fn reached(self, step: Forward) -> usize {
        match step {
            Forward::Start | Forward::SimplifyPattern => 0,
            Forward::DeriveRaw(link) => link - 1,
            Forward::Derive(link) | Forward::Simplify(link) => link,
            Forward::Test | Forward::Stop => self.0.matching.last_link(),
        }
    }

    /// The link before the character that a step is about.
    fn reading(self, step: Forward) -> Option<usize> {
        match step {
            Forward::Start | Forward::SimplifyPattern | Forward::Test => None,
            Forward::Derive(link) | Forward::DeriveRaw(link) | Forward::Simplify(link) => {
                Some(link - 1)
            }
            Forward::Stop => Some(self.0.matching.last_link()),
        }
    }

    /// The latest term after a step, and its name.
    fn latest(self, step: Forward, glyphs: Glyphs) -> (Line, Regex) {
        if let Forward::DeriveRaw(link) = step {
            let Derivation { by, raw, .. } = self.derivation(link);
            return (derivative_name(by, link - 1, glyphs), raw);
        }
        if step == Forward::SimplifyPattern {
            let simple = self.0.matching.chain().simp.apply(self.0.pattern.regex).term;
            return (styled![Rule "simp ", Heading term_name(0)], simple);
        }
        let link = self.reached(step);
        (styled![Heading term_name(link)], self.0.matching.term(link))
    }

    fn call(self, step: Forward) -> Option<Call> {
        match step {
            Forward::Derive(link) | Forward::DeriveRaw(link) => {
                let Derivation { by, from, .. } = self.derivation(link);
                Some(Call::Der(by, from))
            }
            Forward::Test => Some(Call::Nullable(self.0.matching.term(self.reached(step)))),
            Forward::Start | Forward::SimplifyPattern | Forward::Simplify(_) | Forward::Stop => {
                None
            }
        }
    }

    fn sheet(self, step: Forward, page: Page) -> Sheet {
        let Model { matching, pattern, typed, .. } = self.0;
        match (step, self.call(step)) {
            (Forward::Derive(link) | Forward::DeriveRaw(link), Some(call)) => {
                let mut head = derivative_name(self.derivation(link).by, link - 1, page.glyphs);
                if step == Forward::Derive(link) {
                    head = styled![Heading term_name(link), Heading " = "].then(head);
                }
                page.fitted(calls::size(&call), |extent| {
                    let mut sheet = calls::sheet(&call, &head, extent, page);
                    if step == Forward::DeriveRaw(link) {
                        sheet.working.why.push(
                            Role::Plain,
                            &format!(" Next, simp makes it {}.", term_name(link)),
                        );
                    }
                    sheet
                })
            }
            (Forward::Simplify(link), _) => {
                let simp = matching.chain().simp;
                simplifying::simplification(&self.derivation(link), link, simp, page)
            }
            (Forward::SimplifyPattern, _) => simplifying::of_pattern(matching.chain().simp, page),
            (Forward::Test, Some(call)) => self.test(&call, page),
            (Forward::Stop, _) if let Some(problem) = matching.error() => self.stop(&problem, page),
            _ => {
                let string = &matching.source.text;
                let mut sheet = notation::introduction(&typed.text, pattern.syntax, string, page);
                if let Ok(Some(first)) = self.0.first_strings() {
                    sheet.rows.push(strings::line(first, page.glyphs));
                }
                sheet
            }
        }
    }

    fn test(self, call: &Call, page: Page) -> Sheet {
        let last = term_name(self.0.matching.length());
        let head = styled![Rule "nullable ", Heading last];
        let matches = call.term().nullable();
        let why = if matches {
            format!("Every character is read, and {last} matches the empty rest.")
        } else {
            self.0.mismatch(page.glyphs)
        };
        page.fitted(calls::size(call), |extent| {
            let sheet = calls::sheet(call, &head, extent, page);
            let working = Working { why: styled![Plain why], ..sheet.working };
            let working =
                if matches { working.succeeded("Match") } else { working.failed("No match") };
            Sheet { working, ..sheet }
        })
    }

    fn stop(self, problem: &Problem, page: Page) -> Sheet {
        let link = self.0.matching.last_link();
        let size = grouped(self.0.matching.term(link).size());
        let here =
            format!("{} has {size} constructors, and the next is too much:", term_name(link));
        let rule = "a derivative is taken only within the limits on size and memory";
        let hint = problem.hint.as_ref().map(|hint| format!(" Hint: {hint}.")).unwrap_or_default();
        let working =
            Working::new(rule, here, format!("It is not known if the string matches.{hint}"));
        let working = working.then(Line::prose(Role::Bad, &problem.headline())).failed("Stopped");
        Sheet::of(working.keyed(page.signs.to_vec()))
    }

    /// A row for each step up to `index` that has given a term. The latest has `room` lines.
    fn history(self, steps: &'a [Forward], index: usize, room: usize) -> Pane<'a> {
        let latest = index.min(steps.len() - 2);
        Pane::new("Derivatives", move |view| {
            let row = move |row: usize| {
                let (name, term) = self.latest(steps[row], view.glyphs);
                history::Row { is_latest: row == latest, room, view }
                    .entry(name, |style| style.regex(term))
            };
            Body::new(latest + 1, row).pointing(Some(latest))
        })
    }
}

impl<'a> Stage<'a> for Derive<'a> {
    fn name(&self) -> &'static str {
        "Derive"
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.0.forward()?.len()))
    }

    fn scene(&self, index: usize, look: Look<'a>) -> Result<Scene<'a>> {
        let steps = self.0.forward()?;
        let step = steps[index];
        let reached = self.reached(step);
        let target = if let Forward::DeriveRaw(link) = step { link } else { reached };
        let banner = self.0.banner(self.reading(step), Moment::Deriving(target), look);
        let (name, term) = self.latest(step, look.glyphs);
        let page = self.0.page(&banner, look);
        let sheet = self.sheet(step, page);
        let exhibit = Exhibit {
            history: self.history(steps, index, page.history_lines(&sheet)),
            sheet,
            banner,
            tree: history::term_tree(&name, term, look.glyphs),
            call: self.call(step),
            plotted: Some(reached),
        };
        Ok(self.0.scene(exhibit, look))
    }

    fn figures(&self, _: usize, glyphs: Glyphs) -> Result<Vec<Figure>> {
        self.0.figures(glyphs)
    }

    /// A whole character at a time.
    fn leap(&self, index: usize, direction: Direction) -> Result<usize> {
        let next = direction.one_from(index);
        let is_halfway = matches!(self.0.forward()?.get(next), Some(Forward::DeriveRaw(_)));
        Ok(if is_halfway { direction.one_from(next) } else { next })
    }

    fn asks_for(&self) -> Option<&'static str> {
        Some("each derivative")
    }

    fn question(&self, index: usize, glyphs: Glyphs) -> Option<Question> {
        let step = *self.0.forward().ok()?.get(index)?;
        let (name, derivative) = self.latest(step, glyphs);
        let (prompt, task) = match step {
            Forward::Start | Forward::SimplifyPattern | Forward::Stop => return None,
            Forward::Test => {
                let prompt = format!("Is {} nullable?", name.plain());
                let right = if derivative.nullable() { "yes" } else { "no" };
                return Some(Question::choice(
                    &prompt,
                    right.into(),
                    ["yes", "no"].map(String::from),
                ));
            }
            Forward::Derive(link) | Forward::DeriveRaw(link) => {
                let call = derivative_name(self.derivation(link).by, link - 1, glyphs).plain();
                let simplified = self.0.matching.term(link);
                (format!("What is {call}, just as the rules give it?"), Task::Derive { simplified })
            }
            Forward::Simplify(link) => {
                let Derivation { by, raw, .. } = self.derivation(link);
                let call = derivative_name(by, link - 1, glyphs).plain();
                (
                    format!("{} is {call}, simplified. What is it?", name.plain()),
                    Task::Simplify { raw },
                )
            }
        };
        if derivative.size() > LARGEST_ASKED {
            return None;
        }
        let answer = DerivativeAnswer { derivative, task, names: Names::default(), glyphs };
        Some(Question::new(prompt, answer))
    }

    fn span(&self, index: usize) -> Option<Span> {
        let step = *self.0.forward().ok()?.get(index)?;
        Some(self.0.matching.span(self.reading(step)?))
    }
}
