"""`vigie run --json` on ten times the model points, from French text and from a workbook, with no regime."""

import contextlib
import io
import sys
import tempfile
from pathlib import Path

import numpy as np
import xlsxwriter

from tests.benchmarks.measuring import apart, peak_mebibytes, target, timed
from vigie_workbook.templates import write_template

HEADER = ["Identifiant", "Âge", "Ancienneté", "Nb contrats", "PM"]


def write(path, size):
    rng = np.random.default_rng(0)
    columns = (
        rng.integers(20, 60, size),
        rng.integers(0, 15, size),
        rng.integers(1, 9, size),
        rng.uniform(1e3, 1e6, size),
    )
    rows = zip(map("P{}".format, range(size)), *(column.round(2).tolist() for column in columns), strict=True)
    if path.suffix == ".csv":
        lines = (";".join(map(str, row[:-1])) + f";{row[-1]:_.2f}".translate({95: " ", 46: ","}) for row in rows)
        path.write_text("\n".join([";".join(HEADER), *lines]), encoding="cp1252")
        return
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate([HEADER, *rows]):
            sheet.write_row(at, 0, row)


def run(book, points):
    from vigie_addin.cli import main

    def command():
        with contextlib.suppress(SystemExit), contextlib.redirect_stdout(printed):
            main()

    sys.argv[1:], printed = (
        ["run", book, "--json", "--set=regime=none", f"--table=model_points={points}"],
        io.StringIO(),
    )
    seconds = timed(command)
    assert "best_estimate" in printed.getvalue()
    return seconds, peak_mebibytes()


def main():
    with tempfile.TemporaryDirectory() as folder:
        write_template(book := Path(folder, "book.xlsx"), "savings")
        for suffix, usual in ((".csv", 100_000), (".xlsx", 50_000)):
            found = []
            for size in (usual, 10 * usual):
                write(points := Path(folder, f"points{suffix}"), size)
                found.append(apart(run, str(book), points))
                print(f"{size:>9,} points, {suffix:<6}{found[-1][0]:5.1f} s {found[-1][1]:5.0f} MiB")
            for name, small, large in zip(("time", "memory"), *found, strict=True):
                target(f"{name} of ten times the points, {suffix}", large / small, most=11)
