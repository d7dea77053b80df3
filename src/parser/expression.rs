//! A parser as the handout types it, such as `('a' || 'b') ~ "bc"`.
//!
//! ```text
//! alternative  ::=  sequence { || sequence }
//! sequence     ::=  atom { ~ atom }
//! atom         ::=  'c'  |  "text"  |  [set]  |  ( alternative )
//! ```

use crate::index::index_type;
use crate::recursion::deeper;
use crate::regex::CharSet;
use crate::regex::syntax::class::{bracketed, escape};
use crate::source::cursor::Cursor;
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span, limits};

index_type!(
    /// An index into [`Expression::parts`].
    PartId
);

pub(crate) enum Form {
    Text(Vec<char>),
    OneOf(CharSet),
    Alternative(PartId, PartId),
    Sequence(PartId, PartId),
}

pub(crate) struct Part {
    pub form: Form,
    /// Without any brackets round it.
    pub span: Span,
}

pub(crate) struct Expression {
    /// Each comes after its own parts.
    pub parts: Vec<Part>,
}

impl Expression {
    pub fn read(text: &str) -> Result<Expression> {
        let mut reader = Reader { cursor: Cursor::new(text), parts: Vec::new(), depth: 0 };
        reader.alternative()?;
        if !reader.cursor.at_end() {
            return Err(reader.unexpected("`~` or `||`"));
        }
        Ok(Expression { parts: reader.parts })
    }

    pub fn whole(&self) -> PartId {
        PartId::new(self.parts.len() - 1)
    }
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    parts: Vec<Part>,
    /// The brackets that are open.
    depth: usize,
}

impl Reader<'_> {
    fn alternative(&mut self) -> Result<PartId> {
        self.chain("||", Reader::sequence, Form::Alternative)
    }

    fn sequence(&mut self) -> Result<PartId> {
        self.chain("~", Reader::atom, Form::Sequence)
    }

    /// Operands with `sign` between them, grouped to the left.
    fn chain(
        &mut self,
        sign: &str,
        operand: fn(&mut Self) -> Result<PartId>,
        form: fn(PartId, PartId) -> Form,
    ) -> Result<PartId> {
        self.cursor.skip_blanks();
        let start = self.cursor.at;
        let mut left = operand(self)?;
        loop {
            self.cursor.skip_blanks();
            if !self.cursor.eat(sign) {
                return Ok(left);
            }
            let right = operand(self)?;
            left = self.add(form(left, right), start)?;
        }
    }

    fn atom(&mut self) -> Result<PartId> {
        self.cursor.skip_blanks();
        let start = self.cursor.at;
        let form = match self.cursor.peek() {
            Some('(') => return self.group(),
            Some('[') => Form::OneOf(bracketed(&mut self.cursor)?),
            Some(quote @ ('\'' | '"')) => Form::Text(self.quoted(quote)?),
            _ => return Err(self.unexpected("a parser")),
        };
        self.add(form, start)
    }

    fn group(&mut self) -> Result<PartId> {
        let opening = self.cursor.here();
        self.cursor.bump();
        self.depth += 1;
        limits::NESTING.check(self.depth).map_err(|problem| problem.or_at(opening))?;
        let inside = deeper(|| self.alternative())?;
        self.depth -= 1;
        if self.cursor.at_end() {
            return Err(Problem::at(opening, "this `(` is never closed"));
        }
        if !self.cursor.eat(")") {
            return Err(self.unexpected("`~`, `||` or `)`"));
        }
        Ok(inside)
    }

    fn quoted(&mut self, quote: char) -> Result<Vec<char>> {
        let opening = self.cursor.here();
        self.cursor.bump();
        let mut text = Vec::new();
        while self.cursor.peek() != Some(quote) {
            let Some(next) = self.character()? else {
                return Err(Problem::at(opening, "this quote is never closed"));
            };
            text.push(next);
        }
        self.cursor.bump();
        if quote == '\'' && text.len() != 1 {
            let span = self.cursor.since(opening.start());
            let problem = Problem::at(span, "single quotes hold one character");
            return Err(problem.hint("a string stands in double quotes"));
        }
        Ok(text)
    }

    /// `None` at the end of the text.
    fn character(&mut self) -> Result<Option<char>> {
        if !self.cursor.sees("\\") {
            return Ok(self.cursor.bump());
        }
        let start = self.cursor.at;
        let Some(meant) = escape(&mut self.cursor)?.as_single() else {
            let problem = Problem::at(self.cursor.since(start), "this is a set of characters");
            return Err(problem.hint("a set stands in square brackets, not in quotes"));
        };
        Ok(Some(meant))
    }

    fn add(&mut self, form: Form, start: usize) -> Result<PartId> {
        let end = self.cursor.text[..self.cursor.at].trim_end().len();
        let span = Span::new(start, end);
        self.parts.push(Part { form, span });
        limits::EXPRESSION_SIZE.check(self.parts.len()).map_err(|problem| problem.or_at(span))?;
        Ok(PartId::new(self.parts.len() - 1))
    }

    fn unexpected(&self, expected: &str) -> Problem {
        let here = self.cursor.here();
        let Some(found) = self.cursor.peek() else {
            return Problem::at(here, format!("expected {expected}, but the expression ends"));
        };
        let message = format!("expected {expected}, but found {}", cite(&found.to_string()));
        let hint = match found {
            '|' => "an alternative is written `p || q`",
            '‘' | '’' | '“' | '”' => "type straight quotes in place of curly ones",
            _ if found.is_alphanumeric() => {
                "write 'a', \"if\" or [a-z]; a shell needs quotes of its own round the whole"
            }
            _ => "a parser is 'a', \"if\", [a-z], p ~ q or p || q, with brackets to group",
        };
        Problem::at(here, message).hint(hint)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sequence_binds_tighter_and_both_group_to_the_left() {
        let text = r#"'a' ~ "b" ~ [c] || ('d') || '\'' "#;
        let parts = Expression::read(text).unwrap().parts;
        let is_compound =
            |part: &&Part| matches!(part.form, Form::Alternative(..) | Form::Sequence(..));
        let compounds: Vec<&str> =
            parts.iter().filter(is_compound).map(|part| &text[part.span.range()]).collect();
        let expected =
            [r#"'a' ~ "b""#, r#"'a' ~ "b" ~ [c]"#, r#"'a' ~ "b" ~ [c] || ('d')"#, text.trim()];
        assert_eq!(compounds, expected);
    }

    #[test]
    fn each_mistake_has_its_message_and_place() {
        for (text, place, message) in [
            ("", 0, "expected a parser, but the expression ends"),
            ("'a' | 'b'", 4, "expected `~` or `||`, but found `|`"),
            ("'a' ~ b", 6, "expected a parser, but found `b`"),
            ("('a' 'b')", 5, "expected `~`, `||` or `)`, but found `'`"),
            ("'a' ~ ('b'", 6, "this `(` is never closed"),
            ("\"if", 0, "this quote is never closed"),
            ("'if'", 0, "single quotes hold one character"),
            (r"'\d'", 1, "this is a set of characters"),
        ] {
            let problem = Expression::read(text).err().expect(text);
            assert_eq!((problem.span.unwrap().start(), &*problem.message), (place, message));
        }
    }
}
