"""Node spacing and layer depth along the walls, from the room that each point has."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from finbank.geometry.checks import BENT
from finbank.geometry.curves import Floats, graded
from finbank.geometry.meshing.spec import LAYER_DEPTH, SHOULDER_SPACING, WALL_SPACING
from finbank.geometry.outline import Wall

SPACING_GROWTH = 0.4
DEPTH_GROWTH = 0.2
_DEPTH_OF_ROOM = 0.5


@dataclass
class SizedWall:
    wall: Wall
    spacing: Floats
    depth: Floats

    def limit_depth(self, at: Floats, depth: Floats | float) -> None:
        arc, depths = self.wall.curve.arc, self.depth.copy()
        np.minimum.at(depths, np.clip(np.searchsorted(arc, at), 0, len(arc) - 1), depth)
        self.depth = graded(arc, depths, DEPTH_GROWTH)


def size_wall(wall: Wall, obstacles: KDTree, least_room: float) -> SizedWall:
    curve = wall.curve
    room = np.maximum(_room(curve.points, curve.normals, obstacles), least_room)
    bend = np.maximum(0.35 / np.maximum(-curve.curvature, 1e-9), WALL_SPACING / 4)
    # Shear layers leave and rejoin convex shoulders at a slant, so there the spacing sets the error.
    shoulder = np.interp(curve.normals[:, 1], [0.0, 0.7], [WALL_SPACING, SHOULDER_SPACING])
    spacing = np.minimum.reduce([np.where(curve.curvature < -BENT, shoulder, WALL_SPACING), 1.8 * room, bend])
    depth = np.minimum(LAYER_DEPTH, _DEPTH_OF_ROOM * room)
    return SizedWall(wall, graded(curve.arc, spacing, SPACING_GROWTH), graded(curve.arc, depth, DEPTH_GROWTH))


def _room(points: Floats, normals: Floats, obstacles: KDTree) -> Floats:
    """The radius of the largest empty circle that touches the wall at each point (shrinking-ball method)."""
    radius = np.full(len(points), LAYER_DEPTH / _DEPTH_OF_ROOM)
    active = np.arange(len(points))
    while len(active):
        distance, nearest = obstacles.query(points[active] + radius[active, None] * normals[active])
        intrudes = distance < 0.99 * radius[active]
        active, chord = active[intrudes], obstacles.data[nearest[intrudes]] - points[active[intrudes]]
        radius[active] = np.sum(chord**2, axis=1) / (2 * np.sum(chord * normals[active], axis=1))
    return radius
