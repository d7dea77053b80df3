//! The lines that begin with a dot.

use super::method::drop_offset_labels;
use super::operand::checked_class;
use super::words::{Word, Words};
use super::{Dialect, Reader, outside_method};
use crate::jvm::descriptor::THROWABLE;
use crate::source::escape::cite;
use crate::source::{Problem, Result};

/// Directives that make no difference to a run.
const IGNORED: &str = ".bytecode .version .throws .exceptions .signature .deprecated .synthetic .debug \
    .enclosing .inner .nesthost .nestmembers .permittedsubclasses .bootstrapmethods .bootstrap .const \
    .stack .stackmaptable .attribute .annotationdefault .sourcedebugextension .constantvalue \
    .source .sourcefile .line .super .implements";

/// More of them, which go on to an `.end` with their name.
const IGNORED_BLOCKS: &str =
    ".annotation .runtime .innerclasses .localvariabletypetable .methodparameters .record .module";

/// What else an `.end` may close.
const ENDS: [&str; 4] = ["code", "class", "field", "fieldattributes"];

impl<'a> Reader<'a> {
    pub(super) fn directive(&mut self, directive: Word, words: Words) -> Result<()> {
        if directive.text == ".field" {
            return self.declare_field(directive, words);
        }
        let words = words.rest();
        let texts: Vec<&str> = words.iter().map(|word| word.text).collect();
        let span = directive.span;
        let whole = words.last().map_or(span, |last| span.to(last.span));
        let limit = |index: usize| words[index].number(0..=u16::MAX).map(usize::from);
        let class = |word: Word| checked_class(&word.unquoted()?, word.span);
        match (directive.text, &texts[..]) {
            (".class" | ".interface", [modifiers @ .., _]) => {
                self.declare_class(directive, &words[..modifiers.len()], words[modifiers.len()])?;
            }
            (".super", [_]) => self.class.parent = Some(class(words[0])?),
            (".implements", [_]) => self.class.interfaces.push(class(words[0])?),
            (".source" | ".sourcefile", [_]) => self.class.source_file = words[0].unquoted().ok(),
            (".method", [_, ..]) => self.begin_method(&words, whole)?,
            (".end", ["method"]) => {
                let mut method = self.open.take().ok_or_else(|| outside_method(span))?.close()?;
                if self.dialect == Dialect::Krakatau {
                    drop_offset_labels(&mut method);
                }
                self.class.methods.push(method);
            }
            (".end", [what]) if ENDS.contains(what) => {}
            (".limit", ["stack", _]) => self.open_method(span)?.method.stack = limit(1)?,
            (".limit", ["locals" | "vars", _]) => self.open_method(span)?.method.locals = limit(1)?,
            (".code", [long @ .., "stack", _, "locals", _]) => {
                let method = &mut self.open_method(span)?.method;
                method.stack = limit(long.len() + 1)?;
                method.locals = limit(long.len() + 3)?;
            }
            (".catch", [caught, "from", from, "to", to, "using", using]) => {
                let caught = if matches!(*caught, "all" | "[0]") {
                    THROWABLE.into()
                } else {
                    class(words[0])?
                };
                self.open_method(span)?.catches.push((
                    caught,
                    [from, to, using].map(|&label| label.into()),
                    whole,
                ));
            }
            (".var", [_, "is", _, ..]) => self.variable(&words)?,
            (".line", [line]) if let (Some(open), Ok(line)) = (&mut self.open, line.parse()) => {
                open.method.source_lines.insert(open.method.code.len(), line);
            }
            (".localvariabletable", []) => {
                for row in self.block(directive)?.iter().filter(|row| row.len() > 2) {
                    self.variable(row)?;
                }
            }
            (".linenumbertable", []) => {
                for row in self.block(directive)? {
                    if let [label, line] = row[..] {
                        let numbered = (label.text.into(), line.number(0..=u16::MAX)?.into());
                        self.open_method(span)?.numbered_lines.push(numbered);
                    }
                }
            }
            (".attribute", ["Code", ..]) => {
                return Err(Problem::at(span, "the code of a method cannot be read"));
            }
            (".stack", first) if self.dialect == Dialect::Jasmin || first == ["full"] => {
                drop(self.block(directive)?);
            }
            (name, _) if IGNORED_BLOCKS.split_whitespace().any(|own| own == name) => {
                drop(self.block(directive)?);
            }
            (name, _) if IGNORED.split_whitespace().any(|own| own == name) => {}
            (
                name @ (".class" | ".method" | ".end" | ".limit" | ".var" | ".catch" | ".code"),
                _,
            ) => {
                return Err(Problem::at(whole, format!("this `{name}` line is malformed"))
                    .hint(usage(name)));
            }
            (name, _) => {
                return Err(Problem::at(span, format!("there is no directive {}", cite(name))));
            }
        }
        Ok(())
    }

    /// `slot "is" name descriptor ("from" label "to" label)?`
    fn variable(&mut self, words: &[Word]) -> Result<()> {
        let slot = words[0].number(0..=u16::MAX)?;
        let ends = match words {
            [.., Word { text: "from", .. }, from, Word { text: "to", .. }, to] => {
                [from.text, to.text]
            }
            _ => [""; 2],
        };
        let variable = (slot, words[2].unquoted()?, ends.map(String::from));
        self.open_method(words[0].span)?.variables.push(variable);
        Ok(())
    }

    /// The lines from here to the `.end` of this directive.
    fn block(&mut self, directive: Word) -> Result<Vec<Vec<Word<'a>>>> {
        let name = &directive.text[1..];
        let mut rows = Vec::new();
        while let Some(line) = self.lines.next_line()? {
            match &line.rest()[..] {
                [Word { text: ".end", .. }, what] if what.text == name => return Ok(rows),
                row => rows.push(row.to_vec()),
            }
        }
        Err(Problem::at(directive.span, format!("this has no `.end {name}`")))
    }
}

fn usage(directive: &str) -> &'static str {
    match directive {
        ".catch" => "write `.catch CLASS from LABEL to LABEL using LABEL`",
        ".var" => "write `.var 1 is NAME I from LABEL to LABEL`",
        ".code" => "write `.code stack N locals N`",
        _ => {
            "write `.class public NAME`, `.method public static NAME(I)V`, `.limit stack N`, `.limit locals N` or `.end method`"
        }
    }
}
