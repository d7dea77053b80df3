//! Lays out a term over several lines, indenting what does not fit one (after Oppen 1980).

use super::glyphs::Glyphs;
use super::text::{Line, Mark, Role, styled};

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

#[derive(Default)]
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

    /// For an `Open`, the width of its group; for a `Break`, that of what follows up to the next one that is no deeper;
    /// and for a name, that of the name with the signs that cling to it.
    fn widths(&self, glyphs: Glyphs) -> Vec<usize> {
        let (mut widths, mut column) = (vec![0; self.0.len()], 0);
        // Each with its index and the column at which it began, and a break with its depth too.
        let (mut groups, mut breaks) = (Vec::new(), Vec::<(usize, usize, usize)>::new());
        for (index, atom) in self.0.iter().enumerate() {
            match atom {
                Atom::Text(text) => column += text.width(glyphs),
                Atom::Open { .. } => groups.push((index, column)),
                Atom::Close => {
                    groups.pop().into_iter().for_each(|(open, start)| widths[open] = column - start)
                }
                Atom::Break => {
                    while let Some((earlier, start, _)) =
                        breaks.pop_if(|earlier| earlier.2 >= groups.len())
                    {
                        widths[earlier] = column - start;
                    }
                    breaks.push((index, column, groups.len()));
                    column += 1;
                }
            }
        }
        for (index, start, _) in breaks {
            widths[index] = column - start;
        }
        let mut clinging = 0;
        for (index, atom) in self.0.iter().enumerate().rev() {
            match atom {
                Atom::Text(text)
                    if text.0.first().is_some_and(|piece| piece.role == Role::Name) =>
                {
                    widths[index] = text.width(glyphs) + std::mem::take(&mut clinging)
                }
                Atom::Text(text) => clinging += text.width(glyphs),
                Atom::Break => clinging = 0,
                Atom::Open { .. } | Atom::Close => {}
            }
        }
        widths
    }

    pub fn lines(self, width: usize, glyphs: Glyphs) -> Vec<Line> {
        let (widths, width) = (self.widths(glyphs), width.max(8));
        let (mut lines, mut line, mut column) = (Vec::new(), Line::default(), 0);
        // For each open group, its indent and whether all its breaks are taken.
        let mut groups = vec![(0, false)];
        for (atom, ahead) in self.0.into_iter().zip(widths) {
            let (indent, broken) = groups[groups.len() - 1];
            match atom {
                Atom::Open { together } => {
                    let aligned =
                        if column <= width / 3 { column } else { (indent + 1).min(width / 2) };
                    groups.push((aligned, together && column + ahead > width));
                }
                Atom::Close => drop(groups.pop()),
                Atom::Break if broken || (column + ahead > width && column > indent + 4) => {
                    lines.push(std::mem::replace(&mut line, styled![Plain " ".repeat(indent)]));
                    column = indent;
                }
                Atom::Break => (line, column) = (line.and(Role::Plain, " "), column + 1),
                Atom::Text(text) => {
                    // Where no blank came in time, a word still moves to the next line whole.
                    let needed = if indent + ahead <= width {
                        ahead.max(text.width(glyphs))
                    } else {
                        text.width(glyphs)
                    };
                    if column + needed > width && indent + needed <= width {
                        lines.push(std::mem::replace(&mut line, styled![Plain " ".repeat(indent)]));
                        column = indent;
                    }
                    column += text.width(glyphs);
                    line = line.then(text);
                    while column > width {
                        let (full, rest) = line.split_at(width, glyphs);
                        lines.push(full);
                        line = styled![Plain " ".repeat(indent)].then(rest);
                        column = line.width(glyphs);
                    }
                }
            }
        }
        lines.push(line);
        lines
    }
}
