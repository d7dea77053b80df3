//! Reads Jasmin as students' compilers write it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::jvm::opcode::{Opcode, Takes, is_other_instruction};
use crate::jvm::types::{Builtin, Signature, SystemField};
use crate::jvm::*;
use crate::source::cursor::{Cursor, is_name_char};
use crate::source::escape::{cite, excerpt};
use crate::source::{Problem, Result, limits, lines_with_offsets};
use crate::spelling::closest;

pub(crate) fn read(text: &str) -> Result<Class> {
    let mut reader = Reader {
        class: Class::default(),
        method: None,
        in_switch: false,
        calls_super: false,
        line: Cursor::new(""),
    };
    for (offset, line) in lines_with_offsets(text) {
        reader.line = Cursor::over(text, Span::new(offset, offset + line.len()));
        reader.statement()?;
    }
    match reader.method {
        Some(open) => Err(Problem::at(open.span, "this method has no `.end method`")),
        None if reader.class.name.is_empty() => {
            Err(Problem::at(Span::at(0), "there is no `.class` line"))
        }
        None => Ok(reader.class),
    }
}

struct Reader<'a> {
    class: Class,
    method: Option<Method>,
    /// Among the cases of a switch, which are not instructions.
    in_switch: bool,
    /// Whether the open method has the call that a constructor must make.
    calls_super: bool,
    line: Cursor<'a>,
}

fn unsupported(span: Span, what: &str) -> Problem {
    Problem::at(span, format!("{what} is not supported by the built-in machine")).hint(
        "it runs ints, int arrays, string constants, static methods, System.out and System.in.read",
    )
}

impl<'a> Reader<'a> {
    /// The next word, or nothing at a comment. A `;` inside a word is part of a descriptor.
    fn word(&mut self) -> (&'a str, Span) {
        self.line.skip_blanks();
        let start = self.line.at;
        let word =
            if self.line.sees(";") { "" } else { self.line.take_while(|c| !c.is_whitespace()) };
        (word, self.line.since(start))
    }

    fn words(&mut self) -> Vec<(&'a str, Span)> {
        std::iter::from_fn(|| Some(self.word()).filter(|(word, _)| !word.is_empty())).collect()
    }

    fn method(&mut self, span: Span) -> Result<&mut Method> {
        self.method.as_mut().ok_or_else(|| {
            Problem::at(span, "this stands outside any method")
                .hint("a method begins with `.method`")
        })
    }

    fn refuse(&mut self, span: Span, what: &str) -> Result<()> {
        self.method(span)?.unsupported.get_or_insert_with(|| unsupported(span, what));
        Ok(())
    }

    fn statement(&mut self) -> Result<()> {
        loop {
            let (word, span) = self.word();
            if word.is_empty() {
                return Ok(());
            } else if self.in_switch {
                self.in_switch = !word.starts_with("default");
                return Ok(());
            } else if word.starts_with('.') {
                return self.directive(word, span);
            }
            self.line.at = span.start();
            let name = self.line.take_while(|c| !c.is_whitespace() && c != ':');
            let name_span = self.line.since(span.start());
            self.line.skip_blanks();
            if name.is_empty() || !self.line.eat(":") {
                self.line.at = span.end();
                return self.instruction(word, span);
            }
            let method = self.method(span)?;
            method.labels.push(Label { name: name.into(), at: method.code.len(), span: name_span });
        }
    }

    fn directive(&mut self, directive: &str, span: Span) -> Result<()> {
        let words = self.words();
        let whole = words.last().map_or(span, |last| span.to(last.1));
        let plain: Vec<&str> = words.iter().map(|word| word.0).collect();
        match (directive, &plain[..]) {
            (".class", [.., name]) => self.class.name = name.replace('.', "/"),
            (
                ".super" | ".source" | ".bytecode" | ".line" | ".throws" | ".field" | ".implements",
                _,
            ) => {}
            (".method", [.., _]) if self.method.is_some() => {
                return Err(Problem::at(whole, "the method above has no `.end method`"));
            }
            (".method", [.., _]) => self.begin_method(&plain, whole)?,
            (".end", ["method"]) => {
                check_labels(self.method(span)?)?;
                let (calls_super, method) =
                    (std::mem::take(&mut self.calls_super), self.method(span)?);
                if method.name == "<init>" && !calls_super {
                    let hint = "begin it with `aload_0` and `invokespecial java/lang/Object/<init>()V`, or leave it out";
                    return Err(Problem::at(
                        method.span,
                        "this constructor never calls that of its superclass",
                    )
                    .hint(hint));
                }
                self.class.methods.extend(self.method.take());
            }
            (".limit", [kind @ ("stack" | "locals" | "vars"), _]) => {
                let limit = number(words[1], 0, 65_535)? as usize;
                let method = self.method(span)?;
                *(if *kind == "stack" { &mut method.stack } else { &mut method.locals }) = limit;
            }
            (".var", [_, "is", name, ..]) => drop(
                self.method(span)?
                    .variables
                    .insert(number(words[0], 0, 65_535)? as u16, name.to_string()),
            ),
            (".catch", _) => self.refuse(span, "`.catch`")?,
            (".class" | ".method" | ".end" | ".limit" | ".var", _) => {
                let hint = "write `.class public NAME`, `.method public static NAME(I)V`, `.limit stack N`, `.limit locals N` or `.end method`";
                return Err(
                    Problem::at(whole, format!("this `{directive}` line is malformed")).hint(hint)
                );
            }
            _ => return Err(unsupported(span, &format!("the directive {}", cite(directive)))),
        }
        Ok(())
    }

    fn begin_method(&mut self, words: &[&str], span: Span) -> Result<()> {
        let written = words[words.len() - 1];
        let Some((name, descriptor)) =
            written.find('(').filter(|&at| at > 0).map(|at| written.split_at(at))
        else {
            return Err(Problem::at(
                span,
                "a method's name and descriptor are written as one word",
            )
            .hint("for example `fib(I)I`"));
        };
        if name == "<clinit>" {
            return Err(unsupported(span, "a static initialiser"));
        }
        if self
            .class
            .methods
            .iter()
            .any(|other| other.name == name && other.descriptor == descriptor)
        {
            return Err(Problem::at(span, format!("there is a method {} already", cite(written))));
        }
        limits::CONSTANT_POOL
            .check(self.class.methods.len() * 10)
            .map_err(|problem| problem.or_at(span))?;
        let is_static = words.contains(&"static");
        // Jasmin takes both limits to be 1 unless it is told otherwise.
        self.method = Some(Method {
            name: name.into(),
            descriptor: descriptor.into(),
            is_static,
            stack: 1,
            locals: 1,
            span,
            ..Method::default()
        });
        match Signature::of(descriptor) {
            None => self.refuse(span, &format!("the descriptor {}", cite(descriptor))),
            Some(_) if !is_static => self.refuse(span, "a method that is not static"),
            Some(_) => Ok(()),
        }
    }

    fn instruction(&mut self, name: &str, span: Span) -> Result<()> {
        self.method(span)?;
        self.calls_super |= matches!(name, "invokespecial" | "invokenonvirtual");
        let Some(opcode) = Opcode::named(name) else {
            if name == "wide" {
                return self.statement();
            } else if is_other_instruction(name) {
                self.in_switch = name.ends_with("switch");
                return self.refuse(span, &format!("the instruction `{name}`"));
            }
            let problem = Problem::at(span, format!("there is no instruction {}", cite(name)));
            let otherwise = if name.starts_with(['/', '#']) {
                "a comment begins with `;`"
            } else {
                "a label needs a `:` after it"
            };
            let hint = closest(name, Opcode::names())
                .map_or(otherwise.into(), |known| format!("did you mean `{known}`?"));
            return Err(problem.hint(hint));
        };
        let Some(operand) = self.operand(opcode, span)? else { return Ok(()) };
        let span = Span::new(span.start(), self.line.text[..self.line.at].trim_end().len());
        if let Some((extra, place)) = self.words().first() {
            return Err(Problem::at(
                *place,
                format!("{} is one operand too many for `{name}`", cite(extra)),
            )
            .hint("a comment begins with `;`"));
        }
        let instruction = Instruction { opcode, operand, span, begins_statement: false };
        let comment = self.line.rest().trim_start_matches(';').trim();
        let method = self.method(span)?;
        if let Some(slot) = instruction.slot().filter(|_| {
            comment.starts_with(char::is_alphabetic) && comment.chars().all(is_name_char)
        }) {
            method.variables.entry(slot).or_insert_with(|| comment.into());
        }
        method.code.push(instruction);
        limits::METHOD_SIZE.check(method.code.len()).map_err(|problem| problem.or_at(span))
    }

    fn needed(&mut self, opcode: &Opcode, span: Span) -> Result<(&'a str, Span)> {
        Some(self.word())
            .filter(|(word, _)| !word.is_empty())
            .ok_or_else(|| Problem::at(span, format!("`{}` lacks an operand", opcode.name)))
    }

    /// `None` for an operand that the machine has no use for, which is noted in the method.
    fn operand(&mut self, opcode: &Opcode, span: Span) -> Result<Option<Operand>> {
        if opcode.takes == Takes::Nothing {
            return Ok(Some(Operand::None));
        }
        let first @ (word, place) = self.needed(opcode, span)?;
        Ok(Some(match opcode.takes {
            Takes::Byte => Operand::Int(number(first, -128, 127)?),
            Takes::Short => Operand::Int(number(first, -32_768, 32_767)?),
            Takes::Slot => Operand::Slot(number(first, 0, 65_534)? as u16),
            Takes::Increment => Operand::Increment(
                number(first, 0, 65_534)? as u16,
                number(self.needed(opcode, span)?, -32_768, 32_767)? as i16,
            ),
            Takes::Label | Takes::WideLabel => Operand::Label(word.into()),
            Takes::ArrayType if word == "int" => Operand::IntArray,
            Takes::ArrayType => {
                return self.refuse(place, &format!("an array of {}", cite(word))).map(|()| None);
            }
            Takes::Field => {
                let (descriptor, at) = self.needed(opcode, span)?;
                if descriptor.starts_with('L') && !descriptor.ends_with(';') {
                    return Err(Problem::at(
                        at,
                        "the name of a class in a descriptor ends with `;`",
                    ));
                }
                let field = member(word, descriptor, place)?;
                if SystemField::of(&field).is_none() {
                    return self
                        .refuse(
                            place,
                            &format!(
                                "the field `{}`",
                                excerpt(&format!("{word} {descriptor}"), 80)
                            ),
                        )
                        .map(|()| None);
                }
                Operand::Field(field)
            }
            Takes::Method => {
                let (path, descriptor) = word.split_at(word.find('(').unwrap_or(word.len()));
                let method = member(path, descriptor, place)?;
                if method.class.starts_with("java/") && Builtin::of(&method).is_none() {
                    return self
                        .refuse(place, &format!("the method `{}`", excerpt(word, 80)))
                        .map(|()| None);
                }
                Operand::Method(method)
            }
            _ if word.starts_with('"') => Operand::Text(self.string(place.start())?),
            _ if word.contains('.')
                && word.trim_end_matches(['f', 'd', 'F', 'D']).parse::<f64>().is_ok() =>
            {
                return self.refuse(place, "a floating-point constant").map(|()| None);
            }
            _ => Operand::Int(number(first, i32::MIN, i32::MAX)?),
        }))
    }

    fn string(&mut self, start: usize) -> Result<Rc<str>> {
        self.line.at = start + 1;
        let mut units = Vec::new();
        loop {
            let at = self.line.at;
            let unit = match self.line.bump() {
                None => {
                    return Err(Problem::at(
                        Span::new(start, start + 1),
                        "this string is never closed",
                    )
                    .hint("a line end is written `\\n`"));
                }
                Some('"') => return Ok(String::from_utf16_lossy(&units).into()),
                Some('\\') => escape(&mut self.line)
                    .ok_or_else(|| Problem::at(self.line.since(at), "there is no such escape"))?,
                Some(c) => {
                    units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
                    continue;
                }
            };
            units.push(unit);
        }
    }
}

fn escape(line: &mut Cursor) -> Option<u16> {
    let code = |line: &mut Cursor, length: usize, radix: u32| {
        let digits = line.rest().get(..length)?;
        u16::from_str_radix(digits, radix).ok().filter(|_| line.eat(digits))
    };
    if line.peek()?.is_digit(8) {
        return (1..=3).rev().find_map(|length| code(line, length, 8));
    }
    match line.bump()? {
        'u' => code(line, 4, 16),
        c => "n\nt\tr\rb\x08f\x0c\"\"''\\\\"
            .as_bytes()
            .chunks(2)
            .find(|pair| char::from(pair[0]) == c)
            .map(|pair| pair[1].into()),
    }
}

fn number((word, span): (&str, Span), least: i32, most: i32) -> Result<i32> {
    let value = match word.strip_prefix("0x") {
        Some(hex) => u32::from_str_radix(hex, 16).ok().map(|bits| bits as i32),
        None => word.parse().ok(),
    };
    value.filter(|value| (least..=most).contains(value)).ok_or_else(|| {
        let problem = Problem::at(
            span,
            format!("expected a number from {least} to {most}, not {}", cite(word)),
        );
        if word.contains(';') {
            problem.hint("put a blank before the `;` of a comment")
        } else {
            problem
        }
    })
}

fn member(path: &str, descriptor: &str, span: Span) -> Result<Rc<Member>> {
    let path = path.replace('.', "/");
    match path.rsplit_once('/').filter(|_| !descriptor.is_empty()) {
        Some((class, name)) => Ok(Rc::new(Member {
            class: class.into(),
            name: name.into(),
            descriptor: descriptor.into(),
        })),
        None => Err(Problem::at(span, "expected a class, a name and a descriptor")
            .hint("for example `fib/fib/write(I)V`")),
    }
}

fn check_labels(method: &Method) -> Result<()> {
    let mut places = FxHashMap::default();
    if let Some(again) =
        method.labels.iter().find(|label| places.insert(&*label.name, label.at).is_some())
    {
        let problem =
            Problem::at(again.span, format!("the label {} is defined twice", cite(&again.name)));
        return Err(problem.hint("take each label from a counter, so that it is fresh"));
    }
    for instruction in &method.code {
        if let Operand::Label(name) = &instruction.operand
            && !places.contains_key(&**name)
        {
            let problem = Problem::at(
                instruction.span,
                format!("there is no label {} in this method", cite(name)),
            );
            let similar = closest(name, method.labels.iter().map(|label| &*label.name));
            return Err(similar
                .into_iter()
                .fold(problem, |problem, other| problem.hint(format!("did you mean `{other}`?"))));
        }
    }
    Ok(())
}
