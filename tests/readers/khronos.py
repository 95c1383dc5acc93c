"""Has the Khronos validator read the GLB files."""

import json
import subprocess

from baked import FOLDER

VALIDATE = """
const bytes = new Uint8Array(require("fs").readFileSync(process.argv[1]));
require("gltf-validator").validateBytes(bytes).then(report => console.log(JSON.stringify(report.issues)));
"""
for name in ["cloth.glb", "still.glb"]:
    issues = json.loads(subprocess.check_output(["node", "-e", VALIDATE, str(FOLDER / name)]))
    print(f"Khronos validator, {name}: {issues['numErrors']} errors, {issues['numWarnings']} warnings")
    assert issues["numErrors"] == issues["numWarnings"] == 0, [m for m in issues["messages"] if m["severity"] < 2][:5]
