"""Files with many small things in them. Each function takes how many, and gives a file's bytes."""

import math

from meshes import glb, lumpy_torus

TRIANGLES_EACH = 20
TETRAHEDRON = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)], [(0, 2, 1), (0, 1, 3), (0, 3, 2), (1, 2, 3)]


def place(number, count):
    row, column = divmod(number, math.isqrt(count))
    return [2 * column, 2 * row, 0]


def slices(count, arrange):
    """A torus cut into primitives, which share one accessor for their positions."""
    points, triangles = lumpy_torus(TRIANGLES_EACH * count)
    each = len(triangles) // count

    def cut(document):
        whole = document["accessors"].pop()
        document["accessors"] += [{**whole, "byteOffset": 12 * each * n, "count": 3 * each} for n in range(count)]
        arrange(document, [{"attributes": {"POSITION": 0}, "indices": 1 + n} for n in range(count)])

    return glb(points, triangles, cut)


def primitives(count):
    return slices(count, lambda document, cut: document.update(meshes=[{"primitives": cut}]))


def materials(count):
    def arrange(document, cut):
        colours = [{"baseColorFactor": [n / count, 0.5, 0.5, 1]} for n in range(count)]
        document["materials"] = [{"name": f"paint {n}", "pbrMetallicRoughness": colours[n]} for n in range(count)]
        document["meshes"] = [{"primitives": [{**primitive, "material": n} for n, primitive in enumerate(cut)]}]

    return slices(count, arrange)


def parts(count):
    def arrange(document, cut):
        document["meshes"] = [{"primitives": [primitive]} for primitive in cut]
        document["nodes"] = [{"mesh": n, "name": "part"} for n in range(count)]
        document["scenes"] = [{"nodes": list(range(count))}]

    return slices(count, arrange)


def nodes(count):
    """They share one mesh, and one clip moves them all."""

    def arrange(document):
        document["nodes"] = [{"mesh": 0, "translation": place(n, count)} for n in range(count)]
        document["scenes"] = [{"nodes": list(range(count))}]
        document["accessors"].append({"bufferView": 0, "componentType": 5126, "count": 4, "type": "SCALAR"})
        channels = [{"sampler": 0, "target": {"node": n, "path": "translation"}} for n in range(count)]
        document["animations"] = [{"samplers": [{"input": 2, "output": 0}], "channels": channels}]

    return glb(*TETRAHEDRON, arrange)


def objects(count):
    """OBJ, with a material for each."""
    points, triangles = TETRAHEDRON
    lines = []
    for n in range(count):
        lines += [f"o object {n}", f"usemtl paint {n}"]
        lines += ["v " + " ".join(str(a + b) for a, b in zip(point, place(n, count))) for point in points]
        lines += ["f " + " ".join(str(corner - 4) for corner in triangle) for triangle in triangles]
    return "\n".join(lines).encode()
