"""Writes a scene that is too long for one glTF mesh: a textured banner of quads in the wind, and a box that turns."""

import sys
from pathlib import Path

from PIL import Image

FOLDER = Path(sys.argv[1])
SIDE = 9

# Each quarter has its own colour, so a flipped or turned texture shows.
image = Image.new("RGB", (2, 2))
image.putdata([(0, 200, 0), (220, 0, 220), (240, 200, 0), (0, 60, 240)])
image.resize((64, 64), Image.Resampling.NEAREST).save(FOLDER / "four colours.png")
(FOLDER / "banner.mtl").write_text("newmtl Print\nmap_Kd four colours.png\n\nnewmtl Hem\nKd 0.6 0.05 0.02\n")

grid = [(column / (SIDE - 1), row / (SIDE - 1)) for row in range(SIDE) for column in range(SIDE)]
lines = ["mtllib banner.mtl", "o Banner", "vn 0 0 1", *(f"v {u} {v + 1} 0\nvt {u} {v}" for u, v in grid)]
for row in range(SIDE - 1):
    lines.append("usemtl Print" if row else "usemtl Hem")
    for first in range(row * SIDE + 1, (row + 1) * SIDE):
        lines.append("f " + " ".join(f"{k}/{k}/1" for k in [first, first + 1, first + SIDE + 1, first + SIDE]))
(FOLDER / "banner.obj").write_text("\n".join(lines) + "\n")

(FOLDER / "banner.toml").write_text(f"""
frames = 300
air.wind = [1, 0, -2.5]
cloth = [{{ mesh = "banner.obj", pin = [{{ vertices = [{SIDE * (SIDE - 1)}, {SIDE * SIDE - 1}] }}] }}]

[[collider]]
shape = "box"
size = [0.3, 0.2, 0.1]
translate = [0, 0.6, 0]
keys = [{{ time = 0 }}, {{ time = 5, translate = [1, 0, 0], rotate = [0, 400, 0] }}]
""")
