//! Bytes to text and back, so that a file is read as it was meant and saved as it was found.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::escape::cite;
use super::{Problem, Result, Span, char_span};

pub(crate) type Charset = &'static encoding_rs::Encoding;

/// How a file was stored.
#[derive(Clone, Debug)]
pub(crate) struct Encoding {
    charset: Charset,
    byte_order_mark: bool,
    /// The text as found, if it had line ends other than `\n`.
    with_line_ends: Option<String>,
}

impl Default for Encoding {
    fn default() -> Encoding {
        Encoding { charset: UTF_8, byte_order_mark: false, with_line_ends: None }
    }
}

pub(crate) struct Decoded {
    /// With every line end as `\n`.
    pub text: String,
    pub encoding: Encoding,
    /// Where the charset is a guess.
    pub warning: Option<Problem>,
}

/// `given` is the charset that the user has named. A byte-order mark knows better.
pub(crate) fn decode(mut bytes: Vec<u8>, given: Option<Charset>) -> Result<Decoded> {
    let (marked, mark_length) = sniff(&bytes);
    bytes.drain(..mark_length);
    let byte_order_mark = mark_length > 0;
    let (text, charset, warning) = match given {
        Some(charset) if !byte_order_mark => {
            let is_wrong = |_| Problem::new(format!("this is not text in {}", charset.name()));
            (strictly(charset, &bytes).map_err(is_wrong)?, charset, None)
        }
        _ if marked != UTF_8 => (strictly(marked, &bytes)?, marked, None),
        _ => match String::from_utf8(bytes) {
            Ok(text) => (text, UTF_8, None),
            Err(error) if has_many_controls(error.as_bytes()) => return Err(binary()),
            Err(error) if byte_order_mark || is_mostly_utf8(error.as_bytes()) => {
                mended(error.as_bytes())
            }
            Err(error) => guessed(error.as_bytes())?,
        },
    };
    let mut encoding = Encoding { charset, byte_order_mark, with_line_ends: None };
    if memchr::memchr2(0, b'\r', text.as_bytes()).is_none() {
        return Ok(Decoded { text, encoding, warning });
    }
    if text.contains('\0') {
        return Err(binary());
    }
    let plain = plain_line_ends(&text);
    encoding.with_line_ends = Some(text);
    Ok(Decoded { text: plain, encoding, warning })
}

/// Are there at least as many whole characters beyond ASCII as bytes that fit none?
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let whole: usize = bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().matches(|c: char| !c.is_ascii()).count())
        .sum();
    whole >= bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum()
}

/// UTF-8 with a few stray bytes, which are most likely from Windows-1252.
fn mended(bytes: &[u8]) -> (String, Charset, Option<Problem>) {
    let mut text = String::new();
    let mut first_stray = None;
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        if let Some(&byte) = chunk.invalid().first() {
            first_stray.get_or_insert((text.len(), byte));
            text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
        }
    }
    let warning = first_stray.map(|(at, byte)| {
        let message = format!("the byte 0x{byte:02X} is not UTF-8, as the rest of the file is");
        Problem::warning(place(&text, at), message).hint("type this character again")
    });
    (text, UTF_8, warning)
}

fn guessed(bytes: &[u8]) -> Result<(String, Charset, Option<Problem>)> {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let likely = detector.guess(None, Utf8Detection::Deny);
    let western = strictly(WINDOWS_1252, bytes)?;
    // In a western language few accents stand side by side, and a guess from so few is weak.
    let beyond_ascii = bytes.iter().filter(|byte| !byte.is_ascii()).count();
    let side_by_side =
        bytes.windows(2).filter(|two| !two[0].is_ascii() && !two[1].is_ascii()).count();
    let looks_garbled = side_by_side > 1 && 3 * side_by_side >= beyond_ascii;
    let first_in = |text: &str| place(text, text.find(|c: char| !c.is_ascii()).unwrap_or(0));
    let Some(other) = strictly(likely, bytes).ok().filter(|other| *other != western) else {
        let has_long_run = bytes.windows(4).any(|four| four.iter().all(|byte| !byte.is_ascii()));
        let warning = Problem::warning(first_in(&western), "this file is read as Windows-1252");
        let warning =
            Some(warning.hint("if that garbles it, give --encoding")).filter(|_| has_long_run);
        return Ok((western, WINDOWS_1252, warning));
    };
    let name = likely.name();
    let (text, charset, message, hint) = if looks_garbled {
        (
            other,
            likely,
            format!("this file is not UTF-8, and is read as {name}"),
            "if that is wrong, give --encoding".to_owned(),
        )
    } else {
        let message = format!("this file is read as Windows-1252, but may be {name}");
        (western, WINDOWS_1252, message, format!("--encoding {name} reads it so"))
    };
    let warning = Problem::warning(first_in(&text), message).hint(hint);
    Ok((text, charset, Some(warning)))
}

/// Where the character at `offset` is, once the line ends are plain.
fn place(text: &str, offset: usize) -> Span {
    let start = offset - text[..offset].matches("\r\n").count();
    Span::new(start, start + char_span(text, offset).range().len())
}

fn strictly(charset: Charset, bytes: &[u8]) -> Result<String> {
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
        [0xef, 0xbb, 0xbf, ..] => (UTF_8, 3),
        [0xff, 0xfe, ..] => (UTF_16LE, 2),
        [0xfe, 0xff, ..] => (UTF_16BE, 2),
        _ if is_mostly_ascii(bytes, u16::from_le_bytes) => (UTF_16LE, 0),
        _ if is_mostly_ascii(bytes, u16::from_be_bytes) => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    }
}

impl Encoding {
    pub fn encode(&self, text: &str) -> Result<Vec<u8>> {
        let mut text = self.restore_line_ends(text);
        if self.byte_order_mark {
            text.insert(0, '\u{feff}');
        }
        if self.charset == UTF_16LE {
            Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect())
        } else if self.charset == UTF_16BE {
            Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect())
        } else {
            in_charset(&text, self.charset)
        }
    }

    /// For a text that does not fit the charset. The line ends stay as they are.
    pub fn turn_to_utf8(&mut self) {
        self.charset = UTF_8;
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

fn in_charset(text: &str, charset: Charset) -> Result<Vec<u8>> {
    let (bytes, _, has_foreign) = charset.encode(text);
    if !has_foreign {
        return Ok(bytes.into_owned());
    }
    let foreign =
        text.matches(|c: char| !c.is_ascii()).find(|character| charset.encode(character).2);
    let foreign = cite(foreign.expect("some character was foreign"));
    Err(Problem::new(format!("the file is in {}, which has no {foreign}", charset.name())))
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
            let Decoded { text, encoding, .. } = decode(bytes.clone(), None).unwrap();
            assert_eq!(text, "x é\ny\n");
            assert_eq!(encoding.encode(&text).unwrap(), bytes);
        }
    }

    #[test]
    fn another_code_page_is_named_and_can_be_given() {
        for (label, text) in [
            ("windows-1251", "выражение -> число | выражение плюс число"),
            ("GBK", "表达式 -> 表达式 加号 数字 | 数字"),
            ("Shift_JIS", "文 -> 主語 は 目的語 を 動詞 | 主語 が 動詞 します"),
            ("EUC-KR", "문장 -> 주어 동사 | 주어 목적어 동사"),
        ] {
            let charset = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap();
            let bytes = charset.encode(text).0.into_owned();
            let guessed = decode(bytes.clone(), None).unwrap();
            let warning = guessed.warning.expect(label).to_string();
            assert!(warning.contains(label), "{warning}");
            assert_eq!(guessed.text, text);
            assert_eq!(guessed.encoding.encode(text).unwrap(), bytes);
            assert!(decode(bytes, Some(charset)).unwrap().warning.is_none());
        }
        let western = decode(b"express\xe3o -> a\xe7\xe3o | n\xfamero".to_vec(), None).unwrap();
        assert_eq!(
            (&*western.text, western.warning.is_none()),
            ("expressão -> ação | número", true)
        );
    }

    #[test]
    fn a_stray_byte_spoils_only_itself() {
        let decoded = decode(b"\xc3\xa9\r\n\xe9 \xce\xbb".to_vec(), None).unwrap();
        assert_eq!(decoded.text, "é\né λ");
        assert_eq!(decoded.warning.unwrap().span, Some(Span::new(3, 5)));
    }

    #[test]
    fn an_edit_leaves_other_lines_their_ends() {
        let Decoded { encoding, .. } = decode(b"a\r\nb\r\nc\nd\r".to_vec(), None).unwrap();
        assert_eq!(encoding.encode("a\nnew\nb\nc\nd\n").unwrap(), b"a\r\nnew\r\nb\r\nc\nd\r");
    }

    #[test]
    fn what_cannot_be_kept_is_refused() {
        assert!(decode(b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0".to_vec(), None).is_err());
        let Decoded { encoding, .. } = decode(b"caf\xe9".to_vec(), None).unwrap();
        assert!(encoding.encode("λ").unwrap_err().message.contains("no `λ`"));
    }
}
