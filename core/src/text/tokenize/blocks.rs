//! What white space alone decides: paragraphs, lines that stand apart, and runs between spaces.

use super::english;
use super::pieces::Class;
use core::ops::Range;

/// Lines of these lengths, in characters, may have been broken only to fit a page.
const WRAPPED_WIDTH: Range<usize> = 45..101;

fn is_space(letter: char) -> bool {
    letter.is_whitespace() || letter.is_control() || letter == '\u{feff}'
}

fn is_line_break(letter: char) -> bool {
    matches!(letter, '\n' | '\r' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Whether a stretch of white space parts two paragraphs.
pub(super) fn has_blank_line(space: &str) -> bool {
    space.matches(is_line_break).count() - space.matches("\r\n").count() > 1 || space.contains('\u{2029}')
}

/// The lines that are not blank, without the space around them.
fn filled_lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    core::iter::from_fn(move || {
        let rest = text[end..].trim_start_matches(is_space);
        let start = text.len() - rest.len();
        // Every line break starts with one of these bytes, and looking at bytes is quicker than decoding.
        let breaks = |&(at, byte): &(usize, u8)| {
            matches!(byte, b'\n'..=b'\r' | 0xc2 | 0xe2) && rest[at..].starts_with(is_line_break)
        };
        let length = rest.bytes().enumerate().find(breaks).map_or(rest.len(), |(at, _)| at);
        end = start + rest[..length].trim_end_matches(is_space).len();
        (start < end).then_some(start..end)
    })
}

/// The stretches that no sentence crosses. None is blank.
pub(crate) fn blocks(text: &str, each_line: bool) -> impl Iterator<Item = Range<usize>> {
    let mut lines = filled_lines(text).peekable();
    core::iter::from_fn(move || {
        let mut line = lines.next()?;
        let start = line.start;
        while let Some(next) = lines.next_if(|next| {
            !each_line
                && !has_blank_line(&text[line.end..next.start])
                && runs_on(&text[line.clone()], &text[next.clone()])
        }) {
            line = next;
        }
        Some(start..line.end)
    })
}

/// Whether a line break may lie inside a sentence, rather than after a heading or an item of a list.
fn runs_on(line: &str, next: &str) -> bool {
    let (Some(last), Some(first)) = (line.chars().next_back(), next.chars().next()) else { return false };
    let last_word = line.rsplit(is_space).next().unwrap_or(line);
    match (last, first) {
        _ if next.split(is_space).next().is_some_and(is_bullet) => false,
        (',' | ';' | '.' | '、' | '，', _) => true,
        _ if first.is_lowercase() || english::needs_sequel(last_word) => true,
        _ => !Class::of(last).is_unspaced() && WRAPPED_WIDTH.contains(&line.chars().count()),
    }
}

fn is_bullet(run: &str) -> bool {
    let number = run.strip_suffix(['.', ')']).filter(|number| (1..=2).contains(&number.len()));
    matches!(run, "-" | "*" | "•" | "・" | "#" | "##" | "###")
        || number.is_some_and(|number| number.bytes().all(|byte| byte.is_ascii_digit()))
}

/// The stretches of a block with no space in them.
pub(crate) fn runs(text: &str, block: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let (text, mut end) = (&text[..block.end], block.start);
    core::iter::from_fn(move || {
        let start = text.len() - text[end..].trim_start_matches(is_space).len();
        end = start + text.as_bytes()[start..].iter().take_while(|byte| byte.is_ascii_graphic()).count();
        if text.as_bytes().get(end) != Some(&b' ') {
            end = text[end..].find(is_space).map_or(text.len(), |length| end + length);
        }
        (start < end).then_some(start..end)
    })
}
