"""A register's rows as pipes. Each thing is read when it is first wanted, and what was assumed is logged then."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping
from datetime import date
from functools import cache, cached_property

import numpy as np

from ...feedback import Feedback
from ...fields import FIELDS
from ...geometry.lines import path_length
from ...messages import listed, mark, require, tr
from ...types import Bools, Floats, Ints
from ...units import SCALES
from ..tables.diameters import diameter_mm, size_and_unit
from ..tables.doubt import rival_columns, unknown
from ..tables.layer import Layer
from ..tables.measures import measures, stated_unit
from ..tables.text import as_text
from ..tables.years import read_years
from ..vocabulary.materials import is_blank, read_materials
from ..vocabulary.states import SERVICE, likely_fields, read_states, sense_of, understood_share, warn_of_unchosen
from ..vocabulary.words import Codes, word_key
from .fields import PARAMETERS, field_for, id_fields, kinds_by_row

# A field of lengths agrees with the lines within this factor.
_LENGTHS_AGREE = 1.25
# The middle size of a register is within these, in mm.
_USUAL_SIZES_MM = (14.0, 1300.0)
# Bare sizes are inches if the middle one is at most the first and the widest the second; or metres, under the third.
_MIDDLE_INCHES, _WIDEST_INCHES, _WIDEST_METRES = 16, 120, 3
# A field gives the state of service if this share of its values are understood.
_UNDERSTOOD_SHARE = 0.5


class Register:
    """``chosen`` has, by role, the fields that the user chose. Those of ``PARAMETERS`` and ``service`` are known.

    A ``diameter_unit`` wins over the field's own. ``length_unit`` is for a field that does not state one.
    """

    def __init__(
        self,
        layer: Layer,
        chosen: Mapping[str, str | None],
        codes: Codes,
        feedback: Feedback,
        diameter_unit: str | None = None,
        length_unit: str | None = None,
    ) -> None:
        require(layer.rows, tr("{file} has no rows of data under a header. Check the file.", file=layer.name))
        self.layer, self.codes, self._feedback = layer, codes, feedback
        self.chosen = {role: field for role, field in chosen.items() if field}
        self._found: dict[str, str | None] = {}
        self._diameter_unit, self._length_unit = diameter_unit, length_unit

    def field(self, role: str) -> str | None:
        if role not in self._found:
            field, is_sure = self.chosen.get(role), True
            if not field:
                field, is_sure = (
                    (next(iter(id_fields(self.layer)), None), True) if role == "id" else field_for(self.layer, role)
                )
            self._found[role] = field
            if field and is_sure:
                self._feedback.info(f"{tr(PARAMETERS[role])}: {field}")
            elif field:
                text = tr(
                    "'{parameter}' is not set, so field '{field}' was used.",
                    parameter=tr(PARAMETERS[role]),
                    field=field,
                )
                self._feedback.warn(text)
        return self._found[role]

    @cached_property
    def ids(self) -> list[str]:
        return self.layer.labels(self.field("id"))

    @cached_property
    def sources(self) -> list[str]:
        """For a piece of a pipe that was split, the id of the whole."""
        return [as_text(value) for value in self.layer.column(self.layer.find("src_id"))]

    def names(self, rows: Bools) -> str:
        return listed(self.ids[row] for row in np.flatnonzero(rows))

    @cached_property
    def meanings(self) -> list[str | None]:
        """Each material's name in the vocabulary."""
        return read_materials(self.layer, self.field("material"), self.codes, self._feedback)

    @cached_property
    def materials(self) -> list[str]:
        """Its name in the vocabulary, else the register's own code, else empty."""
        own = cache(lambda text: "" if is_blank(text) else word_key(text))
        return [meaning or own(text) for meaning, text in zip(self.meanings, self.layer.column(self.field("material")))]

    @cached_property
    def years(self) -> Floats:
        """NaN where there is no plausible one."""
        years = np.floor(read_years(self.layer, self.field("year"), self._feedback))
        return np.where((years >= 1800) & (years <= date.today().year + 1), years, np.nan)

    @cached_property
    def unreadable_sizes(self) -> set[object]:
        return {cell for cell in set(self.layer.column(self.field("diameter"))) if not _is_one_size(cell)}

    @cached_property
    def diameters_mm(self) -> Floats:
        """NaN where empty or unreadable."""
        field = self.field("diameter")
        if not field:
            return np.full(len(self.layer.rows), np.nan)
        cells = self.layer.column(field)
        parts = {cell: size_and_unit(cell) for cell in self._feedback.paced(set(cells) - self.unreadable_sizes)}
        bare = [size for cell in cells if cell in parts and not parts[cell][1] and 0 < (size := parts[cell][0]) < 9999]
        unit = self._diameter_unit or self._unit_of_sizes(field, bare)
        text = tr(
            "Diameters are read in {unit} unless the text says otherwise, and nominal sizes are taken as bores.",
            unit=unit,
        )
        self._feedback.info(text)
        outcome = tr("Their numbers were read in {unit}. If that is wrong, set 'Unit of the diameters'.", unit=unit)
        unknown(
            self._feedback, self.layer, field, (cell for cell in cells if cell in parts and parts[cell][2]), outcome
        )
        sizes = {cell: diameter_mm(cell, SCALES["diameter"][unit]) for cell in parts}
        return np.array([sizes.get(cell, np.nan) for cell in cells])

    def _unit_of_sizes(self, field: str, sizes: list[float]) -> str:
        """The one that the field states, unless the sizes rule it out: ``diam_in`` may be the inner diameter."""
        stated, middle = stated_unit(self.layer, field, "diameter"), np.median(sizes) if sizes else np.nan
        if stated and not (
            middle * stated[1] > _USUAL_SIZES_MM[1] or (stated[0] != "mm" and middle * stated[1] < _USUAL_SIZES_MM[0])
        ):
            return stated[0]
        unit = "mm"
        if middle <= _MIDDLE_INCHES and max(sizes) <= _WIDEST_INCHES:
            unit = "m" if max(sizes) < _WIDEST_METRES and middle < 1 else "in"
        if unit != "mm" or (stated and stated[0] != "in"):
            self._feedback.warn(
                tr(
                    "Layer '{layer}': field '{field}' has sizes of about {size:g}, which were read in {unit}. If that "
                    "is wrong, set 'Unit of the diameters'.",
                    layer=self.layer.name,
                    field=field,
                    size=middle,
                    unit=unit,
                )
            )
        return unit

    @cached_property
    def drawn_m(self) -> Floats:
        """NaN where there is no line."""
        drawn = np.array(
            [sum(map(path_length, parts)) for parts in self.layer.shapes] or np.zeros(len(self.layer.rows))
        )
        return np.where(drawn > 0, drawn, np.nan)

    @cached_property
    def lengths_m(self) -> Floats:
        """From a field that was chosen or is a network's own; else from the lines; else from a field of lengths."""
        layer, own = self.layer, self.layer.find("length_m")
        has_lines = not np.isnan(self.drawn_m).all()
        # Each piece of a split pipe carries a copy of the whole pipe's length.
        field = own if own and layer.find("src_id") else self.chosen.get("length") or own
        if not field and (self._length_unit or not has_lines):
            field = self.field("length")
        if not field:
            self._feedback.info(tr("Lengths are from the geometry."))
            return self.drawn_m
        stated = stated_unit(layer, field, "length")
        lengths = np.array(measures(layer, field, "length", self._feedback, None if stated else self._length_unit))
        lengths[~(lengths > 0)] = np.nan
        text = tr("Lengths are from field '{field}', in metres unless its name says otherwise.", field=field)
        self._feedback.info(text)
        if not layer.find("from_node") and not self._length_unit:
            lengths = self._checked(field, lengths, bool(stated))
        return np.where(np.isnan(lengths), self.drawn_m, lengths)

    def _checked(self, field: str, lengths: Floats, states_its_unit: bool) -> Floats:
        """Against the lines, where there are any."""
        ratios = (lengths / self.drawn_m)[~np.isnan(lengths + self.drawn_m)]
        where = {"layer": self.layer.name, "field": field}
        if not len(ratios):
            if not states_its_unit and np.isin(self.diameters_mm.round(1), (101.6, 152.4, 203.2, 304.8)).mean() > 0.5:
                text = mark(
                    "Layer '{layer}': field '{field}' was read in metres, though the sizes are in inches. If it is in "
                    "feet, name it 'length_ft'."
                )
                self._feedback.warn(tr(text, **where))
            return lengths
        ratio = float(np.median(ratios))
        if 1 / _LENGTHS_AGREE < ratio < _LENGTHS_AGREE:
            return lengths
        for unit in () if states_its_unit else ("ft", "km", "mi"):
            if abs(ratio * SCALES["length"].get(unit, np.inf) - 1) < 0.05:
                text = mark("Layer '{layer}': field '{field}' was read in {unit}, since that agrees with the lines.")
                self._feedback.warn(tr(text, unit=unit, **where))
                return lengths * SCALES["length"][unit]
        text = mark(
            "Layer '{layer}': field '{field}' is {ratio:.2f} times the length of the lines, and was used. Check its "
            "unit, and the CRS."
        )
        self._feedback.warn(tr(text, ratio=ratio, **where))
        return lengths

    @cached_property
    def repeats(self) -> Ints:
        """For each row, the first that is the very same pipe: itself, unless it repeats an earlier one."""
        first: dict[object, int] = {}
        is_repeated = Counter(self.ids)
        shapes = self.layer.shapes or [[]] * len(self.ids)
        found = np.arange(len(self.ids))
        for row in (row for row, name in enumerate(self.ids) if is_repeated[name] > 1):
            found[row] = first.setdefault((self.ids[row], f"{self.lengths_m[row]:.3f}", repr(shapes[row])), row)
        if (again := found != np.arange(len(found))).any():
            self._feedback.warn(
                tr(
                    "Layer '{layer}': rows of {names} repeat a pipe with its id and length. Each pipe counts once, in "
                    "its first row.",
                    layer=self.layer.name,
                    names=listed(dict.fromkeys(self.ids[row] for row in np.flatnonzero(again))),
                )
            )
        return found

    @cached_property
    def service_field(self) -> str | None:
        """The one whose words say whether a pipe is in service."""
        if chosen := self.chosen.get("service"):
            return chosen
        layer = self.layer
        likely = likely_fields(layer, SERVICE, self.codes)
        states = (field for field in layer.fields if sense_of(field, SERVICE) == "state")
        worded = [
            f
            for f in dict.fromkeys([*likely, *states])
            if understood_share(layer, f, SERVICE, self.codes) >= _UNDERSTOOD_SHARE
        ]
        # A remark speaks of a few pipes, and a state of nearly all.
        filled = {field: sum(map(bool, map(as_text, layer.column(field)))) for field in worded}
        worded = [field for field in worded if filled[field] >= max(filled.values()) / 2]
        if len({tuple(likely[field]) for field in worded if field in likely}) > 1:
            raise rival_columns(layer, worded, tr("Set '{parameter}'.", parameter=tr("In service field")))
        return next(iter(worded), None)

    @cached_property
    def out_of_service(self) -> Bools:
        """Where no field's words tell, any that seem to are only warned of."""
        if not self.service_field:
            warn_of_unchosen(self.layer, self.ids, SERVICE, self.codes, tr("In service field"), self._feedback)
        return (
            np.array(read_states(self.layer, self.service_field, SERVICE, self.codes, self._feedback)) != SERVICE.usual
        )

    def in_service(self) -> Bools:
        """With a warning that names the others, which are to be left out."""
        if self.out_of_service.any():
            self._feedback.warn(
                tr(
                    "Layer '{layer}', field '{field}': pipes {names} are not in service, and were left out.",
                    layer=self.layer.name,
                    field=self.service_field,
                    names=self.names(self.out_of_service),
                )
            )
        return ~self.out_of_service

    def mains(self, are_wanted_alone: bool) -> Bools:
        """All, with a warning of service and private pipes; or else only the others."""
        kinds, fields = kinds_by_row(self.layer, "pipe kind")
        is_service = np.array(kinds) != ""
        if is_service.any():
            text = tr(
                "Layer '{layer}', field '{field}': {count:,} pipes are service or private pipes: {names}.",
                layer=self.layer.name,
                field=listed(fields),
                count=int(is_service.sum()),
                names=listed((self.ids[row] for row in np.flatnonzero(is_service)), 5),
            )
            if are_wanted_alone:
                self._feedback.info(f"{text} {tr('They were left out.')}")
            else:
                self._feedback.warn(text + " " + tr("To leave them out, tick 'Only mains'."))
        return ~(is_service & are_wanted_alone)

    def ends(self) -> list[list[Hashable]]:
        """Each pipe's end nodes where it names them, and the places of its ends to a tenth of a metre."""
        layer = self.layer
        nodes = zip(*(layer.column(layer.find(name, *FIELDS[name].foreign)) for name in ("from_node", "to_node")))
        return [
            [
                *filter(None, map(as_text, own)),
                *((round(10 * x), round(10 * y)) for part in parts for x, y in (part[0], part[-1])),
            ]
            for own, parts in zip(nodes, layer.shapes or [[]] * len(layer.rows))
        ]


def _is_one_size(cell: object) -> bool:
    try:
        size_and_unit(cell)
    except ValueError:
        return False
    return True
