"""Has the Khronos validator read the GLB file."""

import json
import subprocess

from baked import FOLDER

VALIDATE = """
const bytes = new Uint8Array(require("fs").readFileSync(process.argv[1]));
require("gltf-validator").validateBytes(bytes).then(report => console.log(JSON.stringify(report.issues)));
"""
issues = json.loads(subprocess.check_output(["node", "-e", VALIDATE, str(FOLDER / "cloth.glb")]))
print(f"Khronos validator: {issues['numErrors']} errors, {issues['numWarnings']} warnings")
assert issues["numErrors"] == issues["numWarnings"] == 0, issues["messages"][:5]
