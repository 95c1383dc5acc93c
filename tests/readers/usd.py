"""Opens the USD file with usd-core."""

import numpy as np
from pxr import Usd, UsdGeom

from baked import FOLDER, check_positions, check_texcoords

stage = Usd.Stage.Open(str(FOLDER / "cloth.usda"))
meshes = [UsdGeom.Mesh(prim) for prim in stage.Traverse() if prim.IsA(UsdGeom.Mesh)]
times = range(int(stage.GetEndTimeCode()) + 1)
check_positions("usd-core", [np.concatenate([mesh.GetPointsAttr().Get(time) for mesh in meshes]) for time in times])
check_texcoords("usd-core", np.array(UsdGeom.PrimvarsAPI(meshes[0]).GetPrimvar("st").Get()))
