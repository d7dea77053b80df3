//! Reads types, variables and functions. A name that no header has declared is a type where
//! another name follows it.

use rustc_hash::FxHashMap;

use super::parser::Parser;
use super::preprocessor::Token;
use super::syntax::{Declaration, Expr, Function, Name, Statement, Storage, Type};

const QUALIFIERS: [&str; 7] =
    ["static", "extern", "const", "typedef", "inline", "register", "volatile"];
const SIMPLE: [&str; 11] = [
    "void", "char", "short", "int", "long", "signed", "unsigned", "float", "double", "bool",
    "_Bool",
];
const TAGS: [&str; 3] = ["struct", "union", "enum"];
/// These are followed by a name, and are no types.
const KEYWORDS: [&str; 9] =
    ["return", "BEGIN", "goto", "case", "else", "do", "new", "throw", "sizeof"];
const INT: Type = Type::Integer { bits: 32, is_signed: true };

/// By the name of a `typedef` or a `struct`.
pub(super) type Types = FxHashMap<Name, Type>;

/// What stands before the names that a declaration makes.
#[derive(Clone)]
struct Specifiers {
    kind: Type,
    storage: Storage,
    is_const: bool,
    is_typedef: bool,
}

impl Parser<'_> {
    /// What stands outside any function. What is not understood there declares nothing.
    pub fn file(&mut self) {
        while !self.rest.is_empty() {
            let start = self.rest;
            if self.function().is_some() {
                continue;
            }
            self.rest = start;
            if let Some(declarations) = self.declaration() {
                self.program.globals.extend(declarations);
                continue;
            }
            self.rest = start;
            self.unread();
        }
    }

    /// If it looks like a function, that is known by the names in it.
    fn unread(&mut self) {
        let named = self
            .rest
            .windows(2)
            .take_while(|two| !matches!(two[0], Token::Sign(";" | "{")))
            .find(|two| two[1] == Token::Sign("("));
        let start = self.rest;
        let body = Statement::Unread(self.skim());
        let has_body = start[..start.len() - self.rest.len()].ends_with(&[Token::Sign("}")]);
        if let Some([Token::Name(name), _]) = named.filter(|_| has_body) {
            self.program.functions.insert(
                name.clone(),
                Function { parameters: Vec::new(), result: Type::Opaque, body },
            );
        }
    }

    fn function(&mut self) -> Option<()> {
        // Old C leaves out `int`.
        let is_untyped = matches!(self.rest, [Token::Name(_), Token::Sign("("), ..]);
        let kind = if is_untyped { INT } else { self.specifiers()?.kind };
        let result = self.pointers(kind);
        let name = self.name()?;
        self.expect("(")?;
        let mut parameters = Vec::new();
        while !self.eat(")") {
            if self.eat(",")
                || self.eat("...")
                || (matches!(self.rest, [_, Token::Sign(")"), ..]) && self.eat("void"))
            {
                continue;
            }
            let specifiers = self.specifiers()?;
            let parameter = self.declarator(&specifiers)?;
            let kind = if parameter.is_array { Type::Pointer } else { parameter.kind };
            parameters.push(Declaration { kind, is_array: false, ..parameter });
        }
        let body = Statement::Block(self.block()?);
        self.program.functions.insert(name, Function { parameters, result, body });
        Some(())
    }

    fn sees_type(&self) -> bool {
        let word = self.word();
        QUALIFIERS.contains(&word)
            || SIMPLE.contains(&word)
            || TAGS.contains(&word)
            || self.types.contains_key(word)
    }

    pub fn sees_declaration(&self) -> bool {
        let mut after = self.rest;
        while let [Token::Name(_), Token::Sign("::"), rest @ ..] = after {
            after = rest;
        }
        let stars = after.iter().skip(1).take_while(|token| **token == Token::Sign("*")).count();
        let has_name = matches!(
            after.get(1 + stars..),
            Some([Token::Name(_), Token::Sign("=" | ";" | "," | "["), ..])
        );
        self.sees_type()
            || (matches!(after, [Token::Name(_), ..])
                && has_name
                && !KEYWORDS.contains(&self.word()))
    }

    /// Reads `(type)`, if that comes next.
    pub fn cast(&mut self) -> Option<Type> {
        let start = self.rest;
        self.expect("(")?;
        let is_foreign = matches!(
            self.rest,
            [Token::Name(_), Token::Sign("*"), Token::Sign(")" | "*"), ..]
                | [
                    Token::Name(_),
                    Token::Sign(")"),
                    Token::Name(_) | Token::Int(_) | Token::Sign("{"),
                    ..
                ]
        );
        let specifiers = if self.sees_type() || is_foreign { self.specifiers() } else { None };
        let kind = specifiers.map(|own| self.pointers(own.kind)).filter(|_| self.eat(")"));
        if kind.is_none() {
            self.rest = start;
        }
        kind
    }

    /// Reads up to and past the `;`.
    pub fn declaration(&mut self) -> Option<Vec<Declaration>> {
        let specifiers = self.specifiers()?;
        let mut declarations = Vec::new();
        while !self.eat(";") {
            self.eat(",");
            let mut declaration = self.declarator(&specifiers)?;
            if self.eat("=") {
                declaration.value = Some(self.initialiser()?);
            }
            if specifiers.is_typedef {
                self.types.insert(
                    declaration.name,
                    if declaration.is_array { Type::Opaque } else { declaration.kind },
                );
            } else {
                declarations.push(declaration);
            }
        }
        Some(declarations)
    }

    pub fn initialiser(&mut self) -> Option<Expr> {
        if !self.eat("{") {
            return self.assignment();
        }
        let mut parts = Vec::new();
        let mut is_designated = false;
        while !self.eat("}") {
            if self.eat(".") {
                self.name().filter(|_| self.eat("="))?;
                is_designated = true;
            }
            let part = self.nested(Parser::initialiser)?;
            self.note_tokens(&part);
            parts.push(part);
            self.eat(",");
        }
        Some(if is_designated { Expr::Opaque(parts) } else { Expr::List(parts) })
    }

    fn specifiers(&mut self) -> Option<Specifiers> {
        let mut words = Vec::new();
        let mut named = None;
        loop {
            let word = self.word();
            let has_type = named.is_some() || words.iter().any(|word| SIMPLE.contains(word));
            if QUALIFIERS.contains(&word) || SIMPLE.contains(&word) {
                self.eat(word);
                words.push(word);
            } else if TAGS.contains(&word) && self.eat(word) {
                named = Some(self.nested(|parser| parser.tagged(word))?);
            } else if has_type {
                break;
            } else {
                let name = self.name()?;
                named =
                    Some(self.types.get(&name).cloned().unwrap_or_else(|| of_the_library(&name)));
            }
        }
        let has = |word| words.contains(&word);
        let bits = [("char", 8), ("short", 16), ("long", 64)]
            .into_iter()
            .find(|size| has(size.0))
            .map_or(32, |size| size.1);
        let kind = match named {
            Some(kind) => kind,
            None if has("float") || has("double") || has("void") => Type::Opaque,
            None if has("bool") || has("_Bool") => Type::Bool,
            None => Type::Integer { bits, is_signed: !has("unsigned") },
        };
        let storage = [("extern", Storage::Extern), ("static", Storage::Static)]
            .into_iter()
            .find(|own| has(own.0));
        Some(Specifiers {
            kind,
            storage: storage.map_or(Storage::Usual, |own| own.1),
            is_const: has("const"),
            is_typedef: has("typedef"),
        })
    }

    /// Reads what follows `struct`, `union` or `enum`.
    fn tagged(&mut self, tag: &str) -> Option<Type> {
        let name: Name = format!("{tag} {}", self.name().unwrap_or_default()).into();
        if !self.eat("{") {
            return Some(self.types.get(&name).cloned().unwrap_or(if tag == "enum" {
                INT
            } else {
                Type::Opaque
            }));
        }
        let mut fields = Vec::new();
        let mut next = Some(0);
        while !self.eat("}") {
            if tag != "enum" {
                fields.extend(self.declaration()?.into_iter().map(|field| field.name));
                continue;
            }
            let constant = self.name()?;
            if self.eat("=") {
                next = if let Expr::Int(number) = self.assignment()? { Some(number) } else { None };
            }
            self.program.constants.insert(constant, next);
            next = next.and_then(|number: i64| number.checked_add(1));
            self.eat(",");
        }
        let kind = match tag {
            "struct" => Type::Record(fields.into()),
            "enum" => INT,
            _ => Type::Opaque,
        };
        self.types.insert(name, kind.clone());
        Some(kind)
    }

    fn pointers(&mut self, mut kind: Type) -> Type {
        while self.eat("*") {
            self.eat("const");
            kind = Type::Pointer;
        }
        kind
    }

    fn declarator(&mut self, specifiers: &Specifiers) -> Option<Declaration> {
        let mut kind = self.pointers(specifiers.kind.clone());
        let is_const = specifiers.is_const && kind != Type::Pointer;
        let name = self.name()?;
        let mut lengths = Vec::new();
        while self.eat("[") {
            lengths.push(self.expression_before("]").filter(|_| self.eat("]"))?);
        }
        if lengths.len() > 1 {
            kind = Type::Pointer;
        }
        let is_array = !lengths.is_empty();
        let length = lengths.into_iter().next().flatten();
        Some(Declaration {
            name,
            kind,
            is_array,
            length,
            is_const,
            storage: specifiers.storage,
            value: None,
        })
    }
}

/// `size_t` and the family of `uint8_t`.
fn of_the_library(name: &str) -> Type {
    let bits = name
        .trim_start_matches('u')
        .strip_prefix("int")
        .and_then(|rest| rest.strip_suffix("_t")?.parse().ok());
    match (bits, name) {
        (Some(bits @ (8 | 16 | 32 | 64)), _) => {
            Type::Integer { bits, is_signed: !name.starts_with('u') }
        }
        (_, "size_t") => Type::Integer { bits: 64, is_signed: false },
        _ => Type::Foreign,
    }
}
