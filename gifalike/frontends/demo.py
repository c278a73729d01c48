"""The shipped examples. Each `macros/examples/NAME.g` is a demo."""

from gifalike.errors import GifaError, did_you_mean, listed
from gifalike.language.library import LIBRARY, macro_help
from gifalike.session import Session


def demo_names() -> list[str]:
    return sorted(file.stem for file in (LIBRARY / "examples").glob("*.g"))


def run_demo(name: str) -> None:
    names = demo_names()
    if name == "list":
        for known in names:
            summary = macro_help(LIBRARY / "examples" / f"{known}.g").help.partition("\n")[0]
            print(f"{known:14} {summary}")
        return
    if name not in names:
        hint = did_you_mean(name, names) or f"try {listed(names)}"
        raise GifaError(f"there is no demo '{name}'", hint)
    with Session() as session:
        session.run_macro(LIBRARY / "examples" / f"{name}.g")
