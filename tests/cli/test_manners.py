"""The command line takes what people are likely to type."""
import pytest
from live import write_capture
from programs import info, radioeeg


@pytest.mark.parametrize("typed, meant", [
    ("recrod", "record"), ("Sleep", "sleep"), ("analysis", "analyze"), ("conv", "convert"),
    ("port", "ports"), ("speller", "spell"), ("banana", None), ("x" * 100, None), ("", None)])
def test_a_mistyped_command(typed, meant):
    said = radioeeg(typed, status=2).stderr
    assert (f'did you mean "radioeeg {meant}"' if meant else "radioeeg --help") in said


def test_other_ways_to_say_it():
    write_capture("a.cap", 1000)
    assert radioeeg("help", "sleep").stdout == radioeeg("sleep", "--help").stdout
    assert "did you mean" in radioeeg("help", "slep", status=2).stderr
    assert radioeeg("analyse", "a.cap").stdout == radioeeg("analyze", "a.cap").stdout
    radioeeg("convert", "a.cap", "-o", "a.edf")
    assert info("a.edf")["duration_s"] == 5
    assert "name one output" in radioeeg("convert", "a.cap", "b.edf", "-o", "c.edf",
                                         status=2).stderr


@pytest.mark.parametrize("label", ["Лоб", "Подбородочная мышца"])
def test_a_label_is_found_as_it_was_typed(label):
    radioeeg("convert", write_capture("a.cap", 400), "a.edf", "--labels", "Fp1," + label)
    assert info("a.edf", "--channel", label)["channels"] == info("a.edf")["channels"][1:]
