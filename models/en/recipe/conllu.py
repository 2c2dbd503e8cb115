"""As much of CoNLL-U and column files as the recipe needs."""

from collections.abc import Iterable
from pathlib import Path

ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(10)
Row = list[str]
Labelled = list[tuple[str, str]]


def blocks(path: Path) -> list[list[Row]]:
    """Each sentence as its lines, split at tabs."""
    parts = path.read_text("utf-8").split("\n\n")
    return [[line.split("\t") for line in part.strip("\n").split("\n")] for part in parts if part.strip()]


def words(block: list[Row]) -> list[Row]:
    """The rows of syntactic words: no comments, multiword tokens or empty nodes."""
    return [row for row in block if row[ID].isdigit()]


def forms(block: list[Row]) -> list[str]:
    return [row[FORM] for row in words(block)]


def write(path: Path, sentences: Iterable[Iterable[Iterable[str]]]) -> None:
    text = "".join("".join("\t".join(row) + "\n" for row in rows) + "\n" for rows in sentences)
    path.write_text(text, "utf-8")


def read_labelled(path: Path) -> list[Labelled]:
    """The last two cells of each row, as a word and its label."""
    rows = ([" ".join(row).split(" ") for row in block if not row[0].startswith("# ")] for block in blocks(path))
    sentences = ([(row[-2], row[-1]) for row in block if row[0] != "-DOCSTART-"] for block in rows)
    return [sentence for sentence in sentences if sentence]


def read_entities(path: Path) -> list[Labelled]:
    """The words of a file that entities.py wrote, with their labels."""
    return [[(row[FORM], row[MISC].removeprefix("NE=")) for row in words(block)] for block in blocks(path)]
