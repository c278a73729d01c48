"""Simulated signals, and small vendor files written from the layouts of the formats."""

import struct

import numpy as np

WIDTH, BASE, CARRIER = 4000.0, 400.0, 5.0  # Hz, MHz and ppm: the spectrum runs from 10 to 0 ppm
LINES = ((1.25, 3.0), (3.75, 1.0), (8.125, 2.0))  # ppm and amplitude


def fid(points=1024, lines=LINES, delay=0.0, phase=0.0, decay=40.0):
    """Return a FID that turns forward for a line to the left of the carrier."""
    time = np.arange(points) / WIDTH
    signal = sum(
        a * np.exp((2j * np.pi * (ppm - CARRIER) * BASE - decay) * time) for ppm, a in lines
    )
    signal = signal * np.exp(1j * np.radians(phase))
    if not delay:
        return signal
    signal[0] /= 2
    cycles = 0.5 - (0.5 - np.fft.fftfreq(points)) % 1  # the spectrum includes its left edge
    late = np.fft.fft(signal) * np.exp(-2j * np.pi * cycles * delay)
    return np.fft.ifft(late)


def modulation(mode, rows, cycles):
    """Return the factor of each row, for a line at `cycles` of the width from the carrier."""
    n = np.arange(rows)
    step = {"tppi": n / 2, "magnitude": n}.get(mode, n // 2)
    turn, decay = 2 * np.pi * cycles * step, np.exp(-step / 12)
    return (
        decay
        * {
            "states": np.cos(turn - np.pi / 2 * (n % 2)),
            "states-tppi": np.cos(turn - np.pi / 2 * (n % 2)) * (-1) ** (n // 2),
            "tppi": np.cos(turn - np.pi / 2 * n),
            "echo-antiecho": np.exp(1j * turn * np.where(n % 2, 1, -1)),
            "magnitude": np.exp(-1j * turn),
        }[mode]
    )


def parameters(path, encoding="utf-8", **values):
    lines = ["##TITLE= Parameter file", "$$ a comment", "##OWNER= Müller, 25 °C"]
    for name, value in values.items():
        if isinstance(value, list):
            value = f"(0..{len(value) - 1})\n" + " ".join(map(str, value))
        if value is not None:
            lines.append(f"##${name}= {value}")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\r\n".join([*lines, "##END="]), encoding=encoding)


def bruker(folder, fids, *, indirect=(), kind="<f8", padded=True, encoding="utf-8", **acqus):
    """Write complex FIDs. `indirect` holds the parameters of acqu2s, then of acqu3s."""
    stored = np.ascontiguousarray(fids).view(float) if np.iscomplexobj(fids) else fids
    rows = stored.reshape(-1, stored.shape[-1])
    rows = (rows.round() if "i" in kind else rows).astype(kind)
    padding = bytes(-rows[0].nbytes % 1024 * padded)
    defaults = {
        "TD": rows.shape[1], "SW_h": WIDTH, "BF1": BASE, "O1": CARRIER * BASE, "NUC1": "<1H>",
        "SFO1": BASE * (1 + CARRIER / 1e6), "AQ_mod": 3, "DTYPA": 2 * ("f" in kind),
        "BYTORDA": int(">" in kind), "NC": 0, "GRPDLY": 0,
    }  # fmt: skip
    parameters(folder / "acqus", encoding, **defaults | acqus)
    carbon = {"SW_h": 8000, "BF1": 100, "SFO1": 100.006, "NUC1": "<13C>"}  # 100 to 20 ppm
    for number, given in enumerate(indirect, 2):
        parameters(folder / f"acqu{number}s", **carbon | given)
    (folder / ("ser" if indirect else "fid")).write_bytes(
        b"".join(r.tobytes() + padding for r in rows)
    )
    return folder


def varian(folder, fids, kind=">f4", **given):
    """Write FIDs in Varian's sense of rotation. A tuple in `given` is an array."""
    folder.mkdir()
    rows = np.ascontiguousarray(np.atleast_2d(fids).conj()).view(float).astype(kind)
    size, width = rows.shape[1], rows.itemsize
    status = 1 | {">f4": 8, ">i4": 4, ">i2": 0}[kind]
    header = struct.pack(
        ">6i2hi", len(rows), 1, size, width, size * width, size * width + 28, 0, status, 1
    )
    (folder / "fid").write_bytes(header + b"".join(bytes(28) + row.tobytes() for row in rows))
    defaults = {
        "sw": WIDTH,
        "sfrq": 400.002,
        "reffrq": BASE,
        "rfl": 800,
        "rfp": 800,
        "tn": "H1",
        "np": size,
    }
    text = ""
    for name, value in (defaults | given).items():
        values = value if isinstance(value, tuple) else (value,)
        is_text = isinstance(values[0], str)
        words = " ".join(f'"{v}"' if is_text else str(v) for v in values)
        text += (
            f"{name} {1 + is_text} {1 + is_text} 1e9 -1e9 0 2 1 0 1 64\n{len(values)} {words}\n0\n"
        )
    (folder / "procpar").write_text(text)
    return folder


def jeol(path, sections, widths, kinds, **given):
    """Write real and imaginary sections; `widths` and `kinds` start with the acquisition axis."""
    shape = sections[0].shape[::-1]
    content = bytearray(2048)
    content[:15] = b"JEOL.NMR" + bytes(
        [1, 1, 0, 2, len(shape), 256 - (256 >> len(shape)), len(shape)]
    )
    struct.pack_into(">8I", content, 176, *[1] * 8)
    for n, size in enumerate(shape):
        content[24 + n], content[32 + 2 * n], content[33 + 2 * n] = kinds[n], 1, 28
        struct.pack_into(">I", content, 176 + 4 * n, size)
        struct.pack_into(">I", content, 240 + 4 * n, size - 1)
        struct.pack_into(">d", content, 336 + 8 * n, (size - 1) / widths[n])
        struct.pack_into(">d", content, 1064 + 8 * n, (BASE, 100, 40)[n])
    struct.pack_into(">2I", content, 1212, 1360, 16 + 64 * len(given))
    struct.pack_into(">I", content, 1284, 2048)
    struct.pack_into("<4I", content, 1360, 64, 0, len(given), 64 * len(given))
    for n, (name, value) in enumerate(given.items()):
        stored, kind = (
            (value.encode(), 0) if isinstance(value, str) else (struct.pack("<d", value), 2)
        )
        struct.pack_into("<16x16si28s", content, 1376 + 64 * n, stored, kind, name.encode())
    if len(shape) == 2:
        sections = [s.reshape(-1, 32, shape[0] // 32, 32).swapaxes(1, 2) for s in sections]
    if len(shape) == 3:
        cubes = (-1, 8, shape[1] // 8, 8, shape[0] // 8, 8)
        sections = [s.reshape(cubes).transpose(0, 2, 4, 1, 3, 5) for s in sections]
    path.write_bytes(content + np.array(sections, "<f8").tobytes())
    return path


def spinsolve(folder, signal):
    folder.mkdir()
    header = b"SORPATAD1.1V" + struct.pack("<5i", 504, len(signal), 1, 1, 1)
    times = np.arange(len(signal), dtype="<f4") / 4
    (folder / "data.1d").write_bytes(
        header + times.tobytes() + signal.conj().astype("<c8").tobytes()
    )
    (folder / "acqu.par").write_text(
        'b1Freq = 400\ndwellTime = 250\nlowestFrequency = 0\nnucleus = "1H"\n'
    )
    return folder


def tallest(data):
    """Return the coordinates of the largest value of a real spectrum."""
    place = np.unravel_index(data.values.argmax(), data.shape)
    return [data.coordinates(axis)[index] for axis, index in enumerate(place)]
