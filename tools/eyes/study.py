"""The switch on people who had no part in fitting it."""
from functools import partial
from typing import Optional

import numpy as np

from ..fitting.native import Array
from . import bridge, model
from .judging import Follow, judge, report
from .model import Sequence
from .people import Recording, Trial, trials

FOLDS = 4


def show(recordings: list[Recording], networks: dict[str, Array]) -> None:
    """Each person is judged by their own entry in `networks`."""
    def switch(is_calibrated: bool, trial: Trial) -> Optional[Follow]:
        recording = trial.recording
        follow = partial(bridge.follow, networks[recording.person], recording.channel,
                         recording.rate, trial.samples if is_calibrated else None)
        return follow if len(follow(np.zeros(round(recording.rate)))) else None

    for is_calibrated in True, False:
        for site in "Fp1", "O1":
            people = judge(trials([one for one in recordings if one.site == site]),
                           partial(switch, is_calibrated), is_calibrated and site == "Fp1")
            report(f"{site}, {'calibrated' if is_calibrated else 'with no profile'}", people)


def cross_validate(recordings: list[Recording], sequences: list[Sequence]) -> None:
    persons = sorted({one.person for one in recordings})
    networks: dict[str, Array] = {}
    for fold in range(FOLDS):
        left_out = persons[fold::FOLDS]
        fitted = model.fit([sequence for sequence in sequences if sequence.person not in left_out])
        networks |= dict.fromkeys(left_out, model.packed(fitted))
    show(recordings, networks)


def final_test(recordings: list[Recording], sequences: list[Sequence]) -> None:
    assert not {one.person for one in recordings} & {sequence.person for sequence in sequences}
    networks = model.packed(model.fit(sequences))
    show(recordings, {one.person: networks for one in recordings})
