//! Finds the keywords of a table in a header, without running the code that fills it.
//!
//! ```text
//! let pairs = [ "if", IF; "then", THEN ]
//! let table = Hashtbl.create 7
//! let () = List.iter (fun (word, token) -> Hashtbl.add table word token) pairs
//! ```

use rustc_hash::FxHashMap;

use super::expr::is_capitalised;
use crate::host_language::Piece::{self, Name, Sign, Text};

/// What follows a top-level `let` of the header, or another part of it that may fill a table.
pub(super) type Item<'a> = &'a [Piece<'a>];

/// From a keyword to the name of its token.
pub(super) type KeywordTable = FxHashMap<String, String>;

/// The pairs in every item that fills the table, and in the lists that those items name.
pub(super) fn of_table(table: &str, items: &[Item]) -> KeywordTable {
    let fillers: Vec<Item> = items.iter().copied().filter(|item| fills(item, table)).collect();
    let mut keywords = KeywordTable::default();
    for filler in &fillers {
        add_pairs(filler, &mut keywords);
    }
    for item in items {
        if let [name @ Name(_), Sign("=" | ":"), ..] = item
            && *name != Name("_")
            && fillers.iter().any(|filler| filler.contains(name))
        {
            add_pairs(item, &mut keywords);
        }
    }
    keywords
}

/// Does the item define the table, or add to it?
fn fills(item: Item, table: &str) -> bool {
    let has = |name| item.contains(&Name(name));
    item.first() == Some(&Name(table)) || (has(table) && (has("add") || has("replace")))
}

fn add_pairs(item: Item, keywords: &mut KeywordTable) {
    for (index, piece) in item.iter().enumerate() {
        if let Text(word) = piece
            && let Some(token) = token_after(&item[index + 1..])
        {
            keywords.insert(word.clone(), token.into());
        }
    }
}

/// The token in `"if", IF`, `"if" Parser.IF` or `"if", fun place -> IF place`.
fn token_after<'a>(mut rest: &[Piece<'a>]) -> Option<&'a str> {
    loop {
        rest = match rest {
            [Sign("," | "("), rest @ ..] => rest,
            [Name(_), Sign("."), rest @ ..] => rest,
            [Name("fun"), _, Sign("->"), rest @ ..] => rest,
            [Name(token), ..] if is_capitalised(token) => return Some(token),
            _ => return None,
        };
    }
}
