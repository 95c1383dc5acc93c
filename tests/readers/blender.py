"""Plays the PC2, MDD and GLB files in Blender, with the settings that docs/command.md gives."""

import bpy
import numpy as np
from numpy.typing import NDArray

from baked import FOLDER, FRAMES, check_positions, check_texcoords


def start() -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.context.scene.render.fps = 60


def positions(frame: int) -> NDArray[np.float64]:
    bpy.context.scene.frame_set(frame)
    graph = bpy.context.evaluated_depsgraph_get()
    shown = [thing.evaluated_get(graph) for thing in sorted(bpy.data.objects, key=lambda thing: thing.name)]
    found = np.array([thing.matrix_world @ vertex.co for thing in shown for vertex in thing.data.vertices])
    return np.stack([found[:, 0], found[:, 2], -found[:, 1]], axis=1)


for cache in ["PC2", "MDD"]:
    start()
    bpy.ops.wm.obj_import(filepath=str(FOLDER / "cloth0000.obj"), use_split_objects=False)
    modifier = bpy.data.objects[0].modifiers.new("cache", "MESH_CACHE")
    modifier.cache_format = cache
    modifier.filepath = str(FOLDER / f"cloth.{cache.lower()}")
    check_positions(f"Blender, {cache}", [positions(frame) for frame in range(FRAMES)])

start()
bpy.ops.import_scene.gltf(filepath=str(FOLDER / "cloth.glb"), loglevel=30)
check_positions("Blender, GLB", [positions(frame) for frame in range(FRAMES)])
check_texcoords("Blender, GLB", np.array([corner.uv for corner in bpy.data.objects[0].data.uv_layers[0].data]))
