"""Reads a baked OBJ, and measures it without the engine's help."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

Points = NDArray[np.float64]
Indices = NDArray[np.intp]


@dataclass
class Mesh:
    """Triangles whose coincident vertices are welded, so that a shut seam has no border."""

    points: Points
    triangles: Indices

    def edges(self) -> Indices:
        pairs = np.sort(self.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
        return np.asarray(np.unique(pairs, axis=0))


def read_obj(path: Path) -> tuple[Mesh, Mesh]:
    """The cloth and the colliders of a file that was baked `--with-colliders`."""
    points: list[list[str]] = []
    faces: dict[bool, list[list[int]]] = {True: [], False: []}
    is_cloth = True
    for line in path.read_text().splitlines():
        keyword, *words = line.split()
        if keyword == "o":
            is_cloth = words[0].startswith("cloth")
        elif keyword == "v":
            points.append(words)
        elif keyword == "f":
            faces[is_cloth].append([int(word.split("/")[0]) - 1 for word in words])

    def welded(triangles: list[list[int]]) -> Mesh:
        corners = np.array(points, dtype=np.float32)[np.ravel(triangles)]
        unique, indices = np.unique(corners, axis=0, return_inverse=True)
        return Mesh(unique.astype(np.float64), indices.reshape(-1, 3))

    return welded(faces[True]), welded(faces[False])


def volume(a: Points, b: Points, c: Points, d: Points) -> Points:
    return np.asarray(np.einsum("ij,ij->i", np.cross(b - a, c - a), d - a))


def crossings(edged: Mesh, faced: Mesh) -> Points:
    """The midpoint of an edge of one mesh, for each face of the other that the edge passes through."""
    edges, corners = edged.edges(), faced.points[faced.triangles]
    ends, centroids = edged.points[edges], corners.mean(axis=1)
    reach = np.linalg.norm(corners - centroids[:, None], axis=2).max(axis=1)
    reach += np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1).max() / 2
    near = KDTree(ends.mean(axis=1)).query_ball_point(centroids, reach)
    edge = np.concatenate([np.array(found, dtype=np.intp) for found in near])
    face = np.repeat(np.arange(len(corners)), [len(found) for found in near])
    if edged is faced:
        is_apart = (edges[edge][:, :, None] != faced.triangles[face][:, None, :]).all(axis=(1, 2))
        edge, face = edge[is_apart], face[is_apart]
    (p, q), (a, b, c) = ends[edge].transpose(1, 0, 2), corners[face].transpose(1, 0, 2)
    sides = np.array([volume(p, q, a, b), volume(p, q, b, c), volume(p, q, c, a)])
    is_inside = (sides > 0).all(axis=0) | (sides < 0).all(axis=0)
    return np.asarray((p + q)[is_inside & (volume(a, b, c, p) * volume(a, b, c, q) < 0)] / 2)
