//! The cases of a switch, which go on over the lines below it.
//!
//! ```text
//! tableswitch low high?  label*            "default" ":" label
//! lookupswitch           (key ":" label)*  "default" ":" label
//! ```

use std::rc::Rc;

use super::Reader;
use super::words::{Word, Words};
use crate::jvm::opcode::{Opcode, Takes};
use crate::jvm::{Operand, Switch};
use crate::source::{Problem, Result};

impl<'a> Reader<'a> {
    pub(super) fn switch(
        &mut self,
        opcode: &Opcode,
        name: Word<'a>,
        first_line: &mut Words<'a>,
    ) -> Result<Operand> {
        let malformed = |span| {
            Problem::at(span, "this switch is malformed").hint("`tableswitch LOW` has a label a line, and `lookupswitch` a `KEY : LABEL`; the last is `default : LABEL`")
        };
        let mut words: Vec<Word> = first_line.collect();
        let (body, default) = loop {
            if let [body @ .., Word { text: "default", .. }, Word { text: ":", .. }, default] =
                &words[..]
            {
                break (body, default);
            }
            match self.lines.next_line()? {
                Some(line) if !line.peek().is_some_and(|first| first.text.starts_with('.')) => {
                    words.extend(line);
                }
                _ => return Err(malformed(name.span)),
            }
        };
        let key = |word: &Word| word.number(i32::MIN..=i32::MAX);
        let mut cases = Vec::new();
        if opcode.takes == Takes::Table {
            let [low, labels @ ..] = body else { return Err(malformed(name.span)) };
            let high = labels.first().and_then(|word| key(word).ok());
            let labels = &labels[usize::from(high.is_some())..];
            cases.extend((key(low)?..=i32::MAX).zip(labels.iter().map(|label| label.text.into())));
            let last = cases.last().map(|case| case.0);
            if last.is_none()
                || cases.len() < labels.len()
                || high.is_some_and(|high| last != Some(high))
            {
                return Err(Problem::at(
                    low.span,
                    "this switch has not one label for each int of its range",
                ));
            }
        } else {
            for case in body.chunks(3) {
                let [number, Word { text: ":", .. }, label] = case else {
                    return Err(malformed(case[0].span));
                };
                cases.push((key(number)?, label.text.into()));
            }
        }
        Ok(Operand::Switch(Rc::new(Switch { cases, default: default.text.into() })))
    }
}
