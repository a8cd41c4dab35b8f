"""These tables of a precession design give a value for each wheel."""

from typing import Annotated

from pydantic import Field

from gearcad.values import Length, Number, Rows, Section, Shift, Teeth

Addendum = Annotated[Number, Field(ge=0.1, le=1.5)]


class ConePairTeeth(Section):
    """Holds the [teeth] table of a precession pair."""

    cylinder: Teeth
    """Counts the teeth of the cylindrical wheel."""
    cone: Teeth
    """Counts the teeth of the conical wheel."""


class ConePairShift(Section):
    """Holds the [shift] table of a precession pair."""

    cylinder: Shift | None = None
    """Shifts the profile of the cylinder, in modules. Left out, it is chosen and reported."""
    cone: Shift | None = None
    """Is accepted only as 0, since a cone has no shift. Left out, it is 0."""


class ConePairAddendum(Section):
    """Holds the [addendum] table of a precession pair."""

    cylinder: Addendum | None = None
    """Sets the addendum of the cylinder, in modules. Left out, it is the rack's."""
    cone: Addendum | None = None
    """Sets the addendum of the cone, in modules. Left out, it is the rack's."""


class ConePairFace(Section):
    """Holds the [face] table of a precession pair."""

    cylinder: Length | None = None
    """Sets the face width of the cylinder, in mm. Left out, it is `face_width`."""
    cone: Length | None = None
    """Sets the face width of the cone, in mm. Left out, it is `face_width`."""


class ReducerTeeth(Section):
    """Holds the [teeth] table of a precession reducer."""

    sun: Teeth | None = None
    """Counts the teeth of a james's sun. Left out, the scheme must be another."""
    satellite: Rows[Teeth]
    """Counts the teeth of the satellite; a 2kh gives the fixed row, then the output row."""
    ring: Rows[Teeth]
    """Counts the teeth of the ring; a 2kh gives the fixed ring, then the output ring."""


class ReducerShift(Section):
    """Holds the [shift] table of a precession reducer."""

    sun: Shift | None = None
    """Is accepted only as 0, since a cone has no shift. Left out, it is 0."""
    satellite: Rows[Shift] | None = None
    """Shifts the profile of the satellite's rows, where it is the cylinder, in modules. Left out, it is
    chosen and reported.
    """
    ring: Rows[Shift] | None = None
    """Shifts the profile of the rings, where they are the cylinders, in modules. Left out, it is chosen and
    reported.
    """


class ReducerAddendum(Section):
    """Holds the [addendum] table of a precession reducer."""

    sun: Addendum | None = None
    """Sets the addendum of the sun, in modules. Left out, it is chosen."""
    satellite: Rows[Addendum] | None = None
    """Sets the addendum of the satellite's rows, in modules. Left out, it is chosen."""
    ring: Rows[Addendum] | None = None
    """Sets the addendum of the rings, in modules. Left out, it is chosen."""


class ReducerFace(Section):
    """Holds the [face] table of a precession reducer."""

    sun: Length | None = None
    """Sets the face width of the sun, in mm. Left out, it is `face_width`."""
    satellite: Rows[Length] | None = None
    """Sets the face width of the satellite's rows, in mm. Left out, it is `face_width`."""
    ring: Rows[Length] | None = None
    """Sets the face width of the rings, in mm. Left out, it is `face_width`."""
