"""Commands that are run one by one, and kept as text so that they can be run again."""

from gifalike.commands.pull import axis_name
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.language.arguments import Arguments

_COMMENT_COLUMN = 30


class Script:
    def __init__(self, engine: Engine, args: Arguments) -> None:
        self.engine = engine
        self.lines: list[str] = []
        self._args = args

    @property
    def data(self) -> Dataset:
        return self.engine.current

    def run(self, *words: str | float, why: str = "") -> None:
        """Run a line. Its numbers are rounded first, so that the text is all that acts."""
        texts = [word if isinstance(word, str) else f"{word + 0:.9g}" for word in words]
        line = " ".join(filter(None, texts))
        self._args.interpreter.run_as_macro(line, "autoproc", self._args.frame)
        self.lines.append(f"{line:{_COMMENT_COLUMN}} ; {why}" if why else line)

    def remark(self, text: str) -> None:
        self.lines.append(f"; {text}")

    def word(self, *numbers: int) -> str:
        """Return the axis word for some axes; 1D commands take none."""
        return "" if self.data.dim == 1 else "F" + "".join(str(n + 1) for n in sorted(numbers))

    def name(self, number: int) -> str:
        """Name an axis for a remark."""
        parts = [axis_name(number) * (self.data.dim > 1), self.data.axes[number].label]
        return " ".join(" ".join(filter(None, parts)).split()) or "FID"

    def one_of(self, number: int, value: float, other: str = "%") -> list[str | float]:
        """Return an argument for each axis: `value` for one, and `other` for the rest."""
        return [value if n == number else other for n in range(self.data.dim)]
