"""Compares bakes of what Blender and gltfpack export with those of the plain glTF: `compare.py TOILE FOLDER MAGE`."""

import os
import subprocess
import sys
from pathlib import Path

import bpy
import numpy as np
from numpy.typing import NDArray

TOILE, FOLDER, MAGE = (Path(argument).resolve() for argument in sys.argv[1:4])
MAGE_SCENE = Path(__file__).resolve().parent.parent / "scenes/mage.toml"
STRIP_SCENE = """frames = 20
character = [{ mesh = 'FILE', group = 'Post', mask = [] }]
[[cloth]]
mesh = 'FILE'
group = 'Strip'
fabric = { density = 0.2, stretch = [400, 4], damping = 0.05 }
follow = { joint = 'Post', max_distance = { colour = 'red', range = [0, 0.05] } }
"""


def bake(scene: Path, *options: str) -> NDArray[np.float32]:
    subprocess.run([TOILE, "bake", scene, "-o", "out.pc2", *options], check=True, stdout=subprocess.DEVNULL)
    cache = Path("out.pc2").read_bytes()
    return np.frombuffer(cache[32:], "<f4").reshape(-1, int.from_bytes(cache[16:20], "little"), 3)


def compare(label: str, found: NDArray[np.float32], plain: NDArray[np.float32]) -> None:
    """Exporters reorder vertices, so each is matched with the nearest."""
    distances = np.linalg.norm(found[:, :, None] - plain[:, None], axis=3)
    errors = 1e3 * np.maximum(distances.min(axis=1).max(axis=1), distances.min(axis=2).max(axis=1))
    print(f"{label}: within {errors[0]:.3f} mm at the start, and {errors[-1]:.3f} mm at frame {len(errors) - 1}")
    assert errors.max() < 1, label


def check_mage() -> None:
    """The cape is not settled first, since its buckling turns round-off into centimetres."""

    def cape(file: Path | str) -> NDArray[np.float32]:
        meshes = [f"--set={table}.0.mesh='{Path(file).resolve()}'" for table in ("character", "cloth")]
        return bake(MAGE_SCENE, "--frames=1", "--set=settle=0", *meshes)

    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.context.scene.render.fps = 30
    bpy.ops.import_scene.gltf(filepath=str(MAGE))
    # The first clip stays active, so the FBX file is saved in a pose that is not its bind pose.
    for action in [action for action in list(bpy.data.actions)[1:] if action.name != "Running_A"]:
        bpy.data.actions.remove(action)
    bpy.ops.export_scene.fbx(filepath="y-up.fbx", bake_anim_simplify_factor=0, path_mode="COPY", embed_textures=True)
    z_up = {"axis_up": "Z", "axis_forward": "Y", "apply_scale_options": "FBX_SCALE_ALL"}
    bpy.ops.export_scene.fbx(filepath="z-up.fbx", bake_anim_simplify_factor=0, path_mode="COPY", **z_up)
    bpy.ops.export_scene.gltf(filepath="draco.glb", export_draco_mesh_compression_enable=True)
    subprocess.run(["gltfpack", "-i", MAGE, "-o", "meshopt.glb", "-cc", "-kn", "-ar", "16"], check=True)
    plain = cape(MAGE)
    for file in ("y-up.fbx", "z-up.fbx", "draco.glb", "meshopt.glb"):
        compare(f"the Mage's cape from {file}", cape(file), plain)


def check_strip() -> None:
    """A hanging strip whose warp is turned by its texture, and whose paint no material shows."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.mesh.primitive_cube_add(size=0.1, location=(0, 1, 0))
    bpy.context.object.name = "Post"
    bpy.ops.mesh.primitive_grid_add(x_subdivisions=3, y_subdivisions=3, size=0.5, rotation=(np.pi / 2, 0, 0))
    strip = bpy.context.object
    strip.name = "Strip"
    paint = strip.data.color_attributes.new("Pins", "FLOAT_COLOR", "POINT")
    for vertex, colour in zip(strip.data.vertices, paint.data, strict=True):
        colour.color_srgb = (0.5 - 2 * vertex.co.y, 0, 0, 1)
    material = bpy.data.materials.new("Twill")
    strip.data.materials.append(material)
    tree = material.node_tree
    uv, mapping, texture = (tree.nodes.new(f"ShaderNode{kind}") for kind in ("TexCoord", "Mapping", "TexImage"))
    texture.image = bpy.data.images.new("twill", 2, 2)
    texture.image.filepath_raw = str(FOLDER / "twill.png")
    texture.image.save()
    mapping.inputs["Rotation"].default_value[2] = np.radians(30)
    tree.links.new(uv.outputs["UV"], mapping.inputs["Vector"])
    tree.links.new(mapping.outputs[0], texture.inputs["Vector"])
    tree.links.new(texture.outputs["Color"], tree.nodes["Principled BSDF"].inputs["Base Color"])
    bpy.ops.export_scene.fbx(filepath="strip.fbx")
    bpy.ops.export_scene.gltf(filepath="strip.glb")
    for extension in ("fbx", "glb"):
        Path(f"{extension}.toml").write_text(STRIP_SCENE.replace("FILE", f"strip.{extension}"))
    compare("a painted strip with a turned texture, from FBX", bake(Path("fbx.toml")), bake(Path("glb.toml")))


os.chdir(FOLDER)
check_strip()
check_mage()
