//! Tells an action from two terminals `{` and `}`.

use crate::host_language::Host;
use crate::source::cursor::Cursor;

/// A longer action is not looked for, or a line full of `{` would take quadratic time.
const LONGEST_ACTION: usize = 1000;

/// What braces at the end of an alternative are, which is the same throughout a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Braces {
    Terminals,
    Actions,
}

impl Braces {
    /// They are actions if some alternative ends in braces that hold a `$n`.
    pub fn of(text: &str) -> Braces {
        for line in text.lines().filter(|line| line.contains('$')) {
            for (at, _) in line.match_indices('{') {
                if Braces::Actions.action(&mut Cursor { text: line, at }).is_some_and(has_part) {
                    return Braces::Actions;
                }
            }
        }
        Braces::Terminals
    }

    /// Moves past the action that comes next, if one does, and gives what is between its braces.
    pub fn action<'a>(self, cursor: &mut Cursor<'a>) -> Option<&'a str> {
        let mut ahead = *cursor;
        if self == Braces::Terminals || !ahead.sees("{") {
            return None;
        }
        let near = &ahead.text[..ahead.text.floor_char_boundary(ahead.at + LONGEST_ACTION)];
        let mut within = Cursor { text: near, at: ahead.at };
        let code = Host::C.skip_braces(&mut within).ok()?;
        ahead.at = within.at;
        ahead.take_while(|c| c == ' ' || c == '\t');
        let ends_alternative =
            ahead.peek().is_none_or(|next| "\n|;#".contains(next)) || ahead.sees("//");
        if !ends_alternative || cursor.text[code.range()].contains('\n') {
            return None;
        }
        cursor.at = within.at;
        Some(&cursor.text[code.range()])
    }
}

fn has_part(code: &str) -> bool {
    code.split('$').skip(1).any(|after| after.starts_with(|c: char| c.is_ascii_digit()))
}
