"""An object of a drawing together with what it means, and the few edits that a drawing needs."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from game.level import shapes
from game.level.classes import PlaceClass
from game.level.features import Feature, find_features
from game.level.report import Report
from game.level.tiled.drawing import Drawing, Figure, Header, Layer


@dataclass(frozen=True)
class Drawn:
    layer: Layer
    figure: Figure
    feature: Feature
    header: Header

    @property
    def kind(self) -> PlaceClass:
        return self.feature.kind

    @property
    def label(self) -> str:
        return self.feature.label

    @property
    def frame(self) -> shapes.Matrix:
        """From its layer's pixels to metres."""
        return shapes.layer_frame(self.layer, self.header)


def features_of(layer: Layer, header: Header, figure: Figure | None = None) -> list[Feature]:
    """Those of a layer, or of one object on it. What is wrong with them is for the builder to say."""
    return find_features(replace(layer, figures=(figure,)) if figure else layer, header, Report(Path()))


def with_figure(drawing: Drawing, drawn: Drawn, figure: Figure | None) -> Drawing:
    """With another figure, or none, in the object's place."""
    figures = (figure if old is drawn.figure else old for old in drawn.layer.figures)
    changed = replace(drawn.layer, figures=tuple(filter(None, figures)))
    return replace(drawing, layers=tuple(changed if old is drawn.layer else old for old in drawing.layers))


def traced(figure: Figure, points: shapes.Points, frame: shapes.Matrix, class_name: str) -> Figure:
    """The figure as a polygon, or still a polyline, through points in metres."""
    pixels = shapes.apply(np.linalg.inv(frame).astype(float), points)
    return replace(
        figure,
        class_name=class_name,
        shape="polyline" if figure.shape == "polyline" else "polygon",
        x=0.0,
        y=0.0,
        rotation=0.0,
        points=tuple((x, y) for x, y in pixels.tolist()),
        tile=None,
    )
