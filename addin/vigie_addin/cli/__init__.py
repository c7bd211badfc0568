"""The `vigie` command. Exit status: 0 done, 1 differences found or a check failed, 2 bad input."""

import atexit
import gc
import io
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from vigie_addin.cli import addin, adopting, curve, legacy, proving, valuing
from vigie_workbook.faults import InputError

BAD_INPUT = 2

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.command()(valuing.demo)
app.command()(valuing.new)
app.command()(valuing.run)
app.command()(adopting.adopt)
app.command()(curve.curve)
app.command()(proving.reconcile)
app.command()(proving.audit)
app.command()(legacy.legacy)
app.add_typer(addin.app, name="addin")


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"vigie {version('vigie-actuarial')}")
        raise typer.Exit


@app.callback()
def options(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Value life insurance business from an Excel workbook."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows code page lacks some of a user's characters
    # Importing numba and reading a large table make millions of lasting objects, and collecting scans them in vain.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    try:
        app(prog_name="vigie")
    except InputError as error:
        typer.echo(str(error), err=True)
        sys.exit(BAD_INPUT)
