"""The printed parts, as geometry. None has been printed."""

import re
from itertools import combinations, pairwise
from pathlib import Path

import numpy as np
import pytest
import trimesh

from device.enclosure import dimensions as mm
from device.enclosure import parts, shapes
from device.enclosure.__main__ import write_parts

PARTS = parts.printed()
LAYER, LONGEST_BRIDGE = 0.2, 3.0
each_part = pytest.mark.parametrize("name", PARTS)


def thinnest_wall(solid):
    """The shortest way from a face's middle to one that faces the other way, through the solid."""
    mesh = solid.refine_to_length(6).to_mesh()
    shape = trimesh.Trimesh(mesh.vert_properties, mesh.tri_verts)
    corners, normals, least = shape.triangles, shape.face_normals, np.inf
    # Engraved letters are no wall.
    low, high = corners[..., 2].min(axis=1), corners[..., 2].max(axis=1)
    is_letter = np.isclose(high - low, mm.ENGRAVING, atol=0.01) & (abs(normals[:, 2]) < 0.01)
    for face in np.flatnonzero((shape.area_faces > 0.3) & ~is_letter):
        behind = (normals @ normals[face] < -0.9) & (shape.area_faces > 1e-3)
        first, sides = corners[behind, 0], corners[behind, 1:] - corners[behind, :1]
        system = np.stack(
            [sides[:, 0], sides[:, 1], np.broadcast_to(normals[face], first.shape)], 2
        )
        u, v, way = np.linalg.solve(system, (corners[face].mean(axis=0) - first)[..., None])[
            ..., 0
        ].T
        least = way[(u >= 0) & (v >= 0) & (u + v <= 1) & (way > 1e-3)].min(initial=least)
    return least


def unsupported_mm2(solid):
    """What any layer adds beyond 45 degrees and a short bridge."""
    layers = [solid.slice(z) for z in np.arange(LAYER / 2, solid.bounding_box()[5], LAYER)]
    reach = LONGEST_BRIDGE / 2
    return max(
        (above - below.offset(reach).offset(-reach + 1.1 * LAYER)).area()
        for below, above in pairwise(layers)
    )


def test_every_file_is_one_watertight_solid(tmp_path):
    write_parts(tmp_path)
    assert len(list(tmp_path.iterdir())) == 2 * len(PARTS)
    for path in tmp_path.iterdir():
        mesh = trimesh.load(path, force="mesh")
        assert (path.name, mesh.is_volume, mesh.body_count) == (path.name, True, 1)
        assert mesh.volume == pytest.approx(PARTS[path.stem].volume(), rel=0.01)


@each_part
def test_no_wall_is_too_thin(name):
    assert thinnest_wall(PARTS[name]) >= mm.LEAST_WALL - 0.01


@each_part
def test_it_prints_without_supports(name):
    assert PARTS[name].bounding_box()[2] == pytest.approx(0, abs=1e-6)
    assert unsupported_mm2(PARTS[name]) < 0.1


def test_those_checks_find_a_bad_part():
    table = shapes.block((0.8, 10, 10)) + shapes.block((10, 10, 2), z=10)
    assert thinnest_wall(table) == pytest.approx(0.8, abs=0.01)
    assert unsupported_mm2(table) > 80


@pytest.mark.parametrize("kind", [*mm.SENSORS, "case"])
def test_the_boards_plugs_and_parts_do_not_clash(kind):
    solids = parts.assembled_case() if kind == "case" else parts.assembled_pod(kind, "Forearm")
    pairs = combinations(solids, 2)
    assert [(a, b) for a, b in pairs if (solids[a] ^ solids[b]).volume() > 0.01] == []


def test_nothing_can_press_on_the_cell():
    solids = parts.assembled_case()
    swollen = shapes.block(np.add(mm.CELL, mm.CELL_ROOM * np.array([2, 2, 1])), z=mm.WALL)
    assert sum((swollen ^ solids[name]).volume() for name in ("case", "ups")) < 0.01


def test_a_pod_slides_into_its_cradle_one_way_only_and_cannot_lift_out():
    solids = parts.assembled_pod("adafruit", "Forearm")
    middle = (mm.POD[2] + mm.WALL) / 2
    closed = (solids["pod"] + solids["lid"]).translate((0, 0, -middle))

    def clashes(turn=(0, 0, 0), x=0.0, lift=0.0):
        return (
            closed.rotate(turn).translate((x, 0, middle + lift)) ^ solids["cradle"]
        ).volume() > 1

    assert not any(clashes(x=x) for x in range(0, 50, 5))
    assert all(clashes(turn) for turn in 180.0 * np.eye(3))
    assert (clashes(lift=0.6), clashes(x=-0.6)) == (True, True)


def test_every_dimension_says_where_it_is_from():
    lines = [
        line
        for line in Path(mm.__file__).read_text().splitlines()
        if re.search(r"[=:] \(?\d", line)
    ]
    assert len(lines) > 30
    assert [line for line in lines if not re.search("# (source|unconfirmed|chosen)", line)] == []
