#!/bin/sh
# Rebuilds en.kakari: build.sh CORPORA WORK, with `kakari` on the PATH and requirements.txt installed.
# A step whose result is already in the folder WORK is skipped.
set -eu
recipe=$(cd "$(dirname "$0")" && pwd)
corpora=$(cd "$1" && pwd)
ewt=$corpora/ud-en-ewt
named=$corpora/open-ner-en
mkdir -p "$2" && cd "$2"
export PYTHONDONTWRITEBYTECODE=1

script() { name=$1 && shift && python3 "$recipe/$name.py" "$@"; }
split_by_rule() { kakari convert --input text --to conllu "$1" > split.tmp && mv split.tmp "$2"; }

# Tags, lemmas, trees and chunks.
[ -f train.conllu ] || script chunks "$ewt/train.conllu" train.conllu
[ -f dev.conllu ] || script chunks "$ewt/dev.conllu" dev.conllu
[ -f tags.clusters ] || script clusters tags tags.clusters "$ewt/train.conllu"
[ -f syntax.kakari ] || kakari train --task pipeline --layers upos,lemma,trees,misc:Chunk \
    --train train.conllu --dev dev.conllu --out syntax.kakari \
    --folds 4 --iterations 4 --clusters tags.clusters --templates "upos=$recipe/upos.templates" --settings '
    upos.optimizer=adagrad upos.rate=0.15 upos.dropout=0 upos.margin=2 upos.bits=8 upos.max-weights=300000
    trees.fields=upos,lemma trees.trees=projective trees.slots=2 trees.prune=0.006 trees.min-weight=0.08
    misc:Chunk.optimizer=adagrad misc:Chunk.rate=0.15 misc:Chunk.dropout=0
    misc:Chunk.scheme=iob2 misc:Chunk.bits=8 misc:Chunk.max-weights=80000'
# These lemmas, learnt from the true tags, take the place of the pipeline's.
[ -f lemmas.kakari ] || kakari train --task lemma --train "$ewt/train.conllu" --out lemmas.kakari

# Sentences and words. EWT is web text, so edited prose, split by the rules, stands beside it.
if [ ! -f words.kakari ]; then
    awk 'NR % 24 == 1 && NF { print; print "" }' "$corpora/unlabelled/open-speeches.txt" \
        "$corpora/unlabelled/open-gutenberg.txt" | split_by_rule - prose.conllu
    kakari train --task segment --iterations 8 --train "$ewt/train.conllu" prose.conllu --out words.kakari
fi

# Entities.
[ -f wiki.conllu ] || script entities human wiki.conllu "$named/wikigold.txt" "$named"/crossner-*.txt
[ -f uner-dev.conllu ] || script entities human uner-dev.conllu "$named/uner-ewt-dev.iob2"
[ -f news.conllu ] || script entities news news.conllu wiki.conllu
[ -f ewt-taught.conllu ] || script entities teacher ewt-taught.conllu "$ewt/train.conllu"
if [ ! -f prose-taught.conllu ]; then
    split_by_rule "$corpora/unlabelled/open-speeches.txt" speeches.conllu
    split_by_rule "$corpora/unlabelled/open-gutenberg.txt" books.conllu
    script prose speeches.conllu 130000 speeches.conllu
    script prose books.conllu 110000 books.conllu
    script entities teacher prose-taught.conllu speeches.conllu books.conllu
fi
[ -f names.clusters ] || script clusters entities names.clusters wiki.conllu ewt-taught.conllu news.conllu
# UNER's dev set is the only web text with human labels, so it counts twice.
[ -f entities.kakari ] || kakari train --task tag --target misc:NE --features ner --clusters names.clusters \
    --train wiki.conllu ewt-taught.conllu prose-taught.conllu news.conllu uner-dev.conllu uner-dev.conllu \
    --scheme iobes --optimizer adagrad --iterations 6 --rate 0.1 --dropout 0.2 --margin 5 \
    --bits 8 --max-weights 250000 --out entities.kakari

kakari combine words.kakari syntax.kakari lemmas.kakari entities.kakari --out en.kakari \
    --card language=en \
    --card 'licence=CC BY-SA 4.0' \
    --card 'data=UD English EWT (Silveira et al. 2014); UNER English EWT (Mayhew et al. 2024); WikiGold (Balasuriya et al. 2009); CrossNER (Liu et al. 2021); US presidential speeches and Project Gutenberg books' \
    --card 'model-labelled=Entities in EWT, the speeches and the books, by dslim/bert-base-NER (MIT; trained on CoNLL-2003), whose embeddings also give the word clusters; model-written news sentences' \
    --card 'weaknesses=Organisations, headlines and names in lower case; attachment in long sentences' \
    --card 'scores and recipe=models/en/README.md'
