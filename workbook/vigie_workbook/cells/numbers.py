"""Numbers written as text: `120 450,50`, `1,250,000.25`, `3,91 %`, `9 600 DH`."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from types import NoneType
from typing import cast

import numpy as np

from pycore.arrays import Floats
from vigie_workbook.cells.grid import Cell

_CURRENCIES = {"EUR": "€|eur(?:os?)?", "MAD": "mad|dhs?|dirhams?", "USD": r"\$|usd", "GBP": "£"}
CURRENCY = "|".join(_CURRENCIES.values())
_CURRENCY = re.compile(rf"^([+-]?)\s*(?:{CURRENCY})\s*|\s*(?:{CURRENCY})$", re.IGNORECASE)
_SPELLINGS = {
    mark: re.compile(
        rf"(?P<sign>[+-]?)\s*(?P<whole>[1-9][0-9]{{0,2}}(?P<gap>[ '{other}])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*|[0-9]*)"
        rf"(?:[{mark}](?P<fraction>[0-9]*))?(?:[eE](?P<power>[+-]?[0-9]{{1,3}}))?"
    )
    for mark, other in (".,", ",.")
}
_PLAIN = re.compile(r"[0-9eE+\-., \u00a0\u202f\n]*")
_ONES = bytes.maketrans(b"23456789", b"11111111")


def readings(text: str, exponent: int = 0) -> dict[str, float]:
    """The number under each decimal mark that makes sense of it. A `%` sign overrides `exponent`, a power of ten."""
    bare = " ".join(text.split()).replace("−", "-").replace("’", "'")
    if bare.startswith("(") and bare.endswith(")"):
        bare = "-" + bare[1:-1].strip()
    elif bare.endswith("-") and bare[:1].isdigit():  # as ledgers print it
        bare = "-" + bare[:-1].rstrip()
    if bare.endswith(("%", "‰")):
        bare, exponent = bare[:-1].rstrip(), -2 if bare[-1] == "%" else -3
    else:
        bare = _CURRENCY.sub(lambda found: found[1] or "", bare)
    found = {}
    for mark, spelling in _SPELLINGS.items():
        parts = spelling.fullmatch(bare)
        if not parts or not (parts["whole"] or parts["fraction"]):
            continue
        if parts["gap"] in (".", ",") and (parts["power"] or exponent in (-2, -3)):
            continue  # nobody writes thousands in 3,176% or 1,234E+05
        whole, power = re.sub(r"\D", "", parts["whole"]), int(parts["power"] or 0) + exponent
        # Moving the exponent, rather than dividing, gives 3.91% the very bits of 0.0391.
        found[mark] = float(f"{parts['sign']}0{whole}.{parts['fraction'] or 0}e{power}")
    return found


def currencies(cells: Iterable[Cell]) -> set[str]:
    """The codes of those that these amounts are written with."""
    texts = " ".join(_shapes(cell for cell in cells if isinstance(cell, str)))
    return {code for code, signs in _CURRENCIES.items() if re.search(signs, texts, re.IGNORECASE)}


def _shapes(texts: Iterable[str]) -> list[str]:
    """With every digit but 0 made a 1, a million numbers come down to a few, which read in the same ways."""
    lines = "\n".join(texts).encode(errors="replace").translate(_ONES).split(b"\n")
    return [line.decode() for line in set(lines) if line]


class NumberReader:
    """Reads the numbers of one table, whose other cells settle whether `1,234` is near one or near a thousand."""

    def __init__(self, columns: Iterable[Sequence[Cell]], separator: str = "", given_mark: str = "") -> None:
        """`given_mark` serves if the cells show none."""
        self._columns = list(columns)
        self._separator, self._given_mark = separator, given_mark

    @cached_property
    def decimal_mark(self) -> str:
        """Empty if the table shows both marks, or nothing that settles it."""
        texts = _shapes(cell for column in self._columns for cell in column if isinstance(cell, str))
        # With no comma in sight a point is decimal, except in a semicolon file, which suggests a French locale.
        is_plain = self._separator != ";" and not any("," in text or text.count(".") > 1 for text in texts)
        if is_plain and self._given_mark != ",":
            return "."
        marks = {next(iter(found)) for found in map(readings, texts) if len(found) == 1}
        return marks.pop() if len(marks) == 1 else self._given_mark

    def candidates(self, text: str, exponent: int = 0) -> list[float]:
        """No value if the text is not a number, and two if it is ambiguous."""
        found = readings(text, exponent)
        if len(set(found.values())) == 2 and self.decimal_mark:
            return [found[self.decimal_mark]]
        return sorted(set(found.values()))

    def plain_column(self, cells: Sequence[Cell]) -> Floats | None:
        """A whole column at once, NaN where blank; or None if any cell needs a closer look."""
        if set(map(type, cells)) != {str}:
            numbers = [None if cell == "" else cell for cell in cells]
            return np.array(numbers, dtype=np.float64) if set(map(type, numbers)) <= {float, int, NoneType} else None
        texts = cast(Sequence[str], cells)
        joined = "\n".join(texts)
        if not _PLAIN.fullmatch(joined) or joined.count("\n") != len(cells) - 1:
            return None
        shapes = _shapes([joined])
        if any(shape.rstrip().endswith("-") for shape in shapes):
            return None
        found = list(map(readings, shapes))
        for mark, other in (".,", ",."):
            if all(mark in each and (len(set(each.values())) == 1 or self.decimal_mark == mark) for each in found):
                for gap in (other, " ", "\u00a0", "\u202f"):
                    joined = joined.replace(gap, "")
                return np.array([text or "nan" for text in joined.replace(mark, ".").split("\n")], dtype=np.float64)
        return None
