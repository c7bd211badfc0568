"""The whole `vigie reconcile` command on two workbooks of a million cells, beside openpyxl loading them."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import xlsxwriter

from tests.benchmarks.measuring import target

ROWS, COLUMNS = 20_000, 50
LOAD = "import sys, openpyxl; [openpyxl.load_workbook(name, data_only=True) for name in sys.argv[1:]]"


def write(path, values):
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet("Flows")
        for row, cells in enumerate(values.tolist()):
            sheet.write_row(row, 0, cells)
    return path


def seconds(*arguments, status=0):
    started = time.perf_counter()
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    if done.returncode != status or "Traceback" in done.stderr:
        sys.exit(done.stdout + done.stderr)
    return time.perf_counter() - started


def main():
    values = np.random.default_rng(0).uniform(0, 1e6, (ROWS, COLUMNS))
    with tempfile.TemporaryDirectory() as folder:
        legacy, other = write(Path(folder, "legacy.xlsx"), values), write(Path(folder, "other.xlsx"), values * 1.01)
        equal = Path(folder, "equal.xlsx")
        equal.write_bytes(legacy.read_bytes())
        loading = seconds("-c", LOAD, legacy, other)
        print(f"{'openpyxl loads both':<36}{loading:6.1f} s")
        times = []
        for label, new, status in (("all equal", equal, 0), ("every cell differs", other, 1)):
            times.append(seconds("-m", "vigie_addin", "reconcile", legacy, new, status=status))
            print(f"{'vigie reconcile, ' + label:<36}{times[-1]:6.1f} s")
    target("reconciling over loading", max(times) / loading, most=1)
