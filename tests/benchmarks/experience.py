"""A study of 100,000 and of 1,000,000 synthetic policies: the exposure alone, then the whole command on a CSV file."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from pycore.experience.exposure import Spells, expose
from tests.benchmarks.measuring import target
from vigie_workbook.templates import write_template


def measure(size, book):
    random = np.random.default_rng(0)
    issue, age = random.integers(0, 20 * 365, size), random.integers(20, 66, size)
    days = random.exponential(12 * 365, size).astype(int)
    left = issue + days < 20 * 365
    stop = np.where(left, days, 20 * 365 - issue) / 365
    spells = Spells(np.zeros(size), stop, np.where(left, 1, -1), 2005 + issue / 365, age + 0.5, np.ones(size))
    started = time.perf_counter()
    expose(spells)
    engine = time.perf_counter() - started

    issued = np.datetime64("2005-01-01") + issue
    exits = np.where(left, np.char.add((issued + days).astype(str), ",surrender"), ",")
    rows = (f"{at},{a},{i},{e}" for at, (a, i, e) in enumerate(zip(age, issued.astype(str), exits, strict=True)))
    file = book.with_name("policies.csv")
    file.write_text("\n".join(["id,entry_age,issue_date,exit_date,exit_cause", *rows]))
    started = time.perf_counter()
    command = [sys.executable, "-m", "vigie_addin", "run", book, "--json", "--table", f"policies={file}"]
    subprocess.run(command, check=True, capture_output=True)
    whole = time.perf_counter() - started
    print(f"{size:>9,} policies: exposure {engine:.2f} s, command {whole:.1f} s")
    return np.array([engine, whole])


def main():
    with tempfile.TemporaryDirectory() as folder:
        write_template(book := Path(folder, "study.xlsx"), "experience")
        small, large = measure(100_000, book), measure(1_000_000, book)
    for name, growth in zip(("exposure", "command"), large / small, strict=True):
        target(f"{name} on ten times the policies", growth, most=15)
