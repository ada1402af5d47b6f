"""The judges themselves, on files that our programs did not write."""
from pathlib import Path

from edf_files import RAMP, notes, signal, write
from judges import CURRENT_EDFLIB, edflib, edflib_header, edflib_refusals, need_current_edflib


def edf_plus(**fields):
    stamps = notes("+0.25\x14\x14\0+0.75\x150.125\x14a\nб\x14",
                   *(f"+{second}.25\x14\x14" for second in (1, 2, 3)))
    return write(signal("EEG Fpz-M1", transducer="cup", **fields),
                 stamps | dict(unit="", least=-32768, most=32767), variant="EDF+C",
                 patient="P1 F 02-MAY-1951 Ann", recording="Startdate 02-MAR-2004 S2 T3 E4")


def test_every_version_reads_what_is_there():
    assert edflib(edf_plus()) == ([list(RAMP / 2)], [(0.5, 0.125, "a\nб")])
    assert edflib_header("in.edf").items() >= dict(
        start="2004-03-02T05:06:07.250000", gender="Female", patient_name="Ann", equipment="E4",
        labels=["EEG Fpz-M1"], transducers=["cup"]).items()
    Path("cut.edf").write_bytes(Path("in.edf").read_bytes()[:-1])
    assert edflib("cut.edf") is None


def test_the_current_version_is_among_them_and_its_refusal_counts():
    need_current_edflib()
    assert max(edflib_refusals(edf_plus(note="in a reserved field"))) >= CURRENT_EDFLIB
    assert edflib("in.edf") is None
