use super::*;
use proptest::prelude::*;
use unicode_segmentation::UnicodeSegmentation;

/// Words between spaces, sentences between bars, and the words of a multiword token between plus signs.
pub(crate) fn show(sentences: &[Sentence]) -> String {
    let sentence = |sentence: &Sentence| {
        let forms =
            |words: &[Token]| words.iter().map(|word| word.form.as_str()).collect::<Vec<_>>().join("+");
        sentence
            .written_tokens()
            .map(|(_, words)| forms(&sentence.tokens[words]))
            .collect::<Vec<_>>()
            .join(" ")
    };
    sentences.iter().map(sentence).collect::<Vec<_>>().join(" | ")
}

fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(show(&tokenize(text, false)), *expected);
    }
}

#[test]
fn english_words_follow_universal_dependencies() {
    check(&[
        ("I can't, won’t and cannot; she's gonna", "I ca+n't , wo+n’t and can+not ; she+'s gon+na"),
        ("O'Neil's and the boys' 'hats' shouldn't've", "O'Neil+'s and the boys+' ' hats ' should+n't+'ve"),
        ("a well-known non-stop e-mail—really--yes", "a well - known non-stop e-mail — really -- yes"),
        ("$1,250.50 (3.5%) at 10:30pm on 4/7/2020", "$ 1,250.50 ( 3.5 % ) at 10:30 pm on 4/7/2020"),
        (
            "the '90s, 21st, 5km, B2B, 1914–18, 555-0199",
            "the '90s , 21st , 5 km , B2B , 1914 – 18 , 555-0199",
        ),
        ("AT&T and/or the U.S.'s Ph.D. holders", "AT&T and / or the U.S.+'s Ph.D. holders"),
        ("(see https://example.org/a_(b)?c=1), ok", "( see https://example.org/a_(b)?c=1) , ok"),
        ("<a.b-c@example.org>, @ann #tag :-)", "< a.b-c@example.org > , @ann #tag :-)"),
    ]);
}

#[test]
fn sentences_end_at_stops_and_not_at_abbreviations() {
    check(&[
        (
            "Mr. J. K. Lee left at 5 p.m. on Jan. 3. Why?!",
            "Mr. J. K. Lee left at 5 p.m. on Jan. 3 . | Why ?!",
        ),
        ("She lives in the U.S. The U.S. Senate met.", "She lives in the U.S. | The U.S. Senate met ."),
        ("“Why?” Tom asked. “No.” No. 5 won.", "“ Why ? ” Tom asked . | “ No . ” | No. 5 won ."),
        (
            "Wait... what? (It rained.) So did I. Fine",
            "Wait ... what ? | ( It rained . ) | So did I . | Fine",
        ),
        (
            "It sank.[1][a] Lee (D-Mass.) saw it.[2]",
            "It sank . [ 1 ] [ a ] | Lee ( D - Mass. ) saw it . [ 2 ]",
        ),
        ("it broke. i left.Then", "it broke . | i left . | Then"),
    ]);
}

#[test]
fn line_breaks_end_headings_and_not_wrapped_sentences() {
    check(&[
        ("A Heading\r\nIt starts\r\nhere.", "A Heading | It starts here ."),
        ("Buy:\n- milk\n- eggs\n\nand go", "Buy : | - milk | - eggs | and go"),
        (
            "After a long and tiring week the three of us visited\nLisbon.",
            "After a long and tiring week the three of us visited Lisbon .",
        ),
    ]);
    assert_eq!(show(&tokenize("One. Two\nthree", true)), "One . Two | three");
    let paragraphs = tokenize("One.\r\nTwo.\r\n\r\nThree.", false);
    assert_eq!(paragraphs.iter().map(|it| it.comments.len()).collect::<Vec<_>>(), [0, 0, 1]);
}

#[test]
fn other_scripts_are_cut_sensibly() {
    check(&[
        ("猫がコーヒーを飲む。「行く。」と言う。", "猫 が コーヒー を 飲 む 。 | 「 行 く 。 」 と 言 う 。"),
        ("यह घर है। वह बड़ा है।", "यह घर है । | वह बड़ा है ।"),
        ("كيف حالك؟ أنا بخير.", "كيف حالك ؟ | أنا بخير ."),
        ("cafe\u{301}👩‍👩‍👧🇯🇵 soft\u{ad}ly", "cafe\u{301} 👩‍👩‍👧 🇯🇵 soft\u{ad}ly"),
    ]);
}

#[test]
fn words_are_cut_where_asked() {
    assert_eq!(show(&tokenize_at("exParisian café", false, &[0, 2, 7, 15, 99])), "ex Paris ian café");
}

/// Each would take minutes if any rule looked an unbounded way ahead.
#[test]
fn long_runs_of_any_kind_are_kept_whole() {
    for unit in ["a-", "a.", "'", ")", ". ", "a@", "www.", "a://", "1,", "n't", "\n", "あ", "!)", "a\n"] {
        let text = unit.repeat(50_000);
        let length: usize =
            tokenize(&text, false).iter().flat_map(|it| &it.tokens).map(|it| it.form.len()).sum();
        assert_eq!(length, text.replace([' ', '\n'], "").len(), "{unit}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn words_cover_the_text_in_whole_graphemes(
        text in "(n't|n’t|'s|cannot|www\\.|://|Mr|👩‍👩‍👧|e\u{301}|\u{200b}|[anstAI15 \n.,'’@#:/$)(?。あア亜-]){0,24}",
        lines: bool,
    ) {
        let edges: Vec<_> = text.grapheme_indices(true).map(|(start, _)| start).collect();
        let mut end = 0;
        for sentence in tokenize(&text, lines) {
            prop_assert!(!sentence.tokens.is_empty());
            for token in &sentence.tokens {
                prop_assert!(text[end..token.start as usize].trim().is_empty());
                prop_assert!(edges.contains(&(token.start as usize)));
                end = token.end as usize;
                prop_assert_eq!(&text[token.start as usize..end], token.form.as_str());
            }
            for (token, _) in sentence.written_tokens() {
                prop_assert_eq!(token.space_after(), !text[token.end as usize..].starts_with(|c| c != ' ' && c != '\n'));
            }
        }
        prop_assert!(text[end..].trim().is_empty());
    }
}
