//! `String`, its builders, and `StringTokenizer`.

use std::collections::VecDeque;

use super::call::{Call, Given, Interruption, Stop, give, thrown};
use super::format::formatted;
use super::objects::printed;
use super::{Native, function, method};
use crate::jvm::descriptor::{self, Declared, Primitive};
use crate::jvm::heap::{Body, Text, string_of, text_of};
use crate::source::escape::cite;

const OUTSIDE: &str = "StringIndexOutOfBoundsException";
const BLANKS: &str = " \t\n\r\x0c";

const LENGTH: Native =
    method("int length()", "gives the number of characters", |call| give(call.this_text()?.len()));
const IS_EMPTY: Native = method("boolean isEmpty()", "gives 1 if it has no characters", |call| {
    give(call.this_text()?.is_empty())
});
const CHAR_AT: Native =
    method("char charAt(int)", "gives the character at that index, from 0", |call| {
        give(call.this_text()?[index(call)?])
    });
const SUBSTRING: Native = method(
    "String substring(int, int?)",
    "gives the part from one index to before the next",
    substring,
);
const INDEX_OF: Native = method(
    "int indexOf(int|String, int?)",
    "gives the first index at which it stands, or -1",
    |call| {
        let from = call.int_or(1, 0).max(0) as usize;
        give(found(call.this_text()?, &call.text(0)?, from).map_or(-1, |index| index as i32))
    },
);

pub(super) const STRING: &[Native] = &[
    method("void new(String|char[]|StringBuilder?)", "gives the string its characters", begin),
    LENGTH,
    IS_EMPTY,
    CHAR_AT,
    SUBSTRING,
    INDEX_OF,
    method("boolean contains(CharSequence)", "gives 1 if the argument stands in it", |call| {
        give(found(call.this_text()?, &call.text(0)?, 0).is_some())
    }),
    method("boolean startsWith(String)", "gives 1 if it begins so", |call| {
        give(call.this_text()?.starts_with(&call.text(0)?))
    }),
    method("boolean endsWith(String)", "gives 1 if it ends so", |call| {
        give(call.this_text()?.ends_with(&call.text(0)?))
    }),
    method(
        "int compareTo(String|Object)",
        "gives a negative int, 0 or a positive one, by the first difference",
        compare,
    ),
    method(
        "boolean equalsIgnoreCase(String)",
        "gives 1 if they differ at most in capitals",
        |call| {
            give(
                call.reference(0).is_some()
                    && this_string(call)?.to_lowercase() == call.string(0)?.to_lowercase(),
            )
        },
    ),
    method("String concat(String)", "gives a new string of both", |call| {
        give([call.this_text()?.clone(), call.text(0)?].concat())
    }),
    method("String repeat(int)", "gives a new string of so many copies", repeat),
    method(
        "String replace(char|CharSequence, same)",
        "gives a new string with the second in place of the first",
        replace,
    ),
    method("String trim|strip()", "gives it without the blanks at its ends", |call| {
        give(this_string(call)?.trim_matches(|c| c <= ' ').to_owned())
    }),
    method("String toUpperCase()", "gives it in capitals", |call| {
        give(this_string(call)?.to_uppercase())
    }),
    method("String toLowerCase()", "gives it in small letters", |call| {
        give(this_string(call)?.to_lowercase())
    }),
    method("char[] toCharArray()", "gives a new array of its characters", |call| {
        let cells = call.this_text()?.iter().map(|&unit| unit.into()).collect();
        new_array(call, Declared::Primitive(Primitive::Char), cells)
    }),
    method("String[] split(String)", "gives an array of the parts between the separators", split),
    method("String intern()", "gives the one object that constants with this text share", |call| {
        let text = call.this_text()?.clone();
        let unique = call.heap.unique(descriptor::STRING, &text).unwrap_or(call.this());
        call.heap.make_unique(descriptor::STRING, text, unique);
        give(unique)
    }),
    function(
        "String valueOf(int|long|float|double|boolean|char|char[]|Object)",
        "gives its argument as text",
        |call| give(printed(call, 0)?),
    ),
    function(
        "String format(String, Object[])",
        "puts the array's elements in place of each %",
        |call| give(formatted(call)?),
    ),
];

pub(super) const BUILDER: &[Native] = &[
    method("void new(int|String|CharSequence?)", "begins a text that can grow", begin),
    LENGTH,
    IS_EMPTY,
    CHAR_AT,
    SUBSTRING,
    INDEX_OF,
    method(
        "this append(int|long|float|double|boolean|char|char[]|String|CharSequence|StringBuffer|Object)",
        "adds its argument as text, and gives the same builder",
        |call| splice(call, call.this_text()?.len(), 0, printed(call, 0)?),
    ),
    method(
        "this insert(int, int|long|float|double|boolean|char|char[]|String|Object)",
        "adds text at that index",
        |call| splice(call, between(call, call.int(0), call.int(0))?.start, 0, printed(call, 1)?),
    ),
    method("this deleteCharAt(int)", "removes the character at that index", |call| {
        splice(call, index(call)?, 1, Text::new())
    }),
    method("void setCharAt(int, char)", "changes the character at that index", |call| {
        splice(call, index(call)?, 1, call.text(1)?)
    }),
    method("void setLength(int)", "cuts the text to that length", |call| {
        let kept = between(call, 0, call.int(0))
            .map_err(|_| Interruption::lacking("a `setLength` that lengthens"))?;
        splice(call, kept.end, call.this_text()?.len() - kept.end, Text::new())
    }),
    method("this reverse()", "turns the text round", |call| {
        let reversed: String = this_string(call)?.chars().rev().collect();
        splice(call, 0, call.this_text()?.len(), text_of(&reversed))
    }),
];

pub(super) const TOKENIZER: &[Native] = &[
    method("void new(String, String?)", "cuts the string into words", |call| {
        let separators = if call.takes_object(1) { call.text(1)? } else { text_of(BLANKS) };
        let text = call.text(0)?;
        let words = text.split(|unit| separators.contains(unit)).filter(|word| !word.is_empty());
        call.becomes(Body::Words(words.map(Text::from).collect()))
    }),
    method("boolean hasMoreTokens|hasMoreElements()", "gives 1 if a word is left", |call| {
        give(!words(call).is_empty())
    }),
    method("int countTokens()", "gives the number of words that are left", |call| {
        give(words(call).len())
    }),
    method("String nextToken()", "gives the next word", |call| match words(call).pop_front() {
        Some(word) => give(word),
        None => Err(thrown("NoSuchElementException", None, "the tokenizer has no word left")),
    }),
];

/// What `invokedynamic` makes of its arguments, with one of `texts` before each and after all.
pub(crate) fn joined(call: &Call, texts: &[String]) -> Stop<Given> {
    let mut whole = text_of(&texts[0]);
    for (index, after) in texts[1..].iter().enumerate() {
        whole.extend(printed(call, index)?);
        whole.extend(after.encode_utf16());
        call.heap.check_room(whole.len())?;
    }
    give(whole)
}

fn this_string(call: &Call) -> Stop<String> {
    Ok(string_of(call.this_text()?))
}

fn begin(call: &mut Call) -> Stop<Given> {
    let text = if call.takes_object(0) { call.text(0)? } else { Text::new() };
    call.becomes(Body::Text(text))
}

/// The first argument, as the index of a character.
fn index(call: &Call) -> Stop<usize> {
    let length = call.this_text()?.len();
    let within = usize::try_from(call.int(0)).ok().filter(|&index| index < length);
    within.ok_or_else(|| Interruption::outside(OUTSIDE, call.int(0), "a string", length))
}

fn between(call: &Call, start: i32, end: i32) -> Stop<std::ops::Range<usize>> {
    let length = call.this_text()?.len();
    if 0 <= start && start <= end && end as usize <= length {
        return Ok(start as usize..end as usize);
    }
    let cause = format!("from {start} to {end} is outside a string of length {length}");
    Err(thrown(OUTSIDE, Some(format!("begin {start}, end {end}, length {length}")), cause))
}

fn substring(call: &mut Call) -> Stop<Given> {
    let text = call.this_text()?;
    give(text[between(call, call.int(0), call.int_or(1, text.len() as i32))?].to_vec())
}

fn found(text: &[u16], wanted: &[u16], from: usize) -> Option<usize> {
    (from.min(text.len())..=text.len()).find(|&start| text[start..].starts_with(wanted))
}

fn compare(call: &mut Call) -> Stop<Given> {
    let (own, other) = (call.this_text()?, call.text(0)?);
    match own.iter().zip(&other).find(|(own, other)| own != other) {
        Some((&own, &other)) => give(i32::from(own) - i32::from(other)),
        None => give(own.len() as i32 - other.len() as i32),
    }
}

fn repeat(call: &mut Call) -> Stop<Given> {
    let Ok(count) = usize::try_from(call.int(0)) else {
        let message = format!("count is negative: {}", call.int(0));
        return Err(thrown("IllegalArgumentException", Some(message.clone()), message));
    };
    call.heap.check_room(call.this_text()?.len() * count)?;
    give(call.this_text()?.repeat(count))
}

fn replace(call: &mut Call) -> Stop<Given> {
    let (text, old, new) = (this_string(call)?, call.string(0)?, call.string(1)?);
    call.heap.check_room(text.matches(&old).count() * new.len())?;
    give(text.replace(&old, &new))
}

/// The separator is a regular expression in Java. These are the ones that compilers use.
fn split(call: &mut Call) -> Stop<Given> {
    let (text, separator) = (this_string(call)?, call.string(0)?);
    let single = separator.strip_suffix('+').unwrap_or(&separator);
    let characters = match single.chars().collect::<Vec<char>>()[..] {
        ['\\', 's'] => " \t\n\r\x0b\x0c".into(),
        ['\\', c] if c.is_ascii_punctuation() => c.to_string(),
        [c] if !"\\.$|()[{^?*+".contains(c) => c.to_string(),
        _ => return Err(Interruption::lacking(&format!("`split` at {}", cite(&separator)))),
    };
    let all = text.split(|c| characters.contains(c)).enumerate();
    let is_kept =
        |&(index, part): &(usize, &str)| single == separator || index == 0 || !part.is_empty();
    let mut parts: Vec<&str> = all.filter(is_kept).map(|(_, part)| part).collect();
    while !text.is_empty() && parts.last() == Some(&"") {
        parts.pop();
    }
    let mut cells = Vec::new();
    for part in parts {
        cells.push(call.heap.make_string(text_of(part))?.cell());
    }
    new_array(call, Declared::Class(descriptor::STRING.into()), cells)
}

fn new_array(call: &mut Call, element: Declared, cells: Vec<i32>) -> Stop<Given> {
    give(call.heap.make(element.array_class(), Body::Array(element, cells))?)
}

/// Puts `new` in place of so many characters of a builder, and gives the builder.
fn splice(call: &mut Call, start: usize, removed: usize, new: Text) -> Stop<Given> {
    call.heap.take_room(new.len().saturating_sub(removed))?;
    let this = call.this();
    let Body::Text(text) = &mut call.heap[this].body else { return Err(call.unfit(this)) };
    text.splice(start..start + removed, new);
    give(this)
}

fn words<'a>(call: &'a mut Call) -> &'a mut VecDeque<Text> {
    let this = call.this();
    match &mut call.heap[this].body {
        Body::Words(words) => words,
        _ => unreachable!("only a tokenizer has these methods, once it has had its `<init>`"),
    }
}
