"""A result's pipes stand for their network as that is now, unless the result has changes of its own.

A result carries two digests: of the network's pipes when it was made, and of the model in an unedited copy of them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from hashlib import blake2b
from typing import Any

from ...core.fields import FIELDS
from ...core.io.layers.rows import attribute_names
from ...core.messages import listed, tr
from ..framework.job import Job, is_null
from .columns import with_attributes
from .features import Features

_MODEL_FIELDS = {one.lower()[:10] for name in attribute_names("pipes") for one in (name, *FIELDS[name].foreign)}


def _text(value: Any) -> str:
    """The same whichever format the layer was saved in."""
    return "" if is_null(value) else f"{value:.7g}" if isinstance(value, (int, float)) else str(value)


def _lines(features: Features, model_only: bool) -> list[str]:
    names = [name.lower()[:10] for name in features.fields.names()]
    kept = sorted((name, at) for at, name in enumerate(names) if name in _MODEL_FIELDS or not model_only)
    lines = []
    for row, geometry in zip(features.rows, features.geometries):
        centre = geometry.boundingBox().center()
        place = f"{geometry.length():.7g} {centre.x():.10g} {centre.y():.10g}" if not geometry.isEmpty() else ""
        lines.append("\t".join([*(_text(row[at]) for _, at in kept), place]))
    return lines


def _digest(lines: Iterable[str]) -> str:
    return blake2b("\n".join(sorted(lines)).encode(errors="replace"), digest_size=8).hexdigest()


def model_digest(features: Features) -> str:
    return _digest(_lines(features, model_only=True))


def _ids(features: Features) -> list[str]:
    """Empty if no field holds them."""
    positions = (features.fields.lookupField(name) for name in ("id", *FIELDS["id"].foreign))
    position = next((at for at in positions if at >= 0), None)
    return [] if position is None else [_text(row[position]) for row in features.rows]


def as_it_is_now(job: Job, given: Features, read: Callable[[Any], Features], is_filtered: bool) -> Features:
    """The pipes to use for those ``given``. It also notes the digests for the job's own results."""
    then, value = job.facts.digests, job.parameters.get("PIPES")
    is_selection = getattr(value, "selectedFeaturesOnly", False) or getattr(value, "featureLimit", -1) >= 0
    if is_filtered or is_selection or getattr(value, "filterExpression", ""):
        job.facts.digests = {"network": "", "model": "", "is_deliberate": "yes"}
        return given
    home = read(job.home_pipes) if job.home_pipes is not None else given
    now = {"network": _digest(_lines(home, model_only=False)), "model": model_digest(home)}
    deliberate = {"is_deliberate": "yes"} if job.algorithm.REDESIGNS else {}
    job.facts.digests = now | deliberate
    if home is given:
        return given
    own = model_digest(given)
    # A result from an earlier release has no digests, and cannot tell whose the change is.
    is_edited, has_moved_on = (
        own != then.get("model", now["model"]),
        now["network"] != then.get("network", now["network"]),
    )
    if not is_edited and not has_moved_on and own == now["model"]:
        return given
    ours, theirs = _ids(given), _ids(home)
    same = set(_lines(given, model_only=True))
    differing = [name or "?" for name, line in zip(theirs, _lines(home, model_only=True)) if line not in same]
    names = {"result": given.name, "layer": home.name, "names": listed(differing or set(ours) - set(theirs), 5) or "–"}
    if is_edited or not (ours and theirs):
        job.facts.digests = (then or now) | deliberate
        text = tr(
            "Result '{result}' differs from layer '{layer}' of its network, in pipes {names}. The result was used. For "
            "the network as it is, choose that layer.",
            **names,
        )
        if has_moved_on and then.get("network"):
            job.feedback.alert(tr("Layer '{layer}' has been edited since, and those edits were NOT used.", **names))
        (job.feedback.info if then.get("is_deliberate") and not has_moved_on else job.feedback.warn)(text)
        return given
    if has_moved_on:
        text = tr(
            "Layer '{layer}' has been edited since result '{result}' was made, and was used as it is now. Pipes that "
            "differ: {names}. The result's own fields are from before.",
            **names,
        )
        job.feedback.warn(text)
    row_of = {name: row for row, name in enumerate(ours) if name}
    return with_attributes(home, given, [row_of.get(name) for name in theirs], job.feedback, drop_clashes=True)
