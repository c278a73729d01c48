"""The 2D buffer as a matrix, and the 1D buffer as a vector."""

import numpy as np

from gifalike.commands import pull, require
from gifalike.data.dataset import Dataset, check_shape
from gifalike.engine.engine import Engine
from gifalike.engine.fitting import Fitting
from gifalike.engine.side_buffers import SideBuffers
from gifalike.errors import GifaError
from gifalike.kernels import matrices
from gifalike.kernels.rearrange import rows_for_columns
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command

_MOST_ROTATED_ROWS = 64
_SYMMETRIC = "addnoise 1 1  backprod"


def _matrix(engine: Engine) -> Dataset:
    require.real(data := require.dim(engine, 2))
    require.finite(data.values)
    return data


@command("backprod", example=_SYMMETRIC)
def backprod(engine: Engine, args: Arguments) -> None:
    """Replace a real 2D matrix X by its transpose times X."""
    data = _matrix(engine)
    check_shape([data.shape[1]] * 2)
    rows = data.axes[0] if data.axes[0].listed is data.axes[1].listed is None else data.axes[1]
    engine.store(data.with_axis(0, rows, data.values.T @ data.values))


@command("diagonalize", example=f"{_SYMMETRIC} diagonalize")
def diagonalize(engine: Engine, args: Arguments) -> None:
    """Put the eigenvalues of a symmetric 2D, largest first, in the 1D buffer.

    The rows of the 2D become the unit eigenvectors.
    """
    require.square(engine)
    data = _matrix(engine)
    if np.abs(data.values - data.values.T).max() > 1e-5 * np.abs(data.values).max():
        raise GifaError("the matrix must be symmetric", hint="sym 1 makes it so")
    values, vectors = matrices.eigenvectors(data.values)
    engine.store(Dataset(values, (data.axes[1].transformed(False, ""),)))
    engine.store(data.with_axis(0, data.axes[0].transformed(False, ""), vectors))


@command("sqrt_e", example=f"{_SYMMETRIC} diagonalize sqrt_e")
def sqrt_e(engine: Engine, args: Arguments) -> None:
    """Multiply each row of the 2D by the root of the magnitude of that point of the 1D."""
    data, weights = _matrix(engine), engine.buffer(1).values
    if len(weights) != data.shape[0]:
        raise GifaError(f"the 1D has {len(weights)} values, and the 2D {data.shape[0]} rows")
    engine.store(data.with_values(data.values * np.sqrt(np.abs(weights))[:, None]))


@command("leftprod", example="addnoise 1 1  put data  row 1  dim 1 leftprod")
def leftprod(engine: Engine, args: Arguments) -> None:
    """Multiply the 1D, as a column, by the 2D matrix in the DATA buffer."""
    require.real(data := require.dim(engine, 1))
    kept = engine.state(SideBuffers).data
    if kept is None or kept.dim != 2 or kept.shape[1] != data.shape[0]:
        raise GifaError(f"the DATA buffer must hold a 2D with {data.shape[0]} columns")
    engine.store(_over_rows(kept, data, kept.values @ data.values))


def _over_rows(matrix: Dataset, vector: Dataset, values: np.ndarray) -> Dataset:
    """Return one value for each row of a matrix, on the series values if it has any."""
    rows = matrix.axes[0]
    if rows.listed is None or rows.complex:
        rows = vector.axes[-1].transformed(False, "")
    return Dataset(values, (rows,))


@command("clean_wat LOW HIGH", example="addnoise 1 1  clean_wat 4 5")
def clean_wat(engine: Engine, args: Arguments) -> None:
    """Replace a band of columns of a square 2D, such as the water's, by the same rows."""
    data = require.square(engine)
    low = pull.point(args, data, 1, "first column")
    high = pull.point(args, data, 1, "last column")
    if high < low:
        raise GifaError(f"the last column, {high}, comes before the first, {low}")
    engine.store(data.with_values(rows_for_columns(data.values, slice(low - 1, high))))


@command("rotation", example="chsize 3 32  addnoise 1 1  rotation")
def rotation(engine: Engine, args: Arguments) -> None:
    """Rotate pairs of rows, in up to `$iter` sweeps, to make the negative values small."""
    data = _matrix(engine)
    if data.shape[0] > _MOST_ROTATED_ROWS:
        raise GifaError(f"there are {data.shape[0]} rows; at most {_MOST_ROTATED_ROWS} are rotated")
    sweeps = engine.state(Fitting).iterations
    engine.store(data.with_values(matrices.rotated_to_positive(data.values, sweeps)))


@command("pca_1d 0", origin=Origin.MACRO, example="addnoise 1 1  pca_1d 0")
def pca_1d(engine: Engine, args: Arguments) -> None:
    """Score each row of a 2D on the first principal component, into the 1D buffer.

    The 2D is saved in DATA, and the dim becomes 1.
    """
    data = _matrix(engine)
    args.choice("mode", (0,), 0)
    engine.load(_over_rows(data, data, data.values @ matrices.first_component(data.values)))
    engine.state(SideBuffers).data = data
