"""What a bake wrote as OBJ files, which the other formats must agree with."""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

FOLDER = Path(sys.argv[1])
FRAMES = len(list(FOLDER.glob("cloth*.obj")))
PICTURES = Path(sys.argv[2])
# With the frames on each side of the first change of mesh in a long GLB file.
SOME_FRAMES = sorted({0, 1, FRAMES // 2, FRAMES - 1} | {frame for frame in (255, 256, 257) if frame < FRAMES})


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


def names(keyword: str) -> set[str]:
    """Those of the objects, for `o`, or of the materials, for `usemtl`."""
    lines = (FOLDER / "cloth0000.obj").read_text().splitlines()
    return {line.removeprefix(keyword + " ") for line in lines if line.startswith(keyword + " ")}


def textured_materials() -> set[str]:
    library = FOLDER / "cloth_frames.mtl"
    materials = library.read_text().split("newmtl ") if library.exists() else []
    return {material.splitlines()[0] for material in materials if "\nmap_Kd " in material}


def check_surface(label: str, frames: dict[int, NDArray[np.float64]]) -> None:
    """For readers that reorder or duplicate vertices: each one found is a baked one, and each baked one is found."""

    def furthest(points: NDArray[np.float64], others: NDArray[np.float64]) -> float:
        return max(float(np.linalg.norm(others - point, axis=1).min()) for point in points)

    pairs = [(found, rows(frame, "v")[:, :3]) for frame, found in frames.items()]
    error = max(max(furthest(found, own), furthest(own, found)) for found, own in pairs)
    travel = float(np.abs(pairs[0][1] - pairs[-1][1]).max())
    print(f"{label}: frames {list(frames)}, which move {travel:.2f} m, are within {error:.1e} m")
    assert error < 1e-4 and travel > 0.1
