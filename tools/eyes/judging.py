"""How a switch is judged. Each person counts alike, and a refused calibration counts as chance."""
from collections import defaultdict
from typing import Any, Callable, Iterable, Optional

import numpy as np

from .examples import blink_height, high_pass, lid_movements
from .people import CLOSED, OPEN, SOURCES, Array, Trial

Follow = Callable[[Array], Array]  # a signal's states by the second, with -1 for unknown
Switch = Callable[[Trial], Optional[Follow]]  # None if the calibration is refused
Figures = dict[str, list[Any]]

LONG_S = 240


def delays(seen: Array, truth: Array) -> list[float]:
    """From each change that was not anticipated by mistake; infinite if it is never seen."""
    edges = [*(np.flatnonzero(np.diff(truth)) + 1), len(truth)]
    return [min(np.flatnonzero(seen[start:end] == truth[start]) + 1, default=np.inf)
            for start, end in zip(edges, edges[1:]) if seen[start - 1] != truth[start]]


def judge_whole(trial: Trial, follow: Follow) -> Figures:
    seen = [(state, follow(take)) for state in (OPEN, CLOSED) for take in trial.rest[state]]
    every = np.concatenate([states for _, states in seen])
    right = [np.mean(np.concatenate([states == state for state, states in seen if state == which]))
             for which in (OPEN, CLOSED)]
    changes = sum(np.count_nonzero(np.diff(states[states >= 0])) for _, states in seen)
    long = [(state, states) for state, states in seen if len(states) >= LONG_S]
    return {"right": [sum(right) / 2], "open": right[:1], "closed": right[1:],
            "unknown": [np.mean(every < 0)], "false": [60 * changes / len(every)],
            "first minute": [np.mean(states[:60] == state) for state, states in long],
            "last minute": [np.mean(states[-60:] == state) for state, states in long]}


def judge_spliced(trial: Trial, follow: Follow, with_lids: bool) -> Figures:
    """The cuts are left as they fall, with any jump."""
    stretches, rate = list(trial.stretches()), trial.recording.rate
    if not stretches:
        return {}
    signal = np.concatenate([values for _, values in stretches])
    states = np.concatenate([np.full(len(values), state) for state, values in stretches])
    truth, seen = states[::round(rate)], follow(signal)
    figures = {"spliced": [np.mean(seen == truth)], "delay": delays(seen, truth)}
    if with_lids:
        source = SOURCES[trial.recording.source]
        lids = blink_height(trial.recording) * lid_movements(states, rate, np.random.default_rng(0))
        lids = high_pass(source.polarity * lids, rate, source.high_pass_hz, source.high_pass_order)
        figures["lid delay"] = delays(follow(signal + lids), truth)
    return figures


def judge(trials: Iterable[Trial], switch: Switch, with_lids: bool = False) -> dict[str, Figures]:
    people: dict[str, Figures] = defaultdict(lambda: defaultdict(list))
    for trial in trials:
        follow = switch(trial)
        if follow:
            figures = judge_whole(trial, follow) | judge_spliced(trial, follow, with_lids)
        else:
            figures = {"right": [0.5], "open": [0.5], "closed": [0.5], "spliced": [0.5],
                       "delay": [np.inf], "lid delay": [np.inf] * with_lids}
        for name, values in (figures | {"refused": [not follow]}).items():
            people[trial.recording.person][name] += values
    return people


def report(title: str, people: dict[str, Figures]) -> None:
    def means(name: str, source: str = "") -> Array:
        return np.array([np.mean(figures[name]) for person, figures in people.items()
                         if figures[name] and person.startswith(source)])

    def percent(name: str) -> str:
        return f"{100 * means(name).mean():.1f} %" if len(means(name)) else "-"

    def delay(name: str) -> str:
        lists = [np.array(figures[name]) for figures in people.values() if figures[name]]
        within = [np.mean([np.mean(one <= seconds) for one in lists]) for seconds in range(21)]
        median = next((seconds for seconds, share in enumerate(within) if share >= 0.5), "over 20")
        return f"median {median} s; {within[3]:.0%} within 3 s, {within[10]:.0%} within 10 s"

    right, false = 100 * means("right"), means("false")
    refused = np.concatenate([figures["refused"] for figures in people.values()])
    shares = [0, 0.25, 0.5, 0.75, 1]
    print(f"\n{title}: {len(people)} people; {refused.sum()} of {len(refused)} recordings refused")
    print(f"  seconds right   {percent('right')}; open {percent('open')}, closed",
          f"{percent('closed')}; unknown {percent('unknown')}")
    print(f"  over people     {np.quantile(right, shares).round()} (least, quartiles, most);",
          f"{np.sum(right >= 85)} reach 85 %")
    print(f"  false switches  {false.mean():.2f} a minute; {np.quantile(false, shares).round(2)}")
    print(f"  long takes      {percent('first minute')} in the first minute,",
          f"{percent('last minute')} in the last")
    print(f"  spliced         {percent('spliced')} right; delay: {delay('delay')}")
    if len(means("lid delay")):
        print(f"  simulated lids  delay: {delay('lid delay')}")
    for source in SOURCES:
        if len(means("false", source)):
            print(f"  {source:15} {100 * means('right', source).mean():.1f} % right,",
                  f"{means('false', source).mean():.2f} false a minute,",
                  f"{len(means('right', source))} people", flush=True)
