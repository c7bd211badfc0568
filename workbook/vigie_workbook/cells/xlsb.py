"""Surveys the records of a binary sheet for its extent and its error cells."""

import io
import re
from collections.abc import Iterator
from typing import Any
from zipfile import ZipFile

from vigie_workbook.cells.grid import ErrorCell
from vigie_workbook.cells.survey import Survey

# pyxlsb skips the workbook's properties: record 153, its length, then flags of which the lowest is the date system.
_IS_1904 = re.compile(rb"\x99\x01(?:[\x0c-\x7f])[" + re.escape(bytes(range(1, 256, 2))) + rb"]")
_HEAD_BYTES = 300


class XlsbBook:
    def __init__(self, archive: ZipFile, part: str) -> None:
        from pyxlsb import biff12

        self._archive = archive
        self.sheets: list[tuple[str, str]] = [
            (record.name, record.rId) for kind, record in self._records(part) if kind == biff12.SHEET
        ]
        self.is_1904 = bool(_IS_1904.search(archive.read(part)[:_HEAD_BYTES]))

    def survey(self, part: str) -> Survey:
        """Goes by records, because in pyxlsb's rows `#N/A` cannot be told from the text `0x2a`."""
        from pyxlsb import biff12
        from xlrd import error_text_from_code

        survey, row = Survey(), 0
        for kind, record in self._records(part):
            if kind == biff12.ROW:
                row = record.r
            elif biff12.BLANK < kind <= biff12.FORMULA_BOOLERR:
                survey.add(row, record.c)
                if kind in (biff12.BOOLERR, biff12.FORMULA_BOOLERR):
                    survey.hidden[row, record.c] = ErrorCell(error_text_from_code.get(int(record.v, 16), "#N/A"))
            elif kind == biff12.SHEETDATA_END:
                return survey
        raise ValueError("the sheet ends among its cells")

    def _records(self, part: str) -> Iterator[tuple[int, Any]]:
        from pyxlsb import BIFF12Reader

        records: Iterator[tuple[int, Any]] = BIFF12Reader(io.BytesIO(self._archive.read(part)))
        return records
