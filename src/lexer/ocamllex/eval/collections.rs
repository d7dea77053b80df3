//! Lists, tables and stacks. A `Map` or a `Hashtbl` is a list of pairs with the latest first, and a
//! `Set` is a list.

use super::{Outcome, Stop};
use crate::lexer::ocamllex::expr::{CONS, NIL, PAIR};
use crate::lexer::ocamllex::state::Run;
use crate::lexer::ocamllex::value::Value::{self, Cell, Int};

/// A longer table is given up, as each search goes through all of it.
const LONGEST_TABLE: usize = 3000;

/// The functions, by their number of arguments.
pub(super) const BY_ARITY: [&str; 3] = [
    "List.hd List.tl List.length List.rev List.to_seq Hashtbl.create Hashtbl.of_seq Map.of_seq Map.of_list Set.of_list \
     Stack.create Stack.pop Stack.top Stack.is_empty Stack.length",
    "@ List.mem List.assoc List.assoc_opt List.mem_assoc List.iter List.map Hashtbl.find Hashtbl.find_opt Hashtbl.mem \
     Map.find Map.find_opt Map.mem Set.add Set.mem Stack.push",
    "List.fold_left List.fold_right Hashtbl.add Hashtbl.replace Map.add",
];

impl<'a> Run<'a> {
    /// `None` if too little is known of the arguments.
    pub(super) fn on_collections(
        &mut self,
        name: &str,
        arguments: &[Value<'a>],
    ) -> Outcome<'a, Option<Value<'a>>> {
        let own = name.rsplit('.').next().unwrap_or(name);
        Ok(Some(match (name, arguments) {
            ("List.iter" | "List.map", [function, list]) if let Some(items) = list.items() => {
                let results =
                    items.into_iter().map(|item| self.applied(function, vec![item.clone()]));
                let results = results.collect::<Outcome<Vec<_>>>()?;
                if own == "map" { Value::list(results.into_iter()) } else { Value::unit() }
            }
            ("List.fold_left", [function, first, list]) if let Some(items) = list.items() => {
                items.into_iter().try_fold(first.clone(), |sum, item| {
                    self.applied(function, vec![sum, item.clone()])
                })?
            }
            ("List.fold_right", [function, list, last]) if let Some(items) = list.items() => {
                items.into_iter().try_rfold(last.clone(), |sum, item| {
                    self.applied(function, vec![item.clone(), sum])
                })?
            }
            ("Hashtbl.find" | "Hashtbl.find_opt" | "Hashtbl.mem", [Cell(table), key]) => {
                return searched(own, key, &table.get());
            }
            (
                "List.assoc" | "List.assoc_opt" | "List.mem_assoc" | "Map.find" | "Map.find_opt"
                | "Map.mem",
                [key, pairs],
            ) => {
                return searched(own, key, pairs);
            }
            ("List.hd" | "List.tl", [list]) if list.parts(NIL).is_some() => {
                return Err(Stop::Raised(Value::built("Failure", [Value::Unknown])));
            }
            ("Stack.pop" | "Stack.top", [Cell(stack)]) if stack.get().parts(NIL).is_some() => {
                return Err(Stop::Raised(Value::bare("Empty")));
            }
            _ => return Ok(without_failure(name, arguments)),
        }))
    }
}

fn without_failure<'a>(name: &str, arguments: &[Value<'a>]) -> Option<Value<'a>> {
    let cons =
        |head: &Value<'a>, tail: &Value<'a>| Value::built(CONS, [head.clone(), tail.clone()]);
    let pair =
        |key: &Value<'a>, value: &Value<'a>| Value::built(PAIR, [key.clone(), value.clone()]);
    let reversed = |list: &Value<'a>| Some(Value::list(list.items()?.into_iter().rev().cloned()));
    let done = |is_done: bool| if is_done { Some(Value::unit()) } else { None };
    Some(match (name, arguments) {
        ("List.hd", [list]) => list.parts(CONS)?.first()?.clone(),
        ("List.tl", [list]) => list.parts(CONS)?.last()?.clone(),
        ("List.length", [list]) => Int(list.items()?.len() as i64),
        ("List.to_seq" | "Set.of_list", [list]) => list.clone(),
        ("List.rev" | "Map.of_seq" | "Map.of_list", [list]) => reversed(list)?,
        ("@", [front, back]) => {
            let items = front.items().filter(|items| items.len() < LONGEST_TABLE)?;
            items.into_iter().rfold(back.clone(), |rest, item| cons(item, &rest))
        }
        ("List.mem" | "Set.mem", [wanted, list]) => Value::truth(
            list.items()?
                .into_iter()
                .try_fold(false, |any, item| Some(any || item.equals(wanted)?))?,
        ),
        ("Set.add", [item, set]) => cons(item, set),
        ("Map.add", [key, value, map]) => cons(&pair(key, value), map),
        ("Hashtbl.create" | "Stack.create", [_]) => Value::cell(Value::bare(NIL)),
        ("Hashtbl.of_seq", [pairs]) => Value::cell(reversed(pairs)?),
        ("Hashtbl.add" | "Hashtbl.replace", [Cell(table), key, value])
            if table.get().items()?.len() < LONGEST_TABLE =>
        {
            done(table.set(cons(&pair(key, value), &table.get())))?
        }
        ("Stack.push", [item, Cell(stack)]) => done(stack.set(cons(item, &stack.get())))?,
        ("Stack.top", [Cell(stack)]) => without_failure("List.hd", &[stack.get()])?,
        ("Stack.length", [Cell(stack)]) => without_failure("List.length", &[stack.get()])?,
        ("Stack.is_empty", [Cell(stack)]) => Value::truth(stack.get().equals(&Value::bare(NIL))?),
        ("Stack.pop", [Cell(stack)]) => {
            let items = stack.get();
            let [top, rest] = items.parts(CONS)? else { return None };
            stack.set(rest.clone());
            top.clone()
        }
        _ => return None,
    })
}

/// `function` is of the family of `find`, `find_opt` or `mem`.
fn searched<'a>(
    function: &str,
    key: &Value<'a>,
    pairs: &Value<'a>,
) -> Outcome<'a, Option<Value<'a>>> {
    let mut found = None;
    let mut rest = pairs;
    while found.is_none() && rest.parts(NIL).is_none() {
        let Some([pair, later]) = rest.parts(CONS) else { return Ok(None) };
        let Some([own, value]) = pair.parts(PAIR) else { return Ok(None) };
        let Some(is_equal) = own.equals(key) else { return Ok(None) };
        found = Some(value).filter(|_| is_equal);
        rest = later;
    }
    Ok(Some(match (function, found.cloned()) {
        ("find" | "assoc", Some(value)) => value,
        ("find" | "assoc", None) => return Err(Stop::Raised(Value::bare("Not_found"))),
        ("find_opt" | "assoc_opt", found) => Value::optional(found),
        (_, found) => Value::truth(found.is_some()),
    }))
}
