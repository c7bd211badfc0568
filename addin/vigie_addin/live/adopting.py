"""The Adopt button. It writes a new valuation workbook and opens it."""

from collections.abc import Sequence

from vigie_addin.live.host import Host
from vigie_addin.live.support import unused_path, vigie_folder
from vigie_addin.live.valuing import run
from vigie_workbook.cells.files import read_workbook
from vigie_workbook.experience import adoption
from vigie_workbook.faults import InputError
from vigie_workbook.inputs.book import Book
from vigie_workbook.jobs import is_input, job_of
from vigie_workbook.language import Language, Text
from vigie_workbook.sheets.xlsx import write_workbook


def adopt(host: Host, language: Language, laws: Sequence[str] = ()) -> None:
    """The study runs first, so that its sheets show what is adopted. The valuation is read as it was last saved."""
    if (done := run(host, language, "fitted_surrender")) is None:
        return
    title = Text("Choose the valuation workbook, as saved", "Choisissez le classeur d'évaluation, tel qu'enregistré")
    if (chosen := host.ask_file(title.to(language))) is None:
        return
    try:
        book = Book(chosen.name, read_workbook(chosen, is_input))
        adopted = adoption.adopt(done[1], job_of(book).check(book, None), chosen.name, laws)
    except InputError as error:
        raise InputError(error.faults, language) from error
    path = unused_path(vigie_folder(), f"{chosen.stem} {Text('adopted', 'lois adoptées').to(language)}")
    write_workbook(path, adoption.adopted_sheets(adopted), adopted.inputs.language)
    host.open_file(path)
