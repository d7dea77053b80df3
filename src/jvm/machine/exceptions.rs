//! An exception goes to the first handler that guards the running instruction and names its class
//! or a superclass. If the method has none, it ends, and the same is asked of its caller.

use super::Jvm;
use super::state::{Activation, Catch, State, Wait};
use crate::jvm::descriptor::simple_name;
use crate::jvm::heap::{Body, Reference, string_of};
use crate::jvm::library::{self, MESSAGE, Thrown};
use crate::source::escape::excerpt;
use crate::source::{Problem, Result};

const QUOTED_MESSAGE: usize = 200;

/// A handler, by the depth of its call and its index in the method.
#[derive(Clone, Copy)]
struct Found {
    depth: usize,
    handler: usize,
}

impl Jvm {
    pub(super) fn throw_new(&self, state: &mut State, thrown: &Thrown) -> Result<()> {
        let Some(found) = self.handler_for(state, thrown.class) else {
            let hint = format!("this throws {}, and nothing catches it", simple_name(thrown.class));
            return Err(Problem::new(&thrown.cause).hint(hint));
        };
        let exception = library::exception(thrown, &mut state.heap)?;
        self.catch(state, found, exception);
        Ok(())
    }

    pub(super) fn throw(&self, state: &mut State, exception: Reference) -> Result<()> {
        let Some(found) = self.handler_for(state, &state.heap[exception].class) else {
            return Err(uncaught(state, exception));
        };
        self.catch(state, found, exception);
        Ok(())
    }

    /// An exception that leaves an initialiser ends the run.
    fn handler_for(&self, state: &State, class: &str) -> Option<Found> {
        for depth in (0..=state.call_depth()).rev() {
            if state.callers.get(depth).is_some_and(|caller| caller.waits_for == Wait::Initialiser)
            {
                return None;
            }
            let place = self.place_at_depth(state, depth);
            let mut handlers = self.method(place).handlers.iter();
            if let Some(handler) = handlers.position(|own| {
                own.guards(place.index) && self.program.is_subclass(class, &own.class)
            }) {
                return Some(Found { depth, handler });
            }
        }
        None
    }

    fn catch(&self, state: &mut State, Found { depth, handler }: Found, exception: Reference) {
        let place = self.place_at_depth(state, depth);
        let routine = &self.code.routines[place.method];
        let base = state.activation(depth).base;
        state.callers.truncate(depth);
        state.current =
            Activation { pc: routine.entry + self.method(place).handlers[handler].using.at, base };
        state.cells[base + routine.stack_start()] = exception.cell();
        state.caught = Some(Catch { step: state.clock.steps, exception, handler });
    }
}

fn uncaught(state: &State, exception: Reference) -> Problem {
    let object = &state.heap[exception];
    let message = match &object.body {
        Body::Fields(cells) => cells.get(MESSAGE).copied().and_then(Reference::in_cell),
        _ => None,
    };
    let said = match message.map(|own| &state.heap[own].body) {
        Some(Body::Text(text)) => format!(": {}", excerpt(&string_of(text), QUOTED_MESSAGE)),
        _ => String::new(),
    };
    Problem::new(format!("nothing catches this {}{said}", simple_name(&object.class)))
        .hint("no `.catch` of a running method guards its place and names its class")
}
