"""Made-up sessions to learn from: real signal of each state, joined by turns.

No public recording holds the moment of closing or opening the eyes, so the lids' step is simulated.
It is left out of many changes, and glances make steps where nothing changes, so that the model can
neither need it nor trust it alone. The joins are smooth, and also fall within a state.
"""
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from .people import CLOSED, LEAST_S, OPEN, SOURCES, Array, Recording, cut_out

SESSION_S = 64
FADE_S = 0.25


@dataclass
class Example:
    samples: list[Array]  # to calibrate on
    signal: Array
    states: Array  # of each sample
    rate: float


def high_pass(values: Array, rate: float, hz: float, order: int) -> Array:
    """A causal Butterworth filter, as an amplifier has."""
    if order == 0:
        return values
    size = 1 << int(len(values) + 8 * rate).bit_length()
    s = 1j * np.fft.rfftfreq(size, 1 / rate) / hz
    spectrum = np.fft.rfft(np.diff(values, prepend=values[0]), size)
    for k in range(order):
        spectrum *= s / (s - np.exp(1j * np.pi * (2 * k + order + 1) / (2 * order)))
    return np.cumsum(np.fft.irfft(spectrum, size)[:len(values)])


def draw_states(count: int, rate: float, random: Generator) -> Array:
    states = np.full(count, random.integers(2))
    at = random.uniform(5, 90)
    while at * rate < count:
        states[int(at * rate):] ^= 1
        at += 6 + random.exponential(20)
    return states


def join(rest: list[list[Array]], states: Array, rate: float, random: Generator) -> Array:
    fade = int(FADE_S * rate)
    signal, at = np.zeros(len(states) + fade), 0
    while at < len(states):
        takes = rest[states[at]]
        lengths = np.array([len(take) for take in takes])
        take = takes[random.choice(len(takes), p=lengths / lengths.sum())]
        until = int(np.append(states[at:] != states[at], True).argmax())
        length = min(until, len(take) - fade, int(rate * random.uniform(10, 60)))
        start = random.integers(len(take) - fade - length + 1)
        part = take[start:start + length + fade]
        part = part - part[:fade].mean() + signal[at:at + fade].mean()
        part[:fade] += (signal[at:at + fade] - part[:fade]) * np.linspace(at > 0, 0, fade)
        signal[at:at + len(part)] = part
        at += length
    return signal[:len(states)]


def lid_movements(states: Array, rate: float, random: Generator) -> Array:
    """In heights of a blink: a step at most changes of state, and glances while open."""
    speed = np.zeros(len(states) + int(rate))

    def move(at: int, height: float, seconds: float) -> None:
        shape = np.hanning(int(seconds * rate))
        speed[at:at + len(shape)] += height * shape / shape.sum()

    for at in np.flatnonzero(np.diff(states)):
        if random.random() < 0.8:
            way = 1 if states[at] == OPEN else -1
            move(at, way * random.uniform(0.5, 1.4), random.uniform(0.12, 0.5))
    gaze = 0.0
    for at in np.sort(random.integers(len(states), size=random.integers(16))):
        if states[at] == OPEN:
            height = random.normal(0, 0.25) - gaze
            move(at, height, random.uniform(0.05, 0.2))
            gaze += height
    return np.cumsum(speed[:len(states)])


def wander(count: int, spread: float, random: Generator) -> Array:
    return np.interp(np.linspace(0, 2, count), range(3), random.normal(0, spread, 3))


def rhythm(count: int, cycles_a_sample: float, random: Generator) -> Array:
    phases = 2 * np.pi * cycles_a_sample * np.arange(count)
    return np.asarray(np.sin(phases) * np.exp(wander(count, 0.15, random)))


def blink_height(recording: Recording) -> float:
    """About the largest rise within 0.15 s, or that of a small blink if there are none."""
    width, lag = int(0.1 * recording.rate), int(0.15 * recording.rate)
    levels = [np.cumsum(take[width:] - take[:-width]) / width for take in recording.takes[OPEN]]
    rises = np.concatenate([level[lag:] - level[:-lag] for level in levels])
    return max(float(np.quantile(np.abs(rises), 0.995)), 80)


def draw(recording: Recording, adds_alpha: bool, random: Generator) -> Example:
    """Another polarity, pace, filter and noise make each a little like another person's."""
    source, rate = SOURCES[recording.source], recording.rate
    cuts = []
    for takes in recording.takes:
        which = random.integers(len(takes))
        spare = len(takes[which]) - (LEAST_S * rate if len(takes) == 1 else 0)
        length = int(min(spare, rate * random.choice([10, 20, 20, 20, 20, 40])))
        room = len(takes[which]) - length
        is_long = room > 4 * LEAST_S * rate
        start = random.integers(room + 1) if is_long else room * random.integers(2)
        cuts.append(cut_out(takes, which, start, length, int(LEAST_S * rate)))
    pace = random.uniform(0.92, 1.08)
    states = draw_states(int(SESSION_S * rate * pace) + 2, rate, random)
    signal = join([rest for _, rest in cuts], states, rate, random)
    if recording.is_forehead and random.random() < 0.35:
        lids = source.polarity * blink_height(recording) * lid_movements(states, rate, random)
        signal += high_pass(lids, rate, source.high_pass_hz, source.high_pass_order)

    if random.random() < 0.3:  # the contact changes, and the face tenses or relaxes
        signal *= np.exp(wander(len(signal), 0.15, random))
        muscle = np.sqrt(rate) * 0.12 * np.exp(wander(len(signal), 0.6, random))
        signal += muscle * random.normal(size=len(signal))
    samples = [sample for sample, _ in cuts]
    if adds_alpha:
        height, hz = random.uniform(8, 30), random.uniform(8.5, 12)
        samples[CLOSED] = samples[CLOSED] + height * rhythm(len(samples[CLOSED]), hz / rate, random)
        signal += height * rhythm(len(signal), hz / rate, random) * states

    sign = random.choice([-1, 1])
    hz, order = random.choice([0.2, 0.5, 0.5, 1, 2.5]), random.choice([0, 0, 1, 1, 2])
    noise = random.choice([0, 0, 0, 1]) * random.uniform(0, 0.4) * np.sqrt(rate)
    signals = [sign * high_pass(values, rate, hz, order) + random.normal(0, noise, len(values))
               for values in (*samples, signal)]
    return Example(signals[:2], signals[2], states, round(rate * pace))


def can_train(recording: Recording) -> bool:
    """Is there enough of each state to calibrate on and to have some left?"""
    return all(len(takes) > 1 or len(takes[0]) >= 3 * LEAST_S * recording.rate
               for takes in recording.takes)
