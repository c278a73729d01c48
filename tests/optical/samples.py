"""Small files, laid out byte by byte as their formats describe."""

import io
import struct

import numpy as np

ROWS = np.array([[1.0, -2, 40000, 8], [3, 5, -7, 11]])


def spc(rows=ROWS, order="<", kind="f4", exponent=-128, x=None):
    flags = 4 * (len(rows) > 1) + (kind == "i2") + 128 * (x is not None)
    head = bytearray(512)
    fields = (flags, 0x4B if order == "<" else 0x4C, 0, exponent, 4, 400, 100, len(rows), 13, 2, 20)
    struct.pack_into(order + "BBBbIddIBBB", head, 0, *fields)
    if x is not None:
        head += np.array(x, order + "f4").tobytes()
    for number, row in enumerate(rows):
        own = exponent if kind == "f4" else exponent + number
        scale = 1 if kind == "f4" else 2.0 ** (8 * int(kind[1]) - own)
        head += struct.pack(order + "BbHff20x", 0, own, number, 20, 25)
        head += (row * scale).astype(order + kind).tobytes()
    return bytes(head)


def old_spc(row=ROWS[0]):
    head = bytearray(256)
    struct.pack_into("<BBhfffBB", head, 0, 0, 0x4D, 20, len(row), 400, 100, 1, 2)
    whole = [int(value * 2**12) for value in row]
    return bytes(head) + b"".join(struct.pack("<hH", n >> 16, n & 0xFFFF) for n in whole)


def omnic(rows=ROWS):
    head, body = bytearray(560), b""
    head[:20] = b"Spectral Data File\r\n"
    struct.pack_into("<H", head, 294, 3 * len(rows))
    for number, row in enumerate(rows):
        parts = {
            2: struct.pack("<IIIIff", 3, 4, 1, 17, 400, 100),
            107: struct.pack("<256sI", b"scan %d" % number, 1000 + 60 * number),
            3: row.astype("<f4").tobytes(),
        }
        for index, (kind, part) in enumerate(parts.items(), 3 * number):
            struct.pack_into("<BBII", head, 304 + 16 * index, kind, 0, 560 + len(body), len(part))
            body += part
    return bytes(head) + body


def wdf(rows=ROWS, capacity=2, origins=b"Z"):
    def block(name, content):
        return struct.pack("<4sIQ", name, 0, 16 + len(content)) + content

    head = bytearray(block(b"WDF1", bytes(496)))
    struct.pack_into("<IQQIII", head, 60, 4, capacity, len(rows), 1, 1, 4)
    struct.pack_into("<If", head, 152, 6, 20000)
    places = struct.pack("<I", len(origins)) + b"".join(
        struct.pack("<II16s", (3 + n) | 1 << 31, 5, bytes([letter]))
        + (np.arange(capacity, dtype="<f8") * (n + 1)).tobytes()
        for n, letter in enumerate(origins)
    )
    return (
        bytes(head)
        + block(b"DATA", rows.astype("<f4").tobytes())
        + block(b"XLST", struct.pack("<II4f", 1, 1, 400, 300, 200, 100))
        + block(b"ORGN", places)
    )


def opus(series=False):
    def status(scale):
        numbers = (("FXV", 400.0), ("LXV", 100.0), ("CSF", scale))
        return (
            struct.pack("<4sHHi", b"NPT", 0, 2, 4)
            + b"".join(struct.pack("<4sHHd", name.encode(), 1, 4, value) for name, value in numbers)
            + struct.pack("<4sHH4s8s", b"DXU", 3, 2, b"WN", b"END")
        )

    first, second = (row.astype("<f4").tobytes() for row in ROWS)
    blocks = {0x407: second, 0x417: status(0.5), 0x100F: first, 0x101F: status(1.0)}
    if series:
        details = [struct.pack("<136x2d", start, 0) for start in (7, 9.5)]
        content = (
            struct.pack("<6I", 0, 2, 24, 16, 152, 0) + first + details[0] + second + details[1]
        )
        blocks |= {0x10100F: content, 0x10101F: status(1.0)}
    head, body = struct.pack("<4sdiii", b"\n\n\xfe\xfe", 920622, 24, 8, len(blocks)), b""
    for kind, content in blocks.items():
        head += struct.pack("<III", kind, len(content) // 4, 120 + len(body))
        body += content
    return head.ljust(120, b"\0") + body


def workbook(**sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def jcamp(table, count, form="XYDATA= (X++(Y..Y))", more="", title="t"):
    return (
        f"##TITLE= {title}\n##JCAMP-DX= 4.24\n{more}##XUNITS= 1/CM\n##FIRSTX= 1\n##LASTX= {count}\n"
        f"##NPOINTS= {count}\n##{form}\n{table}\n##END=\n"
    )


FID = """##TITLE= fid
##DATA TYPE= NMR FID
##.OBSERVE FREQUENCY= 500.002
##.OBSERVE NUCLEUS= ^1H
##$SF= 500
##$DSPFVS= 10
##$DECIM= 2
##NTUPLES= NMR FID
##VAR_NAME= TIME, FID/REAL, FID/IMAG, PAGE NUMBER
##SYMBOL= X, R, I, N
##VAR_DIM= 3, 3, 3, 2
##UNITS= SECONDS, ARBITRARY UNITS, ARBITRARY UNITS,
##FACTOR= 0.001, 2, 10, 1
##FIRST= 0, 2, 40, 1
##LAST= 0.002, 6, -60, 2
##PAGE= N=1
##DATA TABLE= (X++(R..R)), XYDATA
0AJT
2C
##PAGE= N=2
##DATA TABLE= (X++(I..I)), XYDATA
0DEf
##END NTUPLES= NMR FID
##END=
"""
