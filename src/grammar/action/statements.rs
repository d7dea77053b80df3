//! An action in the manner of C, whose value is what it assigns to `$$`.

use super::pieces::Piece;

/// Calls that leave their arguments' values as they are.
const HARMLESS_CALLS: [&str; 7] = ["printf", "fprintf", "puts", "free", "cout", "std", "delete"];
/// After one of these, what follows may not happen.
const CONTROL: [&str; 9] =
    ["if", "else", "while", "for", "do", "switch", "return", "YYERROR", "YYABORT"];

pub(super) enum Assigned<'p, 'a> {
    Nothing,
    Expression(&'p [Piece<'a>]),
}

/// `None` if `$$` may depend on more than one plain assignment.
pub(super) fn assigned<'p, 'a>(pieces: &'p [Piece<'a>]) -> Option<Assigned<'p, 'a>> {
    let is_control = |piece: &Piece| matches!(piece, Piece::Name(name) if CONTROL.contains(name));
    if pieces.iter().any(is_control) && pieces.contains(&Piece::Dollar("$")) {
        return None;
    }
    let mut found = Assigned::Nothing;
    for statement in pieces.split(|piece| *piece == Piece::Sign(";")) {
        match (statement, &found) {
            ([Piece::Dollar("$"), Piece::Sign("="), value @ ..], Assigned::Nothing) => {
                found = Assigned::Expression(value);
            }
            _ if is_harmless(statement) => {}
            _ => return None,
        }
    }
    Some(found)
}

/// Can it change no value of the parser's?
fn is_harmless(statement: &[Piece]) -> bool {
    let Some(first_value) = statement.iter().position(|piece| matches!(piece, Piece::Dollar(_)))
    else {
        return true;
    };
    match &statement[..first_value] {
        [Piece::Name(name), ..] if HARMLESS_CALLS.contains(name) => true,
        // `root = $1`
        [.., Piece::Sign("=")] => first_value + 1 == statement.len(),
        _ => false,
    }
}
