//! Lays out a term over several lines, indenting what does not fit one (after Oppen 1980).

use super::glyphs::Glyphs;
use super::text::{Line, Mark, Role};

#[derive(Clone)]
enum Atom {
    Text(Line),
    /// Starts a group. If `together`, its breaks are all taken or none is.
    Open {
        together: bool,
    },
    Close,
    /// A blank, or the end of a line.
    Break,
}

/// A term with the places where it may be broken.
#[derive(Clone, Default)]
pub(crate) struct Doc(Vec<Atom>);

/// What a term is printed into: a [`Doc`] for the screen, or a string where only the text matters.
pub(crate) trait Sink {
    fn text(&mut self, role: Role, text: &str, marked: bool);
    fn open(&mut self, _together: bool) {}
    fn close(&mut self) {}
    fn gap(&mut self);
}

impl Sink for String {
    fn text(&mut self, _: Role, text: &str, _: bool) {
        self.push_str(text);
    }

    fn gap(&mut self) {
        self.push(' ');
    }
}

impl Sink for Doc {
    fn text(&mut self, role: Role, text: &str, marked: bool) {
        self.0.push(Atom::Text(Line::default().and(role, text).marked_if(marked, Mark::Changed)));
    }

    fn open(&mut self, together: bool) {
        self.0.push(Atom::Open { together });
    }

    fn close(&mut self) {
        self.0.push(Atom::Close);
    }

    fn gap(&mut self) {
        self.0.push(Atom::Break);
    }
}

impl Doc {
    pub fn line(self) -> Line {
        let mut line = Line::default();
        for atom in self.0 {
            match atom {
                Atom::Text(text) => line = line.then(text),
                Atom::Break => line.push(Role::Plain, " "),
                Atom::Open { .. } | Atom::Close => {}
            }
        }
        line
    }

    /// Broken into lines of `width` columns.
    pub fn lines(self, width: usize, glyphs: Glyphs) -> Vec<Line> {
        let widths = self.widths_ahead(glyphs);
        let mut page = Page::new(width.max(NARROWEST), glyphs);
        for (atom, ahead) in self.0.into_iter().zip(widths) {
            match atom {
                Atom::Open { together } => page.open(together, ahead),
                Atom::Close => page.close(),
                Atom::Break => page.gap(ahead),
                Atom::Text(text) => page.text(text, ahead),
            }
        }
        page.lines.push(page.line);
        page.lines
    }

    /// For each atom, the width that should stay on one line with it: for an `Open` its group,
    /// for a `Break` what follows up to the next one that is no deeper, and for a name the signs
    /// that cling to it.
    fn widths_ahead(&self, glyphs: Glyphs) -> Vec<usize> {
        /// An atom whose end has not been seen yet.
        struct Begun {
            atom: usize,
            column: usize,
            depth: usize,
        }
        let mut widths = vec![0; self.0.len()];
        let mut column = 0;
        let mut groups: Vec<Begun> = Vec::new();
        let mut breaks: Vec<Begun> = Vec::new();
        for (index, atom) in self.0.iter().enumerate() {
            let here = Begun { atom: index, column, depth: groups.len() };
            match atom {
                Atom::Text(text) => column += text.width(glyphs),
                Atom::Open { .. } => groups.push(here),
                Atom::Close => {
                    if let Some(group) = groups.pop() {
                        widths[group.atom] = column - group.column;
                    }
                }
                Atom::Break => {
                    while let Some(earlier) = breaks.pop_if(|earlier| earlier.depth >= here.depth) {
                        widths[earlier.atom] = column - earlier.column;
                    }
                    breaks.push(here);
                    column += 1;
                }
            }
        }
        for last in breaks {
            widths[last.atom] = column - last.column;
        }
        self.measure_names(&mut widths, glyphs);
        widths
    }

    fn measure_names(&self, widths: &mut [usize], glyphs: Glyphs) {
        let mut clinging = 0;
        for (index, atom) in self.0.iter().enumerate().rev() {
            match atom {
                Atom::Text(text) => {
                    clinging += text.width(glyphs);
                    if text.0.first().is_some_and(|piece| piece.role == Role::Name) {
                        widths[index] = clinging;
                        clinging = 0;
                    }
                }
                Atom::Break => clinging = 0,
                Atom::Open { .. } | Atom::Close => {}
            }
        }
    }
}

/// In fewer columns, indenting would leave no room for text.
const NARROWEST: usize = 8;
/// A line is not ended before it holds more than this many columns of its own.
const SHORTEST_LINE: usize = 4;

#[derive(Clone, Copy, Default)]
struct Group {
    indent: usize,
    /// Whether all its breaks are taken.
    is_broken: bool,
}

/// The lines as they are being filled.
struct Page {
    width: usize,
    glyphs: Glyphs,
    lines: Vec<Line>,
    line: Line,
    column: usize,
    groups: Vec<Group>,
}

impl Page {
    fn new(width: usize, glyphs: Glyphs) -> Page {
        Page {
            width,
            glyphs,
            lines: Vec::new(),
            line: Line::default(),
            column: 0,
            groups: Vec::new(),
        }
    }

    /// The innermost group. Outside all groups, nothing is indented.
    fn group(&self) -> Group {
        self.groups.last().copied().unwrap_or_default()
    }

    fn fits(&self, ahead: usize) -> bool {
        self.column + ahead <= self.width
    }

    fn new_line(&mut self) {
        self.column = self.group().indent;
        self.lines.push(std::mem::replace(&mut self.line, Line::blanks(self.column)));
    }

    /// A group's lines stand under its start, unless that is so far right that little would fit.
    fn open(&mut self, together: bool, ahead: usize) {
        let indent = if self.column <= self.width / 3 {
            self.column
        } else {
            (self.group().indent + 1).min(self.width / 2)
        };
        self.groups.push(Group { indent, is_broken: together && !self.fits(ahead) });
    }

    fn close(&mut self) {
        self.groups.pop();
    }

    fn gap(&mut self, ahead: usize) {
        let group = self.group();
        if group.is_broken || (!self.fits(ahead) && self.column > group.indent + SHORTEST_LINE) {
            self.new_line();
        } else {
            self.line.push(Role::Plain, " ");
            self.column += 1;
        }
    }

    fn text(&mut self, text: Line, ahead: usize) {
        let indent = self.group().indent;
        let own_width = text.width(self.glyphs);
        // Where no blank came in time, a word still moves to the next line whole.
        let needed = if indent + ahead <= self.width { ahead.max(own_width) } else { own_width };
        if !self.fits(needed) && indent + needed <= self.width {
            self.new_line();
        }
        self.column += own_width;
        self.line.0.extend(text.0);
        while self.column > self.width {
            let (full, rest) = std::mem::take(&mut self.line).split_at(self.width, self.glyphs);
            self.lines.push(full);
            self.line = Line::blanks(indent).then(rest);
            self.column = self.line.width(self.glyphs);
        }
    }
}
