"""What each of the two networks learns from. Every draw is seeded."""
from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from ..fitting.native import Array
from . import bridge, variation
from .bridge import COARSE, N3, STAGES, W
from .data import Corpus, Scored

OWN_REPEATS = 3  # of a user's nights, which are nearest to what the model will meet
CLIP_VARIANTS, WAKE_VARIANTS = 4, 2
FOREHEAD_EXCESS = np.array([0.2, 0, 0, 0, 0.6] + [0] * 8)  # of delta and gamma in Sleep-EDF

Run = tuple[Array, Array]  # coarse features or inputs, and stages


def varied_night(night: Scored, corpus: Corpus, leads: list[Array], random: Generator) -> Array:
    coarse, stages = night.coarse, night.stages
    is_moved, is_grafted = random.random(2) < (0.25, 0.3)
    if is_moved:
        share = random.random()
        shifts = (share * leads[0] + (1 - share) * leads[1]) * random.uniform(0.5, 1.1)
        coarse = coarse + variation.by_stage(shifts, stages)
    if is_grafted:
        donor = corpus.central[random.integers(len(corpus.central))]
        coarse = variation.grafted(coarse, stages, donor, random)
    if not is_moved and not is_grafted:
        coarse = coarse - FOREHEAD_EXCESS
        if random.random() < 0.7:
            coarse = variation.towards_occipital_lead(coarse, stages, random)
    return variation.filtered(coarse, random)


def as_recordings(coarse: Array, stages: Array, random: Generator) -> Iterator[Run]:
    """The night with more or less of the wake before it, or else cut into naps."""
    if random.random() < 0.55:
        start = max(0, int(np.argmax(stages != W)) - int(random.integers(70)))
        yield coarse[start:], stages[start:]
        return
    length = int(np.exp(random.uniform(np.log(8), np.log(400))))
    for at in range(0, len(stages), length):
        if length > 40 or random.random() < 0.5:
            yield coarse[at:at + length], stages[at:at + length]


def context_passes(corpus: Corpus, random: Generator) -> Iterator[list[Run]]:
    """Every recording, varied afresh for each pass, without end."""
    leads = [variation.typical_stages(clips) - variation.typical_stages(corpus.nights)
             for clips in (corpus.eye_clips, corpus.back_clips) if clips]
    nights, own = ([night.part(night.usable) for night in each]
                   for each in (corpus.nights, corpus.own))
    steady = [one.part(one.stages == W) for one in corpus.central * 2 + corpus.resting]
    steady += [one.part(one.stages == N3).part(slice(80)) for one in corpus.central]
    while True:
        runs = [(variation.filtered(one.coarse, random), one.stages)
                for one in steady if len(one.stages)]
        for night in nights:
            runs += as_recordings(varied_night(night, corpus, leads, random), night.stages, random)
        for one in own * OWN_REPEATS + corpus.daytime:
            runs += as_recordings(variation.filtered(one.coarse, random), one.stages, random)
        yield [(bridge.context(coarse), stages) for coarse, stages in runs]


def epoch_examples(corpus: Corpus, random: Generator) -> tuple[Array, Array, Array]:
    """Fine features, their stages, and chances of being drawn that make all stages as common."""
    def varied(one: Scored, signals: Array) -> Scored:
        return Scored(one.name, bridge.measure(variation.filtered_signals(signals, random)),
                      one.stages)

    sets = [(one, 1.0) for one in corpus.eye_clips + corpus.back_clips]
    sets += [(one, float(OWN_REPEATS)) for one in corpus.own]
    for front, back in list(zip(corpus.eye_clips, corpus.back_clips)) * CLIP_VARIANTS:
        assert front.signals is not None and back.signals is not None
        sets.append((varied(front, variation.blended(front.signals, back.signals, random)), 1))
    for group, weight in (corpus.central, 1.5), (corpus.daytime, 1), (corpus.resting, 1):
        for one in group:
            assert one.signals is not None
            sets.append((one, weight))
            sets += [(varied(one, one.signals), weight) for _ in range(WAKE_VARIANTS)]
    stages = np.concatenate([one.stages[one.known] for one, _ in sets])
    weights = np.concatenate([np.full(one.known.sum(), weight) for one, weight in sets])
    inputs = np.vstack([one.features[one.known, COARSE:] for one, _ in sets])
    return inputs, stages, weights / np.bincount(stages, weights)[stages] / STAGES
