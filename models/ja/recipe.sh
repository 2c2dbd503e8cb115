#!/bin/sh
# Rebuilds ja.kakari: recipe.sh CORPORA, with `kakari` on the PATH.
set -eu
gsd=$1/ud-ja-gsd
