"""The programs that Meshink is timed against, and a row of their figures."""

import os
import subprocess
import sys
from statistics import median

from meshes import PROJECT

F3D = """
import sys, f3d
f3d.Engine.autoload_plugins()
engine = f3d.Engine.create_egl()
engine.window.size = 1024, 768
engine.scene.add(sys.argv[1])
engine.window.render_to_image().save(sys.argv[2])
"""

LIBIGL = """
import sys, time, igl
points, triangles = igl.read_triangle_mesh(sys.argv[1])
start = time.perf_counter()
igl.principal_curvature(points, triangles)
print(time.perf_counter() - start)
"""


def python_with_peers():
    if "PEERS" in os.environ:
        return os.environ["PEERS"]
    folder = PROJECT / "target/peers"
    if not folder.exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    subprocess.run([folder / "bin/pip", "install", "--quiet", "f3d==4.0.0", "libigl==2.6.3"], check=True)
    return folder / "bin/python"


def row(name, unit, ours, theirs):
    ours, theirs = median(ours), median(theirs)
    print(f"{name:32} {ours:8.3f} {unit:3} against {theirs:8.3f} {unit:3}  ratio {ours / theirs:.2f}", flush=True)


def time_row(name, ours, theirs):
    row(name, "s", *([cost.seconds for cost in costs] for costs in (ours, theirs)))


def time_and_memory_rows(name, ours, theirs):
    time_row(f"{name}, time", ours, theirs)
    row(f"{name}, memory", "MiB", *([cost.mebibytes for cost in costs] for costs in (ours, theirs)))
