"""What the benchmarks share: meshes of any size in each format, and the cost of a whole process."""

import json
import math
import os
import struct
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]


def binary():
    """$MESHINK, or else a fresh release build."""
    if "MESHINK" in os.environ:
        return os.environ["MESHINK"]
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=PROJECT, check=True)
    return str(PROJECT / "target/release/meshink")


@dataclass
class Cost:
    seconds: float
    mebibytes: float
    output: str


def measure(*command):
    """GNU time reads the peak memory, since a child of Python would inherit Python's own peak."""
    with tempfile.NamedTemporaryFile("r") as peak:
        start = time.perf_counter()
        done = subprocess.run(["time", "-f", "%M", "-o", peak.name, *map(str, command)], capture_output=True, text=True)
        seconds = time.perf_counter() - start
        if done.returncode:
            sys.exit(f"{command[0]} failed:\n{done.stderr}")
        return Cost(seconds, int(peak.read()) / 1024, done.stdout)


def in_turn(commands, rounds):
    """Each command's costs, after a round that warms the caches. Taking turns cancels the machine's noise."""
    runs = [[measure(*command) for command in commands] for _ in range(rounds + 1)]
    return list(zip(*runs[1:]))


def lumpy_torus(triangle_count):
    """Points and triangles."""
    side = round(math.sqrt(triangle_count / 2))
    points, triangles = [], []
    for i in range(side):
        for j in range(side):
            a, b = math.tau * i / side, math.tau * j / side
            tube = 0.45 + 0.08 * math.sin(5 * a) * math.cos(3 * b)
            ring = 1 + tube * math.cos(b)
            points.append((ring * math.cos(a), ring * math.sin(a), tube * math.sin(b)))
            p, q, r, s = [(i + di) % side * side + (j + dj) % side for di, dj in [(0, 0), (1, 0), (1, 1), (0, 1)]]
            triangles += [(p, q, r), (p, r, s)]
    return points, triangles


def obj(points, faces):
    lines = ["v %.6f %.6f %.6f" % point for point in points]
    lines += ["f " + " ".join(str(corner + 1) for corner in face) for face in faces]
    return "\n".join(lines).encode()


def stl(points, triangles):
    records = (struct.pack("<12x9f2x", *points[a], *points[b], *points[c]) for a, b, c in triangles)
    return struct.pack("<80xI", len(triangles)) + b"".join(records)


def packed(layout, rows):
    return b"".join(struct.pack(layout, *row) for row in rows)


def ply(points, triangles):
    header = ["ply", "format binary_little_endian 1.0", f"element vertex {len(points)}"]
    header += [f"property float {axis}" for axis in "xyz"]
    header += [f"element face {len(triangles)}", "property list uchar int vertex_indices", "end_header\n"]
    return "\n".join(header).encode() + packed("<3f", points) + packed("<B3i", ((3, *t) for t in triangles))


def glb(points, triangles, arrange=lambda document: None):
    """`arrange` may change the document, which has one node, mesh and primitive."""
    positions, indices = packed("<3f", points), packed("<3I", triangles)
    document = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": len(points), "type": "VEC3"},
            {"bufferView": 1, "componentType": 5125, "count": 3 * len(triangles), "type": "SCALAR"},
        ],
        "bufferViews": [
            {"buffer": 0, "byteLength": len(positions)},
            {"buffer": 0, "byteOffset": len(positions), "byteLength": len(indices)},
        ],
        "buffers": [{"byteLength": len(positions) + len(indices)}],
    }
    arrange(document)
    text = json.dumps(document).encode()
    chunks = [(b"JSON", text + b" " * (-len(text) % 4)), (b"BIN\0", positions + indices)]
    body = b"".join(struct.pack("<I", len(data)) + kind + data for kind, data in chunks)
    return b"glTF" + struct.pack("<II", 2, 12 + len(body)) + body


def three_js(points, triangles):
    vertices = [round(number, 6) for point in points for number in point]
    return json.dumps({"vertices": vertices, "faces": [n for t in triangles for n in (0, *t)]}).encode()


# MilkShape is left out: its counts are 16-bit, so no file of it is large.
WRITERS = {"obj": obj, "stl": stl, "ply": ply, "glb": glb, "json": three_js}

if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit("usage: meshes.py TRIANGLES FILE")
    path = Path(sys.argv[2])
    path.write_bytes(WRITERS[path.suffix[1:]](*lumpy_torus(int(sys.argv[1]))))
