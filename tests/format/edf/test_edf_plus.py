"""What EDFlib and MNE find in our copies: who, when, and records of a size that they accept."""
import json
from pathlib import Path

import numpy as np
import pytest
from edf_files import RAMP, annotations, notes, signal, write
from judges import edflib, edflib_header, mne_annotations, mne_raw
from live import write_capture
from programs import info, radioeeg

PATIENT = "MCH-0234567 F 02-MAY-1951 Haagse_Harry left handed"
RECORDING = "Startdate 02-MAR-2004 PSG-1234/2004 NN Telemetry03 second night, with no drugs"
ADVISED_BYTES = 61440


def write_plus(patient=PATIENT, recording=RECORDING):
    times = notes("+0.25\x14\x14", "+1.25\x14\x14\0+1.75\x14blink\x14", "+2.25\x14\x14",
                  "+3.25\x14\x14")
    return write(signal(), times, variant="EDF+C", patient=patient, recording=recording)


def fields(path):
    header = Path(path).read_bytes()[:256].decode("latin-1")
    return header[8:88].strip(), header[88:168].strip()


def record_bytes(path):
    content = Path(path).read_bytes()
    return (len(content) - int(content[184:192])) // int(content[236:244])


@pytest.mark.parametrize("patient", [PATIENT, "P_01 M X X", "P01 X X P01", "X X X X"])
def test_a_copy_keeps_both_fields_and_still_its_exact_length(patient):
    radioeeg("convert", write_plus(patient), "one.edf", "--duration", 3.5)
    radioeeg("convert", "one.edf", "two.bdf")
    for path in "one.edf", "two.bdf":
        assert fields(path) == (patient, RECORDING) and edflib(path)
        assert (info(path)["samples"], info(path)["lost_samples"]) == (35, 0)


def test_others_and_info_find_the_subfields():
    radioeeg("convert", write_plus(), "out.edf")
    assert edflib_header("out.edf").items() >= dict(
        patientcode="MCH-0234567", gender="Female", birthdate="02 may 1951", technician="NN",
        patient_name="Haagse Harry", admincode="PSG-1234/2004", equipment="Telemetry03",
        start="2004-03-02T05:06:07.250000").items()
    assert info("out.edf").items() >= dict(
        subject="Haagse Harry", patient_code="MCH-0234567", sex="F", birth_date="02-MAY-1951",
        patient_remarks="left handed", study="PSG-1234/2004", technician="NN",
        equipment="Telemetry03", recording_remarks="second night, with no drugs").items()
    assert "Born:     02-MAY-1951\n" in radioeeg("info", "out.edf").stdout


@pytest.mark.parametrize("variant, patient, recording, expected", [
    ("", "Jan de Vries, 54 y", "lab 2", ("X X X Jan_de_Vries,_54_y", "X X X lab 2")),
    ("", "X F X Female_33yr", "Startdate X a b c", ("X F X Female_33yr", "a b c")),
    ("", "Юля", "", ("X X X Iulia", "X X radioeeg3,c66")),
    ("EDF+C", "7  male 2-may-1951 Al", "Startdate X 8", ("7 M 02-MAY-1951 Al", "8 X X")),
    ("EDF+C", "7 ? 1951/5/2 Al tall", "X", ("7 X X Al ? 1951/5/2 tall", "X X radioeeg3,c66"))])
def test_free_text_and_loose_subfields_become_strict_ones(variant, patient, recording, expected):
    write(signal(), variant=variant, patient=patient, recording=recording)
    radioeeg("convert", "in.edf", "out.edf")
    assert fields("out.edf") == (expected[0], "Startdate 02-MAR-2004 " + expected[1])
    assert edflib("out.edf")


def test_details_that_do_not_fit_are_not_cut_in_silence():
    said = radioeeg("convert", write(signal(), recording="r" * 80), "out.edf").stderr
    assert "shortened" in said and edflib("out.edf")


def test_a_new_subject_is_only_a_new_name():
    assert "--anonymize" in radioeeg("convert", write_plus(), "out.edf", "--subject", "A B").stderr
    assert fields("out.edf") == (PATIENT.replace("Haagse_Harry", "A_B"), RECORDING)


@pytest.mark.parametrize("pseudonym", [[], ["--subject", "P07"]])
def test_anonymize_leaves_no_person_and_no_time(pseudonym):
    result = radioeeg("convert", write_plus(), "out.edf", "--anonymize", "--json", *pseudonym)
    assert fields("out.edf") == ("X X X " + ("P07" if pseudonym else "X"),
                                 "Startdate X X X radioeeg3,c66")
    content = Path("out.edf").read_bytes()
    assert content[168:184] == b"01.01.8500.00.00" and b".25" not in content
    assert edflib("out.edf") == ([list(RAMP / 2)], [(1.5, 0, "blink")])
    assert "markers" in result.stderr and json.loads(result.stdout)["start"] is None


def test_anonymize_covers_what_a_capture_tells_on_the_way():
    write_capture("in.cap", 600, notes="# subject: Ann\n# wall-clock: 0 2026-03-01T22:15:07.6\n")
    radioeeg("convert", "in.cap", "out.edf", "--anonymize")
    assert (info("out.edf")["subject"], info("out.edf")["start"]) == (None, None)
    assert "--anonymize has no effect" in radioeeg("convert", "in.cap", "-", "--anonymize").stderr


def test_the_start_within_the_second_moves_no_marker_and_no_gap():
    write_capture("in.cap", 3000, lost=range(2300, 2500),
                  notes="# wall-clock: 0 2026-03-01T22:15:07.6\n# marker: 0.5 early\n")
    radioeeg("convert", "in.cap", "out.edf")
    found = info("in.cap")
    expected = [(pytest.approx(onset, abs=1e-6), pytest.approx(duration), text)
                for onset, duration, text in annotations(found)]
    assert len(expected) == 2 and b"+1\x14\x14" in Path("out.edf").read_bytes()
    assert edflib("out.edf")[1] == annotations(info("out.edf")) == expected
    assert mne_annotations(mne_raw("out.edf").annotations) == expected
    assert info("out.edf")["start"] == found["start"] == "2026-03-01T22:15:07.600000"
    assert edflib_header("out.edf")["start"] == "2026-03-01T22:15:07.000000"


def test_a_copy_that_needs_no_notes_gets_none():
    radioeeg("convert", write_plus(), "out.edf")
    assert b"radioeeg" not in Path("out.edf").read_bytes()
    assert b"+1.25\x14\x14\0+1.75\x14blink" in Path("out.edf").read_bytes()


def test_notes_in_an_annotation_are_no_markers_and_do_not_pile_up():
    radioeeg("convert", write_plus(), "one.edf", "--duration", 3.5)
    radioeeg("convert", "one.edf", "two.edf")
    assert Path("two.edf").read_bytes() == Path("one.edf").read_bytes()
    assert Path("two.edf").read_bytes().count(b"radioeeg") == 1
    assert [text for *_, text in annotations(info("two.edf"))] == ["blink"]


def test_notes_that_another_program_carried_over_make_no_sample_lost():
    write(signal(), notes(*(f"+{k}\x14\x14" for k in range(4))), variant="EDF+C",
          recording="Startdate 02-MAR-2004 X X radioeeg3,c70,l1")
    assert 1 in RAMP and info("in.edf")["lost_samples"] == 0


def test_annotations_stay_smaller_than_the_fastest_signal():
    write(signal("E", np.zeros(400), samples=100), marker_signal(20), variant="EDF+C", records=4)
    radioeeg("convert", "in.edf", "out.edf")
    assert record_bytes("out.edf") < 400 and len(edflib("out.edf")[1]) == 20


@pytest.mark.parametrize("least, span, ending", [
    (340_000_000, 9_000_000, "bdf"), (-340_000_123, 30_000, "edf"), (7 * 10**9, 10**6, "bdf")])
def test_values_of_nine_digits_and_more_are_kept_exactly(least, span, ending):
    values = least + np.random.default_rng(1).integers(0, span, 500)
    Path("in.csv").write_text("time_ms,light\n" + "".join(
        f"{4 * k},{value}\n" for k, value in enumerate(values)))
    radioeeg("convert", "in.csv", "out.edf")
    assert np.abs(edflib(f"out.{ending}")[0][0] - values).max() < 0.01
    assert np.abs(mne_raw(f"out.{ending}").get_data()[0] - values).max() < 0.01
    assert radioeeg("convert", f"out.{ending}", "-").stdout == radioeeg(
        "convert", "in.csv", "-").stdout


@pytest.mark.parametrize("rates, seconds", [
    ([2048] * 32, 0.25), ([1000] * 40 + [10], 0.5), ([1000] * 30 + [1], 1)])
def test_records_are_shortened_to_the_advised_size(rates, seconds):
    signals = [signal(f"E{k}", (np.arange(4 * rate) + k) % 200, samples=rate)
               for k, rate in enumerate(rates)]
    radioeeg("convert", write(*signals, records=4), "out.edf")
    assert record_bytes("out.edf") <= ADVISED_BYTES and edflib("out.edf") == edflib("in.edf")
    assert float(Path("out.edf").read_bytes()[244:252]) == seconds


def test_rates_that_allow_no_such_record_get_a_notice():
    signals = [signal("E", np.zeros(4 * rate), samples=rate) for rate in (40000, 1)]
    assert "advises at most" in radioeeg("convert", write(*signals, records=4), "out.edf").stderr


def marker_signal(count):
    """`count` markers, all in the first of four seconds."""
    lists = [f"+{k}\x14\x14\0" for k in range(4)]
    lists[0] += "".join(f"+0.5\x14marker number {k}\x14\0" for k in range(count))
    content = b"".join(text.encode().ljust(30 * count, b"\0") for text in lists)
    return signal("EDF Annotations", np.frombuffer(content, "<i2"), samples=15 * count)


@pytest.mark.parametrize("rates, count", [((29000, 1), 450), ((), 3000)])
def test_annotations_grow_only_to_the_advised_size(rates, count):
    signals = [signal("E", np.zeros(4 * rate), samples=rate) for rate in rates]
    write(*signals, marker_signal(count), variant="EDF+C", records=4)
    radioeeg("convert", "in.edf", "out.edf")
    assert record_bytes("out.edf") <= ADVISED_BYTES
    assert sorted(edflib("out.edf")[1]) == sorted((0.5, 0, f"marker number {k}")
                                                  for k in range(count))


def test_mne_reads_annotations_alone_from_several_records():
    import mne
    radioeeg("convert", write(marker_signal(1000), variant="EDF+C", records=4), "out.edf")
    assert list(mne.read_annotations("out.edf").onset) == [0.5] * 1000


@pytest.mark.parametrize("rates, rate", [
    ((256,), 199.9), ((256,), 141.0371), ((256,), 33333.3), ((256, 100, 1), 200),
    ((256, 100, 1), 0.7), ((500, 125, 12), 250.37), ((256, 100), 141.0371)])
def test_a_corrected_rate_keeps_every_sample_and_the_markers_on_theirs(rates, rate):
    signals = [signal(f"E{one}", np.arange(4 * one) % 199 + 1, samples=one) for one in rates]
    times = notes("+0\x14\x14", "+1\x14\x14", "+2\x14\x14", "+3\x14\x14\0+3.5\x14blink\x14")
    write(*signals, times, variant="EDF+C", records=4)
    radioeeg("convert", "in.edf", "out.edf", "--rate", rate)
    found = info("out.edf")
    values, markers = edflib("out.edf")
    for before, after, channel, one in zip(signals, values, found["channels"], rates, strict=True):
        assert after[:4 * one] == list(before["counts"] / 2) and channel["samples"] == 4 * one
        assert channel["rate_hz"] == pytest.approx(rate * one / rates[0], rel=1e-6)
    onset, = (onset for onset, _, text in markers if text == "blink")
    assert onset * found["channels"][0]["rate_hz"] == pytest.approx(3.5 * rates[0], abs=0.004)
    assert found["lost_samples"] == 0 and record_bytes("out.edf") <= ADVISED_BYTES


def test_a_date_in_place_of_the_version():
    path = Path(write(signal()))
    clean = radioeeg("convert", path, "-").stdout
    path.write_bytes(b"20200101" + path.read_bytes()[8:])
    assert radioeeg("convert", path, "-").stdout == clean
    path.write_bytes(path.read_bytes().replace(b"512 ", b"999 "))
    radioeeg("info", path, status=1)
