"""Printing and saving the last result."""

from gifalike.commands.results.report import last_result, show
from gifalike.data.result import Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError, quoted
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.system.files import write_text

_ANALYSIS = "examples/noe_curve  calibdi 1.77 -9.2  buildup"


@command("results", origin=Origin.NEW, example=f"{_ANALYSIS}  results")
def results(engine: Engine, args: Arguments) -> None:
    """Print the result of the last analysis again, with every table, row and setting."""
    result = last_result(engine)
    show(engine, result, with_settings=True)


@command(
    "saveresults FILE [table=N]", origin=Origin.NEW, example=f"{_ANALYSIS}  saveresults fit.html"
)
def saveresults(engine: Engine, args: Arguments) -> None:
    """Save the result of the last analysis as .json, .csv, or an .html page with its figure.

    A CSV file holds the values, each table and the settings in blocks. With `table=` it holds
    that table alone, under one row of headings. A number that could not be found is null in
    JSON and an empty cell in CSV.
    """
    from gifalike.commands.results import documents
    from gifalike.plotting.style import rendered

    path = args.path()
    number = args.options().integer("table", None, low=1)
    result, ending = last_result(engine), path.suffix.lower()
    if ending not in (".json", ".csv", ".html", ".htm"):
        raise GifaError(f"the name must end in .json, .csv or .html, unlike {quoted(path.name)}")
    if number is not None and ending != ".csv":
        raise GifaError("table= is for .csv files; the others hold every table")
    if number is not None:
        text = documents.table_as_csv(_table(result, number))
    elif ending == ".csv":
        text = documents.as_csv(result)
    elif ending == ".json":
        text = documents.as_json(result)
    else:
        text = documents.as_html(result, result.draw and rendered(result.draw, "png", 200))
    write_text(path, text)


def _table(result: Result, number: int) -> Table:
    if number > len(result.tables):
        count = len(result.tables)
        raise GifaError(f"there is no table {number:g}: the result of {result.command} has {count}")
    return result.tables[number - 1]
