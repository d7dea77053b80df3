//! The transfer function of the instructions that name a field or a method. They are taken at the
//! word of their descriptors: that the member exists is found out when it is used, as on the JVM.

use super::mistakes::Mistake;
use super::transfer::Step;
use crate::jvm::descriptor::OBJECT;
use crate::jvm::opcode::{Dispatch, Effect, Owner};
use crate::jvm::types::Type;
use crate::jvm::{CONSTRUCTOR, Member, library};

impl Step<'_> {
    pub(super) fn get(&mut self, owner: Owner) -> Result<(), Mistake> {
        let field = self.instruction.member();
        if owner == Owner::Object {
            self.pop(&Type::class(&field.class))?;
        }
        self.replace(&[], Some(Type::from(&field.field_type())))
    }

    pub(super) fn put(&mut self, owner: Owner) -> Result<(), Mistake> {
        let field = self.instruction.member();
        self.pop(&Type::from(&field.field_type()))?;
        if owner == Owner::Object {
            // A constructor may set its own fields before it calls that of its superclass.
            let this = Type::Raw { class: field.class.as_str().into(), made_at: None };
            let wanted = Type::class(&field.class);
            let program = self.transfer.program;
            self.pop_if(
                || wanted.described(),
                |found| *found == this || found.fits(&wanted, program),
            )?;
        }
        Ok(())
    }

    pub(super) fn invoke(&mut self) -> Result<(), Mistake> {
        let signature = self.instruction.signature();
        if let Effect::Invoke(dispatch) = self.instruction.opcode.effect {
            self.check_kind_of_call(dispatch, self.instruction.member())?;
        }
        self.replace(&signature.parameters.iter().map(Type::from).collect::<Vec<Type>>(), None)?;
        match (self.instruction.opcode.effect, self.instruction.callee()) {
            (Effect::Invoke(Dispatch::Static), _) | (_, None) => {}
            (_, Some(callee)) if callee.name == CONSTRUCTOR => self.initialise(callee)?,
            (Effect::Invoke(Dispatch::Special), _) => {
                drop(self.pop(&Type::class(&self.transfer.class.name))?);
            }
            (_, Some(callee)) => drop(self.pop(&Type::class(&callee.class))?),
        }
        self.replace(&[], signature.result.as_ref().map(Type::from))
    }

    /// Every copy of the object becomes usable.
    fn initialise(&mut self, constructor: &Member) -> Result<(), Mistake> {
        let parent = self.transfer.class.parent.as_deref().unwrap_or(OBJECT);
        let test = |found: &Type| match found {
            Type::Raw { class, made_at } => {
                **class == constructor.class || (made_at.is_none() && constructor.class == parent)
            }
            _ => false,
        };
        let wanted = Type::Raw { class: constructor.class.as_str().into(), made_at: None };
        let raw = self.pop_if(|| wanted.described(), test)?;
        if let Type::Raw { class, made_at } = &raw {
            self.frame.is_this_raw &= made_at.is_some();
            self.frame.replace_all(&raw, &Type::Class(class.clone()), &mut self.typing.stacks);
        }
        Ok(())
    }

    /// A real JVM finds most of these only when the call is made.
    fn check_kind_of_call(&self, dispatch: Dispatch, callee: &Member) -> Result<(), Mistake> {
        let program = self.transfer.program;
        let is_static = match program.index_of(&callee.class) {
            Some(class) => {
                let mut methods = program.class(class).methods.iter();
                methods
                    .find(|own| own.name == callee.name && own.descriptor == callee.descriptor)
                    .map(|own| own.is_static)
            }
            None => library::native(&callee.class, callee).map(|native| native.is_static),
        };
        let needed = match (is_static, dispatch) {
            _ if callee.name == CONSTRUCTOR => Dispatch::Special,
            (None, _) | (Some(false), Dispatch::Special) => dispatch,
            (Some(true), _) => Dispatch::Static,
            (Some(false), _) if program.is_interface(&callee.class) => Dispatch::Interface,
            (Some(false), _) => Dispatch::Virtual,
        };
        if dispatch == needed {
            Ok(())
        } else {
            Err(self.transfer.mistakes.wrong_call(self.at, callee, needed))
        }
    }
}
