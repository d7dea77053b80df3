//! Calls and returns, of the program's methods and of the library's.

use super::Jvm;
use super::link::{Callee, Target, choose};
use super::missing::missing;
use super::rare::miscast;
use super::state::{Activation, Caller, State, UNTAGGED, Wait};
use crate::jvm::descriptor::{Declared, Primitive, Signature};
use crate::jvm::heap::{NULL, Reference};
use crate::jvm::library::{self, Call, Given, Interruption, Stop};
use crate::jvm::number::Number;
use crate::jvm::{Instruction, Member, Recipe};
use crate::machine::Console;
use crate::source::{Result, limits};

/// A call of the library, whose operands lie in the cells from `at`.
#[derive(Clone, Copy)]
struct Site<'a> {
    at: usize,
    callee: &'a Member,
    signature: &'a Signature,
    has_receiver: bool,
}

impl Site<'_> {
    /// Each parameter, with its first cell.
    fn parameters(&self) -> impl Iterator<Item = (&Declared, usize)> {
        let mut next = self.at + usize::from(self.has_receiver);
        self.signature.parameters.iter().map(move |parameter| {
            let cell = next;
            next += parameter.sort().slots();
            (parameter, cell)
        })
    }
}

impl Jvm {
    /// The arguments lie from `base`, at the top of the caller's stack, and so are already the first
    /// locals of the new frame.
    #[inline]
    pub(super) fn call_own(
        &self,
        state: &mut State,
        method: usize,
        base: usize,
        waits_for: Wait,
    ) -> Result<()> {
        limits::CALL_DEPTH.check(state.callers.len() + 1)?;
        limits::MACHINE_MEMORY.check(base + self.code.routines[method].frame_size)?;
        self.enter(state, method, base, waits_for);
        Ok(())
    }

    #[inline]
    fn enter(&self, state: &mut State, method: usize, base: usize, waits_for: Wait) {
        let routine = &self.code.routines[method];
        let end = base + routine.frame_size;
        if state.cells.len() < end {
            state.cells.resize(end, 0);
        }
        state.cells[base + routine.locals..base + routine.stack_start()].fill(UNTAGGED);
        state.callers.push(Caller { activation: state.current, waits_for });
        state.current = Activation { pc: routine.entry, base };
    }

    /// The first cell above the whole of the running method's frame.
    fn frame_end(&self, state: &State) -> usize {
        state.current.base + self.code.routines[self.next_place(state).method].frame_size
    }

    /// The last of `classes` runs first, as each waits for the next.
    pub(super) fn begin_initialisers(&self, state: &mut State, classes: &[usize]) {
        for &class in classes {
            let mut methods = self.program.methods_of(class);
            if let Some(initialiser) =
                methods.find(|&own| self.program.method(own).is_initialiser())
                && !state.initialised.put(class)
            {
                self.enter(state, initialiser, self.frame_end(state), Wait::Initialiser);
            }
        }
    }

    /// A method that was taken never to be called may turn out to be.
    fn check_verified(&self, method: usize) -> Result<()> {
        self.verified.faults.get(&method).cloned().map_or(Ok(()), Err)
    }

    /// The method that a call comes to, if its operands lie from `at`.
    pub(super) fn callee<'a>(
        &self,
        state: &State,
        at: usize,
        instruction: &Instruction,
        target: &'a Target,
    ) -> Stop<(Callee, &'a Signature)> {
        let named = &instruction.member().class;
        let mut class = named.as_str();
        if instruction.has_receiver() {
            let receiver = Reference::in_cell(state.cells[at]);
            class = &state.heap
                [receiver.ok_or_else(|| Interruption::null("a method is called on null"))?]
            .class;
            // The verifier lets any object pass for an interface, or for a class that is not at hand.
            if !self.program.is_subclass(class, named) && self.program.knows(named) {
                return Err(miscast(class, named));
            }
        }
        match target {
            Target::Method(callee, signature) => Ok((*callee, signature)),
            Target::Choice(declarations, signature) => {
                let chosen = choose(&self.program, declarations, class);
                Ok((chosen.ok_or_else(|| missing(&self.program, instruction, class))?, signature))
            }
            _ => Err(missing(&self.program, instruction, named)),
        }
    }

    pub(super) fn invoke(
        &self,
        state: &mut State,
        at: usize,
        instruction: &Instruction,
        target: &Target,
        console: &mut dyn Console,
    ) -> Stop<()> {
        match self.callee(state, at, instruction, target)? {
            (Callee::Own(method), _) => {
                self.check_verified(method)?;
                Ok(self.call_own(state, method, at, Wait::Result)?)
            }
            (Callee::Library(native), signature) => {
                let site = Site {
                    at,
                    callee: instruction.member(),
                    signature,
                    has_receiver: !native.is_static,
                };
                let takes_object = |own: &Declared| matches!(own, Declared::Class(_));
                if signature.parameters.iter().any(takes_object)
                    && native.prints_objects()
                    && self.asks_for_text(state, site)?
                {
                    return Ok(());
                }
                self.call_library(state, site, console, native.run)
            }
        }
    }

    pub(super) fn join(
        &self,
        state: &mut State,
        at: usize,
        recipe: &Recipe,
        console: &mut dyn Console,
    ) -> Stop<()> {
        let callee = Member {
            class: String::new(),
            name: "invokedynamic".into(),
            descriptor: String::new(),
        };
        let site = Site {
            at,
            callee: &callee,
            signature: &Signature::known(&recipe.descriptor),
            has_receiver: false,
        };
        if self.asks_for_text(state, site)? {
            return Ok(());
        }
        self.call_library(state, site, console, |call| library::joined(call, &recipe.texts))
    }

    /// Starts the program's own `toString` for the first argument that has one, if any does.
    fn asks_for_text(&self, state: &mut State, site: Site) -> Result<bool> {
        for (parameter, cell) in site.parameters() {
            if let Declared::Class(_) = parameter
                && let Some(object) = Reference::in_cell(state.cells[cell])
                && let Some(method) = self.program.overriding(
                    &state.heap[object].class,
                    "toString",
                    library::GIVES_TEXT,
                )
            {
                self.check_verified(method)?;
                let base = self.frame_end(state);
                self.call_own(state, method, base, Wait::Text(cell))?;
                state.cells[base] = object.cell();

                return Ok(true);
            }
        }
        Ok(false)
    }

    fn call_library(
        &self,
        state: &mut State,
        site: Site,
        console: &mut dyn Console,
        run: impl FnOnce(&mut Call) -> Stop<Given>,
    ) -> Stop<()> {
        let State { cells, heap, clock, reads_past_end, .. } = state;
        let arguments = site
            .parameters()
            .map(|(own, cell)| Number::in_cells(own.sort(), &cells[cell..]))
            .collect();
        let receiver = if site.has_receiver { cells[site.at] } else { NULL };
        let Site { callee, signature, .. } = site;
        let given = run(&mut Call {
            program: &self.program,
            callee,
            signature,
            receiver,
            arguments,
            heap,
            console,
            clock,
            reads_past_end,
        })?;
        match (given, &signature.result) {
            (Given::Nothing, _) | (_, None) => {}
            (Given::Number(number), Some(Declared::Primitive(wanted))) => {
                number.converted(*wanted).write(&mut cells[site.at..]);
            }
            (Given::Number(_), Some(Declared::Class(_))) => {
                unreachable!("a method gives what its heading says")
            }
            (Given::NewString(text), _) => cells[site.at] = heap.make_string(text)?.cell(),
            (Given::Reference(object), _) => cells[site.at] = object.map_or(NULL, Reference::cell),
        }
        state.current.pc += 1;
        Ok(())
    }
}

/// Returns so many cells from `at`. A program that has ended stays at its last instruction.
#[inline]
pub(super) fn leave(state: &mut State, at: usize, cells: usize, result: Option<Primitive>) {
    let Some(Caller { activation, waits_for }) = state.callers.pop() else {
        state.is_finished = true;
        return;
    };
    // The frame began at the arguments, whose place the result takes.
    let base = std::mem::replace(&mut state.current, activation).base;
    match waits_for {
        Wait::Initialiser => {}
        Wait::Text(cell) => state.cells[cell] = state.cells[at],
        Wait::Result => {
            for cell in 0..cells {
                let value = state.cells[at + cell];
                state.cells[base + cell] =
                    result.map_or(value, |primitive| primitive.narrowed(value));
            }
            state.current.pc += 1;
        }
    }
}
