"""Opens the USD file with usd-core."""

import numpy as np
from numpy.typing import NDArray
from pxr import Usd, UsdGeom, UsdShade

from baked import FOLDER, check_positions, check_texcoords, textured_materials

stage = Usd.Stage.Open(str(FOLDER / "cloth.usda"))
meshes = [UsdGeom.Mesh(prim) for prim in stage.Traverse() if prim.IsA(UsdGeom.Mesh)]


def points(mesh: UsdGeom.Mesh, time: int) -> NDArray[np.float64]:
    transform = np.array(mesh.ComputeLocalToWorldTransform(time))
    return np.array(mesh.GetPointsAttr().Get(time)) @ transform[:3, :3] + transform[3, :3]


times = range(int(stage.GetEndTimeCode()) + 1)
check_positions("usd-core", [np.concatenate([points(mesh, time) for mesh in meshes]) for time in times])
check_texcoords("usd-core", np.array(UsdGeom.PrimvarsAPI(meshes[0]).GetPrimvar("st").Get()))

bound = [prim for prim in stage.Traverse() if prim.HasAPI(UsdShade.MaterialBindingAPI)]
materials = [UsdShade.MaterialBindingAPI(prim).ComputeBoundMaterial()[0] for prim in bound]
textured = set()
for material in materials:
    for source in material.ComputeSurfaceSource()[0].GetInput("diffuseColor").GetConnectedSources()[0]:
        assert UsdShade.Shader(source.source).GetInput("file").Get().resolvedPath
        textured.add(material.GetPrim().GetName())
assert textured == textured_materials(), textured
