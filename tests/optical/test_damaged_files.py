"""A file that is cut or changed at random gives data or a GifaError, and nothing else."""

import io
import random
import zipfile

import numpy as np
import pytest

from gifalike.errors import GifaError

from . import samples

TABLE = [["x (nm)", 20, 30], *([300 + n, n / 4, 7] for n in range(6))]
TEXT_PIECES = [*'\n,;\t "#-.=?(', "1e999", "9" * 30, "nan", "0", "$$", "##", "\0", "²", "٣", "S9"]


def npz(**arrays):
    file = io.BytesIO()
    np.savez(file, **arrays)
    return file.getvalue()


FILES = {
    "spc": samples.spc(),
    "spc of integers": samples.spc(kind="i4", exponent=20, x=[1, 2, 4, 8]),
    "old spc": samples.old_spc(),
    "omnic": samples.omnic(),
    "wdf": samples.wdf(),
    "opus": samples.opus(series=True),
    "npz": npz(values=samples.ROWS, x=np.arange(4.0)),
    "workbook": samples.workbook(Data=TABLE),
    "jcamp": samples.jcamp("1AJT%j\n5BjW\n10c", 10),
    "jcamp points": samples.jcamp("1,5 2,5; 2,5 7", 2, "XYPOINTS= (XY..XY)"),
    "jcamp fid": samples.FID,
    "table": "Title\n" + "\n".join(",".join(map(str, row)) for row in TABLE) + "\nEnd",
    "pairs": "a,,b,\nx,y,x,y\n1,2,1,3\n2,4,2,5\n3,1,3,1",
    "rows": "t (s);1;2;3\nA;1,5;2;3\nB;4;5;6",
}


def damaged(content, chance):
    place = chance.randrange(len(content))
    if chance.random() < 0.2:
        return content[:place]
    if isinstance(content, str):
        piece = chance.choice(TEXT_PIECES) if chance.random() < 0.7 else ""
        return content[:place] + piece + content[place + chance.randrange(4) :]
    if chance.random() < 0.7:  # most bytes of a header are 0, and mean nothing
        place = chance.choice([n for n, byte in enumerate(content) if byte])
    piece = chance.choice([b"\0" * 4, b"\xff" * 4, b"\x7f", b"\x80", chance.randbytes(1)])
    return content[:place] + piece + content[place + len(piece) :]


@pytest.mark.parametrize("name", FILES)
def test_damage(read, name, draws=80):
    chance, refused = random.Random(name), 0
    for _ in range(draws):
        content = damaged(FILES[name], chance)
        if content and chance.random() < 0.5:
            content = damaged(content, chance) if any(content) else content
        try:
            read(content)
        except GifaError:
            refused += 1
    assert 0 < refused < draws


def test_an_array_that_claims_a_terabyte(read):
    header, file = io.BytesIO(), io.BytesIO()
    fields = {"descr": "<f8", "fortran_order": False, "shape": (2**37,)}
    np.lib.format.write_array_header_1_0(header, fields)
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("values.npy", header.getvalue())
    with pytest.raises(GifaError, match="more than"):
        read(file.getvalue())


def test_pickled_objects_are_not_loaded(read):
    with pytest.raises(GifaError, match="does not hold numbers"):
        read(npz(values=np.array([{}], dtype=object)))


def test_a_failed_read_leaves_the_buffers(gifa, tmp_path):
    (tmp_path / "bad.csv").write_text("1,2\n2,x\n3,4\n")
    gifa("dim 1 chsize 4 one")
    with pytest.raises(GifaError, match="line 2"):
        gifa("read bad.csv")
    assert gifa.values.tolist() == [1] * 4


@pytest.mark.parametrize("count", [2**40, 4])
def test_jcamp_that_claims_a_terabyte(read, count):
    with pytest.raises(GifaError, match="points"):
        read(samples.jcamp(f"1AS{2**40}", count))
