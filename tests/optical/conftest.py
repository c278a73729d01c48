import pytest

from gifalike.formats.detect import read_any
from gifalike.formats.request import Request


class Reader:
    """Writes a file and reads it. Its notices and warnings go to `remarks`."""

    def __init__(self, folder):
        self.path = folder / "sample"
        self.remarks = ""

    def __call__(self, content, **options):
        self.path.write_bytes(content.encode() if isinstance(content, str) else content)
        lines = []
        data = read_any(self.path, Request(**options, notice=lines.append, warn=lines.append))
        self.remarks = "\n".join(lines)
        return data


@pytest.fixture
def read(tmp_path):
    return Reader(tmp_path)
