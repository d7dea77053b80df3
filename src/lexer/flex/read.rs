//! The layout of a flex file.
//!
//! ```text
//! file        ::=  {definition | option | conditions | code} %% {rule | scope | code} [%% code]
//! definition  ::=  name pattern
//! conditions  ::=  (%s | %x) {name}
//! rule        ::=  [< names >] (pattern | <<EOF>>) (action | '|')
//! scope       ::=  < names > '{' {rule | scope} '}'
//! ```

use std::rc::Rc;

use indexmap::IndexMap;

use super::pattern::{Pattern, Patterns, any_byte};
use super::{Action, Clause, Condition, Contest, Deed, Spec, c};
use crate::host_language::{Host, Piece};
use crate::lexer::rule::{EOF, EntryId, Rule};
use crate::regex::{chr, seq, set};
use crate::source::cursor::{Cursor, is_name_char};
use crate::source::escape::{cite, excerpt};
use crate::source::{Problem, Result, Source, Span, limits};

/// A rule is named by so many characters of its pattern.
const NAME_LENGTH: usize = 24;

struct Written {
    /// Places among the start conditions. With none, it holds in each that is not exclusive.
    conditions: Vec<usize>,
    /// `None` for `<<EOF>>`.
    pattern: Option<Pattern>,
    span: Span,
    /// `None` for `|`.
    action: Option<Span>,
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    patterns: Patterns<'a>,
    /// For each start condition, whether it is exclusive.
    conditions: IndexMap<&'a str, bool>,
    has_default_rule: bool,
    /// The C outside the rules, and that before the first of them.
    code: Vec<Span>,
    prologue: Vec<Span>,
    rules: Vec<Written>,
}

pub(in crate::lexer) fn read(source: &Rc<Source>) -> Result<Spec> {
    let text = &source.text;
    let mut reader = Reader {
        cursor: Cursor::new(text),
        patterns: Patterns::of(text),
        conditions: IndexMap::from([("INITIAL", false)]),
        has_default_rule: true,
        code: Vec::new(),
        prologue: Vec::new(),
        rules: Vec::new(),
    };
    reader.definitions()?;
    reader.rules()?;
    let last_section = Span::new(reader.cursor.at, text.len());
    reader.into_spec(source, last_section)
}

impl Reader<'_> {
    /// Gives the rest of the line, and moves past its end.
    fn line(&mut self) -> Span {
        let start = self.cursor.at;
        let length = self.cursor.take_while(|c| c != '\n').trim_end().len();
        self.cursor.bump();
        Span::new(start, start + length)
    }

    fn skip_gap(&mut self) -> bool {
        !self.cursor.take_while(|c| c == ' ' || c == '\t').is_empty()
    }

    /// Reads from just after an opening sign.
    fn up_to(&mut self, closing: &str) -> Result<Span> {
        let start = self.cursor.at;
        if !self.cursor.skip_past(closing) {
            return Err(Problem::at(
                Span::at(start),
                format!("no {} closes this", cite(closing.trim())),
            ));
        }
        Ok(Span::new(start, self.cursor.at - closing.len()))
    }

    fn definitions(&mut self) -> Result<()> {
        while !self.cursor.eat("%%") {
            let is_indented = self.skip_gap();
            if self.cursor.at_end() {
                return Err(Problem::at(self.cursor.here(), "there is no `%%` before the rules"));
            } else if self.cursor.eat("/*") {
                self.up_to("*/")?;
            } else if let Some((_, closing)) =
                [("%{", "%}"), ("%top{", "\n}")].into_iter().find(|signs| self.cursor.eat(signs.0))
            {
                let code = self.up_to(closing)?;
                self.code.push(code);
            } else if is_indented
                || self.cursor.sees("\n")
                || self.cursor.sees("#")
                || self.cursor.sees("//")
            {
                let code = self.line();
                self.code.push(code);
            } else if self.cursor.eat("%") {
                self.directive();
            } else {
                let name = self.cursor.take_while(|c| is_name_char(c) || c == '-');
                if name.is_empty() {
                    return Err(Problem::at(self.cursor.here(), "expected a definition, or `%%`"));
                }
                self.skip_gap();
                let pattern = self.line();
                self.patterns.definitions.insert(name, pattern);
            }
        }
        self.line();
        Ok(())
    }

    fn directive(&mut self) {
        let line = self.line();
        let mut words =
            self.cursor.text[line.range()].split([' ', '\t', ',']).filter(|word| !word.is_empty());
        match words.next().map(str::to_lowercase).as_deref() {
            Some("option") => {
                for option in words {
                    self.patterns.is_caseless |= matches!(option, "caseless" | "case-insensitive");
                    self.has_default_rule &= option != "nodefault";
                }
            }
            Some(kind) if kind.starts_with(['s', 'x']) => {
                self.conditions.extend(words.map(|name| (name, kind.starts_with('x'))));
            }
            _ => {}
        }
    }

    fn rules(&mut self) -> Result<()> {
        // For each open scope, its conditions and those of the scopes round it.
        let mut scopes: Vec<Vec<usize>> = Vec::new();
        while !self.cursor.at_end() && !self.cursor.eat("%%") {
            let is_indented = self.skip_gap();
            let is_in_scope = !scopes.is_empty();
            if self.cursor.eat("\n") || self.cursor.at_end() {
                continue;
            }
            if (is_indented || is_in_scope) && self.cursor.eat("/*") {
                self.up_to("*/")?;
                if !is_in_scope {
                    let code = self.line();
                    self.add_code(code);
                }
            } else if self.cursor.eat("%{") {
                let code = self.up_to("%}")?;
                self.add_code(code);
            } else if is_in_scope && self.cursor.eat("}") {
                scopes.pop();
            } else if is_indented && !is_in_scope {
                let code = self.line();
                self.add_code(code);
            } else {
                let mut conditions = scopes.last().cloned().unwrap_or_default();
                if self.read_conditions(&mut conditions)? {
                    scopes.push(conditions);
                } else {
                    self.rule(conditions)?;
                }
            }
            limits::GRAMMAR_RULES.check(self.rules.len() + scopes.len() + self.conditions.len())?;
        }
        Ok(())
    }

    /// Only before the first rule does it ever run.
    fn add_code(&mut self, code: Span) {
        if self.rules.is_empty() {
            self.prologue.push(code);
        }
    }

    /// Reads any `<A,B>`, and tells whether that opens a scope.
    fn read_conditions(&mut self, conditions: &mut Vec<usize>) -> Result<bool> {
        if self.cursor.sees("<<EOF>>") || !self.cursor.eat("<") {
            return Ok(false);
        }
        loop {
            let start = self.cursor.at;
            if self.cursor.eat("*") {
                conditions.extend(0..self.conditions.len());
            } else if let Some(index) =
                self.conditions.get_index_of(self.cursor.take_while(is_name_char))
            {
                conditions.push(index);
            } else {
                let problem = Problem::at(
                    self.cursor.since(start),
                    "no `%s` or `%x` declares this start condition",
                );
                return Err(problem.hint("a pattern that begins with `<` needs quotes"));
            }
            if !self.cursor.eat(",") {
                break;
            }
        }
        conditions.sort_unstable();
        conditions.dedup();
        if !self.cursor.eat(">") {
            return Err(Problem::at(self.cursor.here(), "expected `>` here"));
        }
        self.cursor.skip_blanks();
        let opens_scope =
            self.cursor.sees("{") && !self.cursor.rest()[1..].starts_with(is_name_char);
        Ok(opens_scope && self.cursor.eat("{"))
    }

    fn rule(&mut self, conditions: Vec<usize>) -> Result<()> {
        let start = self.cursor.at;
        let pattern = if self.cursor.eat("<<EOF>>") {
            None
        } else {
            Some(self.patterns.pattern(&mut self.cursor)?)
        };
        let span = self.cursor.since(start);
        self.skip_gap();
        let action = if self.cursor.sees("|") {
            self.line();
            None
        } else if self.cursor.eat("%{") {
            Some(self.up_to("%}")?)
        } else {
            Some(self.action()?)
        };
        self.rules.push(Written { conditions, pattern, span, action });
        Ok(())
    }

    /// It ends with the first line on which its braces are closed.
    fn action(&mut self) -> Result<Span> {
        let start = self.cursor.at;
        let mut end = start;
        let mut depth = 0;
        loop {
            self.skip_gap();
            if self.cursor.eat("/*") {
                self.up_to("*/")?;
            } else if self.cursor.sees("//") {
                self.cursor.take_while(|c| c != '\n');
            } else if depth > 0 && self.cursor.at_end() {
                return Err(Problem::at(Span::at(start), "the `{` of this action is never closed"));
            } else if self.cursor.at_end() || self.cursor.eat("\n") {
                if depth <= 0 {
                    return Ok(Span::new(start, end));
                }
            } else if let Some((piece, span)) = Host::C.next_piece(&mut self.cursor)? {
                depth +=
                    i32::from(piece == Piece::Sign("{")) - i32::from(piece == Piece::Sign("}"));
                end = span.end();
            }
        }
    }

    fn into_spec(mut self, source: &Rc<Source>, last_section: Span) -> Result<Spec> {
        let mut code = c::Reader::new(&source.text);
        code.declarations(&self.code)?;
        let prologue = Action {
            span: self.prologue.first().copied().unwrap_or_default(),
            deed: Deed::Code(code.prologue(&self.prologue)?),
        };
        let before_each = code.macro_named("YY_USER_ACTION")?;
        let mut actions = Vec::new();
        // For each rule, its place among the actions: a `|` has that of the next rule.
        let mut places = Vec::new();
        for rule in &self.rules {
            places.push(actions.len());
            if let Some(span) = rule.action {
                actions.push(Action { span, deed: Deed::Code(code.action(span)?) });
            }
        }
        if let Some(last) = self.rules.last().filter(|rule| rule.action.is_none()) {
            return Err(Problem::at(
                last.span,
                "no rule follows, whose action this `|` could share",
            ));
        }
        actions.push(Action {
            span: Span::default(),
            deed: if self.has_default_rule { Deed::Echo } else { Deed::Jam },
        });
        code.declarations(&[last_section])?;

        limits::GRAMMAR_SYMBOLS.check(self.conditions.len() * self.rules.len())?;
        let mut contests = Vec::new();
        let mut conditions = Vec::new();
        for (index, name) in self.conditions.keys().enumerate() {
            let anywhere = self.contest(index, &places, actions.len() - 1, |_| true);
            let within = self
                .contest(index, &places, actions.len() - 1, |pattern| !pattern.needs_line_start);
            let at_line_start = EntryId::new(contests.len());
            let differ = within.rules.len() < anywhere.rules.len();
            contests.push(anywhere);
            if differ {
                contests.push(within);
            }
            conditions.push(Condition {
                name: (*name).into(),
                at_line_start,
                within_line: EntryId::new(contests.len() - 1),
            });
        }
        let mut names = std::mem::take(&mut self.patterns.names);
        names.insert(chr(EOF), "eof".into());
        let program = code.finish();
        Ok(Spec {
            source: source.clone(),
            conditions,
            contests,
            actions,
            program,
            prologue,
            before_each,
            names,
        })
    }

    fn contest(
        &self,
        condition: usize,
        places: &[usize],
        default: usize,
        applies: impl Fn(&Pattern) -> bool,
    ) -> Contest {
        let (name, &is_exclusive) = self.conditions.get_index(condition).expect("it is declared");
        let mut contest =
            Contest { condition: (*name).into(), rules: Vec::new(), clauses: Vec::new() };
        let is_own_end =
            |rule: &Written| rule.pattern.is_none() && rule.conditions.contains(&condition);
        let has_own_end = self.rules.iter().any(is_own_end);
        for (rule, &action) in self.rules.iter().zip(places) {
            let holds_here = match (&rule.pattern, &rule.conditions[..]) {
                (None, []) => !has_own_end,
                (Some(_), []) => !is_exclusive,
                (_, listed) => listed.contains(&condition),
            };
            if !holds_here || !rule.pattern.as_ref().is_none_or(&applies) {
                continue;
            }
            let head = rule.pattern.as_ref().map_or(chr(EOF), |pattern| pattern.head);
            let context = rule.pattern.as_ref().and_then(|pattern| pattern.context);
            let name = excerpt(&self.cursor.text[rule.span.range()], NAME_LENGTH);
            contest.rules.push(Rule {
                name,
                regex: context.map_or(head, |context| seq(head, context)),
                span: rule.span,
            });
            contest
                .clauses
                .push(Clause { action, context: context.map(|context| (head, context)) });
        }
        contest.rules.push(Rule {
            name: "default".into(),
            regex: set(any_byte()),
            span: Span::default(),
        });
        contest.clauses.push(Clause { action: default, context: None });
        contest
    }
}
