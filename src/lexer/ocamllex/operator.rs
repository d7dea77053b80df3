//! How OCaml's infix operators bind. For most, the first character decides.

use crate::host_language::Piece;

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Assignment,
    Pair,
    Or,
    And,
    Comparison,
    Concatenation,
    Sum,
    Product,
    /// Tighter than any infix operator.
    Operand,
}

impl Level {
    pub const LOOSEST: Level = Level::Assignment;

    /// The level of `piece`, if that is an infix operator.
    pub fn of(piece: &Piece) -> Option<Level> {
        match *piece {
            Piece::Sign("|" | "->" | ":") => None,
            Piece::Sign(":=" | "<-") => Some(Level::Assignment),
            Piece::Sign(",") => Some(Level::Pair),
            Piece::Sign("||") => Some(Level::Or),
            Piece::Sign("&&" | "&") => Some(Level::And),
            Piece::Sign("!=") => Some(Level::Comparison),
            Piece::Sign(sign) => match sign.chars().next()? {
                '=' | '<' | '>' | '|' => Some(Level::Comparison),
                '@' | '^' | ':' => Some(Level::Concatenation),
                '+' | '-' => Some(Level::Sum),
                '*' | '/' | '%' => Some(Level::Product),
                _ => None,
            },
            Piece::Name("mod" | "land" | "lor" | "lsl" | "lsr") => Some(Level::Product),
            _ => None,
        }
    }

    /// The loosest operator that the right operand can hold without brackets: one of this level
    /// if it groups to the right, and else one of the next.
    pub fn of_right_operand(self) -> Level {
        match self {
            Level::Assignment | Level::Or | Level::And | Level::Concatenation => self,
            Level::Pair => Level::Or,
            Level::Comparison => Level::Concatenation,
            Level::Sum => Level::Product,
            Level::Product | Level::Operand => Level::Operand,
        }
    }
}
