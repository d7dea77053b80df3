//! The key under a step. A pane or a working lists the signs that it may use, and the key explains
//! those that are in view.

use super::glyphs::Glyphs;
use super::text::{Line, Mark, Role, Words, styled};

/// Between two entries of the key.
const GAP: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sign {
    cue: Cue,
    shown: Line,
    meaning: Line,
}

/// What calls a sign into the key.
#[derive(Clone, Debug, PartialEq)]
enum Cue {
    Text(String),
    /// These letters with a number after them.
    Numbered(&'static str),
    Mark(Mark),
}

impl Sign {
    /// A name is looked for as a whole word.
    pub fn new(sign: &str, meaning: impl Words) -> Sign {
        Sign { cue: Cue::Text(sign.into()), shown: styled![Key sign], meaning: faint(meaning) }
    }

    /// `letters` with any number after them, which the key explains by `example`.
    pub fn numbered(letters: &'static str, example: &str, meaning: impl Words) -> Sign {
        Sign { cue: Cue::Numbered(letters), shown: styled![Key example], meaning: faint(meaning) }
    }

    /// A way of marking text. The key shows `sample` marked so.
    pub fn of_mark(mark: Mark, sample: &str, meaning: impl Words) -> Sign {
        let shown = styled![Plain sample].marked(mark);
        Sign { cue: Cue::Mark(mark), shown, meaning: faint(meaning) }
    }

    /// For a sign that is best explained by an example, as `×` is by `Right×3(v)`.
    pub fn shown_as(self, example: impl Words) -> Sign {
        Sign { shown: example.into_line(Role::Key), ..self }
    }

    pub fn is_in(&self, line: &Line, glyphs: Glyphs) -> bool {
        match &self.cue {
            Cue::Text(sign) => has_word(&glyphs.spell(&line.plain()), &glyphs.spell(sign)),
            Cue::Numbered(letters) => has_numbered(&line.plain(), letters),
            Cue::Mark(mark) => line.0.iter().any(|piece| piece.mark == *mark),
        }
    }

    pub fn entry(&self) -> Line {
        self.shown.clone().and(Role::Faint, " = ").then(self.meaning.clone())
    }
}

fn faint(words: impl Words) -> Line {
    words.into_line(Role::Faint)
}

/// Does `word` stand in `text`, other than inside a longer name?
pub(crate) fn has_word(text: &str, word: &str) -> bool {
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    text.match_indices(word).any(|(start, _)| {
        let joins_left = word.starts_with(is_name) && text[..start].ends_with(is_name);
        let joins_right =
            word.ends_with(is_name) && text[start + word.len()..].starts_with(is_name);
        !joins_left && !joins_right
    })
}

fn has_numbered(text: &str, letters: &str) -> bool {
    let words = text.split(|c: char| !c.is_alphanumeric());
    words.filter_map(|word| word.strip_prefix(letters)).any(|rest| rest.parse::<usize>().is_ok())
}

/// The signs in view, each once.
#[derive(Default)]
pub(crate) struct Key(Vec<Sign>);

impl Key {
    /// Adds those of `signs` that stand in `lines`, and then those that their meanings use.
    pub fn gather(&mut self, signs: &[Sign], lines: &[&Line], glyphs: Glyphs) {
        if signs.is_empty() {
            return;
        }
        let mut unread = Line::joined(lines.iter().map(|&line| line.clone()), " ");
        while !unread.is_empty() {
            let text = std::mem::take(&mut unread);
            for sign in signs {
                if !self.explains(sign) && sign.is_in(&text, glyphs) {
                    self.0.push(sign.clone());
                    unread = unread.and(Role::Plain, " ").and(Role::Plain, sign.meaning.plain());
                }
            }
        }
    }

    /// A mark has one meaning, so the first that is given stands.
    fn explains(&self, sign: &Sign) -> bool {
        let is_mark = matches!(sign.cue, Cue::Mark(_));
        self.0
            .iter()
            .any(|known| known.entry() == sign.entry() || (is_mark && known.cue == sign.cue))
    }

    /// An entry is broken only if it is too long for a line of its own.
    pub fn lines(&self, width: usize, glyphs: Glyphs) -> Vec<Line> {
        let mut lines: Vec<Line> = Vec::new();
        for entry in self.0.iter().map(Sign::entry) {
            let needed = GAP + entry.width(glyphs);
            match lines.iter_mut().find(|line| line.width(glyphs) + needed <= width) {
                Some(line) => *line = std::mem::take(line).then(Line::blanks(GAP)).then(entry),
                None => lines.extend(entry.wrapped_under(2, width, glyphs)),
            }
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key_of(text: &str, width: usize) -> Vec<String> {
        let signs = [
            Sign::new("DIGIT", "[0-9]"),
            Sign::new("NUM", "DIGIT+"),
            Sign::new("$", "the end of the input"),
        ];
        let mut key = Key::default();
        key.gather(&signs, &[&styled![Plain text]], Glyphs::Unicode);
        key.lines(width, Glyphs::Unicode).iter().map(Line::plain).collect()
    }

    #[test]
    fn the_key_holds_the_signs_in_view_and_those_that_they_use() {
        assert_eq!(key_of("NUM · a", 80), ["NUM = DIGIT+    DIGIT = [0-9]"]);
        assert_eq!(key_of("NUMBER a$", 80), ["$ = the end of the input"]);
        assert!(key_of("DIGITS", 80).is_empty());
    }

    #[test]
    fn an_entry_moves_whole_to_the_next_line() {
        assert_eq!(key_of("DIGIT $", 30), ["DIGIT = [0-9]", "$ = the end of the input"]);
    }
}
