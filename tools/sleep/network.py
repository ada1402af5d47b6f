"""Fitting struct sleep_network, by gradient descent with Adam."""
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ..fitting.learning import Adam, rounded
from ..fitting.native import Array, multiply
from .bridge import STAGES, WIDTH

MOST_Z_SCORE = 5  # as in sleep/network.c
SMOOTHING = 0.03  # of every label, this share is spread over all stages, since scorers disagree


@dataclass
class Layer:
    reach: int
    step: float
    weights: Array
    biases: Array


@dataclass
class Network:
    centres: Array
    spreads: Array
    layers: list[Layer]


def with_neighbours(units: Array, reach: int) -> Array:
    if reach == 0:
        return units
    taps = np.zeros((len(units), 3, WIDTH), np.float32)
    taps[reach:, 0], taps[:, 1], taps[:-reach, 2] = units[:-reach], units, units[reach:]
    return taps.reshape(len(units), -1)


class Learner:
    """Takes runs of epochs as one long run, with rows of padding that keep them apart."""

    def __init__(self, sample: Array, reaches: list[int], decay: float, random: Generator):
        self.centres = rounded(sample.mean(axis=0, dtype=float))
        self.spreads = rounded(sample.std(axis=0, dtype=float) + 1e-3)
        self.reaches, self.decay = [0, *reaches, 0], decay
        shapes = [(sample.shape[1], WIDTH),
                  *(((3 if reach else 1) * WIDTH, WIDTH) for reach in reaches), (WIDTH, STAGES)]
        self.weights = [random.normal(0, np.sqrt((0.4 if i else 1) / shape[0]), shape)
                        .astype(np.float32) for i, shape in enumerate(shapes)]
        self.biases = [np.zeros(shape[1], np.float32) for shape in shapes]
        self.adam = Adam(self.weights + self.biases)

    def gradients(self, inputs: Array, stages: Array, importance: Array,
                  is_epoch: Array) -> list[Array]:
        taken = [np.clip((inputs - self.centres) / self.spreads, -MOST_Z_SCORE, MOST_Z_SCORE)]
        units, gates = np.zeros((len(inputs), WIDTH), np.float32), []
        for weights, biases, next_reach in zip(self.weights, self.biases, self.reaches[1:]):
            sums = multiply(taken[-1], weights) + biases
            gates.append((sums > 0) & is_epoch[:, None])
            units = units + sums * gates[-1]
            taken.append(with_neighbours(units, next_reach))
        sums = multiply(units, self.weights[-1]) + self.biases[-1]
        errors = np.exp(sums - sums.max(axis=1, keepdims=True))
        errors = errors / errors.sum(axis=1, keepdims=True) - SMOOTHING / STAGES
        errors[np.arange(len(stages)), stages % STAGES] -= 1 - SMOOTHING
        errors *= importance[:, None]

        of_weights, of_biases = [multiply(errors.T, units).T], [errors.sum(axis=0)]
        of_units = multiply(errors, self.weights[-1].T)
        for i in reversed(range(len(gates))):
            errors, reach = of_units * gates[i], self.reaches[i]
            of_weights.insert(0, multiply(taken[i].T, errors))
            of_biases.insert(0, errors.sum(axis=0))
            for tap in range(len(self.weights[i]) // WIDTH if i else 0):
                passed = multiply(errors, self.weights[i][tap * WIDTH:][:WIDTH].T)
                of_units += np.roll(passed, (tap - 1) * reach, axis=0)  # only padding wraps
        return of_weights + of_biases

    def learn(self, inputs: Array, stages: Array, importance: Array, is_epoch: Array,
              rate: float) -> None:
        gradients = self.gradients(inputs, stages, importance, is_epoch)
        for weights in self.weights:
            weights *= 1 - rate * self.decay
        self.adam.step(gradients, rate)

    def network(self) -> Network:
        layers = []
        for reach, weights, biases in zip(self.reaches, self.weights, self.biases):
            step = float(rounded(np.abs(weights).max() / 127))
            layers.append(Layer(reach, step, np.rint(weights / step).astype(np.int8),
                                rounded(biases)))
        return Network(self.centres, self.spreads, layers)


def rate_at(progress: float) -> float:
    """A short rise, then a steady fall to nothing."""
    return 0.006 * min(1, 0.05 + 30 * progress) * (1 - progress)
