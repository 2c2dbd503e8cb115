#!/bin/sh
# Rebuilds ja.kakari: build.sh CORPORA WORK, with `kakari` on the PATH.
# A step whose result is already in the folder WORK is skipped.
set -eu
recipe=$(cd "$(dirname "$0")" && pwd)
gsd=$(cd "$1" && pwd)/ud-ja-gsd
mkdir -p "$2" && cd "$2"

set --
for list in surname given place country region company body; do
    sed -n "s/^$list //p" "$recipe/names.txt" | tr ' ' '\n' > "$list.txt"
    set -- "$@" --gazetteer "$list=$list.txt"
done

[ -f words.kakari ] || kakari train --task segment --train "$gsd/train.conllu" --out words.kakari
[ -f syntax.kakari ] || kakari train --task pipeline --layers upos,xpos,lemma,trees \
    --train "$gsd/train.conllu" --dev "$gsd/dev.conllu" --out syntax.kakari \
    --folds 4 --iterations 4 "$@" --settings '
    upos.optimizer=adagrad upos.rate=0.15 upos.dropout=0 upos.margin=2 upos.bits=8 upos.max-weights=200000
    xpos.optimizer=adagrad xpos.rate=0.15 xpos.dropout=0 xpos.iterations=3 xpos.bits=8 xpos.max-weights=250000
    trees.trees=projective trees.slots=2 trees.prune=0.006 trees.min-weight=0.04'
[ -f entities.kakari ] || kakari train --task tag --target misc:NE --features "$recipe/entities.templates" "$@" \
    --train "$gsd/train.conllu" "$gsd/dev.conllu" --scheme iob2 --optimizer adagrad --iterations 12 \
    --rate 0.1 --dropout 0.2 --margin 4 --bits 8 --max-weights 400000 --out entities.kakari

kakari combine words.kakari syntax.kakari entities.kakari --out ja.kakari \
    --card language=ja \
    --card 'licence=CC BY-SA 4.0' \
    --card 'data=UD Japanese GSD 2.9 (Omura et al.), with entities by Megagon Labs; model-written lists of names' \
    --card 'weaknesses=Names that it has not seen, as it has no dictionary; speech and text in kana alone' \
    --card 'scores and recipe=models/ja/README.md'
