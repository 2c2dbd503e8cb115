//! The English words that the rules know.

/// Calls `test` on the word in lower case, if it is short enough to be in a list.
fn lowered<T: Default>(word: &str, test: impl FnOnce(&[u8]) -> T) -> T {
    let mut buffer = [0; 12];
    let Some(lower) = buffer.get_mut(..word.len()) else { return T::default() };
    lower.iter_mut().zip(word.bytes()).for_each(|(lower, byte)| *lower = byte.to_ascii_lowercase());
    test(lower)
}

/// Whether a word, in any case, is one of the given ones.
macro_rules! among {
    ($word:expr, $($choice:literal)+) => { lowered($word, |word| matches!(word, $($choice)|+)) };
}

/// The length of the first of two words that are written as one, with no apostrophe.
pub(crate) fn contraction(word: &str) -> Option<usize> {
    if !(5..=6).contains(&word.len()) {
        return None;
    }
    among!(word, b"cannot" b"gonna" b"wanna" b"gotta" b"outta").then_some(3)
}

/// What follows an apostrophe and is a word of its own.
pub(super) fn is_clitic(word: &str) -> bool {
    among!(word, b"s" b"m" b"d" b"re" b"ve" b"ll")
}

/// A word that an apostrophe opens, as in `'em`.
pub(super) fn is_clipped(word: &str) -> bool {
    among!(word, b"em" b"til" b"tis" b"twas" b"s")
}

/// A prefix that keeps its hyphen, as in `non-stop`.
pub(super) fn is_prefix(word: &str) -> bool {
    among!(word, b"e" b"non" b"pre" b"anti" b"re" b"mid" b"post" b"co" b"pro" b"multi" b"ex" b"sub" b"semi"
        b"neo" b"un" b"de" b"bi" b"inter" b"intra" b"micro" b"macro" b"ultra" b"pseudo" b"socio" b"counter")
}

/// A unit that is split from its number, as in `5km`.
pub(super) fn is_unit(word: &str) -> bool {
    among!(word, b"am" b"pm" b"k" b"m" b"bn" b"km" b"cm" b"mm" b"kg" b"mg" b"ml" b"lb" b"lbs" b"oz" b"ft"
        b"mph" b"kb" b"mb" b"gb" b"tb" b"mhz" b"ghz" b"min" b"mins" b"hr" b"hrs" b"yr" b"yrs" b"million")
}

/// An abbreviation that comes before a name or an example, and so ends no sentence.
pub(super) fn is_title(word: &str) -> bool {
    among!(word, b"mr" b"mrs" b"ms" b"mx" b"dr" b"drs" b"prof" b"messrs" b"mme" b"mlle" b"rev" b"hon" b"fr"
        b"gen" b"col" b"lt" b"maj" b"capt" b"sgt" b"cpl" b"pvt" b"adm" b"cmdr" b"brig" b"gov" b"sen" b"rep"
        b"reps" b"sens" b"pres" b"supt" b"mt" b"vs" b"v" b"cf" b"viz" b"e.g" b"i.e")
}

/// Whether a full stop after these letters belongs to them. `before_digit` tells `No. 5` from `No. Go.`
pub(crate) fn is_abbreviation(word: &str, before_digit: bool) -> bool {
    let capital = word.starts_with(|letter: char| letter.is_ascii_uppercase());
    let always = || {
        among!(word, b"etc" b"vs" b"v" b"cf" b"viz" b"approx" b"al" b"ibid" b"inc" b"ltd" b"corp" b"dept"
            b"mr" b"mrs" b"dr" b"jr" b"sr" b"esp" b"incl" b"ph.d")
    };
    let with_capital = || {
        among!(word, b"st" b"ft" b"co" b"bros" b"ave" b"blvd" b"rd" b"univ" b"assn" b"esq" b"jan" b"feb"
            b"apr" b"aug" b"sep" b"sept" b"oct" b"nov" b"dec" b"mon" b"tue" b"tues" b"thu" b"thur" b"thurs"
            b"fri" b"calif" b"fla" b"ariz" b"colo" b"conn" b"mich" b"minn" b"okla" b"tenn" b"wis" b"va" b"ga")
    };
    let with_digit = || {
        among!(word, b"no" b"nos" b"p" b"pp" b"vol" b"vols" b"fig" b"figs" b"eq" b"ch" b"sec" b"art" b"op"
            b"c" b"ca" b"b" b"d" b"r" b"est" b"ext" b"tel" b"mar" b"jun" b"jul")
    };
    always() || (capital && (is_title(word) || with_capital())) || (before_digit && with_digit())
}

/// A word whose capital shows that a sentence starts, as a name's does not.
pub(super) fn is_opener(word: &str) -> bool {
    word.starts_with(|letter: char| letter.is_ascii_uppercase())
        && among!(word, b"the" b"a" b"an" b"this" b"that" b"these" b"those" b"there" b"it" b"he" b"she" b"we"
            b"they" b"you" b"i" b"his" b"her" b"its" b"our" b"their" b"my" b"but" b"and" b"yet" b"so" b"in"
            b"on" b"at" b"as" b"for" b"if" b"when" b"while" b"what" b"why" b"how" b"who" b"after" b"then"
            b"however" b"some" b"many" b"most" b"although" b"since" b"now" b"please" b"do" b"is" b"by")
}

/// A verb that reports what was quoted before it.
pub(super) fn reports_speech(word: &str) -> bool {
    among!(word, b"said" b"says" b"asked" b"asks" b"cried" b"replied" b"shouted" b"whispered" b"exclaimed"
        b"answered" b"added" b"called" b"demanded" b"yelled" b"muttered" b"wondered" b"inquired")
}

/// A word that ends no heading.
pub(super) fn needs_sequel(word: &str) -> bool {
    matches!(word, "the" | "a" | "an" | "of" | "and" | "or" | "to" | "in" | "by" | "with" | "for" | "that")
}
