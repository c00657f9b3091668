"""Repeated poles and zeros: the branches of a root locus there, and their labels on a map."""

import pytest
from matplotlib.figure import Figure
from pages import page

from exactctl._render.figures.plane import marked_plane


@pytest.mark.parametrize(
    ("G", "line"),
    [
        ("(s + 1)/(s^2 (s + 3.6))", "leave at ±90°. No pole is complex, so there is no other angle"),
        ("1/(s(s + 1)^2)", "leave at 0° and 180°."),
        ("(1 - s)/(s + 2)^2", "leave at ±90°."),
        ("1/(s + 1)^3", "leave at ±60° and 180°."),
        ("(s + 1)^2/s^3", "arrive from 0° and 180°."),
    ],
)
def test_a_locus_gives_the_directions_at_a_repeated_real_root(G, line):
    text = page(f"root-locus, G: {G}")
    assert line in text
    assert "steps proved exactly, and all 8 answers" in text


@pytest.mark.parametrize("neighbour", [0.5, 0.35, -0.1])
def test_a_multiplicity_stands_nearest_to_its_own_pole(neighbour):
    figure = Figure(figsize=(5.2, 2.1))
    axes = figure.add_subplot()
    marked_plane(True, {"poles": {0.2 + 0j: 2, complex(neighbour): 1}})(axes)
    figure.draw_without_rendering()
    (label,) = axes.texts
    middle = axes.transData.inverted().transform(label.get_window_extent().corners().mean(axis=0))
    assert label.get_text() == "(2)"
    assert abs(middle[0] - 0.2) < abs(middle[0] - neighbour)
