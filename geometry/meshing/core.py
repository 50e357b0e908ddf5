"""The unstructured core between the wall layers: meshed once by gmsh, then split evenly for each level."""

from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from finbank.geometry.curves import Floats, unit
from finbank.geometry.meshing.assembly import MeshError
from finbank.geometry.meshing.mesh import Block, signed_areas

_FLATTEST_QUAD_CORNER = np.radians(145)
_FRONTAL_FOR_QUADS, _FRONTAL = 8, 6
_SNAP = 5e-5  # in diameters


def mesh_polygons(polygons: list[Floats], *, must_repeat: bool = False) -> Floats:
    """Corner coordinates [cell, 4, 2] of a quad-dominant mesh that keeps each polygon's own nodes.

    gmsh meshes a polygon quite differently for a change in its sixth digit, which `must_repeat` overlooks.
    """
    import gmsh

    # `interruptible` installs a signal handler, which fails off the main thread.
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        for option, value in {"General.Terminal": 0, "Mesh.RecombineAll": 1, "Mesh.Smoothing": 10}.items():
            gmsh.option.setNumber(option, value)
        known: dict[bytes, Floats] = {}
        distinct: list[Floats] = []
        cells = []
        for polygon in polygons:
            # Rows repeat; meshing them alike keeps mesh noise out of the row-by-row results.
            local = polygon - polygon[0]
            if must_repeat:
                local = _first_alike(local, distinct)
            key = np.round(local * 1e6 + 0.123).astype(np.int64).tobytes()
            if key not in known:
                known[key] = _mesh_polygon(local)
            cells.append(_snapped(known[key] + polygon[0], polygon))
        return np.concatenate(cells)
    finally:
        gmsh.finalize()


def _first_alike(polygon: Floats, seen: list[Floats]) -> Floats:
    for other in seen:
        if other.shape == polygon.shape and np.linalg.norm(other - polygon, axis=1).max() < _SNAP:
            return other
    seen.append(polygon)
    return polygon


def _snapped(cells: Floats, polygon: Floats) -> Floats:
    distance, nearest = KDTree(polygon).query(cells)
    return np.where((distance < _SNAP)[..., None], polygon[nearest], cells)


def _mesh_polygon(polygon: Floats) -> Floats:
    area = (
        abs(np.sum(polygon[:, 0] * np.roll(polygon[:, 1], -1) - polygon[:, 1] * np.roll(polygon[:, 0], -1)))
        / 2
    )
    attempts = []
    for algorithm in (_FRONTAL_FOR_QUADS, _FRONTAL):
        cells = _split_flat_quads(_run_gmsh(polygon, algorithm))
        if len(cells) and np.isclose(np.abs(signed_areas(cells)).sum(), area, rtol=1e-9):
            attempts.append((_corner_angles(cells).max(), cells))
            if attempts[-1][0] <= _FLATTEST_QUAD_CORNER:
                break
    if not attempts:
        raise MeshError("gmsh could not fill the space between the wall layers")
    return min(attempts, key=lambda attempt: attempt[0])[1]


def _run_gmsh(polygon: Floats, algorithm: int) -> Floats:
    import gmsh

    gmsh.clear()
    gmsh.option.setNumber("Mesh.Algorithm", algorithm)
    geo = gmsh.model.geo
    corners = [geo.addPoint(x, y, 0) for x, y in polygon]
    lines = [geo.addLine(start, end) for start, end in pairwise([*corners, corners[0]])]
    for line in lines:
        geo.mesh.setTransfiniteCurve(line, 2)
    geo.addPlaneSurface([geo.addCurveLoop(lines)])
    geo.synchronize()
    try:
        gmsh.model.mesh.generate(2)
    except Exception:  # gmsh raises no narrower type
        return np.empty((0, 4, 2))
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    points = np.zeros((int(tags.max()) + 1, 2))
    points[tags] = coordinates.reshape(-1, 3)[:, :2]
    triangles, quads = (gmsh.model.mesh.getElementsByType(kind)[1].astype(int) for kind in (2, 3))
    return points[np.vstack([quads.reshape(-1, 4), triangles.reshape(-1, 3)[:, [0, 1, 2, 2]]])]


def _is_triangle(cells: Floats) -> np.ndarray:
    return np.all(cells[:, 2] == cells[:, 3], axis=1)


def _corner_angles(cells: Floats) -> Floats:
    triangle = _is_triangle(cells)[:, None]
    index = np.arange(len(cells))[:, None]
    ahead = unit(cells[index, np.where(triangle, [1, 2, 0, 0], [1, 2, 3, 0])] - cells)
    behind = unit(cells[index, np.where(triangle, [2, 0, 1, 1], [3, 0, 1, 2])] - cells)
    sine = (ahead[..., 0] * behind[..., 1] - ahead[..., 1] * behind[..., 0]) * np.sign(signed_areas(cells))[
        :, None
    ]
    return np.arctan2(sine, np.sum(ahead * behind, axis=-1)) % (2 * np.pi)


def _split_flat_quads(cells: Floats) -> Floats:
    angles = _corner_angles(cells)
    flat = ~_is_triangle(cells) & (angles.max(axis=1, initial=0) > _FLATTEST_QUAD_CORNER)
    turned = cells[np.flatnonzero(flat)[:, None], (angles[flat].argmax(axis=1)[:, None] + np.arange(4)) % 4]
    return np.concatenate([cells[~flat], turned[:, [0, 1, 2, 2]], turned[:, [0, 2, 3, 3]]])


def split_cells(cells: Floats, parts: int) -> list[Block]:
    """Each quadrilateral and triangle as parts squared cells of its own kind."""
    u, v = (axis[None, ..., None] for axis in np.meshgrid(*[np.linspace(0, 1, parts + 1)] * 2, indexing="ij"))
    a, b, c, d = (cells[~_is_triangle(cells), corner, None, None] for corner in range(4))
    quads = Block.from_grid((1 - v) * ((1 - u) * a + u * b) + v * ((1 - u) * d + u * c))

    steps = [(i, j) for i in range(parts) for j in range(parts - i)]
    upright = [[(i, j), (i + 1, j), (i, j + 1)] for i, j in steps]
    inverted = [[(i + 1, j), (i + 1, j + 1), (i, j + 1)] for i, j in steps if i + j < parts - 1]
    weights = np.array(upright + inverted).reshape(1, -1, 2) / parts
    a, b, c = (cells[_is_triangle(cells), corner, None] for corner in range(3))
    points = (a + weights[..., :1] * (b - a) + weights[..., 1:] * (c - a)).reshape(-1, 2)
    return [quads, Block(points, np.arange(len(points)).reshape(-1, 3)[:, [0, 1, 2, 2]])]
