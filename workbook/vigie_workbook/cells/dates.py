"""Dates, as Excel's serial numbers. A month, a quarter or a year stands for its last day."""

import re
from calendar import monthrange
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta

from vigie_workbook.cells.grid import Cell

DAY_ZERO = date(1899, 12, 30)
DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
# From 1927, so that a year or a rank is not taken for a serial number.
_SERIAL = re.compile(r"[1-9]\d{4}(\.\d+)?")
_ISO = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[ T]\d\d:\d\d.*)?")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})(?: \d\d?:\d\d.*)?")
_PERIOD = re.compile(r"(\d{4})(?:[-/M](\d\d?)|[- ]?[QT]([1-4]))?", re.IGNORECASE)


def serials(cell: Cell, order: str | None = None, opening: bool = False) -> set[float]:
    """None if the cell is not a date, and two if day and month could be swapped. `opening`: a period's first day."""
    if isinstance(cell, date):
        return {float(cell.toordinal() - DAY_ZERO.toordinal())}
    text = f"{cell:.10g}" if isinstance(cell, float) else str(cell).strip()
    if _SERIAL.fullmatch(text):
        return {float(text[:5])}
    days, found = [], set()
    if parts := _ISO.fullmatch(text):
        days = [(int(parts[1]), int(parts[2]), int(parts[3]))]
    elif parts := _YEAR_LAST.fullmatch(text):
        first, second, year = map(int, parts.groups())
        ways = {DAY_FIRST: (year, second, first), MONTH_FIRST: (year, first, second)}
        days = [ways[order]] if order else list(ways.values())
    elif (parts := _PERIOD.fullmatch(text)) and 1 <= (month := int(parts[2] or 3 * int(parts[3] or 4))) <= 12:
        year, months = int(parts[1]), 1 if parts[2] else 3 if parts[3] else 12
        days = [(year, month - months + 1, 1) if opening else (year, month, monthrange(year, month)[1])]
    for day in days:
        with suppress(ValueError):
            found |= serials(date(*day)) if 1900 < day[0] < 2173 else set()
    return found


def order_of(cells: Iterable[Cell]) -> str | None:
    """The order of the column's first date that can be read in one way only."""
    for cell in dict.fromkeys(cells):
        if isinstance(cell, str):
            orders = [order for order in (DAY_FIRST, MONTH_FIRST) if serials(cell, order)]
            if len(orders) == 1:
                return orders[0]
    return None


def is_year_last(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_YEAR_LAST.fullmatch(cell.strip()))


def date_of(serial: float) -> date:
    return DAY_ZERO + timedelta(serial)


def exact_serials(cell: Cell, order: str | None = None) -> set[float]:
    """Where a month or a year will not do."""
    return serials(cell, order) & serials(cell, order, opening=True)
