"""Plays a bake in three.js: the animated GLB file, and the vertex animation textures with the shader of docs/games.md."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image

from baked import FOLDER, PICTURES, SOME_FRAMES, check_surface, names, textured_materials

HERE = Path(__file__).parent
(FOLDER / "vat.js").write_text((HERE / "../../docs/games.md").read_text().split("```js\n")[1].split("```")[0])
shutil.copy(HERE / "three.html", FOLDER)
chromium = shutil.which(os.environ.get("CHROMIUM", "chromium")) or "chromium"
command = ["node", str(HERE / "three.mjs"), str(FOLDER), str(PICTURES), chromium, json.dumps(SOME_FRAMES)]
found = json.loads(subprocess.check_output(command))

assert names("o") <= set(found["names"]) and textured_materials() == set(found["textured"]), found["names"]
assert found["mostTargets"] <= 256
check_surface("three.js", {frame: np.array(points) for frame, points in zip(SOME_FRAMES, found["positions"])})
for frame in SOME_FRAMES:
    morphed, textured = (np.asarray(Image.open(FOLDER / f"{kind}{frame}.png"), dtype=float) for kind in ["glb", "vat"])
    covered = (morphed != morphed[0, 0]).any(axis=2).sum()
    differing = (np.abs(morphed - textured).max(axis=2) > 32).sum()
    print(f"three.js, frame {frame}: vertex animation textures differ in {differing} of {covered} pixels")
    assert covered > 5000 and differing < 0.01 * covered
for kind in ["glb", "vat"]:
    shutil.copy(FOLDER / f"{kind}{SOME_FRAMES[-1]}.png", PICTURES / f"{FOLDER.name}-three-{kind}.png")
