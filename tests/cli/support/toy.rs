//! Generated corpora in a small regular English, which any working learner gets nearly all right.

use std::fmt::Write;

const NAMES: &[&str] = &["Ada", "Boris", "Chen", "Dora", "Emil"];
const PLACES: &[&str] = &["Oslo", "Lima", "Kyoto", "Cairo"];
const NOUNS: &[&str] = &["dog", "bird", "letter", "garden", "watch", "train", "river"];
const ADJECTIVES: &[&str] = &["old", "small", "green", "quiet"];
// `watch` and `train` are nouns too, so that a tagger must look at the context.
const VERBS: &[&str] = &["watch", "train", "paint", "follow", "visit"];

struct Word {
    form: String,
    lemma: &'static str,
    upos: &'static str,
    head: usize,
    deprel: &'static str,
    chunk: &'static str,
    entity: &'static str,
}

struct Generator {
    state: u64,
    words: Vec<Word>,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }

    /// Adds one of `choices`, and returns its number, counted from 1.
    fn word(&mut self, choices: &[&'static str], upos: &'static str, deprel: &'static str) -> usize {
        let lemma = choices[self.below(choices.len())];
        let after_modifier = self.words.last().is_some_and(|word| matches!(word.upos, "DET" | "ADJ"));
        let chunk = match upos {
            "VERB" => "B-VP",
            "ADP" => "B-PP",
            "PUNCT" => "O",
            _ if after_modifier => "I-NP",
            _ => "B-NP",
        };
        let entity = match lemma {
            _ if NAMES.contains(&lemma) => "B-PER",
            _ if PLACES.contains(&lemma) => "B-LOC",
            _ => "O",
        };
        let form = if upos == "VERB" { format!("{lemma}ed") } else { lemma.into() };
        self.words.push(Word { form, lemma, upos, head: 0, deprel, chunk, entity });
        self.words.len()
    }

    fn noun_phrase(&mut self, preposition: bool, deprel: &'static str) {
        let first = self.words.len();
        if preposition {
            self.word(&["in", "near"], "ADP", "case");
        }
        let noun = if self.below(3) == 0 {
            self.word(if preposition { PLACES } else { NAMES }, "PROPN", deprel)
        } else {
            self.word(&["the", "every"], "DET", "det");
            for _ in 0..self.below(3) {
                self.word(ADJECTIVES, "ADJ", "amod");
            }
            self.word(NOUNS, "NOUN", deprel)
        };
        self.words[first..noun - 1].iter_mut().for_each(|word| word.head = noun);
    }

    fn sentence(&mut self) -> Vec<Word> {
        self.noun_phrase(false, "nsubj");
        let verb = self.word(VERBS, "VERB", "root");
        self.noun_phrase(false, "obj");
        if self.below(2) == 0 {
            self.noun_phrase(true, "obl");
        }
        self.word(&["."], "PUNCT", "punct");
        let dependents = self.words.iter_mut().filter(|word| word.head == 0 && word.upos != "VERB");
        dependents.for_each(|word| word.head = verb);
        self.words[0].form[..1].make_ascii_uppercase();
        std::mem::take(&mut self.words)
    }
}

fn sentences(count: usize, seed: u64) -> impl Iterator<Item = Vec<Word>> {
    let mut generator = Generator { state: seed, words: Vec::new() };
    (0..count).map(move |_| generator.sentence())
}

fn text_of(words: &[Word]) -> String {
    words.iter().map(|word| word.form.as_str()).collect::<Vec<_>>().join(" ").replace(" .", ".")
}

/// A column file: word, part of speech, IOB2 chunk.
pub(crate) fn chunks(count: usize, seed: u64) -> String {
    let row = |word: &Word| format!("{} {} {}\n", word.form, word.upos, word.chunk);
    sentences(count, seed).map(|words| words.iter().map(row).collect::<String>() + "\n").collect()
}

/// The same sentences as raw text, in one paragraph.
pub(crate) fn text(count: usize, seed: u64) -> String {
    sentences(count, seed).map(|words| text_of(&words)).collect::<Vec<_>>().join(" ")
}

/// The same sentences in CoNLL-U, with lemmas, UPOS, trees, and entities as `NE=` in MISC.
pub(crate) fn treebank(count: usize, seed: u64) -> String {
    let mut file = String::new();
    for (number, words) in sentences(count, seed).enumerate() {
        writeln!(file, "# sent_id = {}\n# text = {}", number + 1, text_of(&words)).unwrap();
        for (id, Word { form, lemma, upos, head, deprel, entity, .. }) in (1..).zip(&words) {
            let space = if id + 1 == words.len() { "|SpaceAfter=No" } else { "" };
            writeln!(file, "{id}\t{form}\t{lemma}\t{upos}\t_\t_\t{head}\t{deprel}\t_\tNE={entity}{space}")
                .unwrap();
        }
        file.push('\n');
    }
    file
}
