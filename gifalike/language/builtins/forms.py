"""Gifa's dialogs, forms and menus, as questions at the terminal."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from gifalike.errors import GifaError, listed, quoted
from gifalike.language.arguments import Arguments
from gifalike.language.frame import split_reference
from gifalike.language.registry import Origin, command, context
from gifalike.language.values import as_shown, read_number
from gifalike.language.variables import Scope, Variables
from gifalike.language.widgets import Form, Item
from gifalike.system.console import Console
from gifalike.system.files import read_text

if TYPE_CHECKING:
    from gifalike.language.interpreter import Interpreter

_FIELDS = ("string", "int", "real", "file", "enum", "multienum", "cursor", "cursor_real")
_FORM = "formbox 'Window' 'em $lb $lb' 'Broadening, Hz' real lb 2 *"
_MENU = "buttonbox 'Process' 'Transform' ft_sim separator 'Sizes' size *"


def _pull_items(args: Arguments) -> list[Item]:
    items = []
    while (label := args.text("label (* ends the form)", "*")) != "*":
        if label.lower() in ("separator", "noreturn"):
            continue
        kind = args.text("type", "*").lower()
        if kind == "*":
            break
        items.append(_pull_item(args, label, kind))
    return items


def _pull_item(args: Arguments, label: str, kind: str) -> Item:
    if kind == "message":
        return Item(label, kind)
    if kind == "text":  # read now, because macros delete the file straight afterwards
        return Item(read_text(args.interpreter.resolve(label)).rstrip(), "message")
    if kind == "action":
        return Item(label, kind, commands=args.text("commands"))
    if kind not in _FIELDS:
        kinds = listed(("message", "text", "action", *_FIELDS))
        raise GifaError(f"the type of {quoted(label)} must be {kinds}, not {quoted(kind)}")
    choices, limits = args.text("choices").split(",") if "enum" in kind else [], None
    if kind.startswith("cursor"):
        limits = (args.real("lowest value"), args.real("highest value"))
        args.integer("decimals")
    variable = args.text("variable")
    split_reference(variable)
    return Item(label, kind, variable, as_shown(args.value("default", "")), tuple(choices), limits)


def _fill_in(console: Console, title: str, items: list[Item], variables: Variables) -> None:
    """Show the messages and ask for each field; at the end of input, each keeps its value."""
    console.notice(f"== {title}")
    answers = []
    for item in items:
        if item.kind == "message":
            console.notice(item.label)
        elif item.variable:
            name, key = split_reference(item.variable)
            key = key and key.strip("'\"").upper()
            present = variables.get(name, key)
            start = item.default if present is None else as_shown(present)
            answers.append((name, key, _ask_field(console, item, start)))
    for answer in answers:
        variables.assign(*answer)


def _ask_field(console: Console, item: Item, start: str) -> str:
    question = item.label.rstrip(": ") or item.variable
    if item.kind == "enum" and start not in item.choices:
        start = item.choices[0]
    if item.choices:
        question += f" ({', '.join(item.choices)})"
    elif item.limits:
        question += " ({:g} to {:g})".format(*item.limits)
    while answer := (console.ask(question, start) or "").strip():
        try:
            return _checked(item, answer)
        except GifaError as error:
            if not console.interactive:
                raise
            console.notice(error.cause)
    return start


def _checked(item: Item, answer: str) -> str:
    if item.kind == "enum":
        return _chosen(answer, item.choices)
    if item.kind == "multienum":
        return ",".join(_chosen(part.strip(), item.choices) for part in answer.split(","))
    number = read_number(answer)
    if item.limits and (number is None or not min(item.limits) <= number <= max(item.limits)):
        raise GifaError("give a number from {:g} to {:g}".format(*item.limits))
    return answer


def _chosen(answer: str, choices: Sequence[str], numbered: bool = False) -> str:
    """Return the choice that an answer names: in full, by its start, or by its number."""
    if numbered and answer in map(str, range(1, len(choices) + 1)):
        return choices[int(answer) - 1]
    matches = [choice for choice in choices if choice.strip().lower() == answer.lower()]
    matches = matches or [c for c in choices if c.strip().lower().startswith(answer.lower())]
    if len(matches) != 1:
        raise GifaError(f"{quoted(answer)} does not name one of {listed(choices, 'and')}")
    return matches[0]


def _choose(console: Console, choices: Sequence[str], default: str | None) -> str | None:
    """Offer numbered choices. Return None at the end of input, or for no answer and no default."""
    for number, choice in enumerate(choices, 1):
        console.notice(f"{number:3}  {choice}")
    while (answer := console.ask("choice", default)) is not None:
        try:
            return _chosen(answer.strip(), choices, numbered=True) if answer.strip() else default
        except GifaError as error:
            if not console.interactive:
                raise
            console.notice(error.cause)
    return None


@command("dialogbox TITLE ITEM... *", example="dialogbox 'Window' 'Broadening, Hz' real lb 2 *")
def dialogbox(args: Arguments) -> None:
    """Ask for some variables. Return keeps the value shown, and Ctrl-C stops the macro.

    An ITEM is a label followed by `message`, `text`, `string|int|real|file VAR DEFAULT`,
    `enum|multienum CHOICES VAR DEFAULT` or `cursor MIN MAX DECIMALS VAR DEFAULT`.
    """
    title, items = args.text("title"), _pull_items(args)
    if any(item.kind == "action" for item in items):
        raise GifaError("a dialog cannot have an action", hint="use formbox")
    _fill_in(args.interpreter.console, title, items, args.frame.variables)


@command("formbox TITLE CALLBACK ITEM... *", example=_FORM)
def formbox(args: Arguments) -> None:
    """Open a form, which is shown when the running macros have ended.

    It asks for its fields, as `dialogbox` does, then offers to run CALLBACK or the commands of
    an item `LABEL action COMMANDS`.
    """
    form = Form(args.text("title"), args.text("callback"), _pull_items(args), Scope())
    widgets = args.interpreter.widgets
    widgets.forms_made += 1
    widgets.forms[widgets.forms_made] = form
    form.scope.assign("widget", None, float(widgets.forms_made))


def show_open_forms(interpreter: Interpreter) -> None:
    forms = interpreter.widgets.forms
    while forms:
        _operate(interpreter, max(forms))


def _operate(interpreter: Interpreter, number: int) -> None:
    console, forms = interpreter.console, interpreter.widgets.forms
    form = forms[number]
    buttons = {"OK": form.callback, "Apply": form.callback}
    for item in form.items:
        if item.kind == "action":  # forms often have several buttons with one label
            taken = item.label in (*buttons, "Edit", "Cancel")
            buttons[f"{item.label} ({len(buttons) + 1})" if taken else item.label] = item.commands
    choice: str | None = "Edit"
    while forms and max(forms) == number:
        if choice == "Edit":
            _fill_in(console, form.title, form.items, Variables(form.scope, interpreter.globals))
        choice = _choose(console, [*buttons, "Edit", "Cancel"], "OK")
        if choice is None:
            console.warn(f"nobody answered the form {quoted(form.title)}, so it did nothing")
        if choice in ("OK", "Cancel", None):
            del forms[number]
        if choice in buttons:
            interpreter.run_typed(buttons[choice], form.scope)


@command("closeform ID", example=f"{_FORM}  closeform 1")
def closeform(args: Arguments) -> None:
    """Close a form. In its own commands, its ID is `$widget`."""
    args.interpreter.widgets.forms.pop(args.integer("form"), None)


@command("buttonbox TITLE ENTRY... *", example=_MENU)
def buttonbox(args: Arguments) -> None:
    """Add a menu, which `menu` opens. An ENTRY is `LABEL COMMANDS`, or `separator`."""
    title, entries = args.text("title"), {}
    while (label := args.text("label (* ends the menu)", "*")) != "*":
        if label.lower() != "separator":
            entries[label] = args.text("commands")
    args.interpreter.widgets.menus[title] = entries


@command("menu", origin=Origin.NEW, example=f"{_MENU}  menu")
def menu(args: Arguments) -> None:
    """Choose an entry from the menus that `buttonbox` has built, and run it."""
    console, menus = args.interpreter.console, args.interpreter.widgets.menus
    if not menus:
        raise GifaError("there is no menu", hint="buttonbox builds one")
    title = _choose(console, list(menus), None) if len(menus) > 1 else next(iter(menus))
    if title is not None:
        console.notice(f"== {title}")
        if label := _choose(console, list(menus[title]), None):
            args.interpreter.run_typed(menus[title][label])


@command("closebutton", example=f"{_MENU}  closebutton")
def closebutton(args: Arguments) -> None:
    """Remove all the menus."""
    args.interpreter.widgets.menus.clear()


@command("pulldownmenu 0|1", example="pulldownmenu 1")
def pulldownmenu(args: Arguments) -> None:
    """Set `$pulldownmenu`. It chose the look of Gifa's menus, and has no other effect."""
    args.interpreter.widgets.pulldown = args.integer("switch", args.interpreter.widgets.pulldown)


@command("numtitlerows N", example="numtitlerows 2")
def numtitlerows(args: Arguments) -> None:
    """Take a number, and do nothing. It set the height of Gifa's menu bar."""
    args.integer("number of rows", 1)


context(
    "$pulldownmenu",
    "The setting of `pulldownmenu`.",
    lambda frame: frame.interpreter.widgets.pulldown,
)
