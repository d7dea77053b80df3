//! The lines that declare a class, a field or a method.

use super::constant::Width;
use super::method::OpenMethod;
use super::operand::{checked_class, malformed_descriptor};
use super::words::{Word, Words};
use super::{Dialect, Reader};
use crate::jvm::descriptor::{Declared, Signature};
use crate::jvm::jasmin::names::is_reserved;
use crate::jvm::{CONSTRUCTOR, Field, Kind, Method};
use crate::source::escape::cite;
use crate::source::{Problem, Result, Span, limits};
use crate::spelling::closest;

const MODIFIERS: &str = "public private protected static final synchronized volatile transient native \
    interface abstract strictfp strict fpstrict annotation enum super bridge varargs synthetic";

/// What Jasmin takes `.limit stack` and `.limit locals` to be unless it is told.
const DEFAULT_LIMIT: usize = 1;
/// What a member is reckoned to take of the constant pool, which bounds how many there can be.
const POOL_ENTRIES_A_MEMBER: usize = 10;

fn has(modifiers: &[Word], wanted: &str) -> bool {
    modifiers.iter().any(|modifier| modifier.text == wanted)
}

impl Reader<'_> {
    fn check_modifiers(&mut self, modifiers: &[Word]) {
        for word in modifiers
            .iter()
            .filter(|word| !MODIFIERS.split_whitespace().any(|known| known == word.text))
        {
            let hint = closest(word.text, MODIFIERS.split_whitespace())
                .map_or("leave it out".into(), |similar| format!("did you mean `{similar}`?"));
            self.warn(
                word.span,
                format!("the assemblers refuse {}, which is no modifier", cite(word.text)),
                &hint,
            );
        }
    }

    pub(super) fn declare_class(
        &mut self,
        directive: Word,
        modifiers: &[Word],
        word: Word,
    ) -> Result<()> {
        self.check_modifiers(modifiers);
        let name = checked_class(&word.unquoted()?, word.span)?;
        if name.starts_with("java/") || name.starts_with('[') {
            return Err(Problem::at(word.span, "this name is kept for Java's own classes"));
        }
        let is_identifier = |part: &str| {
            part.starts_with(|c: char| !c.is_numeric())
                && part.chars().all(|c| c.is_alphanumeric() || "_$".contains(c))
        };
        if self.dialect == Dialect::Jasmin
            && (is_reserved(&name) || !name.split('/').all(is_identifier))
        {
            let message =
                format!("Jasmin or a real JVM refuses {} as the name of a class", cite(&name));
            self.warn(word.span, message, "use letters, digits and `_`, and no keyword");
        }
        self.class.name = name;
        self.class.span = directive.span.to(word.span);
        if directive.text == ".interface" || has(modifiers, "interface") {
            self.class.kind = Kind::Interface;
        } else if has(modifiers, "abstract") {
            self.class.kind = Kind::Abstract;
        }
        Ok(())
    }

    /// `modifier* name descriptor ("signature" string)? ("=" constant)?`
    pub(super) fn declare_field(&mut self, directive: Word, mut words: Words) -> Result<()> {
        let mut head = Vec::new();
        while let Some(word) =
            words.peek().filter(|next| next.text != "=" && !next.text.starts_with('.'))
        {
            words.next();
            head.extend((!word.is_tag).then_some(word));
        }
        if let [.., Word { text: "signature", .. }, generic] = head[..]
            && generic.is_string()
        {
            head.truncate(head.len() - 2);
        }
        let declared =
            head.last().and_then(|descriptor| Declared::of(&descriptor.unquoted().ok()?));
        let ([modifiers @ .., name, _], Some(declared)) = (&head[..], declared) else {
            self.warn(
                words.since(directive),
                "this field is malformed, and is left out",
                "for example `.field public static count I`",
            );
            return Ok(());
        };
        self.check_modifiers(modifiers);
        let width = if declared.sort().slots() == 2 { Width::TwoSlots } else { Width::OneSlot };
        let first_value =
            if words.eat("=") { Some(self.constant(directive, &mut words, width)?) } else { None };
        let is_static = has(modifiers, "static") || self.class.kind == Kind::Interface;
        self.class.fields.push(Field { name: name.unquoted()?, declared, is_static, first_value });
        self.check_member_count(directive.span)
    }

    /// `words` end in `fib(I)I`, or in `fib : (I)I`.
    pub(super) fn begin_method(&mut self, words: &[Word], span: Span) -> Result<()> {
        if self.open.is_some() {
            return Err(Problem::at(span, "the method above has no `.end method`"));
        }
        let (modifiers, name, descriptor) = match words {
            [modifiers @ .., name, Word { text: ":", .. }, descriptor] => {
                (modifiers, name.unquoted()?, descriptor.unquoted()?)
            }
            [modifiers @ .., last] if let Some(bracket @ 1..) = last.text.find('(') => {
                (modifiers, last.text[..bracket].into(), last.text[bracket..].into())
            }
            _ => {
                let message = "a method's name and descriptor are written as one word";
                return Err(Problem::at(span, message).hint("for example `fib(I)I`"));
            }
        };
        if Signature::of(&descriptor).is_none() {
            return Err(malformed_descriptor(&descriptor, span));
        }
        if self.class.methods.iter().any(|own| own.name == name && own.descriptor == descriptor) {
            return Err(Problem::at(
                span,
                format!("there is a method {} already", cite(&(name + &descriptor))),
            ));
        }
        self.check_modifiers(modifiers);
        let method = Method {
            is_static: name == "<clinit>" || (has(modifiers, "static") && name != CONSTRUCTOR),
            is_private: has(modifiers, "private"),
            is_abstract: has(modifiers, "abstract") || has(modifiers, "native"),
            name,
            descriptor,
            stack: DEFAULT_LIMIT,
            locals: DEFAULT_LIMIT,
            span,
            ..Method::default()
        };
        if method.is_main() && !has(modifiers, "public") {
            self.warn(
                span,
                "`java` does not start a main that is not public",
                "write `.method public static`",
            );
        }
        if method.is_constructor() && has(modifiers, "static") {
            self.warn(
                span,
                "a real JVM refuses a constructor that is static",
                "leave `static` out",
            );
        }
        self.open = Some(OpenMethod::new(method));
        self.check_member_count(span)
    }

    fn check_member_count(&self, span: Span) -> Result<()> {
        let members = self.class.methods.len().max(self.class.fields.len());
        limits::CONSTANT_POOL
            .check(members * POOL_ENTRIES_A_MEMBER)
            .map_err(|problem| problem.or_at(span))
    }
}
