"""A fitted model as C. It is laid out here, since clang-format is slow on long tables."""
import textwrap

from ..fitting.learning import floats
from .model import Model
from .network import Network


def table(kind: str, name: str, items: str) -> str:
    lines = textwrap.fill(items, 100, initial_indent="    ", subsequent_indent="    ",
                          break_on_hyphens=False)
    return f"static const {kind} {name}[] = {{\n{lines}\n}};\n\n"


def tables(name: str, network: Network) -> str:
    text = (table("float", f"{name}_CENTRES", floats(network.centres))
            + table("float", f"{name}_SPREADS", floats(network.spreads)))
    rows = ""
    for i, layer in enumerate(network.layers):
        text += table("int8_t", f"{name}_WEIGHTS_{i}", ", ".join(map(str, layer.weights.ravel())))
        text += table("float", f"{name}_BIASES_{i}", floats(layer.biases))
        rows += (f"    {{{layer.reach}, {layer.step:#.4g}f, "
                 f"{name}_WEIGHTS_{i}, {name}_BIASES_{i}}},\n")
    return f"{text}static const struct sleep_layer {name}_LAYERS[] = {{\n{rows}}};\n\n"


def initialiser(name: str, network: Network) -> str:
    return (f"{{{len(network.centres)}, {name}_CENTRES, {name}_SPREADS, {len(network.layers)}, "
            f"{name}_LAYERS}}")


def as_c(model: Model, origin: str) -> str:
    transitions = "".join(f"        {{{floats(row)}}},\n" for row in model.next)
    return f"""/*
 * Written by `make sleep-model` from {origin}.
 * docs/sleep-model.md credits the data.
 */
#include "sleep/context.h"
#include "sleep/model.h"

/* clang-format off */
_Static_assert(CONTEXT_COUNT == {len(model.context_network.centres)} && \
FINE_COUNT == {len(model.epoch_network.centres)} && \
NETWORK_WIDTH == {len(model.epoch_network.layers[0].biases)},
               "the features have changed; run make sleep-model");

{tables("CONTEXT", model.context_network)}{tables("EPOCH", model.epoch_network)}\
const struct sleep_model SLEEP_MODEL = {{
    .context_network = {initialiser("CONTEXT", model.context_network)},
    .epoch_network = {initialiser("EPOCH", model.epoch_network)},
    .context_weight = {model.context_weight:#.4g}f,
    .epoch_weight = {model.epoch_weight:#.4g}f,
    .lda_weight = {model.lda_weight:#.4g}f,
    .muscle_weight = {model.muscle_weight:#.4g}f,
    .bias = {{{floats(model.bias)}}},
    .first = {{{floats(model.first)}}},
    .next = {{
{transitions}    }},
}};
"""
