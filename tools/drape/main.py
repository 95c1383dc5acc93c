"""Sews each pattern on a body. Prints a table of the results, and draws a contact sheet."""

import argparse
import json
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageDraw

from geometry import crossings, read_obj

PICTURE_SIZE = (300, 450)
COLUMNS = 5


@dataclass
class Result:
    name: str
    vertices: int
    frames: int
    seconds: float
    unconverged: float
    self_crossings: int
    body_crossings: int
    is_at_rest: bool
    has_fallen: bool

    def passes(self) -> bool:
        return self.self_crossings + self.body_crossings == 0 and self.is_at_rest and not self.has_fallen

    def row(self) -> str:
        state = "fell off" if self.has_fallen else "at rest" if self.is_at_rest else "moving"
        return (
            f"| {self.name} | {self.vertices} | {self.frames} | {self.seconds:.1f} | {self.unconverged:.1%} "
            f"| {self.self_crossings} | {self.body_crossings} | {state} |"
        )


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/drape-patterns", description=__doc__)
    parser.add_argument("patterns", nargs="+", type=Path, help="patterns, or folders of them")
    parser.add_argument("--on", required=True, metavar="BODY", help="a mesh file, or `mannequin`")
    parser.add_argument("--on-for", nargs=2, action="append", default=[], metavar=("GLOB", "BODY"),
                        help="another body, for the patterns whose names match")
    parser.add_argument("--out", type=Path, default=Path("draped"), help="the folder for the bakes and sheet.png")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="as for `toile bake`")
    parser.add_argument("--camera", default="25,8", help="as for `toile bake`")
    parser.add_argument("--toile", default="toile", help="the command to run")
    return parser.parse_args()


def find_patterns(paths: list[Path]) -> list[Path]:
    found = (sorted(path.rglob("*")) if path.is_dir() else [path] for path in paths)
    return [path for group in found for path in group if path.suffix.lower() in (".json", ".toml")]


def bake(pattern: Path, name: str, options: argparse.Namespace) -> Result | str:
    """The result, or the command's error."""
    body = next((body for glob, body in options.on_for if pattern.match(glob)), options.on)
    obj, png, report_path = (options.out / f"{name}.{extension}" for extension in ("obj", "png", "report"))
    command = [options.toile, "bake", pattern, "--on", body, "-o", obj, "-o", png, "--report", report_path]
    command += ["--with-colliders", "--size", "{}x{}".format(*PICTURE_SIZE), f"--camera={options.camera}"]
    png.unlink(missing_ok=True)
    start = time.perf_counter()
    run = subprocess.run(command + [f"--set={value}" for value in options.set], capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - start
    if run.returncode != 0:
        return " ".join(run.stderr.split())
    report, (cloth, body_mesh) = json.loads(report_path.read_text()), read_obj(obj)
    return Result(
        name,
        len(cloth.points),
        report["frames"],
        seconds,
        report["unconverged_steps"] / max(report["frames"] * report["substeps"], 1),
        len(crossings(cloth, cloth)),
        len(crossings(cloth, body_mesh)) + len(crossings(body_mesh, cloth)),
        report["at_rest"],
        any("fell off" in warning for warning in report["warnings"]),
    )


def draw_sheet(names: list[str], passed: set[str], folder: Path) -> None:
    (width, height), columns = PICTURE_SIZE, min(COLUMNS, len(names))
    sheet = Image.new("RGB", (columns * width, -(-len(names) // columns) * height), "white")
    for index, name in enumerate(names):
        x, y = index % columns * width, index // columns * height
        if (folder / f"{name}.png").exists():
            sheet.paste(Image.open(folder / f"{name}.png"), (x, y))
        ImageDraw.Draw(sheet).text((x + 6, y + 4), name, fill="black" if name in passed else "red", font_size=16)
    sheet.save(folder / "sheet.png")


def main() -> None:
    options = parse_arguments()
    patterns = find_patterns(options.patterns)
    if not patterns:
        sys.exit("there is no .json or .toml pattern there; check the path")
    options.out.mkdir(parents=True, exist_ok=True)
    stems = [pattern.stem for pattern in patterns]
    names = [stem if stems.count(stem) == 1 else f"{stem}-{index}" for index, stem in enumerate(stems)]

    print("| pattern | vertices | frames | seconds | unconverged | self-crossings | body crossings | end |")
    print("|---" * 8 + "|")
    results = []
    for pattern, name in zip(patterns, names):
        result = bake(pattern, name, options)
        print(f"| {name} | {result} |" if isinstance(result, str) else result.row(), flush=True)
        results += [] if isinstance(result, str) else [result]
    passed = {result.name for result in results if result.passes()}
    draw_sheet(names, passed, options.out)
    median = statistics.median([result.seconds for result in results] or [0])
    print(f"\n{len(passed)} of {len(names)} pass, in a median of {median:.1f} s. See {options.out / 'sheet.png'}")
    sys.exit(len(passed) < len(names))


if __name__ == "__main__":
    main()
