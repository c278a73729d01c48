"""A Matplotlib window that is driven from outside."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from gifalike.plotting import style

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Drawn = TypeVar("Drawn")

_POLL_S = 0.02


def new_figure() -> Figure:
    """Open an empty figure on the screen."""
    import matplotlib.pyplot as plt

    figure = plt.figure(figsize=(8, 5.5), dpi=110)
    if figure.canvas.required_interactive_framework is None:
        plt.close(figure)
        raise RuntimeError("Matplotlib cannot reach the display, or finds neither Tk nor Qt")
    with plt.rc_context({"figure.raise_window": False}):  # the keyboard stays with the prompt
        figure.show()
    return figure


class Window:
    """It has no event loop of its own: call `process_events` often."""

    def __init__(self) -> None:
        with style.house_style():
            self.figure = new_figure()
        self.is_open = True
        self.on("close_event", lambda event: setattr(self, "is_open", False))

    def on(self, event: Any, action: Callable[[Any], object]) -> None:
        self.figure.canvas.mpl_connect(event, action)

    @property
    def is_navigating(self) -> bool:
        """Whether the mouse is taken by the toolbar's pan or zoom."""
        return self.figure.canvas.widgetlock.locked()

    def show(self, title: str, draw: Callable[[Figure], Drawn]) -> Drawn:
        """Draw anew; the toolbar's Home button will come back to this view."""
        canvas = self.figure.canvas
        if canvas.manager:
            canvas.manager.set_window_title(style.printable(title))
        size = self.figure.get_size_inches()
        with style.house_style():
            self.figure.clear()
            self.figure.set_layout_engine("constrained")
            drawn = draw(self.figure)
            self.figure.set_size_inches(size[0], size[1])
            style.tidy(self.figure)
        if canvas.toolbar:
            canvas.toolbar.push_current()
        canvas.draw_idle()
        return drawn

    def process_events(self) -> None:
        if self.is_open:
            with style.quietly():
                self.figure.canvas.flush_events()

    def wait_until(self, done: Callable[[], object]) -> None:
        """Serve the mouse until something holds, or the window is closed."""
        while self.is_open and not done():
            self.process_events()
            time.sleep(_POLL_S)

    def close(self) -> None:
        import matplotlib.pyplot as plt

        self.is_open = False
        plt.close(self.figure)
