"""Undo, redo, and saving what was typed as a macro."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from gifalike.commands.prompt.checkpoint import Checkpoint
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError, quoted
from gifalike.language.arguments import Arguments
from gifalike.language.interpreter import Interpreter
from gifalike.language.registry import Origin, command
from gifalike.language.words import LONGEST_LINE, Kind, Line
from gifalike.system.files import split_lines, write_text

UNDO_BYTES = 2**30
UNDO_LINES = 200

_NOT_SAVED = ("help", "apropos", "exit", "quit", "bye", "connect", "disconnect")


@dataclass
class Step:
    """A typed line. One that changed something has the state before it, until that is dropped."""

    text: str
    changed: bool
    checkpoint: Checkpoint | None
    replayable: bool = True


class History:
    def __init__(self) -> None:
        self.done: list[Step] = []
        self.undone: list[tuple[list[Step], Checkpoint]] = []
        self.about_history = False  # the running line is `undo` or the like

    def close(self) -> None:
        self.done.clear()
        self.undone.clear()

    @contextmanager
    def recording(self, interpreter: Interpreter, text: str) -> Iterator[None]:
        """Note a typed line while it runs, with the answers that completed it."""
        before, self.about_history = Checkpoint(interpreter), False
        lines, replayable = split_lines(text), False
        try:
            yield
            replayable = True
        except GifaError as error:
            # A command that fails changes nothing, so the commands before it tell all.
            if len(error.calls) == len(lines) == 1 and not interpreter.answers:
                place = error.calls[0]
                conditional = any(
                    word.keyword == "if" for word in Line(text[:LONGEST_LINE]).words()
                )
                if replayable := place.text == Line(text).text and not conditional:
                    lines = [text[: place.command_column - 1].rstrip()]
            raise
        finally:
            after, text = Checkpoint(interpreter), _completed(lines, interpreter.answers)
            if self.about_history:
                pass
            elif not before.same_as(after):
                self.done.append(Step(text, True, before, replayable))
                self.undone.clear()
                self._trim(after)
            elif replayable and text.strip():
                self.done.append(Step(text, False, None))

    def _trim(self, now: Checkpoint) -> None:
        """Drop the oldest checkpoints until the rest fit the budget."""
        counted, total = now.array_bytes(), 0
        held = [(step, step.checkpoint) for step in reversed(self.done) if step.checkpoint]
        for age, (step, checkpoint) in enumerate(held):
            extra = {key: n for key, n in checkpoint.array_bytes().items() if key not in counted}
            counted |= extra
            total += sum(extra.values())
            if total > UNDO_BYTES or age >= UNDO_LINES:
                step.checkpoint = None


def _completed(lines: list[str], answers: list[tuple[int, str, str]]) -> str:
    lines = list(lines)
    for number, replaced, answer in answers:
        *_, last = words = list(Line(lines[number]).words())
        if asking := next((word for word in words if word.text.lower() == replaced), None):
            lines[number] = (
                lines[number][: asking.start]
                + answer
                + lines[number][asking.start + len(replaced) :]
            )
            continue
        end = last.start + len(last.text) if last.kind in (Kind.BARE, Kind.VARIABLE) else last.end
        lines[number] = f"{lines[number][:end]} {answer}"
    return "\n".join(lines)


def _history(engine: Engine, args: Arguments) -> History:
    """Return the history, for a command that must be typed on a line of its own kind."""
    words = [word.keyword for line in args.frame.source.lines for word in line.words()]
    if args.frame.caller is not None or not set(words) <= {"undo", "redo"}:
        raise GifaError(f"{args.command.name} must be typed on a line of its own")
    history = engine.resource(History)
    history.about_history = True
    return history


@command("undo", origin=Origin.NEW, example="undo")
def undo(engine: Engine, args: Arguments) -> None:
    """Take back the last typed line that changed data, settings or variables.

    Files are not restored. The last 200 lines can be undone, as far as their data fit in 1 GiB.
    """
    history = _history(engine, args)
    changes = [number for number, step in enumerate(history.done) if step.changed]
    if not changes:
        engine.console.notice("there is nothing to undo")
        return
    step = history.done[changes[-1]]
    if step.checkpoint is None:
        raise GifaError(f"the state before {quoted(step.text)} was too old or too large to keep")
    history.undone.append((history.done[changes[-1] :], Checkpoint(args.interpreter)))
    del history.done[changes[-1] :]
    step.checkpoint.restore()
    engine.console.notice(f"undone: {step.text}")


@command("redo", origin=Origin.NEW, example="redo")
def redo(engine: Engine, args: Arguments) -> None:
    """Bring back what `undo` took back."""
    history = _history(engine, args)
    if not history.undone:
        engine.console.notice("there is nothing to redo")
        return
    steps, after = history.undone.pop()
    history.done += steps
    after.restore()
    engine.console.notice(f"redone: {steps[0].text}")


@command("savemacro FILE", origin=Origin.NEW, example="savemacro session.g")
def savemacro(engine: Engine, args: Arguments) -> None:
    """Save the lines typed so far as a macro, without those that failed or were undone."""
    path, lines = args.path(), ["; Saved from the gifalike prompt."]
    for step in engine.resource(History).done:
        if not step.replayable:
            engine.console.warn(
                f"{quoted(step.text)} stopped half-way and is left out, so the macro may differ"
            )
        elif not _is_about_the_prompt(step):
            lines += map(_with_global_variables, split_lines(step.text))
    write_text(path, "\n".join(lines) + "\n")
    engine.console.notice(f"saved {len(lines) - 1} lines in {path}")


def _is_about_the_prompt(step: Step) -> bool:
    first = Line(step.text.partition("\n")[0]).word_at(0)
    return not step.changed and first is not None and first.keyword in (*_NOT_SAVED, "savemacro")


def _with_global_variables(text: str) -> str:
    """Turn `set x =` into `set x :=`, because what is typed at the prompt is global."""
    words = list(Line(text).words())
    for first, third in reversed(list(zip(words, words[2:], strict=False))):
        if (first.keyword, third.keyword) == ("set", "="):
            text = f"{text[: third.start]}:{text[third.start :]}"
    return text
