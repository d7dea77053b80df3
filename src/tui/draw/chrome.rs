//! What stands round the panes: the header, the explanation and the footer.

use ratatui::layout::Rect;

use crate::present::kit::glyphs::ambient;
use crate::present::kit::text::{Line, Role, styled};
use crate::present::scene::Explanation;
use crate::present::view::Command;
use crate::source::escape::grouped;
use crate::tui::app::{App, Overlay};
use crate::tui::keys::{Action, key_for};
use crate::tui::layout::explanation::{self, indented};
use crate::tui::prompt::Purpose;

pub(super) struct Header {
    pub lines: Vec<Line>,
    pub tabs: Vec<(Rect, char)>,
}

pub(super) struct Footer {
    pub lines: Vec<Line>,
    /// The column of the text cursor on the last line.
    pub cursor: Option<usize>,
}

impl App {
    pub(super) fn header(&self, width: usize) -> Header {
        let unsaved = if self.workspace.documents.iter().any(|document| document.is_unsaved()) {
            "  unsaved"
        } else {
            ""
        };
        let title = styled![Key " whilst  "]
            .then(self.view.title())
            .and(Role::Warning, unsaved)
            .and(Role::Warning, if self.predicting { "  predict" } else { "" });
        let length =
            self.length().map(|length| format!("/{}", grouped(length))).unwrap_or_default();
        let playing = if self.playing { "▶ " } else { "" };
        let counter = styled![Good playing, Faint "step ", Plain grouped(self.at.step + 1), Faint length, Plain " "];
        let stages: Vec<(char, &str)> =
            self.view.stages().iter().map(|(key, stage)| (key.0, stage.name())).collect();
        // The choice of one line or two must not hang on the step, or the screen would jump.
        let spaced: usize = stages.iter().map(|stage| stage.1.len() + 4).sum();
        let on_one_line = title.width(ambient()) + spaced + 20 <= width;
        let (mut row, mut tabs) = (
            if on_one_line { title.clone().and(Role::Plain, "  ") } else { Line::default() },
            Vec::new(),
        );
        for (index, stage) in stages.iter().enumerate() {
            let (is_current, gap) =
                (stage.0 == self.at.stage.0, if spaced < width { " " } else { "" });
            let text = match is_current {
                true => {
                    styled![Plain if index == 0 || gap.is_empty() { " " } else { "" }, Tab format!("[{} {}]", stage.0, stage.1)]
                }
                false if spaced - stages.len() + 2 > width => {
                    styled![Faint format!(" {} ", stage.0)]
                }
                false => {
                    styled![Faint format!(" {}", stage.0), Plain format!(" {}{gap}", stage.1)]
                }
            };
            tabs.push((
                Rect::new(
                    row.width(ambient()) as u16,
                    u16::from(!on_one_line),
                    text.width(ambient()) as u16,
                    1,
                ),
                stage.0,
            ));
            row = row.then(text);
        }
        let with_counter = |line: Line| {
            let room = width.saturating_sub(counter.width(ambient()) + 1);
            line.clipped(room, ambient()).padded(room + 1, ambient()).then(counter.clone())
        };
        Header {
            lines: if on_one_line {
                vec![with_counter(row)]
            } else {
                vec![with_counter(title), row]
            },
            tabs,
        }
    }

    /// The step's rule and reason, unless something else has more to say.
    pub(super) fn explanation(&self, own: Explanation) -> Vec<Line> {
        let chosen = match (self.prompt.as_ref().map(|prompt| &prompt.purpose), &self.overlay) {
            (Some(Purpose::Answer(question)), _) => {
                let options = question
                    .options()
                    .iter()
                    .zip(1..)
                    .map(|(option, number)| styled![Key format!("{number})"), Plain option]);
                Explanation {
                    rule: Line::prose(Role::Rule, &question.prompt),
                    why: Line::joined(options, "   "),
                }
            }
            (_, Some((Overlay::Detail(detail, revealed), _))) => {
                detail.parts[revealed - 1].1.clone().unwrap_or_default()
            }
            (_, Some((Overlay::Gallery, row))) => Explanation::new(
                crate::gallery::EXAMPLES[*row].title,
                crate::gallery::EXAMPLES[*row].watch_for,
            ),
            (_, Some((Overlay::Help, _))) => return Vec::new(),
            _ => self
                .editor
                .as_ref()
                .and_then(|_| self.view.error())
                .map_or(own, |error| Explanation::problem(&error)),
        };
        explanation::lines(chosen, self.area, self.glyphs)
    }

    pub(super) fn footer(&self, width: usize) -> Footer {
        let notice = self
            .notice
            .clone()
            .map(|notice| indented(styled![Key "› "].then(notice), width, self.glyphs))
            .unwrap_or_default();
        let mut lines: Vec<Line> = notice.into_iter().take(3).collect();
        let Some(prompt) = &self.prompt else {
            return Footer {
                lines: if lines.is_empty() { vec![self.key_hints(width)] } else { lines },
                cursor: None,
            };
        };
        let (label, hint) = prompt.purpose.wording();
        let label =
            styled![Key " ", Key label, Plain " "].clipped(width.saturating_sub(8), ambient());
        let (text, cursor) =
            prompt.field.line(0, 0..0, width.saturating_sub(label.width(ambient())));
        let (cursor, line) = (
            cursor.map(|column| (label.width(ambient()) + column).min(width.saturating_sub(1))),
            label.then(text),
        );
        let room = width.saturating_sub(line.width(ambient()) + 1);
        lines.push(if hint.len() < room {
            line.then(styled![Faint hint].right_aligned(room, ambient()))
        } else {
            line
        });
        Footer { lines, cursor }
    }

    /// The keys that work here, the most useful first, as many as fit.
    fn key_hints(&self, width: usize) -> Line {
        let hint = |action, word: &'static str| (key_for(action), word);
        let (next, back, up_down) = (
            hint(Action::Step { forward: true }, "next"),
            hint(Action::Step { forward: false }, "back"),
            ("↑ ↓", "scroll"),
        );
        let (first, last): (Vec<(&str, &str)>, Vec<_>) = match (&self.editor, &self.overlay) {
            (Some(editor), _) if self.workspace.documents[editor.current].is_line => (
                vec![
                    ("Enter", "done"),
                    ("Tab", "other text"),
                    ("Ctrl-U", "clear"),
                    ("Ctrl-Z", "undo"),
                ],
                vec![],
            ),
            (Some(_), _) => (
                vec![
                    ("Esc", "done"),
                    hint(Action::Save, "save"),
                    ("Tab", "other text"),
                    ("Ctrl-Z", "undo"),
                ],
                vec![],
            ),
            (_, Some((Overlay::Gallery, _))) => (
                vec![("↑ ↓", "choose"), hint(Action::Open, "open")],
                vec![hint(Action::Close, "close")],
            ),
            (_, Some((Overlay::Detail(detail, _), _))) if detail.parts.len() > 1 => (
                vec![next, back, hint(Action::End { forward: true }, "all"), up_down],
                vec![hint(Action::Close, "close")],
            ),
            (_, Some(_)) => (vec![up_down], vec![hint(Action::Close, "close")]),
            _ => {
                let situational = [
                    (self.playing, hint(Action::Play, "pause")),
                    (self.playing, ("+ -", "speed")),
                    (self.browsing.search.is_some(), ("n", "next hit")),
                    (
                        self.browsing.zoomed || self.browsing.cursor.is_some(),
                        hint(Action::Close, "clear"),
                    ),
                    (
                        !self.breakpoints.is_empty(),
                        hint(Action::Continue { forward: true }, "continue"),
                    ),
                ];
                let offers = self
                    .view
                    .offers(self.at)
                    .into_iter()
                    .filter(|offer| {
                        !matches!(offer.command, Command::Another(_))
                            || self.browsing.search.is_none()
                    })
                    .filter_map(|offer| Some(hint(Action::View(offer.command), offer.hint?)));
                let usual = [
                    hint(Action::Leap { forward: true }, "leap"),
                    hint(Action::Edit, "edit"),
                    hint(Action::Gallery, "gallery"),
                    hint(Action::Open, "open"),
                    hint(Action::Zoom, "zoom"),
                    hint(Action::Focus { forward: true }, "pane"),
                    hint(Action::Play, "play"),
                    hint(Action::Predict, "predict"),
                    hint(Action::Export, "export"),
                ];
                let situational =
                    situational.into_iter().filter(|entry| entry.0).map(|entry| entry.1);
                (
                    [next, back]
                        .into_iter()
                        .chain(situational)
                        .chain(offers)
                        .chain(usual)
                        .collect(),
                    vec![hint(Action::Help, "help"), hint(Action::Quit, "quit")],
                )
            }
        };
        let entry =
            |(key, word): (&str, &str)| styled![Key " ", Key key, Faint format!(" {word} ")];
        let last = Line::joined(last.into_iter().map(entry), "");
        let mut room = width.saturating_sub(last.width(ambient()));
        Line::joined(
            first.into_iter().map(entry).filter(|entry| {
                room.checked_sub(entry.width(ambient())).map(|left| room = left).is_some()
            }),
            "",
        )
        .then(last)
    }
}
