//! What version 1 (commit 752d318) answered, to its own commands and on files that it read.
//!
//! `answers.jsonl` was recorded from that version, and is never recorded again. A line has the
//! arguments, the exit code, and what was printed if a script may rely on that.

#[expect(dead_code, reason = "the other tests use more of it")]
mod common;

use serde_json::Value;

/// The path of a field of `old` that `new` lacks or has changed. New fields break no script.
fn broken(old: &Value, new: &Value) -> Option<String> {
    match (old, new) {
        (Value::Object(fields), _) => fields.iter().find_map(|(name, own)| {
            let path = new.get(name).map_or(Some(String::new()), |new| broken(own, new))?;
            Some(format!(".{name}{path}"))
        }),
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            old.iter().zip(new).find_map(|(old, new)| broken(old, new))
        }
        _ => (old != new).then(|| format!(": {old} is now {new}")),
    }
}

#[test]
fn scripts_and_files_of_version_1_get_its_answers() {
    let mut breaks = Vec::new();
    for line in include_str!("promises/answers.jsonl").lines() {
        let answer: Value = serde_json::from_str(line).unwrap();
        let arguments: Vec<&str> =
            answer["arguments"].as_array().unwrap().iter().filter_map(Value::as_str).collect();
        let ran = common::whilst(&arguments, "");
        let json: Value = serde_json::from_str(&ran.out).unwrap_or_default();
        let now = serde_json::json!({ "arguments": arguments, "code": ran.code, "text": ran.out, "json": json });
        breaks.extend(broken(&answer, &now).map(|path| format!("{arguments:?}: {path}")));
    }
    assert!(breaks.is_empty(), "{breaks:#?}");
}
