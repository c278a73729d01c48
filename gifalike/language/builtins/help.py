"""Help at the prompt."""

import textwrap

from gifalike.errors import GifaError, did_you_mean, quoted
from gifalike.language import catalogue, library
from gifalike.language.arguments import Arguments
from gifalike.language.catalogue import Entry
from gifalike.language.registry import Command, Origin, command

_WIDTH = 96

_OVERVIEW = """\
A line holds any number of commands, each followed by its arguments:

    read my/data  autoproc  savefig spectrum.pdf

% is the default of an argument, (2 * $x) an expression, and ; starts a comment.
In a usage, {X} is read only in some dims, and [name=X] is an option.

    help NAME      a command, macro, function or $context
    help TOPIC     all that belongs to a topic; also help functions, help contexts
    apropos WORD   all whose description has that word

The topics are:"""


@command("help [NAME]", origin=Origin.MACRO, example="help em")
def help_(args: Arguments) -> None:
    """Describe a command, macro, function, context or topic."""
    entries, say = catalogue.everything(), args.interpreter.console.say
    if not args.more():
        topics = ", ".join(sorted({entry.topic for entry in entries}))
        say(f"{_OVERVIEW}\n{_wrapped(topics, '    ')}")
        return
    name = _word_as_written(args, "name")
    sought = name.lower().partition("[")[0].rstrip("()")
    found = [e for e in entries if sought in (e.name.lower(), e.name.lstrip("$"), *e.aliases)]
    if not any(entry.kind == Origin.GIFA.value for entry in found):
        found = _user_macro(args, name) + found
    members = [e for e in entries if sought in (e.topic, f"{e.kind}s")]
    if not found and not members:
        known = {word for entry in entries for word in (entry.name, entry.topic)}
        hint = did_you_mean(name, known) or f"try apropos {name}"
        raise GifaError(f"there is no help for {quoted(name)}", hint)
    say("\n\n".join([*map(_described, found), *([_listing(members)] if members else [])]))


@command("apropos WORD", origin=Origin.MACRO, example="apropos baseline")
def apropos(args: Arguments) -> None:
    """List the commands, macros, functions and contexts whose description has a word."""
    word = _word_as_written(args, "word").lower()
    found = [
        e for e in catalogue.everything() if word in " ".join([e.usage, *e.help.split()]).lower()
    ]
    args.interpreter.console.say(_listing(found) or f"nothing mentions {quoted(word)}")


def _word_as_written(args: Arguments, what: str) -> str:
    """Pull a word, but take a typed `$dim` as that name rather than as its value."""
    word = args.frame.peek()
    if word and word.text.startswith("$") and args.frame.caller is None:
        args.frame.position = word.end
        return word.text
    return args.text(what)


def _user_macro(args: Arguments, name: str) -> list[Entry]:
    file = library.find_macro(name, args.interpreter.folder, args.interpreter.macro_path)
    if file is None or isinstance(file, Command) or library.is_standard(file):
        return []
    header = library.macro_help(file)
    return [Entry(name, f"macro {file}", "", header.usage or name, header.help, header.example)]


def _described(entry: Entry) -> str:
    kind = ", ".join(filter(None, (entry.kind, entry.topic)))
    parts = [textwrap.fill(f"{entry.usage}    ({kind})", _WIDTH, subsequent_indent="    ")]
    parts.append(textwrap.indent(entry.help, "  "))
    if entry.aliases:
        parts.append(f"  Also called {', '.join(entry.aliases)}.")
    if entry.example:
        parts.append("  Example:\n" + textwrap.indent(entry.example, "    "))
    return "\n\n".join(filter(None, parts))


def _listing(entries: list[Entry]) -> str:
    names = (entry.name + "()" * (entry.kind == "function") for entry in entries)
    return "\n".join(
        f"{name:16} {textwrap.shorten(entry.summary, _WIDTH - 17, placeholder='...')}"
        for name, entry in zip(names, entries, strict=True)
    )


def _wrapped(text: str, indent: str) -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=indent, subsequent_indent=indent)
