"""XTbML, the format of the Society of Actuaries' tables."""

import re
from pathlib import Path
from typing import BinaryIO
from xml.etree import ElementTree

from vigie_workbook.cells import file_faults
from vigie_workbook.cells.grid import Cell, Grid

_OF_DEATHS = re.compile(r"mortality|\bCSO\b|group life", re.IGNORECASE)
_MOST_BYTES = 20_000_000


def read_xtbml(path: Path, file: BinaryIO) -> Grid:
    """One column of rates, headed qx only if the file says that they are of deaths."""
    content = file.read(_MOST_BYTES)
    if b"<XTbML" not in content or b"<!DOCTYPE" in content:
        raise file_faults.unknown_format(path)
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise file_faults.unknown_format(path) from error
    axes = root.findall("{*}Table/{*}MetaData/{*}AxisDef")
    if len(axes) != 1 or root.findtext("{*}Table/{*}MetaData/{*}ScalingFactor", "").strip() not in ("", "0"):
        raise file_faults.not_one_column(path)
    is_of_deaths = _OF_DEATHS.search(root.findtext("{*}ContentClassification/{*}ContentType", ""))
    rows: list[list[Cell]] = [[axes[0].findtext("{*}AxisName") or axes[0].get("id"), "qx" if is_of_deaths else "rate"]]
    rows += [[rate.get("t"), rate.text] for rate in root.iterfind("{*}Table/{*}Values//{*}Y")]
    return Grid(path.name, rows, separator=",")
