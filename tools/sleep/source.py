"""A fitted model as C."""
from .bridge import Array
from .model import Model, Network


def braces(values: Array) -> str:
    items = map(braces, values) if values.ndim > 1 else (f"{value:#.4g}f" for value in values)
    return "{" + ", ".join(items) + "}"


def arrays(name: str, network: Network) -> str:
    return "".join(f"static const float {name}_{part.upper()}[] = {braces(values.ravel())};\n\n"
                   for part, values in vars(network).items())


def initialiser(name: str, network: Network) -> str:
    parts = ", ".join(f"{name}_{part.upper()}" for part in vars(network))
    return f"{{{name}_INPUTS, {len(network.hidden_weights)}, {parts}}}"


def as_c(model: Model, origin: str) -> str:
    return f"""/* Written by `make sleep-model` from {origin}. docs/sleep.md credits the data. */
#include "sleep/model.h"

#define CONTEXT_INPUTS {len(model.context_network.typical_inputs)}
#define EPOCH_INPUTS {len(model.epoch_network.typical_inputs)}

_Static_assert(CONTEXT_INPUTS == CONTEXT_COUNT && EPOCH_INPUTS == FINE_COUNT,
               "the features have changed; run make sleep-model");

{arrays("CONTEXT", model.context_network)}{arrays("EPOCH", model.epoch_network)}\
const struct sleep_model SLEEP_MODEL = {{
    .context_network = {initialiser("CONTEXT", model.context_network)},
    .epoch_network = {initialiser("EPOCH", model.epoch_network)},
    .context_weight = {model.context_weight:#.4g}f,
    .epoch_weight = {model.epoch_weight:#.4g}f,
    .bias = {braces(model.bias)},
    .first = {braces(model.first)},
    .next = {braces(model.next)},
}};
"""
