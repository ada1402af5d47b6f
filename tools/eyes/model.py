"""From people to the two networks, and from those to C."""
import textwrap
import zlib
from dataclasses import dataclass
from itertools import product

import numpy as np

from ..fitting.learning import floats
from ..fitting.native import Array
from . import bridge, examples, network
from .network import Network
from .people import Recording

FRAMES = (examples.SESSION_S - 1) * bridge.FRAMES_A_SECOND
SHARE_AT_BACK = 0.33  # of the weight of a forehead channel
SHARE_WITH_ALPHA = 0.13  # added, since few of these people have as clear an alpha as some have
UNNAMED = 0.3  # the share of sessions whose label does not say where the channel is


@dataclass
class Sequence:
    """One made-up session, as the network sees it."""
    person: str
    features: Array
    states: Array


def sequences_from(person: str, recordings: list[Recording], adds_alpha: bool) -> list[Sequence]:
    """More from those who were recorded for longer, up to a point."""
    random = np.random.default_rng(zlib.crc32(person.encode()) + adds_alpha)
    seconds = sum(len(take) / one.rate for one in recordings if one.is_forehead
                  for takes in one.takes for take in takes)
    weights = np.array([1 if one.is_forehead else SHARE_AT_BACK for one in recordings])
    sequences = []
    for _ in range(int(np.clip(seconds / 4, 16, 56) * (SHARE_WITH_ALPHA if adds_alpha else 1))):
        recording = recordings[random.choice(len(recordings), p=weights / weights.sum())]
        example = examples.draw(recording, adds_alpha, random)
        label = "" if random.random() < UNNAMED else recording.channel
        features = bridge.features(label, example.rate, example.samples, example.signal)
        missing = int(len(example.signal) / example.rate) * bridge.FRAMES_A_SECOND - len(features)
        if len(features) >= FRAMES:  # the frames that are missing are the first few
            ends = (np.arange(FRAMES) + missing + 1) * example.rate / bridge.FRAMES_A_SECOND
            states = example.states[ends.astype(int) - 1].astype(np.float32)
            sequences.append(Sequence(person, features[:FRAMES], states))
    return sequences


def prepare(recordings: list[Recording]) -> list[Sequence]:
    recordings = list(filter(examples.can_train, recordings))
    persons = sorted({one.person for one in recordings})
    return [sequence for person, adds_alpha in product(persons, (False, True)) for sequence in
            sequences_from(person, [one for one in recordings if one.person == person], adds_alpha)]


def fit(sequences: list[Sequence]) -> list[Network]:
    """For use with a profile, and without."""
    features = np.array([sequence.features for sequence in sequences])
    states = np.array([sequence.states for sequence in sequences])
    return [network.fit(features, states, used, np.random.default_rng(0))
            for used in (slice(bridge.SHAPE_FEATURES, None), slice(bridge.COMMON_FEATURES))]


def packed(networks: list[Network]) -> Array:
    """As struct eyes_networks."""
    return np.concatenate([member.ravel() for one in networks for member in one])


def braces(values: Array, indent: str) -> str:
    if values.ndim > 1:
        rows = "".join(braces(row, indent + "    ") for row in values)
        return f"{indent}{{\n{rows}{indent}}},\n"
    text = f"{{{floats(values) if values.any() else 0}}},"
    return textwrap.fill(text, 100, initial_indent=indent, subsequent_indent=indent + " ",
                         break_on_hyphens=False) + "\n"


def as_c(networks: list[Network], people: int) -> str:
    body = "".join("    {\n" + "".join(braces(member, " " * 8) for member in one) + "    },\n"
                   for one in networks)
    return f"""/*
 * Written by `make eyes-model` from {people} people of the public data.
 * docs/eyes-model.md credits the data.
 */
#include "eyes/network.h"

/* clang-format off */
_Static_assert(FEATURE_COUNT == {bridge.FEATURES} && EYES_UNITS == {bridge.UNITS},
               "the features have changed; run make eyes-model");

const struct eyes_networks EYES_NETWORKS = {{
{body}}};
"""
