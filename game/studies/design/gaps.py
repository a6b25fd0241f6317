"""Measures the gap between two walls that a door, an exit or a line stands in."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from game.level import shapes

Span = tuple[float, float]

SKIN = 0.02  # m: how far inside or outside a wall it is probed
FIT = 0.3  # m by which what spans a gap may fall short of a post
_LONGEST_POST = 2.0  # m beyond the object: a longer one is a wall along the way
_FAR = 200.0  # m


@dataclass(frozen=True)
class Gap:
    """In its own coordinates: u runs from post to post, and v through it."""

    frame: shapes.Matrix  # from u and v to the map
    posts: Span  # u
    depths: tuple[Span | None, Span | None]  # v, of each post; None for a wall that runs along the way
    linings: tuple[Span | None, Span | None]  # v, of each wall, however long; None if it has no end
    own_depth: Span  # v, of the object

    @property
    def width(self) -> float:
        return self.posts[1] - self.posts[0]

    def box(self, across: Span, through: Span) -> shapely.Polygon:
        corners = np.array([(across[i], through[j]) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))])
        return shapely.Polygon(shapes.apply(self.frame, corners))

    def local(self, points: shapes.Points) -> shapes.Points:
        return shapes.apply(np.linalg.inv(self.frame).astype(float), points)


def find_gap(shape: BaseGeometry, walkable: BaseGeometry) -> Gap | None:
    """The narrowest gap that the shape spans from post to post."""
    corners = shapely.get_coordinates(shapely.oriented_envelope(shape))[:4]
    centre, found = corners.mean(axis=0), []
    for side in np.diff(corners[:3], axis=0):
        (x, y), half = side / np.hypot(*side), float(np.hypot(*side)) / 2
        for offset in 0.0, SKIN, -SKIN:  # a line may be drawn on the very face of the wall
            frame = np.array([[x, -y, centre[0]], [y, x, centre[1]], [0, 0, 1]]) @ shapes.moved(0, offset)
            posts = span(walkable, frame, 0)
            if posts and -half - FIT <= posts[0] < 0 < posts[1] <= half + FIT:
                found.append((round(posts[1] - posts[0], 3), abs(offset), frame, posts))
    gaps = [
        _measure(frame, posts, corners, walkable) for *_, frame, posts in sorted(found, key=lambda f: f[:2])
    ]
    return next(filter(None, gaps), None)


def span(area: BaseGeometry, frame: shapes.Matrix, axis: int) -> Span | None:
    """How far the area reaches from the frame's origin, back and forth along an axis."""
    origin, way = frame[:2, 2], frame[:2, axis]
    inside = shapely.LineString([origin - _FAR * way, origin + _FAR * way]).intersection(area)
    lines = [part for part in shapely.get_parts(inside) if part.length]
    for part in shapely.get_parts(shapely.line_merge(shapely.MultiLineString(lines))):
        along = (shapely.get_coordinates(part) - origin) @ way
        if along.min() <= 0 <= along.max():
            return float(along.min()), float(along.max())
    return None


def _measure(frame: shapes.Matrix, posts: Span, corners: shapes.Points, walkable: BaseGeometry) -> Gap | None:
    through = (corners - frame[:2, 2]) @ frame[:2, 1]
    own = float(through.min()), float(through.max())
    way = span(walkable, frame @ shapes.moved(sum(posts) / 2, 0), 1)
    if way is None:
        return None
    solid = shapely.Point(frame[:2, 2]).buffer(2 * _FAR, cap_style="square").difference(walkable)
    linings: list[Span | None] = []
    for post in posts[0] - SKIN, posts[1] + SKIN:
        if (wall := span(solid, frame @ shapes.moved(post, 0), 1)) is None:
            return None
        first, last = max(wall[0], way[0]), min(wall[1], way[1])
        has_an_end = wall[0] > way[0] + SKIN or wall[1] < way[1] - SKIN
        linings.append((first, last) if has_an_end else None)
    longest = own[1] - own[0] + _LONGEST_POST
    depths = [lining if lining and lining[1] - lining[0] <= longest else None for lining in linings]
    return Gap(frame, posts, (depths[0], depths[1]), (linings[0], linings[1]), own)
