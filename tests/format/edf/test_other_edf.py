"""EDF and BDF as other programs write them, and what converting to them keeps."""
import csv
import json
import os
from pathlib import Path

import numpy as np
import pytest
from edf_files import RAMP, annotations, notes, signal, write
from judges import edflib, mne_raw
from programs import DATA, data, info, radioeeg

PUBLIC = sorted(str(path.relative_to(DATA)) for folder in ("edf", "eyes", "sleep")
                for path in DATA.glob(f"{folder}/*.?df"))
# All of them take a minute, and run with RADIOEEG_ALL_FILES=1.
QUICK = ["edf/edfReader-edfPlusD.edf", "edf/edfio-SC4001EC-Hypnogram.bdf", "edf/mne-test.bdf",
         "edf/mne-test_edf_stim_channel.edf", "edf/pyedflib-test_generator.bdf"]


def columns(path, *arguments):
    """Each channel's values, by way of CSV."""
    table = list(csv.reader(radioeeg("convert", path, "-", *arguments).stdout.splitlines()))
    return [np.array([cell for cell in column if cell], float)
            for column in list(zip(*table[1:]))[1:-1]]


def assert_same_annotations(ours, theirs):
    ours, theirs = (sorted((round(note[0], 4), round(note[1], 4), note[2]) for note in side
                           if note[2] != "BAD_ACQ_SKIP") for side in (ours, theirs))
    assert ours == theirs


def judge(path):
    """Signals and annotations from EDFlib, or from MNE where EDFlib refuses the file."""
    if (result := edflib(path)):
        return result
    raw = mne_raw(path)
    return ([values * (1 if name == "Status" else 1e6)
             for name, values in zip(raw.ch_names, raw.get_data())],
            [(note["onset"], note["duration"], note["description"]) for note in raw.annotations])


@pytest.mark.parametrize("name", PUBLIC if os.environ.get("RADIOEEG_ALL_FILES") else QUICK)
def test_a_public_file_reads_and_converts_as_others_read_it(name):
    path = data(name)
    found = info(path)
    signals, expected = judge(path)
    assert_same_annotations(annotations(found), expected)
    if signals:
        raw = mne_raw(path)
        assert found["start"][:19] == raw.info["meas_date"].isoformat()[:19]
        rates = [channel["rate_hz"] for channel in found["channels"]]
        assert max(rates) == pytest.approx(raw.info["sfreq"])
        assert found["lost_samples"] or np.allclose(
            [len(values) for values in signals], np.multiply(rates, found["duration_s"]))
        unclipped = raw.get_data() * 1e6 if name == "edf/mne-test.edf" else signals
        for ours, theirs in zip(columns(path), unclipped, strict=True):
            assert np.allclose(ours, theirs, rtol=0, atol=0.00051)

    for asked in ("out.edf", "other.bdf"):
        result = radioeeg("convert", path, asked, "--json")
        written = json.loads(result.stdout)["file"]
        copies, copied = edflib(written)
        assert_same_annotations(copied, expected)
        assert info(written)["lost_samples"] == found["lost_samples"]
        assert info(written)["start"][:23] == found["start"][:23]
        tolerance = 0.05 if "16 bits round" in result.stderr else 1e-6
        for ours, theirs in zip(columns(written) if found["lost_samples"] else copies, signals,
                                strict=True):
            assert np.allclose(ours, theirs, rtol=0, atol=0.00051 if found["lost_samples"]
                               else tolerance)


def test_gaps_between_records_stay_gaps():
    times = notes("+0.5\x14\x14", "+1.5\x14\x14", "+5\x14\x14\0+5.5\x14blink\x14", "+6\x14\x14")
    write(signal(), times, variant="EDF+D")
    radioeeg("convert", "in.edf", "out.edf")
    (values,), found = edflib("out.edf")
    assert values[:65] == [*RAMP[:20] / 2, *[0] * 25, *RAMP[20:] / 2]
    assert found[:2] == [(2, 2.5, "BAD_ACQ_SKIP"), (5, 0, "blink")]
    assert info("in.edf")["lost_samples"] == info("out.edf")["lost_samples"] == 25


def test_overlapping_records_are_never_silent():
    write(signal(), notes(*(f"+{s}\x14\x14" for s in (0, 1, 1.9, 3))), variant="EDF+D")
    assert "overlap, first by 0.1 s" in radioeeg("info", "in.edf").stderr
    write(signal(), notes(*(f"+{s}\x14\x14" for s in (0, 1, 0, 1))), variant="EDF+D")
    assert "record 3 starts -2 s after" in radioeeg("info", "in.edf", status=1).stderr


@pytest.mark.parametrize("one, fields", [
    ({}, dict(size=768)), ({}, dict(size="")), ({}, dict(size=532, slack=b"\1" * 20)),
    ({}, dict(records=-1)), ({}, dict(records=0)), ({}, dict(records=99)),
    ({}, dict(seconds="1,000")), (dict(low="-1e2", high="  +100.", most="200.0"), {}),
    (dict(label=b"Fp1\0\xcd\xcdold", samples=b"10\0\xcd7"), {}),
    *[(dict(unit=unit), {}) for unit in ("µV", "UV", b"\xb5V", b"\x83\xcaV", b"\xec\xea\xc2")]])
def test_odd_headers_read_like_clean_ones(one, fields):
    clean = radioeeg("convert", write(signal()), "-").stdout
    assert radioeeg("convert", write(signal(**one), **fields), "-").stdout == clean


@pytest.mark.parametrize("date, long_date, expected", [
    ("02.03.84", "X", "2084-03-02"), ("02.03.85", "X", "1985-03-02"),
    ("2/3/2004", "X", "2004-03-02"), ("2.3.104", "X", "2004-03-02"),
    ("02.03.yy", "02-MAR-2090", "2090-03-02"), ("00.00.00", "2-Mar-1979", "1979-03-02"),
    ("02.03.04", "XX-XXX-XXXX", "2004-03-02"), ("02.03.yy", "X", None), ("", "X", None)])
def test_start_dates(date, long_date, expected):
    start = info(write(signal(), date=date, recording=f"Startdate {long_date} X X X"))["start"]
    assert (start and start[:19]) == (expected and f"{expected}T05:06:07")


@pytest.mark.parametrize("limits", [dict(low=5, high=5), dict(least=0, most=0),
                                    dict(low="", high=""), dict(least="NaN", most="NaN")])
def test_a_signal_with_no_scale_blocks_nothing(limits):
    write(signal("flat", **limits), signal())
    assert 'no scale for "flat"' in radioeeg("convert", "in.edf", "out.edf").stderr
    assert edflib("out.edf")[0] == [list(RAMP), list(RAMP / 2)]


def test_counts_outside_the_limits_are_kept():
    write(signal(low=-5, high=5, least=-5, most=5))
    assert "outside the range" in radioeeg("convert", "in.edf", "out.edf").stderr
    assert list(columns("out.edf")[0]) == list(RAMP)


def test_records_of_no_length_give_their_annotations():
    lists = notes(*(f"+{9 * k}\x14\x14beat\x14\0" for k in range(4)), padding=b" ")
    write(signal(counts=RAMP[:4], samples=1), lists, variant="EDF+D", seconds=0, records=4)
    said = radioeeg("convert", "in.edf", "out.edf").stderr
    assert "only the annotations" in said and "damaged" not in said
    assert edflib("out.edf") == ([], [(9 * k, 0, "beat") for k in range(4)])


@pytest.mark.parametrize("one, fields, message", [
    ({}, dict(count=9999), "number of signals"), ({}, dict(count=900), "ends inside its header"),
    ({}, dict(seconds=0), "length of a record"), ({}, dict(seconds="1e99"), "length of a record"),
    ({}, dict(seconds="1e-9"), "over the limit"), ({}, dict(seconds=7000000), "90 days"),
    (dict(samples=99999999), {}, "number of samples"), (dict(samples=0), {}, "0 bytes"),
    (dict(samples=60000000), dict(seconds=1000), "120000000 bytes"),
    (dict(high="many"), {}, "signal range")])
def test_absurd_headers_are_refused(one, fields, message):
    said = radioeeg("convert", write(signal(**one), **fields), "out.edf", status=1).stderr
    assert "in.edf" in said and message in said and os.listdir() == ["in.edf"]


def test_a_large_file_of_many_signals_needs_little_memory():
    rates = [(512, 256, 32, 1)[k % 4] for k in range(200)]
    write(*(signal(f"E{k}", samples=rate) for k, rate in enumerate(rates)), records=25000)
    os.truncate("in.edf", 256 * 201)
    os.truncate("in.edf", 256 * 201 + 25000 * 2 * sum(rates))  # 2 GB, none of it on disk
    radioeeg("convert", "in.edf", "out.edf", "--channel", "e3,e2", "--duration", 3000,
             env=os.environ | {"ASAN_OPTIONS": "hard_rss_limit_mb=100:quarantine_size_mb=8"})
    assert [len(values) for values in edflib("out.edf")[0]] == [3000, 96000]


LABELS = ["EEG Fp1-Ref", "Fp2.", "C3-A2", "C3-O1", "Oz..", "EEG Oz-Ref", "T3", "T3", "x, y",
          "EEG C4 - A1"]


@pytest.mark.parametrize("wanted, expected", [
    ("fp1", [0]), ("FP2,fp1", [1, 0]), ("c3-a2", [2]), ("Oz..", [4]), ("8", [7]), ("x, y", [8]),
    ("c4", [9]), ("c3", '3 "C3-A2", 4 "C3-O1"'), ("oz", '5 "Oz..", 6 "EEG Oz-Ref"'),
    ("T3", "ambiguous"), ("fp", 'no channel "fp"; it has 1 "EEG Fp1-Ref"'), ("11", "no channel")])
def test_choosing_channels(wanted, expected):
    write(*(signal(label, RAMP + k) for k, label in enumerate(LABELS)))
    if isinstance(expected, str):
        assert expected in radioeeg("info", "in.edf", "--channel", wanted, status=2).stderr
    else:
        assert [2 * values[20] for values in columns("in.edf", "--channel", wanted)] == expected


def test_labels_that_a_header_would_merge_stay_apart():
    said = radioeeg("convert", write(signal(), signal(), signal(), signal()), "out.edf", "--labels",
                    "Frontal electrode left,Frontal electrode right,lob,лоб").stderr
    assert [channel["label"] for channel in info("out.edf")["channels"]] == [
        "Frontal electrod", "Frontal electr~2", "lob", "lob~4"]
    assert '"лоб" is labelled "lob~4"' in said


def test_a_logarithmic_signal_is_decoded_and_copied_unchanged():
    write(signal(counts=RAMP * 500, unit="Filtered", low=-32767, high=32767, least=-32767,
                 most=32767, prefilter="sign*LN[sign*(uV      )/(0.01    )]/(0.002   )"))
    expected = np.sign(RAMP) * 0.01 * np.exp(abs(RAMP))
    assert np.allclose(columns("in.edf")[0], expected, rtol=0, atol=1e-4)
    radioeeg("convert", "in.edf", "out.edf")
    assert edflib("out.edf")[0] == [list(RAMP * 500)]


def test_what_edf_would_coarsen_goes_to_bdf_and_overwrites_nothing():
    write(signal(counts=RAMP + 1920000, low=-262144, high=262143, least=-8388608, most=8388607),
          path="in.bdf")
    before = Path("in.bdf").read_bytes()
    result = radioeeg("convert", "in.bdf", "out.edf", "--json")
    assert json.loads(result.stdout)["file"] == "out.bdf" and "writing out.bdf" in result.stderr
    assert edflib("out.bdf")[0] == edflib("in.bdf")[0]
    assert "--force" in radioeeg("convert", "in.bdf", "out.edf", status=1).stderr
    radioeeg("convert", "in.bdf", "out.edf", "--force")
    assert "is the input" in radioeeg("convert", "in.bdf", "in.edf", "--force", status=1).stderr
    assert Path("in.bdf").read_bytes() == before and sorted(os.listdir()) == ["in.bdf", "out.bdf"]
