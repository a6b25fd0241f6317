"""Which part of the level is in the window."""

from collections.abc import Sequence

from game.systems.render.viewport import Bounds, Viewport

ZOOM_STEP = 1.2
_CLOSEST = 120.0  # pixels a metre
_FURTHEST = 0.5  # of the scale that fits the level
_FIT_MARGIN = 0.98


class Camera:
    """Pixel positions are measured from the top left of the map's part of the window."""

    def __init__(self, bounds: Bounds, floors: Sequence[Bounds] = (), floor: int = 0) -> None:
        """`floors` is what matters on each: the level's `bounds` may take in whole streets of scenery."""
        self.bounds, self._floors, self._floor = bounds, floors or [bounds], floor
        self._size = (1, 1)
        self.fit()

    @property
    def floor(self) -> int:
        return self._floor

    @floor.setter
    def floor(self, floor: int) -> None:
        self._floor = floor
        if self._fitted:
            self.fit()

    @property
    def viewport(self) -> Viewport:
        width, height = self._size
        left, top = round(self._x * self._scale - width / 2), round(self._y * self._scale - height / 2)
        return Viewport(self._scale, left, top, width, height, self.floor)

    def fit(self) -> None:
        """Show the whole floor, and go on doing so through resizes until the user pans or zooms."""
        left, top, right, bottom = self._floors[self.floor]
        self._x, self._y = (left + right) / 2, (top + bottom) / 2
        self._scale = self._fitting_scale(self._floors[self.floor])
        self._fitted = True

    def adopt(self, other: "Camera") -> None:
        """Look where another does, though its level may since have been redrawn."""
        self._floor, self._size, self._scale = (
            min(other.floor, len(self._floors) - 1),
            other._size,
            other._scale,
        )
        if other._fitted:
            self.fit()
        else:
            self._look_at(other._x, other._y)

    def resize(self, size: tuple[int, int]) -> None:
        self._size = max(size[0], 1), max(size[1], 1)
        if self._fitted:
            self.fit()

    def pan(self, across: float, down: float) -> None:
        """Slide the picture by so many pixels."""
        self._look_at(self._x - across / self._scale, self._y - down / self._scale)

    def zoom(self, steps: float, about: tuple[float, float] | None = None) -> None:
        """Zoom in, or out for negative steps, keeping still what is at the pixel `about`."""
        width, height = self._size
        across, down = (0.0, 0.0) if about is None else (about[0] - width / 2, about[1] - height / 2)
        x, y = self._x + across / self._scale, self._y + down / self._scale
        wanted = self._scale * ZOOM_STEP ** min(max(steps, -50), 50)
        self._scale = min(max(wanted, self._fitting_scale(self.bounds) * _FURTHEST), _CLOSEST)
        self._look_at(x - across / self._scale, y - down / self._scale)

    def centre_on(self, x: float, y: float, floor: int, least_scale: float = 0.0) -> None:
        self._floor, self._scale = floor, min(max(self._scale, least_scale), _CLOSEST)
        self._look_at(x, y)

    def bring_into_view(self, x: float, y: float, floor: int) -> None:
        """Move only if the spot is not well inside the picture already."""
        self.floor = floor
        left, top, right, bottom = self.viewport.bounds(-0.1 * min(self._size))
        if not (self._fitted or (left <= x <= right and top <= y <= bottom)):
            self._look_at(x, y)

    def _look_at(self, x: float, y: float) -> None:
        """Some of the level always stays in sight."""
        left, top, right, bottom = self.bounds
        across, down = (0.4 * side / self._scale for side in self._size)
        self._x = min(max(x, left - across), right + across)
        self._y = min(max(y, top - down), bottom + down)
        self._fitted = False

    def _fitting_scale(self, bounds: Bounds) -> float:
        left, top, right, bottom = bounds
        scale = _FIT_MARGIN * min(self._size[0] / (right - left), self._size[1] / (bottom - top))
        return min(scale, _CLOSEST)
