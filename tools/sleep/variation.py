"""How the same sleep might look on other heads, leads and amplifiers.

The nights exist only as coarse features, whose columns are those of sleep/features.h: five bands,
four octaves and the octaves' burstiness, all as logarithms.
"""
import numpy as np
from numpy.random import Generator

from ..fitting.native import Array
from .bridge import EPOCH_SAMPLES, N1, N3, STAGES, W
from .data import Scored

POWERS, BURSTS = slice(0, 9), slice(9, 13)
DELTA, BETA, GAMMA, TOP_OCTAVE = 0, 3, 4, 8
CENTRES_HZ = np.array([1.3, 5.7, 10, 18, 36, 2.2, 4.4, 8.8, 17.6])
PITCH = np.log(CENTRES_HZ) - 2
WHITE_NOISE = np.log([0.26, 0.29, 0.36, 1.14, 1.01, 1, 1, 1, 1])
NOISE_BURSTINESS, CALM_BURSTINESS = -0.32, -0.25

# How far each power follows eye movements, the alpha rhythm, and the slow waves of restless wake.
EYES = np.array([1.6, 1, 0.3, 0.05, 0, 1.7, 1.3, 0.45, 0.08])
ALPHA = np.array([0, 0.15, 1, 0.25, 0, 0, 0.2, 0.85, 0.35])
UNREST = np.array([1.2, 0.5, 0, 0, 0, 1.2, 0.7, 0.1, 0])


def by_stage(values: Array, stages: Array) -> Array:
    """Each epoch's row of `values`. Those that are not scored get W's."""
    rows: Array = values[stages % STAGES]
    return rows


def towards_occipital_lead(coarse: Array, stages: Array, random: Generator) -> Array:
    """From the forehead towards the back of the head, where the eyes fade and alpha grows."""
    result, share = coarse.copy(), random.random()
    eyes = np.maximum(coarse[:, 9:11].mean(axis=1, keepdims=True) - CALM_BURSTINESS, 0)
    result[:, POWERS] -= share * eyes * EYES
    result[:, BURSTS] -= (share * np.maximum(coarse[:, BURSTS] - CALM_BURSTINESS, 0)
                          * [0.8, 0.8, 0.4, 0])
    if random.random() < 0.7:
        alpha = random.uniform(0, 1.6) * np.array([1, random.uniform(0, 0.4), 0, 0,
                                                   random.uniform(0, 0.4)])
        waxing = np.clip(random.normal(1, 0.35, len(stages)), 0, 2)
        result[:, POWERS] += np.outer(by_stage(alpha, stages) * waxing, ALPHA)
    result[stages == W, POWERS] -= random.uniform(0, 0.6) * UNREST
    quirks = random.normal(0, 0.15, (STAGES, 1)) + random.normal(0, 0.1, (STAGES, 1)) * PITCH
    result[:, POWERS] += by_stage(quirks, stages)
    return result


def typical_stages(recordings: list[Scored]) -> Array:
    """A row of coarse features for each stage. The clips have no wake, so N1 stands in for it."""
    return np.array([np.median(np.vstack([one.coarse[one.known & (one.stages == max(stage, N1))]
                                          for one in recordings]), axis=0)
                     for stage in range(STAGES)])


def grafted(coarse: Array, stages: Array, donor: Scored, random: Generator) -> Array:
    """The night moved so that its N3 lies on the donor's, with the donor's wake for its own."""
    wake, deep = donor.coarse[donor.stages == W], donor.coarse[donor.stages == N3]
    if np.sum(stages == N3) < 15 or len(deep) < 5 or len(wake) < 20:
        return coarse
    shift = np.median(deep, axis=0) - np.median(coarse[stages == N3], axis=0)
    shift[BURSTS] /= 2
    result: Array = coarse + shift
    turns = random.integers(len(wake)) + np.arange(np.sum(stages == W))
    result[stages == W] = wake[turns % len(wake)]
    return result


def with_noise(coarse: Array, random: Generator) -> Array:
    level = np.percentile(coarse[:, TOP_OCTAVE], 10) + random.uniform(-3, -0.3)
    noise = level + WHITE_NOISE - random.random() * np.log(CENTRES_HZ / 18)
    powers = np.logaddexp(coarse[:, POWERS], noise)
    signal_share = np.exp(coarse[:, POWERS] - powers)[:, -4:]
    return np.hstack([powers,
                      NOISE_BURSTINESS + (coarse[:, BURSTS] - NOISE_BURSTINESS) * signal_share])


def filtered(coarse: Array, random: Generator) -> Array:
    """Through another skull and amplifier."""
    contrast = np.repeat([random.uniform(0.7, 1.15), random.uniform(0.7, 1.2)], [9, 4])
    contrast[GAMMA] *= random.uniform(0.8, 1.5)
    mean = coarse.mean(axis=0)
    result: Array = mean + (coarse - mean) * contrast
    gain = (random.normal(0, 0.35) * PITCH + random.normal(0, 0.03, len(PITCH))
            + random.normal(0, 0.22) * np.sin(2 * PITCH + random.uniform(0, 2 * np.pi)))
    gain[[DELTA, GAMMA]] += random.normal(0, 0.6, 2)  # the filters differ most
    result[:, POWERS] += gain
    result[:, BURSTS] += random.normal(0, 0.04) + random.normal(0, 0.04, 4)
    if random.random() < 0.3:
        result = with_noise(result, random)
    if random.random() < 0.05:  # a rate so low that there is no gamma
        result[:, GAMMA] = result[:, BETA] - random.normal(random.uniform(2, 5), 0.15, len(result))
    return result


def blended(front: Array, back: Array, random: Generator) -> Array:
    """Signals from two leads, mixed as a lead between or across them would."""
    def levelled(signals: Array) -> Array:
        result: Array = signals / (np.diff(signals).std(axis=1, keepdims=True) + 1e-3)
        return result

    share = np.clip(random.uniform(-0.2, 1.2, (len(front), 1)), 0, 1)
    sign = random.choice([1, 1, 1, -1], share.shape)
    mixed: Array = share * levelled(front) + sign * (1 - share) * levelled(back)
    return mixed


def filtered_signals(signals: Array, random: Generator) -> Array:
    """Each epoch with a tilt, filters and noise of its own."""
    def between(low: float, high: float) -> Array:
        return random.uniform(low, high, (len(signals), 1)).astype(np.float32)

    hz = np.maximum(np.fft.rfftfreq(EPOCH_SAMPLES, 0.01), 0.01).astype(np.float32)
    pitch = np.log(np.maximum(hz, 0.5)) - 2
    spectra = np.fft.rfft(signals - signals.mean(axis=1, keepdims=True))
    level = np.median(np.abs(spectra[:, (hz > 8) & (hz < 20)]), axis=1, keepdims=True)
    power = np.exp(between(-0.5, 0.5) * pitch + between(-0.3, 0.9) * np.maximum(pitch - 0.7, 0)
                   + between(0, 0.35) * np.sin(2 * pitch + between(0, 2 * np.pi)))
    power /= (1 + (between(0.05, 0.9) / hz) ** 2) * (1 + (hz / between(28, 80)) ** 6)
    power /= 1 + (between(0, 1) < 0.12) * (between(0.8, 1.8) / hz) ** 8  # as some headsets have
    noise = random.standard_normal((len(signals), 2 * len(hz)), np.float32).view(np.complex64)
    noise *= level * np.exp(between(-4.5, -1.2) - between(0, 0.5) * pitch)
    return np.fft.irfft(spectra * np.sqrt(power) + noise)
