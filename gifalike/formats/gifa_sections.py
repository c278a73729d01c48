"""Going through a standard file a line or a plane at a time, in bounded memory.

Sections are taken from the disk in slabs of whole blocks, so each block is touched once.
"""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from gifalike.formats.gifa import GifaFile, largest_magnitude
from gifalike.formats.gifa_blocks import Layout, Region, shape_of, whole

_USUAL_SLAB_VALUES = 2**22
_LARGEST_SLAB_VALUES = 2**24  # 64 MiB; above it, blocks are touched more than once instead


def slabs(layout: Layout, axis: int) -> Iterator[Region]:
    """Cut a file across one axis."""
    size, extent = layout.shape[axis], layout.extents[axis]
    section = math.prod(layout.shape) // size
    thickness = extent * max(1, _USUAL_SLAB_VALUES // (extent * section))
    while thickness > 1 and thickness * section > _LARGEST_SLAB_VALUES:
        thickness //= 2
    region = list(whole(layout.shape))
    for start in range(0, size, thickness):
        region[axis] = slice(start, min(start + thickness, size))
        yield tuple(region)


def read_sections(file: GifaFile, axis: int) -> Iterator[np.ndarray]:
    """Yield the section at each index of an axis."""
    for region in slabs(file.layout, axis):
        slab = np.moveaxis(file.read(region, np.float32), axis, 0)
        yield from (section.astype(float, order="C") for section in slab)
        del slab  # before the next is read


def write_sections(file: GifaFile, axis: int, sections: Iterable[np.ndarray]) -> None:
    """The inverse of `read_sections`."""
    sections = iter(sections)
    for region in slabs(file.layout, axis):
        shape = list(shape_of(region))
        slab = np.empty([shape.pop(axis), *shape], np.float32)
        for number in range(len(slab)):
            section = next(sections)
            largest_magnitude(section)
            slab[number] = section
        file.write(region, np.moveaxis(slab, 0, axis))
        del slab
