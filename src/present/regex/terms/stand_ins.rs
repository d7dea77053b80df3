//! Names that are printed in place of parts of terms and values, which are otherwise left exact.

use crate::regex::Regex;
use crate::regex::value::{List, Value};

/// A value or a list of rounds goes by its name only where it is that very one, and not its like.
#[derive(Clone, Default)]
pub(crate) struct StandIns {
    pub terms: Vec<(Regex, String)>,
    pub values: Vec<(Value, String)>,
    pub rounds: Vec<(List<Value>, String)>,
}

impl StandIns {
    pub fn of_term(&self, r: Regex) -> Option<&str> {
        self.terms.iter().find(|(own, _)| *own == r).map(|(_, name)| name.as_str())
    }

    pub fn of_value(&self, v: &Value) -> Option<&str> {
        self.values.iter().find(|(own, _)| own.is(v)).map(|(_, name)| name.as_str())
    }

    pub fn of_rounds(&self, rounds: &List<Value>) -> Option<&str> {
        self.rounds.iter().find(|(own, _)| own.is(rounds)).map(|(_, name)| name.as_str())
    }
}
