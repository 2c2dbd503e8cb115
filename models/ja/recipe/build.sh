#!/bin/sh
# Rebuilds ja.kakari: build.sh CORPORA WORK, with `kakari` on the PATH.
# A step whose result is already in the folder WORK is skipped.
set -eu
recipe=$(cd "$(dirname "$0")" && pwd)
gsd=$(cd "$1" && pwd)/ud-ja-gsd
mkdir -p "$2" && cd "$2"

entries() { sed -n "s/^$1 //p" "$recipe"/lists/*.txt | tr ' ' '\n'; }
gazetteers() { for list; do entries "$list" > "$list.txt" && printf ' --gazetteer %s=%s.txt' "$list" "$list"; done; }
names=$(gazetteers surname given place country region company body)
more_names=$(gazetteers foreign person team product event work group era)

# The lists again as word clusters, which cost one look-up for all. Lists of a kind share the first three bits,
# and a word belongs to the first list that has it.
while read -r kind lists; do
    set -- 000 001 010 011 100 101 110 111
    for list in $lists; do
        entries "$list" | awk -v path="$kind$1" 'NF { print path "\t" $0 "\t1" }'
        shift
    done
done > lists.clusters <<END
000 title honorific occupation kin
001 authority school organisation people facility terrain district
010 writing rule artefact occasion
011 unit counter currency rank clock calendar
100 foreign surname given person place region country abbreviation
101 company body group team product work event era
110 creature loanword
END

[ -f words.kakari ] || kakari train --task segment --train "$gsd/train.conllu" --out words.kakari
[ -f syntax.kakari ] || kakari train --task pipeline --layers upos,xpos,lemma,trees \
    --train "$gsd/train.conllu" --dev "$gsd/dev.conllu" --out syntax.kakari \
    --folds 4 --iterations 4 $names --settings '
    upos.optimizer=adagrad upos.rate=0.15 upos.dropout=0 upos.margin=2 upos.bits=8 upos.max-weights=200000
    xpos.optimizer=adagrad xpos.rate=0.15 xpos.dropout=0 xpos.iterations=3 xpos.bits=8 xpos.max-weights=250000
    trees.trees=projective trees.slots=2 trees.prune=0.006 trees.min-weight=0.04'
[ -f entities.kakari ] || kakari train --task tag --target misc:NE --features "$recipe/entities.templates" \
    $names $more_names --clusters lists.clusters \
    --train "$gsd/train.conllu" "$gsd/dev.conllu" --scheme iob2 --optimizer adagrad --iterations 12 \
    --rate 0.05 --dropout 0.2 --margin 2 --dense-from 1 --bits 8 --max-weights 400000 --out entities.kakari

kakari combine words.kakari syntax.kakari entities.kakari --out ja.kakari \
    --card language=ja \
    --card 'licence=CC BY-SA 4.0' \
    --card 'data=UD Japanese GSD 2.9 (Omura et al.), with entities by Megagon Labs; model-written lists of names and of the words around them' \
    --card 'weaknesses=Names that it has not seen, as it has no dictionary; speech and text in kana alone' \
    --card 'scores and recipe=models/ja/README.md'
