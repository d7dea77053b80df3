//! The listing of `main` as it grows, and the slots of the variables.

use super::Listing;
use crate::jvm::{self, jasmin};
use crate::lang::compile::Helper;
use crate::present::kit::layout::{Layout, arranged};
use crate::present::kit::pane::{Body, Detail, POINTER, Pane, Row, Viewport};
use crate::present::kit::sign::Sign;
use crate::present::kit::text::{Line, Mark, Role, styled};
use crate::source::escape::excerpt;

/// Enter shows at most this many lines.
const LONGEST_LISTING: usize = 5000;
/// The slots on show at a time.
const SLOTS_SHOWN: usize = 12;
const LONGEST_NAME: usize = 14;
/// What a listing asks for. Its few longer lines wrap.
const USUAL_WIDTH: usize = 36;
const STACK_COLUMN: &str = "stack";
/// How much further the rest of a wrapped line is indented.
const CONTINUATION: usize = 4;

fn signs() -> [Sign; 4] {
    let descriptor = |helper: Helper, meaning| Sign::new(helper.signature().1, meaning);
    [
        descriptor(Helper::Write, "takes an int, returns nothing"),
        descriptor(Helper::WriteText, "takes a string, returns nothing"),
        descriptor(Helper::Read, "returns an int"),
        Sign::new(" ; ", "in Jasmin, the start of a comment").shown_as(";"),
    ]
}

impl<'a> Listing<'a> {
    pub fn layout(self, step: usize) -> Layout<'a> {
        let listing = if step == self.emission.last_step() {
            self.limits_pane()
        } else {
            self.growing_pane(step)
        };
        let listing = listing.wide(USUAL_WIDTH).keyed(signs()).active(true);
        if self.program.variables.is_empty() {
            return listing.into();
        }
        arranged!(Stacked: self.slots_pane(step), listing)
    }

    fn slots_pane(self, step: usize) -> Pane<'a> {
        let used = self.emission.line_at(step).and_then(|line| self.instruction(line)?.slot());
        let used = used.map(usize::from);
        let first = used.unwrap_or(0) / SLOTS_SHOWN * SLOTS_SHOWN;
        let entry = |(slot, name): (usize, &String)| {
            styled![Number slot.to_string(), Faint ":", Name excerpt(name, LONGEST_NAME)]
                .marked_if(step == 0 || used == Some(slot), Mark::Changed)
        };
        let names = &self.program.variables;
        let mut line =
            Line::joined(names.iter().enumerate().skip(first).take(SLOTS_SHOWN).map(entry), "  ");
        if names.len() > SLOTS_SHOWN {
            line.push(
                Role::Faint,
                &format!("  and {} more", names.len() - SLOTS_SHOWN.min(names.len() - first)),
            );
        }
        Pane::new("Slots", move |view| {
            Body::of(line.clone().wrapped(view.width, view.glyphs)).whole()
        })
        .captioned("number:variable")
        .wide(USUAL_WIDTH)
        .strip(usize::MAX)
    }

    /// The lines up to that of `step`.
    fn growing_pane(self, step: usize) -> Pane<'a> {
        let pane = Pane::new("Jasmin", move |view| {
            if step == 0 {
                return self.openable(Body::note("no lines yet", view));
            }
            let row = move |number: usize| {
                let mark = if number + 1 == step { Mark::Changed } else { Mark::None };
                self.row(number, mark, view)
            };
            self.openable(Body::new(step, row).pointing(Some(step - 1)))
        });
        pane.captioned("main")
    }

    /// The limits, and the whole listing with the size of the stack after each instruction.
    fn limits_pane(self) -> Pane<'a> {
        let lines = &self.emission.lines;
        let main = self.compiled.main();
        let depth_after = move |number: usize| match lines[number] {
            jvm::Line::Instruction(index) => self.compiled.depths.get(index).copied().flatten(),
            jvm::Line::Label(_) => None,
        };
        if self.compiled.refusal.is_some() {
            return Pane::new("Jasmin", move |view| {
                self.openable(Body::new(lines.len(), move |number| {
                    self.row(number, Mark::None, view)
                }))
            })
            .captioned("main, refused");
        }
        let deepest = (0..lines.len()).find(|&number| depth_after(number) == Some(main.stack));
        let pane = Pane::new("Jasmin", move |view| {
            let narrower =
                Viewport { width: view.width.saturating_sub(STACK_COLUMN.len()), ..view };
            let row = move |number| {
                let mut row = self.row(number, Mark::None, narrower);
                let depth = depth_after(number).map(|depth| depth.to_string()).unwrap_or_default();
                let mut margin =
                    styled![Number depth].marked_if(deepest == Some(number), Mark::Changed);
                for line in &mut row.lines {
                    let cell =
                        std::mem::take(&mut margin).right_aligned(STACK_COLUMN.len(), view.glyphs);
                    *line = cell.then(std::mem::take(line));
                }
                row
            };
            let limit = |name: &str, value: usize| {
                styled![Operator ".limit ", Operator name, Number format!(" {value}")]
                    .marked(Mark::Changed)
            };
            Body {
                header: vec![
                    limit("locals", main.locals),
                    limit("stack", main.stack),
                    styled![Faint STACK_COLUMN, Faint "  (its size after each line)"],
                ],
                ..self.openable(Body::new(lines.len(), row).showing(deepest))
            }
        });
        pane.captioned("main")
    }

    /// The whole listing, at the selection.
    pub fn whole_pane(self) -> Pane<'a> {
        let pane = Pane::new("Jasmin", move |view| {
            let main = self.compiled.main();
            let selected = view.span();
            let linked = selected.and_then(|span| self.emission.line_for(main, span));
            let row = move |number| {
                let own = super::span_of(main, self.emission.lines[number]);
                let is_linked =
                    linked == Some(number) || selected.is_some_and(|span| span.contains(own));
                self.row(number, if is_linked { Mark::Linked } else { Mark::None }, view)
            };
            self.openable(Body::new(self.emission.lines.len(), row).pointing(linked))
        });
        pane.wide(USUAL_WIDTH).keyed(signs())
    }

    fn row(self, number: usize, mark: Mark, view: Viewport) -> Row {
        let main = self.compiled.main();
        let line = self.emission.lines[number];
        let mut text = self.text_of(line).marked(mark);
        if let Some(instruction) = self.instruction(line) {
            text = Line::blanks(2).then(text);
            if let Some(name) = main.variable_of(instruction) {
                text.push(Role::Comment, &format!(" ; {name}"));
            }
        }
        let lines =
            text.wrapped_under(CONTINUATION, view.width.saturating_sub(POINTER), view.glyphs);
        Row::from(lines).at(super::span_of(main, line))
    }

    fn openable(self, body: Body<'a>) -> Body<'a> {
        body.opening(move |_, _| {
            let text = jasmin::write(&self.compiled.class);
            let lines = text.lines().take(LONGEST_LISTING).map(|line| styled![Plain line]);
            Some(Detail { title: "The whole listing".into(), parts: vec![(lines.collect(), None)] })
        })
    }
}
