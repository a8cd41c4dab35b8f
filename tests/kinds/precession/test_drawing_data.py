"""What a drawing and the bearings are told is measured on the solids, or set beside closed forms."""

import csv
from math import cos, pi, radians, sin, tan

import numpy as np
import pytest
from cones import cosine_points, pair_keys, reducer_keys, rows_of
from scipy.optimize import brentq, minimize_scalar
from support import distance_to, drive, reimported

import gearcad
from gearcad.designs.parsing import parse_design
from gearcad.kinematics.transforms import apply
from gearcad.parts.mass import mass_of
from gearcad.tessellation import tessellate

CONES = {
    "odd": pair_keys("III", 20, 31),
    "ring": pair_keys("II", 20, 36),
    "helical": pair_keys("III", 20, 44, cone_form="beveloid", helix_angle=15),
    "leaning": pair_keys("I", 48, 24, 6, 6, profile=cosine_points(48, sign=-1, lean=0.15).tolist()),
    "coupling": pair_keys("I", 30, 30, 4, 8, addendum={"cone": 0.8}),
}


@pytest.mark.parametrize("name", CONES)
def test_balls_laid_in_the_exported_solid_give_the_stated_size(name, tmp_path):
    import cadquery

    model = drive(**CONES[name])
    (data,) = rows_of(model, "cone_data")
    (row,) = model.part("cone").rows
    solid = reimported(model.part("cone").shape, tmp_path)
    ball, height = data["ball_diameter"], data["balls_from_large_end"]
    sign, space = (-1, 0.0) if row.internal else (1, pi / row.teeth)
    stated = (data["over_balls"] or data["between_balls"]) - sign * ball
    stated /= 2 * (cos(pi / (2 * row.teeth)) if row.teeth % 2 else 1)
    middle = cadquery.Vector(stated * cos(space), stated * sin(space), height)
    near = cadquery.Compound.makeCompound([f for f in solid.Faces() if (f.Center() - middle).Length < 5])

    def gap(radius, angle):
        return (
            near.distance(cadquery.Vertex.makeVertex(radius * cos(angle), radius * sin(angle), height))
            - ball / 2
        )

    def widest_gap(radius):
        if name not in ("helical", "leaning"):
            return gap(radius, space)
        bounds = space + np.array([-0.5, 0.5]) / radius
        return -minimize_scalar(lambda angle: -gap(radius, angle), bounds=bounds, options={"xatol": 2e-6}).fun

    if name in ("helical", "leaning"):
        assert abs(widest_gap(stated)) < 5e-4
    else:
        assert brentq(widest_gap, stated - 0.1, stated + 0.1, xtol=1e-5) == pytest.approx(stated, abs=0.001)

    vertices = np.array([vertex.toTuple() for vertex in solid.Vertices()])
    for end, z in (("large", 0.0), ("small", row.top)):
        radii = np.hypot(*vertices[np.abs(vertices[:, 2] - z) < 1e-6, :2].T)
        radii = np.sort(radii)[:-1] if row.internal else np.sort(radii)[::-1]
        tip, root = data[f"tip_diameter_{end}_end"], data[f"root_diameter_{end}_end"]
        assert (2 * radii[0], 2 * radii[-1]) == pytest.approx((tip, root), abs=1e-3)


@pytest.mark.parametrize("name", ["ring", "helical"])
def test_the_grid_of_a_flank_lies_on_the_solid_with_its_normals_outwards(name, tmp_path):
    result = gearcad.build(parse_design(CONES[name]), tmp_path / "out", "flanks,solidworks", check=False)
    assert "flanks/cone.csv" in result.files
    rows = list(csv.reader((tmp_path / "out/flanks/cone.csv").read_text(encoding="ascii").splitlines()))
    grid = np.array([row[:6] for row in rows[1:]], dtype=float).reshape(2, 21, 21, 6)
    points, normals = np.split(grid[:, [1, 12]][:, :, [2, 18]].reshape(-1, 6), 2, axis=1)
    solid = reimported(result.drive.part("cone").shape, tmp_path)
    assert distance_to(solid, points).max() < 1e-5
    assert distance_to(solid, points + 0.2 * normals) == pytest.approx(0.2, abs=1e-5)
    assert not any(solid.isInside(tuple(point)) for point in (points + 0.2 * normals)[::3])
    # Both flanks belong to one tooth, and run from root to tip.
    assert (
        np.linalg.norm(grid[0, 0, -1, :3] - grid[1, 0, -1, :3])
        < np.linalg.norm(grid[0, 0, 0, :3] - grid[1, 0, 0, :3])
        < 6
    )
    assert "balls" in (tmp_path / "out/solidworks/gear-data.csv").read_text(encoding="utf-8")


def test_the_forces_are_those_of_a_bevel_gear_on_the_pitch_plane():
    on_cylinder, on_cone = rows_of(
        drive(**pair_keys("III", 30, 45, 12, 3, load={"torque": 18})), "mesh_forces"
    )
    tangential = 18_000 / 45
    apart = tangential * tan(radians(20))
    keys = ("tangential", "radial", "axial")
    assert [on_cylinder[key] for key in keys] == pytest.approx([tangential, apart, 0], abs=4)
    wanted = [tangential, apart * cos(radians(12)), apart * sin(radians(12))]
    assert [on_cone[key] for key in keys] == pytest.approx(wanted, abs=4)
    assert on_cone["tilting"] == pytest.approx(wanted[2] * 0.045, rel=0.1)


def test_a_helix_gives_its_thrust_and_a_coupling_only_a_moment():
    keys = pair_keys("III", 30, 45, 5, 3, cone_form="beveloid", helix_angle=20, load={"torque": 10})
    on_cylinder, _ = rows_of(drive(**keys), "mesh_forces")
    assert on_cylinder["axial"] / on_cylinder["tangential"] == pytest.approx(tan(radians(20)), rel=0.01)
    _, on_cone = rows_of(drive(**CONES["coupling"], load={"torque": 10}), "mesh_forces")
    assert on_cone["tangential"] < 0.05 * 10_000 / 30
    # Any joint that turns evenly has at least the secondary couple T·tan(θ/2).
    assert 10 * tan(radians(2)) <= on_cone["tilting"] < 10 * tan(radians(8))


def test_thrust_reaches_the_bearings():
    box = {"gearbox": {"motor": "shaft"}, "nutation": 6}
    for cone, thrusting in (("ring", False), ("satellite", True)):
        model = drive(**reducer_keys("2kh", [40, 30], [41, 31], cone=cone, **box))
        bases = {link.name: link.basis for link in model.rating.links}
        assert ("thrust is counted" in bases["bearing of satellite"]) == thrusting
        assert "thrust is counted" in bases["output bearings"] or thrusting


def test_the_steps_place_each_cone_and_give_its_shims():
    model = drive(**pair_keys("III", 20, 30))
    (contact,) = rows_of(model, "tooth_contact")
    text = model.steps[-1].text
    assert "290.31 mm from O" in text and f"{contact['backlash_per_shim'] / 10:.4f} mm too much" in text
    assert "towards O" in text and contact["loosens"] == "away from O"
    cylinder = model.instance("cylinder").motion.at(0.0)[2, 3]
    assert f"{abs(cylinder + 290.314):.2f} mm {'outside' if cylinder > -290.314 else 'inside'}" in text
    boxed = drive(**reducer_keys("james", 17, 48, 12, gearbox={}))
    assert sum("add a shim" in step.text for step in boxed.steps) == 2


def shaking_of_solids(design, model, names):
    """The force in N and the moment in N·m about the world's origin, at 1000 rpm, from Newton's laws alone."""
    step, speed = 0.5, 1000 * pi / 30
    force, moment = np.zeros(3), np.zeros(3)
    for instance in (each for each in model.instances if each.part in names):
        part = model.part(instance.part)
        mesh = tessellate(part.shape, 0.02)
        scale = mass_of(design, part, 0.02) / mesh.volume
        # Six points have the body's mass, centre and inertia.
        moments, axes = np.linalg.eigh(np.trace(mesh.moment_inertia) / 2 * np.eye(3) - mesh.moment_inertia)
        arms = (axes * np.sqrt(3 * moments / mesh.volume)).T
        points = mesh.center_mass + np.r_[arms, -arms]
        before, here, after = (apply(instance.motion.at(angle), points) / 1000 for angle in (-step, 0, step))
        forces = -scale * mesh.volume / 6 * (before - 2 * here + after) * (speed / radians(step)) ** 2
        force += forces.sum(axis=0)
        moment += np.cross(here, forces).sum(axis=0)
    return force, moment


@pytest.mark.parametrize(
    "keys",
    [
        reducer_keys("khv", 30, 31, face_width=12, process="fdm", gearbox={"motor": "nema17"}),
        reducer_keys("2kh", [30, 24], [31, 25], gearbox={"balance": True}),
    ],
    ids=["khv", "2kh"],
)
def test_the_stated_shaking_is_that_of_the_solids_and_the_weights_take_it_away(keys):
    def measured(changes, names):
        design = parse_design(keys | {"gearbox": keys["gearbox"] | changes})
        model = gearcad.analyze(design).drive
        force, moment = shaking_of_solids(design, model, names)
        satellite = model.instance("satellite")
        centre = apply(satellite.motion.at(0.0), tessellate(model.part("satellite").shape, 0.1).center_mass)
        return abs(force[0]), abs(moment[1] - force[0] * centre[2] / 1000), rows_of(model, "shaking")

    turning = ("satellite", "satellite-bearing", "crank", "wedge")
    force, couple, stated = measured({"balance": False}, turning)
    assert len(stated) == 2
    left = measured({}, turning)
    assert len(left[2]) == 3
    if keys["scheme"] == "khv":
        assert stated[1]["force"] == pytest.approx(force, rel=0.08)
        assert left[0] < 0.1 * force
    else:
        assert stated[1]["couple"] == pytest.approx(couple, rel=0.08)
        assert left[1] < 0.1 * couple


def test_only_a_tilted_crank_takes_the_key_that_balances_it():
    with pytest.raises(gearcad.InputError) as refusal:
        drive(**reducer_keys("james", 17, 48, 12, gearbox={"balance": True}))
    assert refusal.value.key == "gearbox.balance"
