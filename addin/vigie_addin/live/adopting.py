"""The Adopt button. It writes a new valuation workbook and opens it."""

from collections.abc import Sequence

from vigie_addin.live.host import Host
from vigie_addin.live.support import unused_path, vigie_folder
from vigie_addin.live.valuing import run
from vigie_workbook.cells.files import read_workbook
from vigie_workbook.experience import adoption
from vigie_workbook.experience.tables import EXPERIENCE
from vigie_workbook.faults import InputError
from vigie_workbook.inputs.book import Book
from vigie_workbook.inputs.hypotheses import HYPOTHESES
from vigie_workbook.jobs import is_input, job_of
from vigie_workbook.language import Language, Text, fold
from vigie_workbook.sheets.xlsx import write_workbook

CHOOSE_VALUATION = Text(
    "Choose the valuation workbook, as saved", "Choisissez le classeur d'évaluation, tel qu'enregistré"
)


def adopt(host: Host, language: Language, laws: Sequence[str] = ()) -> None:
    """The study runs first, so that its sheets show what is adopted. The valuation is read as it was last saved."""
    hypotheses = [host.read(name) for name in host.sheet_names() if fold(name) in HYPOTHESES.names]
    if job_of(Book(host.book_name(), hypotheses)).model is not EXPERIENCE:
        raise adoption.not_a_study(host.book_name(), language)
    if (done := run(host, language)) is None:
        return
    if (chosen := host.ask_file(CHOOSE_VALUATION.to(language))) is None:
        return
    try:
        book = Book(chosen.name, read_workbook(chosen, is_input))
        adopted = adoption.adopt(done[1], job_of(book).check(book, None), chosen.name, laws)
    except InputError as error:
        raise InputError(error.faults, language) from error
    path = unused_path(vigie_folder(), f"{chosen.stem} {Text('adopted', 'lois adoptées').to(language)}")
    write_workbook(path, adoption.adopted_sheets(adopted), adopted.inputs.language)
    host.open_file(path)
