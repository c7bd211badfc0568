"""Past a limit, or when a file cannot be written: a clear message, and nothing lost."""

import errno
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from vigie_workbook.cells.files import read_workbook
from vigie_workbook.faults import InputError
from vigie_workbook.templates import write_template

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")


def capped(folder, *arguments, **caps):
    """The real command, under the system's own caps."""
    import resource

    def cap():
        for name, most in caps.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (most, most))

    command = [sys.executable, "-B", "-m", "vigie_addin", "run", *arguments]
    return subprocess.run(command, cwd=folder, preexec_fn=cap, capture_output=True, text=True)


def too_many_points(folder, savings):
    (folder / "points.csv").write_bytes(b"id,age,seniority,count,reserve\n" + b"P1,40,10,12,1000.5\n" * 5_000_001)
    return savings, "--table=model_points=points.csv"


def too_many_scenarios(folder, savings):
    write_template(folder / "fund.xlsx", "euro-fund")
    return "fund.xlsx", "--set=scenarios=100001"


def bomb(folder, savings):
    with zipfile.ZipFile(folder / "bomb.xlsx", "w") as archive:
        archive.writestr("xl/workbook.xml", " ")
        archive.getinfo("xl/workbook.xml").file_size = 2**31 + 1
    return ("bomb.xlsx",)


@on_linux
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (too_many_points, "over 5,000,000 rows"),
        (too_many_scenarios, "to 100000"),
        (lambda folder, savings: (savings, "--set=horizon=151"), "from 1 to 150"),
        (bomb, "limit of 2 GiB"),
    ],
)
def test_past_a_limit_the_refusal_needs_little_memory_or_work(tmp_path, savings, arguments, message):
    """Reading those points would take five times the memory."""
    done = capped(tmp_path, *arguments(tmp_path, savings), "--json", DATA=400 * 2**20, CPU=30)
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr


@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r")])
def test_only_rows_of_figures_count_towards_the_limit(tmp_path, encoding, end):
    text = end.join(["Points au 31/12/2025", "", "id;age", *["A;40"] * 9, '"B";"41"', "Total;401", ""])
    (path := tmp_path / "points.csv").write_bytes(text.encode(encoding))
    assert len(read_workbook(path, most_rows=10)[0].rows) == 14
    with pytest.raises(InputError, match="over 9 rows"):
        read_workbook(path, most_rows=9)


@on_linux
def test_a_write_that_the_system_cuts_short_keeps_the_earlier_results(vigie, savings, tmp_path):
    assert vigie("run", savings, "--out=out.xlsx").status == 0
    earlier = (tmp_path / "out.xlsx").read_bytes()
    done = capped(tmp_path, savings, "--out=out.xlsx", FSIZE=len(earlier) // 2)
    assert (done.returncode, [path.read_bytes() for path in tmp_path.iterdir()]) == (2, [earlier])
    assert done.stderr.startswith("out.xlsx: This file cannot be written") and "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (PermissionError(errno.EACCES, "Access is denied"), 2, "Fermez-le s'il est ouvert dans Excel"),
        (KeyboardInterrupt(), 130, "Annulé"),
    ],
)
def test_a_locked_or_interrupted_result_file_stays_whole(vigie, templates, monkeypatch, error, status, message):
    """Windows refuses to replace a file that Excel holds; here that refusal is simulated."""

    def fail(*_):
        raise error

    Path("out.xlsx").write_text("earlier")
    monkeypatch.setattr(Path, "replace", fail)
    outcome = vigie("run", templates["savings", "fr"], "--out=out.xlsx")
    assert (outcome.status, os.listdir(), Path("out.xlsx").read_text()) == (status, ["out.xlsx"], "earlier")  # noqa: PTH208
    assert message in outcome.err


def test_faults_far_from_a_french_workbook_are_in_french(vigie, templates, monkeypatch):
    book = templates["savings", "fr"]
    assert "Ce fichier n'existe pas" in vigie("group", book, "--study=absent.xlsx").err
    assert "This file does not exist" in vigie("run", "absent.xlsx").err
    monkeypatch.setenv("VIGIE_LANGUAGE", "fr")
    assert "Ce fichier n'existe pas" in vigie("run", "absent.xlsx").err
