"""The `%%gifa` cell magic."""

from typing import Any

from gifalike.commands.display.savefig import drawing
from gifalike.commands.results.documents import html_body
from gifalike.engine.engine import Engine
from gifalike.engine.view import view_of
from gifalike.errors import GifaError
from gifalike.language.arguments import Options
from gifalike.plotting.style import rendered
from gifalike.session import Session
from gifalike.system.console import Console


class _NotebookConsole(Console):
    interactive = False
    owns_output = False

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session

    def show_result(self, text: str) -> None:
        html = "\n".join(html_body(self._session._interpreter.engine.result))
        _display({"text/plain": text, "text/html": html})

    def read_answer(self, prompt: str) -> str | None:
        try:
            return input(prompt)
        except (EOFError, OSError, NotImplementedError):  # no input in an unattended run
            return None


def register(shell: Any) -> None:
    """Add the magic, and put its session in the user's variable `gifa` unless that is taken."""
    session = Session()
    session._interpreter.console = _NotebookConsole(session)
    shell.user_ns.setdefault("gifa", session)

    def gifa(line: str, cell: str = "") -> None:
        """Run gifalike commands, and show the figure if the data or the result have changed."""
        engine: Engine = session._interpreter.engine
        before = (view_of(engine), engine.result)
        try:
            session.run("\n".join(filter(None, (line, cell))))
        except GifaError as error:
            lines = str(error).splitlines()
            error._render_traceback_ = lambda: lines  # type: ignore[attr-defined]  # IPython's hook
            raise
        if view_of(engine) != before[0] or engine.result is not before[1]:
            picture = rendered(drawing(engine, Options({})), "png", 120)
            _display({"image/png": picture, "text/plain": "<figure>"})

    shell.register_magic_function(gifa, "line_cell")


def _display(bundle: dict[str, object]) -> None:
    from IPython.display import display

    display(bundle, raw=True)
