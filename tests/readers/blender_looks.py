"""Opens a bake with its colliders in Blender, as GLB, USD and OBJ: checks its names, textures and motion, and renders it."""

import bpy
import numpy as np
from mathutils import Vector
from numpy.typing import NDArray
from PIL import Image

from baked import FOLDER, FRAMES, PICTURES, SOME_FRAMES, check_surface, names, rows, textured_materials

LAST = FRAMES - 1


def meshes() -> list[bpy.types.Object]:
    """Without the shape that the glTF importer gives to bones."""
    return [thing for thing in bpy.context.scene.objects if thing.type == "MESH" and thing.visible_get()]


def positions(frame: int) -> NDArray[np.float64]:
    bpy.context.scene.frame_set(frame)
    shown = [thing.evaluated_get(bpy.context.evaluated_depsgraph_get()) for thing in meshes()]
    shown = [thing for thing in shown if thing.scale.length > 0]
    found = np.array([thing.matrix_world @ vertex.co for thing in shown for vertex in thing.data.vertices])
    return np.stack([found[:, 0], found[:, 2], -found[:, 1]], axis=1)


def render(name: str) -> NDArray[np.float64]:
    scene, points = bpy.context.scene, rows(LAST, "v")[:, [0, 2, 1]] * [1, -1, 1]
    centre, size = Vector((points.min(0) + points.max(0)) / 2), float(np.linalg.norm(np.ptp(points, axis=0)))
    bpy.ops.object.camera_add(location=centre + size * Vector((1.3, 0.7, 0.35)))
    scene.camera = bpy.context.object
    scene.camera.rotation_euler = (centre - scene.camera.location).to_track_quat("-Z", "Y").to_euler()
    scene.world = bpy.data.worlds.new("white")
    scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = (1, 1, 1, 1)
    scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 16, False
    scene.view_settings.view_transform = "Standard"
    scene.render.resolution_x = scene.render.resolution_y = 400
    scene.render.filepath = str(PICTURES / f"{FOLDER.name}-blender-{name}.png")
    scene.frame_set(LAST)
    bpy.ops.render.render(write_still=True)
    return np.asarray(Image.open(scene.render.filepath).convert("RGB").reduce(4), dtype=float)


IMPORTERS = {
    "glb": lambda: bpy.ops.import_scene.gltf(filepath=str(FOLDER / "cloth.glb"), loglevel=30),
    "usd": lambda: bpy.ops.wm.usd_import(filepath=str(FOLDER / "cloth.usda")),
    "obj": lambda: bpy.ops.wm.obj_import(filepath=str(FOLDER / f"cloth{LAST:04}.obj")),
}
pictures = {}
for name, load in IMPORTERS.items():
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.context.scene.render.fps = 60
    load()
    assert names("o") <= {thing.name for thing in meshes()}, (name, meshes())
    assert textured_materials(), "the scene has no texture to check"
    for material in textured_materials():
        images = [node.image for node in bpy.data.materials[material].node_tree.nodes if node.type == "TEX_IMAGE"]
        assert images and all(image.size[0] > 0 for image in images), (name, material)
    if name != "obj":
        check_surface(f"Blender, {name}", {frame: positions(frame) for frame in SOME_FRAMES})
    pictures[name] = render(name)
    differing = float((np.abs(pictures[name] - pictures["glb"]).max(axis=2) > 32).mean())
    print(f"Blender, {name}: {differing:.2%} of its picture differs from the GLB's")
    assert differing < 0.005
