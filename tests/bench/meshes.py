"""What the benchmarks share: meshes of any size in each format, and the cost of a whole process."""

import io
import json
import math
import os
import struct
import subprocess
import sys
import tempfile
import time
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from statistics import median

PROJECT = Path(__file__).resolve().parents[2]


def binary():
    """$MESHINK, or else a fresh build as it is packaged."""
    if "MESHINK" in os.environ:
        return os.environ["MESHINK"]
    subprocess.run(["cargo", "build", "--profile", "dist", "--quiet"], cwd=PROJECT, check=True)
    return str(PROJECT / "target/dist/meshink")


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


def growth_row(name, small, large, seconds=lambda cost: cost.seconds):
    times = [median(map(seconds, costs)) for costs in (small, large)]
    peaks = [median(cost.mebibytes for cost in costs) for costs in (small, large)]
    print(
        f"{name:18} {times[0]:6.3f} s {times[1]:6.3f} s  x{times[1] / times[0]:<5.1f}"
        f"{peaks[0]:6.0f} MiB {peaks[1]:5.0f} MiB  x{peaks[1] / peaks[0]:.1f}"
    )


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


def read_obj(path):
    """Points and triangles, of a file that has only triangles."""
    rows = [line.split() for line in Path(path).read_text().splitlines()]
    points = [tuple(map(float, row[1:4])) for row in rows if row[:1] == ["v"]]
    return points, [tuple(int(word.split("/")[0]) - 1 for word in row[1:4]) for row in rows if row[:1] == ["f"]]


def split_in_four(points, triangles):
    points, middles = list(points), {}

    def middle(a, b):
        index = middles.setdefault((min(a, b), max(a, b)), len(points))
        if index == len(points):
            points.append(tuple((p + q) / 2 for p, q in zip(points[a], points[b])))
        return index

    smaller = []
    for a, b, c in triangles:
        ab, bc, ca = middle(a, b), middle(b, c), middle(c, a)
        smaller += [(a, ab, ca), (ab, b, bc), (ca, bc, c), (ab, bc, ca)]
    return points, smaller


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


def glb(points, triangles, arrange=lambda document: None, buffer=None):
    """`arrange` may change the document, which has one node, mesh and primitive. `buffer` replaces the plain one."""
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
    chunks = [(b"JSON", text + b" " * (-len(text) % 4)), (b"BIN\0", buffer or positions + indices)]
    body = b"".join(struct.pack("<I", len(data)) + kind + data for kind, data in chunks)
    return b"glTF" + struct.pack("<II", 2, 12 + len(body)) + body


def three_js(points, triangles):
    vertices = [round(number, 6) for point in points for number in point]
    return json.dumps({"vertices": vertices, "faces": [n for t in triangles for n in (0, *t)]}).encode()


def off(points, triangles):
    lines = ["OFF", f"{len(points)} {len(triangles)} 0"] + ["%.6f %.6f %.6f" % point for point in points]
    return "\n".join(lines + ["3 %d %d %d" % triangle for triangle in triangles]).encode()


def collada(points, triangles):
    numbers = " ".join("%.6f %.6f %.6f" % point for point in points)
    indices = " ".join("%d %d %d" % triangle for triangle in triangles)
    return (
        f'<COLLADA><library_geometries><geometry><mesh><source id="p"><float_array>{numbers}</float_array>'
        '<accessor stride="3"/></source><vertices><input semantic="POSITION" source="#p"/></vertices>'
        f'<triangles><input semantic="VERTEX"/><p>{indices}</p></triangles></mesh></geometry></library_geometries></COLLADA>'
    ).encode()


def zipped(name, content):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as writer:
        writer.writestr(name, content)
    return archive.getvalue()


def three_mf(points, triangles):
    vertices = "\n".join('<vertex x="%.6f" y="%.6f" z="%.6f"/>' % point for point in points)
    faces = "\n".join('<triangle v1="%d" v2="%d" v3="%d"/>' % triangle for triangle in triangles)
    mesh = f"<mesh><vertices>{vertices}</vertices><triangles>{faces}</triangles></mesh>"
    model = f'<model><resources><object id="1">{mesh}</object></resources><build><item objectid="1"/></build></model>'
    return zipped("3D/3dmodel.model", model)


def fbx(points, triangles):
    """Binary, with deflated arrays. A record is a name, its fields and its children."""

    def number(value):
        return b"L" + struct.pack("<q", value)

    def text(value):
        return b"S" + struct.pack("<I", len(value)) + value

    def array(kind, rows):
        data = zlib.compress(packed(f"<3{kind}", rows))
        return kind.encode() + struct.pack("<3I", 3 * len(rows), 1, len(data)) + data

    def write(start, name, fields, children):
        body = bytes([len(name)]) + name + b"".join(fields)
        for child in children:
            body += write(start + 12 + len(body), *child)
        body += bytes(13 if children else 0)
        return struct.pack("<3I", start + 12 + len(body), len(fields), sum(map(len, fields))) + body

    arrays = [(b"Vertices", [array("d", points)], []), (b"PolygonVertexIndex", [array("i", [(a, b, ~c) for a, b, c in triangles])], [])]
    objects = [(b"Geometry", [number(1), text(b"\0\1Geometry"), text(b"Mesh")], arrays), (b"Model", [number(2), text(b"\0\1Model"), text(b"Mesh")], [])]
    links = [(b"C", [text(b"OO"), number(child), number(parent)], []) for child, parent in [(1, 2), (2, 0)]]
    file = b"Kaydara FBX Binary  \0\x1a\0" + struct.pack("<I", 7400)
    for name, children in [(b"Objects", objects), (b"Connections", links)]:
        file += write(len(file), name, [], children)
    return file + bytes(13)


def draco(points, triangles):
    import DracoPy
    import numpy

    stream = DracoPy.encode(numpy.array(points, "f4"), numpy.array(triangles, "u4"), compression_level=7)

    def arrange(document):
        keys = {"bufferView": 0, "attributes": {"POSITION": 0}}
        document["meshes"][0]["primitives"][0]["extensions"] = {"KHR_draco_mesh_compression": keys}
        document["bufferViews"][0]["byteLength"] = len(stream)

    return glb(points, triangles, arrange, stream)


def meshopt(points, triangles):
    import meshoptimizer
    import numpy

    positions = meshoptimizer.encode_vertex_buffer(numpy.array(points, "f4"))
    indices = meshoptimizer.encode_index_buffer(numpy.array(triangles, "u4").ravel())

    def arrange(document):
        streams = [(0, positions, 12, len(points), "ATTRIBUTES"), (len(positions), indices, 4, 3 * len(triangles), "TRIANGLES")]
        for view, (start, stream, stride, count, mode) in zip(document["bufferViews"], streams):
            keys = {"buffer": 0, "byteOffset": start, "byteLength": len(stream), "byteStride": stride, "count": count, "mode": mode}
            view["extensions"] = {"EXT_meshopt_compression": keys}

    return glb(points, triangles, arrange, positions + indices)


# MilkShape is left out: its counts are 16-bit, so no file of it is large.
WRITERS = {
    "obj": obj,
    "stl": stl,
    "ply": ply,
    "glb": glb,
    "json": three_js,
    "off": off,
    "dae": collada,
    "3mf": three_mf,
    "fbx": fbx,
    "zip": lambda *mesh: zipped("model.obj", obj(*mesh)),
    "draco.glb": draco,
    "meshopt.glb": meshopt,
}

if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit("usage: meshes.py TRIANGLES FILE")
    path = Path(sys.argv[2])
    path.write_bytes(WRITERS[path.suffix[1:]](*lumpy_torus(int(sys.argv[1]))))
