//! Where a sentence ends.

use super::pieces::{Class, plain};
use super::{Word, english};

/// How many quotes and brackets may stand between a sentence's stop and the next one's first word.
const MOST_BRACKETS: usize = 4;

/// Whether a mark can end a sentence, in any script.
pub(crate) fn is_stop(mark: char) -> bool {
    matches!(
        plain(mark),
        '.' | '!'
            | '?'
            | '…'
            | '。'
            | '｡'
            | '‼'
            | '⁇'
            | '؟'
            | '۔'
            | '।'
            | '॥'
            | '։'
            | '።'
            | '။'
            | '។'
            | '།'
    )
}

fn is_closer(word: &Word) -> bool {
    matches!(plain(word.first()), '"' | '\'' | ')' | ']' | '}' | '»' | '«' | '」' | '』' | '】' | '》' | '_')
}

fn is_opening_mark(word: &Word) -> bool {
    matches!(plain(word.first()), '"' | '\'' | '`' | '(' | '[' | '«' | '¿' | '¡' | '_')
}

/// How many words from `next` on are marks such as `[12]`, set against a full stop as encyclopedias set them.
#[inline]
pub(super) fn footnotes(words: &[Word], next: usize) -> usize {
    let is_note =
        |[before, open, _, close]: &[Word; 4]| open.form == "[" && close.form == "]" && before.touches(open);
    if words[next - 1].form != "." {
        return 0;
    }
    let notes = (next - 1..).step_by(3).map_while(|at| words[at..].first_chunk());
    3 * notes.take_while(|note| is_note(note)).count()
}

/// Whether a sentence that starts at `words[0]` ends just before `words[next]`.
pub(crate) fn ends(words: &[Word], next: usize) -> bool {
    if words[next - 1].form.as_bytes().last().is_some_and(u8::is_ascii_alphanumeric) {
        return false;
    }
    let closes = |index: usize| is_closer(&words[index]) && words[index - 1].touches(&words[index]);
    let closers = (1..next).rev().take(MOST_BRACKETS).take_while(|&index| closes(index)).count();
    let stop = &words[next - 1 - closers];
    if !stop.form.ends_with(is_stop) || closes(next) {
        return false;
    }
    let openers = words[next..].iter().take(MOST_BRACKETS).take_while(|word| is_opening_mark(word)).count();
    let Some(opening) = words.get(next + openers) else { return false };
    let first = opening.first();
    if is_stop(first) || matches!(plain(first), ',' | ';' | ':' | '、' | ')' | ']') {
        return false;
    }
    if !is_stop(stop.first()) {
        let abbreviation = stop.form.trim_end_matches('.');
        let is_initial = |word: &Word| word.form.len() == 2 && word.form.ends_with('.');
        return !english::is_title(abbreviation) && english::is_opener(&opening.form) && !is_initial(stop);
    }
    if stop.first() == '…' || stop.form.starts_with("..") {
        return first.is_uppercase() && opening.form != "I";
    }
    if !stop.form.is_ascii() || Class::of(first).is_unspaced() {
        // In 「行く。」と言った the sentence goes on after the quotation.
        return closers == 0 || Class::of(first) != Class::Hiragana;
    }
    let is_item_number =
        next == 2 && stop.form == "." && words[0].form.len() <= 2 && words[0].first().is_numeric();
    let is_quoted_cry = closers > 0 && stop.form != ".";
    let reports = || words[next..].iter().take(3).any(|word| english::reports_speech(&word.form));
    match first {
        _ if is_item_number || (is_quoted_cry && openers == 0 && reports()) => false,
        _ if words[next - 1].touches(&words[next]) => first.is_uppercase(),
        // A writer who began this sentence in lower case will begin the next one so.
        _ if first.is_lowercase() => closers == 0 && words[0].first().is_lowercase(),
        _ => true,
    }
}
