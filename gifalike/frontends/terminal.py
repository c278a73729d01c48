"""The prompt at a terminal: editing, history, the status line and the live window."""

import os
import time
from pathlib import Path

from prompt_toolkit import PromptSession, print_formatted_text
from prompt_toolkit.auto_suggest import AutoSuggestFromHistory
from prompt_toolkit.eventloop.inputhook import InputHookContext
from prompt_toolkit.filters import is_searching
from prompt_toolkit.formatted_text import FormattedText, StyleAndTextTuples
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.styles import Style

from gifalike import __version__
from gifalike.commands.display import live
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.frontends.completion import GifaCompleter, GifaLexer, Vocabulary
from gifalike.frontends.repl import Repl, open_blocks
from gifalike.session import Session
from gifalike.system.console import Console

_STYLE = Style.from_dict(
    {
        "prompt": "bold",
        "command": "ansiblue bold",
        "variable": "ansimagenta",
        "string": "ansigreen",
        "number": "ansicyan",
        "option": "ansiyellow",
        "comment": "ansibrightblack italic",
        "unclosed": "ansired",
        "error": "ansired",
        "warning": "ansiyellow",
        "usage": "noreverse ansibrightblack",
    }
)


class TerminalConsole(Console):
    """Asks with line editing, and shows warnings and errors in colour."""

    @property
    def interactive(self) -> bool:
        return True

    def read_answer(self, prompt: str) -> str | None:
        try:
            return PromptSession[str]().prompt(prompt)
        except EOFError:
            return None

    def warn(self, line: str) -> None:
        self._coloured("class:warning", f"warning: {line}")

    def error(self, message: str) -> None:
        heading, _, rest = message.lstrip("\n").partition("\n")
        self._coloured("class:error", "\n" * message.startswith("\n") + heading)
        if rest:
            self.notice(rest)

    def _coloured(self, style: str, text: str) -> None:
        self.end_progress()
        print_formatted_text(FormattedText([(style, text)]), style=_STYLE)


class Terminal:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._interpreter = session._interpreter
        self._engine: Engine = self._interpreter.engine
        self._interpreter.console = self._engine.console = TerminalConsole()
        self._vocabulary = Vocabulary(self._interpreter)
        self._prompt = PromptSession[str](
            history=_lasting_history(),
            auto_suggest=AutoSuggestFromHistory(),
            completer=GifaCompleter(self._vocabulary),
            complete_while_typing=False,
            enable_history_search=True,
            lexer=GifaLexer(self._vocabulary),
            style=_STYLE,
            key_bindings=_block_editing(),
            multiline=True,
            prompt_continuation=lambda width, *_: "...".rjust(width - 1) + " ",
            bottom_toolbar=self._toolbar,
        )

    def run(self, debug: bool = False) -> None:
        self._engine.console.notice(
            f"gifalike {__version__}. Try help; Tab completes, Ctrl-R searches, Ctrl-D leaves."
        )
        live.allow_windows(self._engine)
        Repl(self._session, debug, survives_interrupts=True).run(self._read)

    def _read(self) -> str | None:
        self._refresh_window()
        while True:
            hook = self._serve_window if live.window_is_open(self._engine) else None
            try:
                prompt = FormattedText([("class:prompt", f"{self._interpreter.prompt} ")])
                return self._prompt.prompt(prompt, inputhook=hook)
            except KeyboardInterrupt:
                continue
            except EOFError:
                return None

    def _refresh_window(self) -> None:
        try:
            live.refresh(self._engine)
        except GifaError as error:
            self._engine.console.warn(f"the window was not redrawn: {error.cause}")
        except KeyboardInterrupt:
            self._engine.console.notice("the drawing was interrupted")

    def _serve_window(self, context: InputHookContext) -> None:
        while not context.input_is_ready():
            live.process_events(self._engine)
            time.sleep(0.02)

    def _toolbar(self) -> StyleAndTextTuples:
        line = self._prompt.default_buffer.document.current_line_before_cursor
        entry = self._vocabulary.last_command(line)
        usage = f"{entry.usage}    {entry.summary}" if entry else ""
        width = self._prompt.output.get_size().columns - 1
        return [
            ("class:usage", f"{usage[:width]:{width + 1}}\n"),
            ("", status(self._engine)[:width]),
        ]


def status(engine: Engine) -> str:
    """Describe the current buffer in one line."""
    data = engine.current
    axes = zip(data.shape, data.axes, strict=True)
    sizes = " x ".join(
        f"{size} ({size // 2} complex)" if axis.complex else f"{size} real" for size, axis in axes
    )
    return f" dim {data.dim} | {sizes} | itype {data.itype} | {engine.names[data.dim]}"


def _block_editing() -> KeyBindings:
    keys = KeyBindings()

    @keys.add("enter", filter=~is_searching)
    def run_or_continue(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if buffer.complete_state and buffer.complete_state.current_completion:
            buffer.complete_state = None
        elif depth := open_blocks(buffer.text):
            buffer.insert_text("\n" + "  " * depth)
        else:
            buffer.validate_and_handle()

    return keys


def _lasting_history() -> History:
    folder = Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state") / "gifalike"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "history").touch(mode=0o600)
    except OSError:
        return InMemoryHistory()
    return FileHistory(folder / "history")
