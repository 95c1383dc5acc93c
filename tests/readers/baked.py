"""What a bake wrote as OBJ files, which the other formats must agree with."""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

FOLDER = Path(sys.argv[1])
FRAMES = len(list(FOLDER.glob("cloth*.obj")))


def rows(frame: int, keyword: str) -> NDArray[np.float64]:
    lines = (FOLDER / f"cloth{frame:04}.obj").read_text().splitlines()
    return np.array([line.split()[1:] for line in lines if line.startswith(keyword + " ")], dtype=float)


def check_positions(label: str, frames: list[NDArray[np.float64]]) -> None:
    """`frames` have y up."""
    error = max(float(np.abs(found - rows(frame, "v")).max()) for frame, found in enumerate(frames))
    print(f"{label}: {len(frames)} samples of {len(frames[0])} vertices, within {error:.1e} m")
    assert len(frames) == FRAMES and error < 1e-5


def check_texcoords(label: str, found: NDArray[np.float64]) -> None:
    own = rows(0, "vt")
    assert all(np.abs(own - texcoord).max(axis=1).min() < 1e-5 for texcoord in found[::7]), label
