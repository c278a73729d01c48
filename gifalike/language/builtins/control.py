"""Control flow: branches, loops, jumps, leaving a macro, and errors."""

from collections.abc import Iterator

from gifalike.errors import GifaError, quoted
from gifalike.language.arguments import Arguments
from gifalike.language.frame import Frame
from gifalike.language.loops import Count, Walk, While
from gifalike.language.registry import command, context
from gifalike.language.values import as_number, as_shown, as_text, leading_numbers, read_number
from gifalike.language.words import Kind

_IF = """\
if ($dim == 1) then
  print 'a spectrum'
elsif ($dim == 2) then
  print 'a map'
else
  print 'a cube'
endif"""
_FOR = "for i = 1 to 9 step 4\n  print $i\nendfor"
_WHILE = "set n = 1\nwhile ($n < 100)\n  set n = (% * 2)\nendwhile"


@command("if TEST [then]", example=_IF)
def if_(args: Arguments) -> None:
    """Run the rest of the line, or with `then` the block up to `endif`, if TEST is true.

    TEST loses its fraction first, so 0.5 is false.
    """
    frame = args.frame
    holds = _test(args)
    if _take_then(frame):
        if not holds:
            _enter_next_true_clause(args)
    elif not holds:
        frame.drop_line()
    elif (word := frame.peek()) and word.kind not in (Kind.BARE, Kind.MACRO_CALL):
        frame.position = word.end  # Gifa splits the value of this one word into words again
        frame.insert(as_text(frame.evaluate(word, what="command")))


def _test(args: Arguments) -> bool:
    value = args.value("test")
    number = read_number(value) if isinstance(value, str) else value
    if number is None:
        args.interpreter.console.warn(
            f"{args.frame.location()}: the test {quoted(as_text(value))} is not a number,"
            " so it counts as false"
        )
    return int(number or 0) != 0


def _take_then(frame: Frame) -> bool:
    word = frame.peek()
    if word is None or word.keyword != "then":
        return False
    frame.position = word.end
    return True


def _enter_next_true_clause(args: Arguments) -> None:
    frame = args.frame
    while _move_past_keyword(frame, frame.source.next_clause(*frame.place())) == "elsif":
        holds = _test(args)
        _take_then(frame)
        if holds:
            return


def _move_past_keyword(frame: Frame, number: int) -> str:
    keyword = next(frame.source.lines[number].words())
    frame.move_to(number, keyword.end)
    frame.blame(keyword)
    return keyword.keyword


def _first_on_line(args: Arguments) -> int:
    """Return the number of the line, which must start with the running command."""
    frame = args.frame
    if frame.blamed[2] is not frame.source.lines[frame.number].word_at(0):
        raise GifaError(f"{args.command.name} must be the first word of its line")
    return frame.number


@command("elsif TEST then", example=_IF, help="Start a further branch of an `if` block.")
@command("else", example=_IF, help="Start the branch of an `if` block for when no test is true.")
def skip_other_branches(args: Arguments) -> None:
    _move_past_keyword(args.frame, args.frame.source.block_end(_first_on_line(args)))


@command("endif", example=_IF)
def endif(args: Arguments) -> None:
    """Close an `if` block. A stray one does nothing."""


@command("while TEST", example=_WHILE)
def while_(args: Arguments) -> None:
    """Repeat the lines up to `endwhile` as long as TEST is true."""
    frame, heading = args.frame, _first_on_line(args)
    end = frame.source.loop_end(heading, "endwhile")
    if args.integer("test"):
        frame.loops[end] = While(heading)
    else:
        frame.resume_after(end)


@command("endwhile", example=_WHILE)
def endwhile(args: Arguments) -> None:
    """Close a `while` loop."""
    loop = args.frame.loops.get(_first_on_line(args))
    if not isinstance(loop, While):
        raise GifaError("no while loop that ends here was entered")
    args.frame.resume_after(loop.heading - 1)


@command("for NAME = FIRST to LAST [step STEP]", example=_FOR)
def for_(args: Arguments) -> None:
    """Repeat the lines up to `endfor`, counting in whole numbers from FIRST to LAST."""
    frame = args.frame
    end = frame.source.loop_end(_first_on_line(args), "endfor")
    name, key = frame.resolve(args.text("variable"))
    args.expect("=")
    first = float(args.integer("first value"))
    args.expect("to")
    last = float(args.integer("last value"))
    step = float(args.integer("step") if args.more() and args.expect("step") else 1)
    if step == 0:
        raise GifaError("the step must be a whole number other than 0")
    _refuse_more(args)
    loop = frame.loops[end] = Count(frame.number, name, key, last, step)
    frame.variables.assign(name, key, first)
    if not loop.includes(first):
        frame.resume_after(end)


@command(
    "foreach NAME in ARRAY [within N LOW... HIGH...]",
    example="set mass['ala'] = 89  set mass['gly'] = 75\n"
    "foreach residue in mass\n  print ($residue; $mass[$residue])\nendfor",
)
def foreach(args: Arguments) -> None:
    """Repeat the lines up to `endfor` for each key of an array, which must have an entry.

    With `within`, only for the entries whose first N numbers (1 to 3) lie between the limits.
    """
    frame = args.frame
    end = frame.source.loop_end(_first_on_line(args), "endfor")
    name, key = frame.resolve(args.text("variable"))
    args.expect("in")
    array = args.text("array").lower()
    count = args.integer("count", low=1, high=3) if args.more() and args.expect("within") else 0
    lows = [args.real("lower limit") for _ in range(count)]
    highs = [args.real("upper limit") for _ in range(count)]
    _refuse_more(args)
    frame.variables.require_array(array)

    def keys_left(keys: list[str]) -> Iterator[str]:
        for entry in keys:
            value = frame.variables.get(array, entry)
            numbers = None if value is None else leading_numbers(value, count)
            if numbers is not None and all(map(lambda a, x, b: a <= x <= b, lows, numbers, highs)):
                yield entry

    keys = keys_left(list(frame.variables.entries(array)))
    loop = frame.loops[end] = Walk(frame.number, name, key, keys)
    _repeat(frame, loop, next(keys, None), end)


def _refuse_more(args: Arguments) -> None:
    if word := args.frame.peek():
        args.frame.blame(word)
        raise GifaError("only a comment may follow on this line")


@command("endfor", example=_FOR)
def endfor(args: Arguments) -> None:
    """Close a `for` or `foreach` loop."""
    frame, end = args.frame, _first_on_line(args)
    loop = frame.loops.get(end)
    if isinstance(loop, Count):
        value = int(as_number(frame.read(loop.name, loop.key))) + loop.step
        _repeat(frame, loop, value if loop.includes(value) else None, end)
    elif isinstance(loop, Walk):
        _repeat(frame, loop, next(loop.keys, None), end)
    else:
        raise GifaError("no for loop that ends here was entered")


def _repeat(frame: Frame, loop: Count | Walk, value: str | float | None, end: int) -> None:
    if value is not None:
        frame.variables.assign(loop.name, loop.key, value)
    frame.resume_after(end if value is None else loop.heading)


@command("goto LABEL", example="goto done\nprint 'skipped'\n=done")
def goto(args: Arguments) -> None:
    """Go on after the line `=LABEL` of this macro."""
    args.frame.resume_after(args.frame.source.label(args.text("label")))


@command("exit", aliases=("quit", "bye"), example="exit")
def exit_(args: Arguments) -> None:
    """Leave this macro or, at the prompt, the program."""
    args.interpreter.finished |= args.frame.caller is None
    args.frame.resume_after(len(args.frame.source.lines))


@command(
    "return VALUE",
    example="open twice  fprint twice 'set x = $_  return (2 * $x)'  close twice\n"
    "twice 21  print $returned",
)
def return_(args: Arguments) -> None:
    """Store VALUE in `$returned`, and carry on with the macro."""
    if args.frame.caller is None:
        raise GifaError("there is no macro to return from")
    args.interpreter.returned = args.value("value")


_HANDLER = "onerrorgoto failed\nerror 'no luck'\n=failed\nprint 'caught'"


@command("error TEXT", example=_HANDLER)
def error(args: Arguments) -> None:
    """Raise an error with that message."""
    raise GifaError(as_shown(args.value("message")))


@command("onerrorgoto LABEL", example=_HANDLER)
def onerrorgoto(args: Arguments) -> None:
    """Go to LABEL at the next error in this macro or in one that it calls.

    The handler serves once. `onerrorgoto ' '` removes it.
    """
    args.frame.handler = args.text("label")


context(
    "$arg",
    "1 if a word is left on the line that called this macro.",
    lambda frame: frame.caller is not None and frame.caller.has_words(),
)
context("$returned", "The value of the last `return`.", lambda frame: frame.interpreter.returned)
context("$macroname", "The name by which this macro was called.", lambda frame: frame.name)
