"""--electrodes, --labels and --calibration: which channel gets what, and from where."""
import json
import re
from pathlib import Path

import pytest
from judges import edflib, edflib_header
from live import UV, Radio, packet, write_capture
from nights import night, write_edf
from programs import info, radioeeg, sim


def write_settings(text):
    path = Path(".config/radioeeg/settings.ini")
    path.parent.mkdir(parents=True)
    path.write_text(text)


def steady(index):
    return packet(index, (1000, 2000))


def read_columns(text):
    """Each column's label, and its value in counts of the device. It shows channel and factor."""
    lines = text.splitlines()
    pairs = zip(lines[0].split(",")[1:-1], lines[5].split(",")[1:-1])
    return [(name.removesuffix("_uV"), round(float(value) / UV)) for name, value in pairs]


def write_steady(notes=""):
    lines = [f"{k / 200:.3f} {steady(k).hex()}\n" for k in range(50)]
    Path("in.cap").write_text("# radioeeg capture 1\n" + notes + "".join(lines))
    return "in.cap"


@pytest.mark.parametrize("notes, options, columns, notice", [
    ("", "--channel 2 --labels EMG", [("EMG", 2000)], None),
    ("", "--channel 2 --electrodes chin", [("EMG Chin", 2000)], None),
    ("", "--channel 2 --calibration 3", [("ch2", 6000)], None),
    ("", "--channel ch2 --labels Fp1,EMG --calibration 5,3", [("EMG", 6000)], None),
    ("", "--channel 2 --labels ,EMG", [("EMG", 2000)], None),
    ("", "--channel B,A --labels A,B --calibration 5,3", [("B", 6000), ("A", 5000)], None),
    ("", "--electrodes Fpz-M1 --labels ,jaw", [("EEG Fpz-M1", 1000), ("jaw", 2000)], None),
    ("", "--channel 2,1 --labels Chin,Fp1", [("Fp1", 2000), ("Chin", 1000)],
     'channel 2 (ch2) gets "Fp1", channel 1 (ch1) gets "Chin"'),
    ("", "--channel 2,1 --calibration 5,3", [("ch2", 6000), ("ch1", 5000)],
     'channel 2 (ch2) gets "3", channel 1 (ch1) gets "5"'),
    ("", "--channel 2,1 --electrodes Fpz,Chin", [("EMG Chin", 2000), ("EEG Fpz", 1000)],
     'channel 2 (ch2) gets "Chin"'),
    ("", "--channel 2 --labels EMG,", [("ch2", 2000)], "channel 2 (ch2) gets nothing"),
    ("", "--channel ch2 --labels ch2,x", [("ch2", 1000)], 'channel 1 (ch1) gets "ch2"'),
    ("", "--electrodes Fpz,M1", [("EEG Fpz", 1000), ("EEG M1", 2000)], "nothing below 60 Hz"),
    ("labels: A", "--channel 2", [("ch2", 2000)], None),
    ("labels: A,B\n# calibration: 5,3", "--channel 2,1", [("B", 6000), ("A", 5000)], None),
    ("labels: A,B", "--channel B --labels C", [("C", 2000)], None),
    ("labels: A,B", "--electrodes Cz", [("EEG Cz", 1000), ("B", 2000)], '"A" in the labels'),
    ("electrodes: Cz,Chin", "--labels A", [("A", 1000), ("EMG Chin", 2000)],
     '"Cz" in the electrodes'),
    ("labels: A\n# electrodes: Cz", "", [("EEG Cz", 1000), ("ch2", 2000)], '"A" in the labels'),
    ("electrodes: gold cups", "", [("ch1", 1000), ("ch2", 2000)], "without the electrodes")])
def test_which_channel_gets_what(notes, options, columns, notice):
    result = radioeeg("convert", write_steady(f"# {notes}\n"), "-", *options.split())
    assert read_columns(result.stdout) == columns
    said = result.stderr.splitlines()[:-1]
    assert [notice in line for line in said] == ([True] if notice else []), said


@pytest.mark.parametrize("choice, labels, columns, notice", [
    ("4,3", "X,Y", "X_uV,Y_uV", None),
    ("2,3", "X,Y", "Y_uV,c_uV", 'channel 2 (b) gets "Y", channel 3 (c) gets nothing'),
    ("3,1", "X,Y", "c_uV,X_uV", 'channel 3 (c) gets nothing, channel 1 (a) gets "X"'),
    ("2,3", ",X,Y", "X_uV,Y_uV", None)])
def test_a_label_that_reaches_a_chosen_channel_stays_on_it(choice, labels, columns, notice):
    path = write_edf(Path("in.edf"), {name: [0] * 100 for name in "abcd"})
    result = radioeeg("convert", path, "-", "--channel", choice, "--labels", labels)
    assert result.stdout.startswith(f"time_s,{columns},")
    assert notice in result.stderr if notice else " gets " not in result.stderr


@pytest.mark.parametrize("options, text", [
    (["--electrodes", "Fzp-M1"], '"Fzp" is no known electrode site'),
    (["--electrodes", "Fpz-ear"], '"ear" is no known electrode site'),
    (["--electrodes", "Fpz-"], "one site, or two"),
    (["--electrodes", "Fpz-M1-M2"], "one site, or two"),
    (["--electrodes", "Fpz-fpz"], "two different"),
    (["--electrodes", "EMG Sternocleidomastoid"], "room for 16"),
    (["--electrodes", "EEG Лоб"], "ASCII"),
    (["--electrodes", "Chin,EMG chin"], "for two channels"),
    (["--electrodes", "Fpz,Chin,E1"], "there are 2"),
    (["--electrodes", "Fpz", "--labels", "A"], "leave one out"),
    (["--channel", "2", "--calibration", "x"], "one factor for each")])
def test_bad_lists_are_refused(options, text):
    assert text in radioeeg("convert", write_steady(), "out.edf", *options, status=2).stderr
    assert not Path("out.edf").exists()


def test_edflib_reads_standard_labels_and_transducers():
    radioeeg("convert", write_capture("in.cap", 400), "a.edf", "--electrodes", " fpz - m1,CHIN")
    header = edflib_header("a.edf")
    assert header["labels"] == ["EEG Fpz-M1", "EMG Chin"]
    assert header["transducers"] == ["Surface electrodes at Fpz and M1",
                                     "Surface electrodes at Chin"]

    edf = Path("a.edf")
    edf.write_bytes(edf.read_bytes().replace(b"Surface electrodes at Chin", b"AgAgCl".ljust(26)))
    radioeeg("convert", edf, "b.edf", "--electrodes", "e1-m2,emg Masseter")
    header = edflib_header("b.edf")
    assert header["labels"] == ["EOG E1-M2", "EMG Masseter"]
    assert header["transducers"] == ["Surface electrodes at E1 and M2", "AgAgCl"]


def test_a_slow_reading_keeps_its_name():
    edf = write_edf(Path("in.edf"), {"attention": [0] * 5}, rate=1)
    edf.write_bytes(edf.read_bytes().replace(b"uV", b"  ", 1))
    result = radioeeg("convert", edf, "-", "--electrodes", "Chin")
    assert result.stdout.startswith("time_s,attention,") and "has no electrodes" in result.stderr


def test_other_commands_give_the_same_results_with_electrodes():
    sim("--signal", write_edf(Path("in.edf"), {"EEG": night(["W", "N2", "N3"])}), "-o", "in.cap")
    radioeeg("convert", "in.cap", "plain.edf")
    radioeeg("convert", "in.cap", "named.edf", "--electrodes", "Fpz-M1,Chin")
    for command in "sleep", "blinks", "eyes":
        named = radioeeg(command, "named.edf").stdout
        assert named == radioeeg(command, "plain.edf").stdout and named.count("\n") > 1
    summary = json.loads(radioeeg("sleep", "named.edf", "--json").stdout)
    assert (summary["channel"], summary["muscle_channel"]) == ("EEG Fpz-M1", "EMG Chin")
    chosen = info("named.edf", "--channel", "chin,Fpz,fpz-m1")["channels"]
    assert [channel["label"] for channel in chosen] == ["EMG Chin", "EEG Fpz-M1", "EEG Fpz-M1"]


@pytest.mark.parametrize("choice, lists, notes", [
    ([], [], "# electrodes: Fpz-M1,Chin\n# calibration: 2,3\n"),
    (["--channel", 2], ["--electrodes", "LAT", "--calibration", 5],
     "# electrodes: Fpz-M1,LAT\n# calibration: 2,5\n")])
def test_a_replay_gives_the_same_file(choice, lists, notes):
    write_settings("[radio]\nelectrodes = Fpz-M1,Chin\ncalibration = 2,3\n")
    with Radio():
        radioeeg("record", "port", "-o", "live.edf", "--capture", "a.cap", "--duration", 3,
                 *choice, *lists)
    assert notes in Path("a.cap").read_text()
    radioeeg("convert", "a.cap", "again.edf", *choice)
    live, again = edflib_header("live.edf"), edflib_header("again.edf")
    for header in live, again:  # a live record has more room for annotations, and "c" is its size
        header["equipment"] = re.sub(r",c\d+", "", header["equipment"])
    assert again == live
    assert edflib("again.edf") == edflib("live.edf")


def test_settings_reach_ports_and_nothing_else():
    write_settings("[radio]\nelectrodes = Fpz-M1,Chin\ncalibration = 2,3\n")
    with Radio(steady):
        for arguments in ("record", "port", "-o", "-"), ("convert", "port", "-"):
            text = radioeeg(*arguments, "--duration", 0.3).stdout
            assert read_columns(text) == [("EEG Fpz-M1", 2000), ("EMG Chin", 6000)]
        chosen, = info("port", "--duration", 0.3, "--channel", "ch2")["channels"]
        assert chosen["label"] == "EMG Chin"
    assert read_columns(radioeeg("convert", write_steady(), "-").stdout) == [("ch1", 1000),
                                                                             ("ch2", 2000)]
    assert info("simulated", "--duration", 0.3)["channels"][0]["label"] == "ch1"


@pytest.mark.parametrize("command", [
    "record port", "convert port -", "info port", "analyze port", "sleep port", "blinks port",
    "eyes port", "spell port", "calibrate port", "calibrate --open port --closed port",
    "link port", "trim port"])
def test_every_command_reads_the_settings_for_a_port(command):
    write_settings("[radio]\nelectrodes = Fzp\n")
    with Radio():
        assert 'settings.ini: "Fzp" is no known' in radioeeg(*command.split(), status=1).stderr


@pytest.mark.parametrize("option, name", [("-o", "night.edf"), ("--capture", "night.cap")])
def test_a_second_evening_is_advised_a_dated_name(option, name):
    Path(name).write_text("the first night")
    said = radioeeg("record", "simulated", option, name, status=1).stderr
    assert said.index("dated name such as night-20") < said.index("--force")
    assert Path(name).read_text() == "the first night"


def test_a_dated_name_is_advised_where_the_first_night_became_bdf():
    Path("night.bdf").write_text("the first night")
    with Radio(lambda index: b"%d\n" % (index * 7919 % 4000000)):
        said = radioeeg("record", "port", "--device", "text", "--rate", 200, "-o", "night.edf",
                        status=1).stderr
    assert "night.bdf: already exists; choose a dated name" in said
    assert Path("night.bdf").read_text() == "the first night"
    radioeeg("record", "simulated", "-o", "night.edf", "--duration", 0.3)
