"""Running the macro on one file. This is all that a worker does."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from gifalike.errors import GifaError
from gifalike.session import Session
from gifalike.system.console import Console
from gifalike.system.files import describe_failure

if TYPE_CHECKING:
    from gifalike.data.result import Result

Row = dict[str, float | str]


class Job(NamedTuple):
    macro: str
    folder: str
    shell: bool


@dataclass
class Outcome:
    """What became of one file, in a form that JSON can hold."""

    file: str
    error: str = ""
    warnings: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)  # each keyed by the heading of its columns


class _Silent(Console):
    """Keeps what a macro says; it cannot redirect the streams, which threads would share."""

    def __init__(self) -> None:
        super().__init__()
        self.printed: list[str] = []
        self.warnings: list[str] = []

    interactive = False
    owns_output = False

    def write(self, text: str) -> None:
        self.printed.append(text)

    def show_result(self, text: str) -> None:
        """The result goes into the table as numbers."""

    def notice(self, line: str) -> None:
        pass

    def warn(self, line: str) -> None:
        self.warnings.append(line)

    def read_answer(self, prompt: str) -> None:
        return None

    def progress(self, done: int, total: int, label: str = "") -> None:
        pass


def run_job(job: Job, file: str) -> Outcome:
    console = _Silent()
    try:
        with Session(folder=job.folder, shell=job.shell) as session:
            interpreter = session._interpreter
            interpreter.console = console
            session.run_macro(job.macro, file)
            common: Row = {
                "returned": interpreter.returned,
                "printed": " | ".join("".join(console.printed).strip().splitlines()),
            }
            rows = _rows_of(interpreter.engine.result)
    except (GifaError, OSError) as error:
        message = describe_failure(error) if isinstance(error, OSError) else str(error)
        return Outcome(file, message, console.warnings)
    common = {name: value for name, value in common.items() if value != ""}
    return Outcome(file, "", console.warnings, [row | common for row in rows])


def _rows_of(result: Result | None) -> list[Row]:
    """Return the rows of a result's first table, each after the result's single values."""
    from gifalike.data.result import heading, plain

    if result is None:
        return [{}]
    single = {heading(quantity): plain(quantity.value) for quantity in result.quantities}
    columns = result.main_tables[0].columns if result.main_tables else ()
    rows = zip(*(map(plain, column.values) for column in columns), strict=True)
    return [single | dict(zip(map(heading, columns), row, strict=True)) for row in rows] or [single]
