"""Bruker folders: the raw `fid` or `ser`, and the processed spectra under `pdata`."""

import re
from pathlib import Path

from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError, listed
from gifalike.formats.bruker.processed import read_processed
from gifalike.formats.bruker.raw import read_raw
from gifalike.formats.request import Request

_PROCESSED = re.compile(r"1[ri]|2[ri]{2}|3[ri]{3}")
_RAW = re.compile(r"fid|ser|acqu\d?s?")
_PROCESSING = re.compile(r"proc\d?s?")


def recognises(path: Path, start: bytes) -> bool:
    if path.is_dir():
        return _is_experiment(path) or _is_processing(path) or bool(_inner_folders(path))
    if _RAW.fullmatch(path.name):
        return not (path.parent / "procpar").exists()
    return bool(_PROCESSED.fullmatch(path.name) or _PROCESSING.fullmatch(path.name))


def read(path: Path, request: Request) -> Dataset:
    if not path.is_dir():
        if _PROCESSED.fullmatch(path.name):
            return read_processed(path, request)
        if path.name in ("fid", "ser"):
            return read_raw(path, request)
        path = path.parent
    if _is_processing(path):
        return _read_spectrum(path, request)
    if _is_experiment(path):
        return _read_experiment(path, request)
    inner = _inner_folders(path)
    if not inner:
        raise GifaError(f"{path} has neither acqus nor procs, which describe Bruker data")
    if len(inner) > 1 and path.name != "pdata":
        raise GifaError(
            f"{path} holds the experiments {listed((f.name for f in inner[:20]), 'and')}",
            hint=f"read one of them, such as {Path(path.name, inner[0].name)}",
        )
    request.notice(f"reading {Path(path.name, inner[0].name)}")
    return read(inner[0], request)


def _read_experiment(folder: Path, request: Request) -> Dataset:
    for name in ("ser", "fid") if (folder / "acqu2s").exists() else ("fid", "ser"):
        if (folder / name).is_file():
            return read_raw(folder / name, request)
    if not (processed := _inner_folders(folder / "pdata")):
        raise GifaError(f"{folder} has no fid or ser file, and no processed spectrum")
    request.notice(f"there is no fid or ser file; reading pdata/{processed[0].name}")
    return _read_spectrum(processed[0], request)


def _read_spectrum(folder: Path, request: Request) -> Dataset:
    for name in ("3rrr", "2rr", "1r"):
        if (folder / name).is_file():
            return read_processed(folder / name, request)
    raise GifaError(
        f"{folder} has no processed spectrum (1r, 2rr or 3rrr)",
        hint="read the experiment's folder, two levels up, and use autoproc",
    )


def _is_experiment(folder: Path) -> bool:
    return (folder / "acqus").is_file() or (folder / "ser").is_file()


def _is_processing(folder: Path) -> bool:
    return (folder / "procs").is_file()


def _inner_folders(folder: Path) -> list[Path]:
    """List the numbered experiments of a sample, or the numbered folders of `pdata`."""
    numbered = [inner for inner in folder.glob("[0-9]*") if inner.name.isdecimal()]
    found = [inner for inner in numbered if _is_experiment(inner) or _is_processing(inner)]
    return sorted(found, key=lambda inner: int(inner.name))
