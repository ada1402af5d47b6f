"""Fitting struct eyes_network, by gradient descent through the odds that belief.c keeps."""
import numpy as np
from numpy.random import Generator

from ..fitting.learning import Adam, rounded
from ..fitting.native import Array, multiply
from .bridge import FEATURES, FIRST_WEIGHT, LINEAR_UNITS, UNITS

STEPS, BATCH, RATE, DECAY = 400, 24, 0.01, 0.3  # more steps overfit
DROPPED, SHIFTED = 0.1, 0.15  # per session: the share of features, and their shift in deviations
STEP_SCALES = np.array([0.3, 1, 1], np.float32)  # evidence adds up, so it learns in smaller steps
START_WEIGHT, START_FRAMES = 4, 12  # a wrong first state costs a false switch too
MOST_LOG_ODDS = 20

Network = list[Array]  # the members of the struct, in order


def output_gradient(outputs: Array, states: Array) -> Array:
    """The gradient of the cross-entropy by the network's outputs. Axes: frame, session, output."""
    closing, opening = np.exp(outputs[..., 1]), np.exp(outputs[..., 2])
    odds = np.ones((len(outputs) + 1, outputs.shape[1]), np.float32)
    weights = np.where(np.arange(len(outputs)) == 0, FIRST_WEIGHT, 1).astype(np.float32)[:, None]
    for t, factor in enumerate(np.exp(weights * outputs[..., 0])):
        odds[t + 1] = np.clip(factor * (odds[t] + closing[t]) / (1 + odds[t] * opening[t]),
                              np.exp(-MOST_LOG_ODDS), np.exp(MOST_LOG_ODDS))
    by_closing = closing / (odds[:-1] + closing)
    by_opening = odds[:-1] * opening / (1 + odds[:-1] * opening)
    kept = 1 - by_closing - by_opening
    delta = (odds[1:] / (1 + odds[1:]) - states) / states.size
    delta *= 1 + START_WEIGHT * np.exp(-np.arange(len(outputs))[:, None] / START_FRAMES)
    for t in range(len(outputs) - 1, 0, -1):
        delta[t - 1] += delta[t] * kept[t]
    return np.stack([delta * weights, delta * by_closing, -delta * by_opening], -1)


def gradients(network: Network, features: Array, states: Array) -> list[Array]:
    weights, biases, last_weights, last_biases = network
    rows = features.reshape(states.size, -1)
    sums = multiply(rows, weights) + biases
    gates = (sums > 0) | (np.arange(UNITS) < LINEAR_UNITS)
    units = sums * gates
    outputs = multiply(units, last_weights) * STEP_SCALES + last_biases
    delta = output_gradient(outputs.reshape(*states.shape, -1), states).reshape(outputs.shape)
    errors = multiply(delta * STEP_SCALES, last_weights.T) * gates
    return [multiply(rows.T, errors), errors.sum(axis=0),
            multiply((delta * STEP_SCALES).T, units).T, delta.sum(axis=0)]


def fit(features: Array, states: Array, used: slice, random: Generator) -> Network:
    """Axes: session, frame, feature. The features outside `used` get no weight."""
    features = np.ascontiguousarray(features[..., used])
    centres = features[::4].mean(axis=(0, 1), dtype=float).astype(np.float32)
    spreads = features[::4].std(axis=(0, 1), dtype=float).astype(np.float32) + 1e-3
    network = [np.asarray(values, np.float32) for values in (
        random.normal(0, 0.05, (len(centres), UNITS)), np.zeros(UNITS),
        random.normal(0, 0.2, (UNITS, len(STEP_SCALES))), [0, -5, -5])]
    adam = Adam(network)
    for step in range(1, STEPS + 1):
        batch = random.integers(len(features), size=BATCH)
        shifts = random.normal(0, SHIFTED, (BATCH, len(centres))) * spreads - centres
        scales = (random.random(shifts.shape) > DROPPED) / (1 - DROPPED) / spreads
        varied = np.add(features[batch].swapaxes(0, 1), shifts.astype(np.float32), order="C")
        varied *= scales.astype(np.float32)
        found = gradients(network, varied, states[batch].T)
        rate = RATE * min(1, step / 20) * (1 - step / (STEPS + 1))
        for weights in network[::2]:
            weights *= 1 - rate * DECAY
        adam.step(found, rate)

    weights = np.zeros((FEATURES, UNITS), np.float32)
    weights[used] = rounded(network[0] / spreads[:, None])
    return [weights, rounded(network[1] - (centres[:, None] * weights[used]).sum(axis=0)),
            rounded(network[2] * STEP_SCALES), rounded(network[3])]
