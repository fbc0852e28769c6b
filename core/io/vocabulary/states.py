"""Whether things are open, usable and in service, from fields in the utility's own words."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass

from ...feedback import Feedback
from ...messages import InputError, listed, mark, tr
from ..tables.doubt import certain, unknown
from ..tables.layer import Layer
from ..tables.text import EMPTY_WORDS, as_text, folded
from .words import Codes, name_key, vocabulary, word_key

_NEGATION = re.compile(r"(not|non|un|nicht|pas|不|未|非)$")
_MOST_STATES = 30


@dataclass(frozen=True)
class Topic:
    name: str
    usual: str
    unusual: str
    yes: str
    """What a 1 or a yes means in a field whose name does not say."""

    def opposite(self, meaning: str) -> str:
        return self.unusual if meaning == self.usual else self.usual


VALVE_POSITION = Topic("position", mark("open"), mark("closed"), yes="closed")
PIPE_POSITION = Topic("position", "open", "closed", yes="open")
OPERABILITY = Topic("operability", mark("usable"), mark("unusable"), yes="unusable")
SERVICE = Topic("service", mark("in service"), mark("out of service"), yes="in service")


def sense_of(field: str, topic: Topic) -> str | None:
    """What a yes means in a field of this name; ``state`` if it holds a state but does not say."""
    words, tokens = vocabulary(f"{topic.name} field"), name_key(field).split()
    name = "".join(tokens)
    found = [word for word in words.words if word in tokens or ((len(word) > 3 or not word.isascii()) and word in name)]
    meanings = {word: words.meaning(word) or "" for word in found}
    if "unrelated" in meanings.values() or not found:
        return None
    word = max(found, key=lambda word: (meanings[word] != "state", len(word)))
    is_negated = meanings[word] != "state" and _NEGATION.search(name[: name.index(word)])
    return topic.opposite(meanings[word]) if is_negated else meanings[word]


def _meanings(texts: Counter[str], field: str, topic: Topic, codes: Codes) -> tuple[dict[str, str], set[str]]:
    """The meaning of each text that has one, and the texts that were read as a yes or a no without the name's help."""
    words, sense = vocabulary(topic.name), sense_of(field, topic)
    own, name_tells = words.coded(codes, field), sense in (topic.usual, topic.unusual)
    yes = sense if sense and name_tells else topic.yes
    flags = {text: vocabulary("flag").meaning(text) for text in texts}
    all_flags = all(flags.values())
    meanings, bare = {}, set()
    for text, flag in flags.items():
        word = words.meaning(text) or _remarked(text, topic)
        # "F" is "fermé" beside "O", but "false" beside "T".
        is_flag = flag and (name_tells or not word or (all_flags and word_key(text) == "f"))
        if word_key(text) in own:
            meanings[text] = own[word_key(text)]
        elif is_flag:
            meanings[text] = yes if flag == "yes" else topic.opposite(yes)
            bare |= set() if name_tells else {text}
        elif word:
            meanings[text] = word
    return meanings, bare


def _remarked(text: str, topic: Topic) -> str | None:
    """Some words leave no doubt even inside a remark, as in "abandoned 1998"."""
    stems = vocabulary(f"{topic.name} remark").words
    key = word_key(text) if stems else ""
    found = next((stem for stem in stems if stem in key), None)
    return topic.unusual if found and not _NEGATION.search(key[: key.index(found)].strip()) else None


def _filled(layer: Layer, field: str) -> tuple[list[str], Counter[str]]:
    texts = [as_text(value) for value in layer.column(field)]
    counts = Counter(texts)
    return texts, Counter({text: count for text, count in counts.items() if folded(text) not in EMPTY_WORDS})


def read_states(layer: Layer, field: str | None, topic: Topic, codes: Codes, feedback: Feedback) -> list[str]:
    """Each feature's state. An empty or unknown value is the usual state."""
    if not field:
        return [topic.usual] * len(layer.rows)
    texts, counts = _filled(layer, field)
    meanings, bare = _meanings(counts, field, topic, codes)
    remedy = tr("Give their meaning in a table of codes.")
    strange = [text for text in texts if text in counts and text not in meanings]
    if strange and not meanings:
        raise InputError(layer.bad_value(texts.index(strange[0]), field, listed(counts), remedy))
    odd = [text for text in texts if meanings.get(text) == topic.unusual]
    if len(odd) > max(len(texts) / 2, 1) and odd[0] in bare:
        readings = [tr(topic.unusual), tr(topic.usual)]
        raise layer.two_readings(
            texts.index(odd[0]), field, odd[0], readings, tr("Most features have it.") + " " + remedy
        )
    if meanings:
        certain(feedback, layer, field, listed(f"{text} → {tr(meaning)}" for text, meaning in meanings.items()))
    unknown(
        feedback, layer, field, strange, tr("They were taken as {meaning}.", meaning=tr(topic.usual)) + " " + remedy
    )
    return [meanings.get(text, topic.usual) for text in texts]


def understood_share(layer: Layer, field: str, topic: Topic, codes: Codes) -> float:
    """Of its filled values. A bare yes or no counts only in a field whose name gives it a meaning."""
    counts = _filled(layer, field)[1]
    meanings, bare = _meanings(counts, field, topic, codes)
    return sum(counts[text] for text in meanings if text not in bare) / max(sum(counts.values()), 1)


def holds_only_words(layer: Layer, field: str, topic: Topic, codes: Codes) -> bool:
    """Whether every value is a word of the topic, and some are unusual."""
    counts = _filled(layer, field)[1]
    meanings, bare = _meanings(counts, field, topic, codes)
    return not bare and len(meanings) == len(counts) and bool(set(meanings.values()) - {topic.usual})


def likely_fields(layer: Layer, topic: Topic, codes: Codes) -> dict[str, list[int]]:
    """The fields that seem to hold the topic and to mark something unusual, each with the rows that it marks."""
    likely = {}
    for position, field in enumerate(layer.fields):
        sample = {row[position] for row in layer.rows[:2000]}
        is_free_text = topic == SERVICE and any(isinstance(value, str) and " " in value for value in sample)
        is_about_a_node = "node" in name_key(field)
        if (len(sample) <= _MOST_STATES or is_free_text) and not is_about_a_node:
            texts, counts = _filled(layer, field)
            if marked := _marked(counts, field, topic, codes):
                likely[field] = [row for row, text in enumerate(texts) if text in marked]
    return likely


def _marked(counts: Counter[str], field: str, topic: Topic, codes: Codes) -> set[str]:
    meanings, bare = _meanings(counts, field, topic, codes)
    sense = sense_of(field, topic)
    # Bare flags and short codes could mean anything, unless the field's name speaks for them.
    sure = [text for text in meanings if text not in bare and (sense or len(text) > 3 or not text.isascii())]
    marked = {text for text in sure if meanings[text] != topic.usual}
    is_state = vocabulary(f"{topic.name} field").meaning(name_key(field).replace(" ", "")) == "state"
    others = (vocabulary(other.name) for other in (VALVE_POSITION, OPERABILITY, SERVICE))
    if is_state and topic != PIPE_POSITION and not any(words.meaning(text) for words in others for text in counts):
        # In a "status" of codes that no topic knows, the rarer ones are those to look at.
        return marked or {text for text, _ in counts.most_common()[1:]}
    return marked


def warn_of_unchosen(
    layer: Layer, names: list[str], topic: Topic, codes: Codes, parameter: str, feedback: Feedback
) -> None:
    for field, rows in likely_fields(layer, topic, codes).items():
        feedback.warn(
            tr(
                "Layer '{layer}': field '{field}' was not used, but seems to give the state of {names} ({values}). "
                "They were taken as {meaning}. To use it, set '{parameter}'.",
                layer=layer.name,
                field=field,
                names=listed(names[row] for row in rows),
                values=listed(dict.fromkeys(as_text(layer.rows[row][layer.fields.index(field)]) for row in rows)),
                meaning=tr(topic.usual),
                parameter=parameter,
            )
        )
