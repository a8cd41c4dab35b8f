"""A whole gearbox: the stages, one above the other, between the input and the cover."""

from functools import partial

from gearcad.catalogue.motors import Outrunner, ShaftMotor
from gearcad.designs.base import Design
from gearcad.designs.hardware import Gearbox
from gearcad.errors import InputError
from gearcad.gearbox import hexagon, output
from gearcad.gearbox.core import Core, Layer
from gearcad.gearbox.hub import KEY_ROOM
from gearcad.gearbox.input_source import Hub, InputSource
from gearcad.gearbox.journal import Journal
from gearcad.gearbox.kit import Kit
from gearcad.gearbox.motor_input import OutrunnerInput, ShaftMotorInput
from gearcad.gearbox.output_links import hexagon_links, output_links
from gearcad.gearbox.pieces import Pieces
from gearcad.gearbox.shaft_input import plain_shaft
from gearcad.gearbox.shell import (
    Shell,
    add_cover,
    add_housing,
    add_layer,
    add_partition,
    add_spacer,
    highest_face,
    plan_shell,
    shell_links,
)
from gearcad.gearbox.sizes import described
from gearcad.gearbox.stages import Stage, fitted_stages
from gearcad.model.drive import AssemblyStep, Drive
from gearcad.model.stages import prefixed
from gearcad.parts.bearings import inner_shoulder

_THINNEST_SPACER = 0.2


def boxed(design: Design, options: Gearbox, drive: Drive) -> Drive:
    """Put a bare drive in a housing, with its bearings, screws and motor."""
    kit = Kit.for_box(design, options, drive)
    drive, stages = fitted_stages(design, kit, drive)
    _require_planet_bearing(options, drive)
    if options.balance is not None and not any(stage.core.takes_counterweights for stage in stages):
        raise InputError("gearbox.balance", "this drive has no tilted crank to balance", "remove the key")
    first = stages[0].core
    journal = stages[-1].journal
    assert journal is not None
    source = input_source(kit, first)
    layers = [layer for stage in stages for layer in stage.core.fixed]
    shell, hub = _plan(kit, source, stages, layers, journal)

    pieces = Pieces(drive)
    add_housing(kit, pieces, shell, face=hub.face, floor=hub.face + source.floor)
    if hub.set_screw is not None and hub.set_screw - KEY_ROOM < shell.ledge - 1e-6:
        ends = (shell.cavity - 1, shell.outside + 1)
        pieces.drill("housing", KEY_ROOM - 0.5, hub.set_screw, *ends, angle=first.input.flat_angle)
    fastening = source.add(pieces, first, hub)
    pieces.former_names["set-screw"] = pieces.instances[first.input.instance].part
    level = shell.ledge
    for number, stage in enumerate(stages, 1):
        level = _install(kit, pieces, shell, stage, fastening, level)
        fastening = []
        if stage.journal and stage is not stages[-1]:
            fastening = [_partition(kit, pieces, shell, number, stage.journal, stages[number].core, level)]
            level = stage.journal.bearings.top
    output.add_under_cover(kit, pieces, journal)
    mounting_depth = add_cover(kit, pieces, shell, journal.bearings)
    end = output.add_over_cover(kit, pieces, journal)

    member = drive.linkage.output
    pieces.link_makers.append(partial(output_links, kit, journal, lever=drive.diameter, member=member))
    pieces.link_makers.append(partial(shell_links, shell, layers))
    return described(
        design,
        kit,
        pieces.finished(),
        shell=shell,
        journal=journal,
        end=end,
        face=hub.face,
        input_shaft=source.shaft_diameter,
        mounting_depth=mounting_depth,
    )


def _require_planet_bearing(options: Gearbox, drive: Drive) -> None:
    named = options.planet_bearing_data
    if named and all(part.bearing != named for part in drive.parts):
        raise InputError("gearbox.planet_bearing", "this drive has no planets to put it in", "remove the key")


def input_source(kit: Kit, core: Core) -> InputSource:
    """Return the motor or the plain shaft that drives the first stage."""
    motor = kit.options.motor_data
    if isinstance(motor, Outrunner):
        return OutrunnerInput(kit, motor)
    return ShaftMotorInput(kit, motor) if isinstance(motor, ShaftMotor) else plain_shaft(kit, core)


def _plan(
    kit: Kit, source: InputSource, stages: list[Stage], layers: list[Layer], journal: Journal
) -> tuple[Shell, Hub]:
    """Size the shell, and bring the input as close under the first stage as its hub and the screws allow."""
    first = stages[0].core
    moving = [stage.core.radius for stage in stages]
    moving += [inner_shoulder(stage.journal.bearing) for stage in stages if stage.journal]
    seats = [kit.seat(stage.journal.bearing.outside) + kit.gap for stage in stages if stage.journal]
    plan = partial(plan_shell, kit, layers=layers, cover=journal.bearings)
    cavity = max(source.least_cavity, max(moving) + kit.radial_gap, *seats)
    shell = plan(cavity=cavity, ledge=layers[0].bottom)
    hub = source.plan_hub(first, highest_face(kit, shell))
    cavity = max(cavity, hub.radius + 2 * kit.gap)
    shell = plan(cavity=cavity, ledge=layers[0].bottom)
    hub = source.plan_hub(first, highest_face(kit, shell))
    if hub.set_screw is not None and hub.set_screw - KEY_ROOM < shell.ledge:
        # The wall stops under the set screw, so that a short key reaches it, and a spacer completes it later.
        low = plan(cavity=cavity, ledge=min(hub.set_screw - KEY_ROOM, shell.ledge - kit.wall))
        if highest_face(kit, low) >= hub.face and low.ledge >= hub.face + source.floor:
            return low, hub
    return shell, hub


def _install(
    kit: Kit, pieces: Pieces, shell: Shell, stage: Stage, fastening: list[AssemblyStep], level: float
) -> float:
    """Follow a stage's own steps, with the spacers that its rings stand on. Return the top of the stack."""
    for step in stage.steps:
        arriving = () if step.bench else step.instances
        for layer in (layer for layer in stage.core.fixed if layer.instance in arriving):
            spacer = f"{layer.instance}-spacer"
            if layer.bottom - level >= _THINNEST_SPACER:
                add_spacer(kit, pieces, shell, spacer, bottom=level, top=layer.bottom)
            else:
                pieces.former_names[spacer] = pieces.instances[layer.instance].part
            add_layer(kit, pieces, shell, layer)
            level = layer.top
        pieces.steps.append(step)
        if stage.core.input.instance in arriving:
            pieces.steps += fastening
    return level


def _partition(
    kit: Kit, pieces: Pieces, shell: Shell, number: int, journal: Journal, upper: Core, level: float
) -> AssemblyStep:
    """Close a stage, and key the next one's input to it. Return the step that screws the two together."""
    driven = upper.input
    member = pieces.member_of(driven.instance)
    hexagon.add_socket(kit, pieces, journal, prefixed(number, "washer"))
    add_partition(kit, pieces, shell, prefixed(number, "partition"), pair=journal.bearings, bottom=level)
    screw = hexagon.add_next_input(kit, pieces, journal, driven, prefixed(number + 1, "input-screw"))
    pieces.link_makers.append(
        lambda loading: hexagon_links(
            kit, journal, loading, name=driven.instance, torque=loading.torques[member]
        )
    )
    return AssemblyStep(f"Screw {driven.instance} down into the socket of {journal.plate.instance}.", screw)
