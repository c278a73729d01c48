from pathlib import Path

import pytest

from gifalike import Session

DATA = Path(__file__).parent.parent.parent / "shared" / "data"


class Driver:
    """A session in an empty folder, with short ways to look inside."""

    def __init__(self, session, capsys):
        self.session = session
        self.interpreter = session._interpreter
        self._capsys = capsys
        self.notices = ""

    def __call__(self, text):
        """Run text and return what it printed; its notices and warnings go to `notices`."""
        self._capsys.readouterr()
        self.session.run(text)
        printed, self.notices = self._capsys.readouterr()
        return printed

    def number(self, expression):
        return float(self(f"print ({expression})"))

    @property
    def engine(self):
        return self.interpreter.engine

    @property
    def values(self):
        return self.engine.current.values


@pytest.fixture(autouse=True)
def private_environment(tmp_path_factory, monkeypatch):
    """Keep the tests away from the user's macros, history, dialect and screen."""
    monkeypatch.setenv("HOME", str(tmp_path_factory.getbasetemp()))
    for name in ("GIFALIKE_DIALECT", "DISPLAY", "WAYLAND_DISPLAY", "XDG_STATE_HOME"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def gifa(tmp_path, capsys):
    with Session(folder=tmp_path) as session:
        yield Driver(session, capsys)


@pytest.fixture
def data():
    """The folder of public instrument files, which are not part of the project."""
    if not DATA.is_dir():
        pytest.skip("the folder of instrument files is absent")
    return DATA.resolve()
