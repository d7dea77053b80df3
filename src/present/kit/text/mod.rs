//! Styled text. Everything shown passes through [`Line::push`], which turns control characters
//! into escapes, so users' text cannot act on the terminal.

mod fit;
mod formula;

pub(crate) use fit::{divider, flowed, hanging, labelled};
pub(crate) use formula::broken;

use compact_str::CompactString;

use crate::source::Span;
use crate::source::escape::visible;

/// What a piece of text is. A theme gives each role its look.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    #[default]
    Plain,
    Faint,
    /// The `…` where a line has lost text for want of room.
    Cut,
    Heading,
    Keyword,
    Name,
    Number,
    Literal,
    Operator,
    Comment,
    Rule,
    Good,
    Warning,
    Bad,
    Key,
    Tab,
}

/// Why a piece of text stands out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mark {
    #[default]
    None,
    /// What this step is about.
    Changed,
    /// Belongs to what is selected, or is the handle of a derivation.
    Linked,
    Dropped,
    Wrong,
}

/// What ties things in different panes together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Link {
    Text(Span),
    State(usize),
}

/// A stretch of text that looks the same throughout.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Piece {
    /// Most are short, and a frame has thousands, so they are kept off the heap.
    pub text: CompactString,
    pub role: Role,
    pub mark: Mark,
    pub link: Option<Link>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Line(pub Vec<Piece>);

/// `styled![Keyword "if", Plain name]` makes a [`Line`].
macro_rules! styled {
    ($($role:ident $text:expr),* $(,)?) => {
        $crate::present::kit::text::Line::default()$(.and($crate::present::kit::text::Role::$role, &$text))*
    };
}
pub(crate) use styled;

/// What can stand for a line: a line, or prose with its citations between backquotes.
pub(crate) trait Words {
    fn into_line(self, role: Role) -> Line;
}

impl Words for Line {
    fn into_line(self, _: Role) -> Line {
        self
    }
}

impl<Text: AsRef<str>> Words for Text {
    fn into_line(self, role: Role) -> Line {
        Line::prose(role, self.as_ref())
    }
}

impl Line {
    pub fn push(&mut self, role: Role, text: &str) {
        self.0.push(Piece { text: visible(text).into(), role, ..Piece::default() });
    }

    pub fn and(mut self, role: Role, text: impl AsRef<str>) -> Line {
        self.push(role, text.as_ref());
        self
    }

    pub fn then(mut self, more: Line) -> Line {
        self.0.extend(more.0);
        self
    }

    /// The same, but pieces that look alike become one, which makes a drawing cheaper to copy.
    pub fn append(&mut self, more: Line) {
        for piece in more.0 {
            match self.0.last_mut() {
                Some(last)
                    if (last.role, last.mark, last.link)
                        == (piece.role, piece.mark, piece.link) =>
                {
                    last.text += &piece.text;
                }
                _ => self.0.push(piece),
            }
        }
    }

    pub fn blanks(count: usize) -> Line {
        styled![Plain " ".repeat(count)]
    }

    /// A sentence, with what stands between backquotes picked out.
    pub fn prose(role: Role, text: &str) -> Line {
        let cited_role = if role == Role::Plain { Role::Literal } else { role };
        let mut line = Line::default();
        let mut rest = text;
        while let Some((before, after)) = rest.split_once('`')
            && let Some((cited, after)) = after.split_once('`')
        {
            line.push(role, before);
            line.push(cited_role, &format!("`{cited}`"));
            rest = after;
        }
        line.and(role, rest)
    }

    pub fn joined(parts: impl IntoIterator<Item = Line>, separator: &str) -> Line {
        let mut line = Line::default();
        for (index, part) in parts.into_iter().enumerate() {
            if index > 0 {
                line.push(Role::Plain, separator);
            }
            line = line.then(part);
        }
        line
    }

    pub fn marked(mut self, mark: Mark) -> Line {
        for piece in &mut self.0 {
            piece.mark = mark;
        }
        self
    }

    pub fn marked_if(self, condition: bool, mark: Mark) -> Line {
        if condition { self.marked(mark) } else { self }
    }

    pub fn with_role(mut self, role: Role) -> Line {
        for piece in &mut self.0 {
            piece.role = role;
        }
        self
    }

    pub fn linked(mut self, link: Link) -> Line {
        for piece in &mut self.0 {
            piece.link = Some(link);
        }
        self
    }

    pub fn unlinked(mut self) -> Line {
        for piece in &mut self.0 {
            piece.link = None;
        }
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|piece| piece.text.is_empty())
    }

    /// Does it hold something that this step is about?
    pub fn is_marked(&self) -> bool {
        self.0.iter().any(|piece| matches!(piece.mark, Mark::Changed | Mark::Wrong))
    }

    /// The text without its styles.
    pub fn plain(&self) -> String {
        self.0.iter().map(|piece| piece.text.as_str()).collect()
    }
}
