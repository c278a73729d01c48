"""The options of `read`, for commands that take them among options of their own."""

from gifalike.engine.engine import Engine
from gifalike.formats.request import Request
from gifalike.language.arguments import Options

READ_OPTIONS = "[block=NAME] [sheet=NAME] [columns=LIST] [unit=UNIT] [decimal=point|comma]"


def request_of(engine: Engine, options: Options) -> Request:
    return Request(
        block=options.text("block", ""),
        sheet=options.text("sheet", ""),
        columns=options.text("columns", ""),
        unit=options.text("unit", ""),
        decimal=options.keyword("decimal", ("point", "comma"), None) or "",
        notice=engine.console.notice,
        warn=engine.console.warn,
    )
