//! Bytes to text and back, so that a file is read as it was meant and saved as it was found.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::escape::cite;
use super::{Problem, Result};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
}

/// How a file was stored.
#[derive(Clone, Debug, Default)]
pub(crate) struct Encoding {
    charset: Charset,
    byte_order_mark: bool,
    /// The text as found, if it had line ends other than `\n`.
    with_line_ends: Option<String>,
}

/// The text of a file, with every line end as `\n`.
pub(crate) fn decode(mut bytes: Vec<u8>) -> Result<(String, Encoding)> {
    let (charset, mark_length) = sniff(&bytes);
    bytes.drain(..mark_length);
    let byte_order_mark = mark_length > 0;
    let (text, charset) = match charset {
        Charset::Utf16Le => (strictly(UTF_16LE, &bytes)?, charset),
        Charset::Utf16Be => (strictly(UTF_16BE, &bytes)?, charset),
        Charset::Utf8 | Charset::Windows1252 => match String::from_utf8(bytes) {
            Ok(text) => (text, Charset::Utf8),
            Err(error) if byte_order_mark || has_many_controls(error.as_bytes()) => {
                return Err(binary());
            }
            Err(error) => (strictly(WINDOWS_1252, error.as_bytes())?, Charset::Windows1252),
        },
    };
    let mut encoding = Encoding { charset, byte_order_mark, with_line_ends: None };
    if memchr::memchr2(0, b'\r', text.as_bytes()).is_none() {
        return Ok((text, encoding));
    }
    if text.contains('\0') {
        return Err(binary());
    }
    let plain = plain_line_ends(&text);
    encoding.with_line_ends = Some(text);
    Ok((plain, encoding))
}

fn strictly(charset: &'static encoding_rs::Encoding, bytes: &[u8]) -> Result<String> {
    let text = charset.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(String::from).ok_or_else(binary)
}

pub(crate) fn plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn binary() -> Problem {
    Problem::new("this is a binary file, not text")
}

fn has_many_controls(bytes: &[u8]) -> bool {
    /// Text has fewer than one control character in so many bytes.
    const BYTES_A_CONTROL: usize = 20;
    let controls = bytes.iter().filter(|&&byte| byte < b' ' && !byte.is_ascii_whitespace());
    controls.count() * BYTES_A_CONTROL > bytes.len()
}

/// Without a mark, UTF-16 gives itself away by the zero half of each ASCII character.
fn is_mostly_ascii(bytes: &[u8], unit_of: fn([u8; 2]) -> u16) -> bool {
    const SAMPLE: usize = 512;
    let units = bytes.chunks_exact(2).take(SAMPLE).map(|pair| unit_of([pair[0], pair[1]]));
    let count = units.len();
    let is_text = |unit: &u16| u8::try_from(*unit).is_ok_and(|byte| byte >= b'\t');
    units.filter(is_text).count() > count / 2
}

/// The charset, and the length of the byte-order mark.
fn sniff(bytes: &[u8]) -> (Charset, usize) {
    match bytes {
        [0xef, 0xbb, 0xbf, ..] => (Charset::Utf8, 3),
        [0xff, 0xfe, ..] => (Charset::Utf16Le, 2),
        [0xfe, 0xff, ..] => (Charset::Utf16Be, 2),
        _ if is_mostly_ascii(bytes, u16::from_le_bytes) => (Charset::Utf16Le, 0),
        _ if is_mostly_ascii(bytes, u16::from_be_bytes) => (Charset::Utf16Be, 0),
        _ => (Charset::Utf8, 0),
    }
}

impl Encoding {
    pub fn encode(&self, text: &str) -> Result<Vec<u8>> {
        let mut text = self.restore_line_ends(text);
        if self.byte_order_mark {
            text.insert(0, '\u{feff}');
        }
        Ok(match self.charset {
            Charset::Utf8 => text.into_bytes(),
            Charset::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Charset::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Charset::Windows1252 => to_windows_1252(&text)?,
        })
    }

    /// Lines before and after the edited part keep their own ends; new ones take the end that
    /// was there.
    fn restore_line_ends(&self, text: &str) -> String {
        let Some(original) = &self.with_line_ends else { return text.into() };
        let old = ended_lines(original);
        let new = ended_lines(text);
        let from_last = old.iter().rev().zip(new.iter().rev());
        let same_tail = from_last.take_while(|(old, new)| old.text == new.text).count();
        let last_ended = old.len() - 2;
        let mut out = String::new();
        for (index, line) in new.iter().enumerate() {
            out.push_str(line.text);
            if !line.end.is_empty() {
                let from_end = new.len() - index;
                let twin = if from_end <= same_tail { old.len() - from_end } else { index };
                out.push_str(old[twin.min(last_ended)].end);
            }
        }
        out
    }
}

fn to_windows_1252(text: &str) -> Result<Vec<u8>> {
    for character in text.matches(|c: char| !c.is_ascii()) {
        let (_, _, is_foreign) = WINDOWS_1252.encode(character);
        if is_foreign {
            return Err(Problem::new(format!(
                "the file is in Windows-1252, which has no {}",
                cite(character)
            )));
        }
    }
    let (bytes, _, _) = WINDOWS_1252.encode(text);
    Ok(bytes.into_owned())
}

struct EndedLine<'a> {
    text: &'a str,
    end: &'a str,
}

/// The last line is the one without an end, and may be empty.
fn ended_lines(mut text: &str) -> Vec<EndedLine<'_>> {
    let mut lines = Vec::new();
    while let Some(at) = text.find(['\r', '\n']) {
        let after = at + if text[at..].starts_with("\r\n") { 2 } else { 1 };
        lines.push(EndedLine { text: &text[..at], end: &text[at..after] });
        text = &text[after..];
    }
    lines.push(EndedLine { text, end: "" });
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_reads_alike_and_saves_unchanged() {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
        };
        let forms = [
            "x é\ny\n".as_bytes().to_vec(),
            "\u{feff}x é\r\ny\r\n".as_bytes().to_vec(),
            "x é\ry\n".as_bytes().to_vec(),
            b"x \xe9\r\ny\r\n".to_vec(),
            utf16("\u{feff}x é\r\ny\r\n", u16::to_le_bytes),
            utf16("\u{feff}x é\ny\n", u16::to_be_bytes),
            utf16("x é\ny\n", u16::to_le_bytes),
        ];
        for bytes in forms {
            let (text, encoding) = decode(bytes.clone()).unwrap();
            assert_eq!(text, "x é\ny\n");
            assert_eq!(encoding.encode(&text).unwrap(), bytes);
        }
    }

    #[test]
    fn an_edit_leaves_other_lines_their_ends() {
        let (_, encoding) = decode(b"a\r\nb\r\nc\nd\r".to_vec()).unwrap();
        assert_eq!(encoding.encode("a\nnew\nb\nc\nd\n").unwrap(), b"a\r\nnew\r\nb\r\nc\nd\r");
    }

    #[test]
    fn what_cannot_be_kept_is_refused() {
        assert!(decode(b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0".to_vec()).is_err());
        let (_, encoding) = decode(b"caf\xe9".to_vec()).unwrap();
        assert!(encoding.encode("λ").unwrap_err().message.contains("no `λ`"));
    }
}
