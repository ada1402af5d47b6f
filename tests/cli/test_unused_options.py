"""No option is ignored in silence."""
from pathlib import Path

import pytest
from live import Radio, write_capture
from programs import radioeeg, sim


@pytest.mark.parametrize("arguments, message", [
    ("info a.edf --baud 9600", "--baud has no effect"),
    ("info a.edf --device p2", "--device has no effect"),
    ("info a.edf --channel 1 --channel=2", '--channel is given twice; "2" replaces "1"'),
    ("convert a.edf b.edf --units counts", "--units has no effect"),
    ("convert a.edf b.csv --subject Ann", "--subject has no effect"),
    ("convert a.edf b.csv --units counts --calibration 2,2", "--calibration has no effect"),
    ("spell --device p2", "no effect in practice"),
])
def test_an_option_with_no_effect_is_named(arguments, message):
    radioeeg("convert", write_capture("a.cap", 400), "a.edf")
    assert message in radioeeg(*arguments.split()).stderr


def test_options_that_apply_are_not_remarked_on():
    said = radioeeg("convert", write_capture("a.cap", 400), "a.csv", "--units", "counts",
                    "--rate", 200, "--rate", 200, "--device", "radio", "--force", "--force").stderr
    assert said.startswith("radioeeg: wrote") and said.count("\n") == 1


def test_a_folder_or_pattern_beside_a_name():
    with Radio():
        said = radioeeg("record", "port", "-o", "a.edf", "--folder", "x", "--pattern", "y",
                        "--duration", 0.3).stderr
    assert "--folder has no effect" in said and "--pattern has no effect" in said


def test_a_second_output_is_written_or_refused():
    sim("--seconds", 31, "-o", "a.cap")
    radioeeg("sleep", "a.cap", "-o", "a.pdf", "-o", "a.csv")
    assert Path("a.pdf").read_bytes().startswith(b"%PDF")
    assert Path("a.csv").read_text().startswith("start_s,stage")
    assert "only one output" in radioeeg("blinks", "a.cap", "-o", "b.csv", "--output", "c.csv",
                                         status=2).stderr
    assert "only one output" in sim("-o", "b.bin", "-o", "c.bin", status=2).stderr
    assert not list(Path().glob("[bc].*"))
