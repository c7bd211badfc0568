"""Put the modules and the ribbon into xlwings' empty add-in, which Excel itself wrote."""

import re
import sys
import tempfile
import zipfile
from importlib.resources import as_file, files
from pathlib import Path

from pyopenvba import ExcelFile

from vigie_addin.building.bridge import bridge_module
from vigie_addin.building.generated import functions_module, help_module, settings_module, text_of
from vigie_addin.building.ribbon import ribbon_xml
from vigie_addin.scheduling import check_address
from vigie_workbook.language import Language
from vigie_workbook.saving import replacing

_RIBBON_PART = "customUI/customUI.xml"
# The template's author, and the folder in which he saved it.
_AUTHORSHIP = re.compile(rb"<(dc:creator|cp:lastModifiedBy)>.*?</\1>|<x15ac:absPath [^>]*/>")


def vigie_modules(language: Language, interpreter: str, scheduler: str | None = None) -> dict[str, str]:
    """Each of our modules' source, by name."""
    written = sorted(files(__package__).joinpath("vba").iterdir(), key=lambda file: file.name)
    return {file.name.removesuffix(".bas"): file.read_text(encoding="ascii") for file in written} | {
        "VigieFunctions": functions_module(),
        "VigieHelp": help_module(language),
        "VigieSettings": settings_module(language, interpreter, scheduler),
    }


def build_addin(
    path: Path, language: Language = "en", interpreter: str = sys.executable, scheduler: str | None = None
) -> None:
    """The add-in will run `interpreter`, and no other."""
    if scheduler is not None:
        check_address(scheduler, language)
    with tempfile.TemporaryDirectory() as folder, replacing(path, language) as draft:
        coded = Path(folder, "vigie.xlam")
        with as_file(files("xlwings") / "quickstart_addin_ribbon.xlam") as template, ExcelFile(template) as addin:
            addin.set_module("xlwings", _with_crlf(bridge_module()))
            project = addin.vba_project()
            project.delete_module("RibbonMyAddin")
            for name, source in vigie_modules(language, interpreter, scheduler).items():
                project.add_module(name, _with_crlf(source))
            addin.remove_reference("MSForms")  # unused, and a missing library stops every macro
            addin.save(coded)
        with zipfile.ZipFile(coded) as parts, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as package:
            for part in parts.namelist():
                content = ribbon_xml(language) if part == _RIBBON_PART else parts.read(part)
                package.writestr(part, _AUTHORSHIP.sub(b"", content) if part.endswith(".xml") else content)


def interpreter_of(path: Path) -> str:
    return _setting(path, r"^    VigiePython = (.*?)^End Function")


def version_of(path: Path) -> str:
    return _setting(path, r"VIGIE_VERSION As String = (.*?)$")


def _setting(path: Path, pattern: str) -> str:
    with ExcelFile(path) as addin:
        source = addin.get_module("VigieSettings") if "VigieSettings" in addin.module_names() else ""
    if not (found := re.search(pattern, source, re.DOTALL | re.MULTILINE)):
        raise ValueError(f"{path} is not an add-in that Vigie built")
    return text_of(found[1])


def _with_crlf(source: str) -> str:
    return source.replace("\n", "\r\n")
