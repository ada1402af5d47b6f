"""Other programs' text files, and what spreadsheets make of them."""
import random

import numpy as np
import pytest
from programs import data, info, radioeeg
from text_tables import channels, read, save, values

WAVE = [round(1500 * np.sin(i), 2) for i in range(60)]
PLAIN = "time,Fp1 (uV)\n" + "".join(f"{i / 250:.3f},{v:.2f}\n" for i, v in enumerate(WAVE))
RUSSIAN = PLAIN.replace(",", ";").replace(".", ",")


@pytest.mark.parametrize("text, encoding", [
    (PLAIN, "utf-8-sig"),
    (PLAIN.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
    ("Запись 12;\n;\n" + RUSSIAN.replace("time", "Время, с").replace("uV", "мкВ"), "cp1251"),
    (RUSSIAN.replace("\n", "\n;\n") + "Mean;3,5\n", "utf-8"),
    ("".join('"' + line.replace(";", '","') + '"\n' for line in RUSSIAN.splitlines()), "utf-8"),
    (PLAIN.replace("Fp1 (uV)", "Fp1\ns,µV"), "cp1252"),
    (PLAIN.replace(" (uV)", "_uV").replace(",", "   "), "utf-8"),
    ("time;Fp1\n" + "".join(f"{i / 250};{v:,} uV\n" for i, v in enumerate(WAVE)), "utf-8"),
], ids=range(8))
def test_saved_any_way_it_reads_the_same(text, encoding):
    assert channels(info(save(text, encoding))) == [("Fp1", "uV", 250)]
    assert values("in.txt") == [[v] for v in WAVE]


def test_cyrillic_names_survive_their_code_page():
    assert channels(info(save(RUSSIAN.replace("Fp1", "Лоб"), "cp1251")))[0][0] == "Лоб"


def test_a_bare_column_asks_for_its_rate_and_marks_lead_off():
    text = "AD8232 ready\r\n512\r\n!\r\n!\r\n5x3\r\n514\r\n!\r\n515\r\n"
    assert "--rate" in radioeeg("info", save(text), status=1).stderr
    summary, said = read(text, "--rate", 100, "--device", "text")
    assert channels(summary) == [("raw", "unknown", 100)] and "line 5" in said
    assert [(a["onset_s"], a["text"]) for a in summary["annotations"] if a["text"] == "lead off"] \
        == [(0.01, "lead off"), (0.05, "lead off")]
    assert values("in.txt", "--rate", 100) == [[512], [None], [None], [None], [514], [None], [515]]


def test_a_lone_comma_is_decided_by_evidence_or_reported():
    assert values(save("12,5\n13,05\n11,25\n"), "--rate", 1) == [[12.5], [13.05], [11.25]]
    assert values(save("a,b\n12,5\n13,7\n"), "--rate", 1) == [[12, 5], [13, 7]]
    assert "two columns" in read("12,5\n9,7\n11,2\n", "--rate", 1)[1]


@pytest.mark.parametrize("header", ["timestamp,raw,voltage\n", ""])
def test_a_serial_log_with_a_reboot_and_a_gap(header):
    boot = "rst:0x1 (POWERON_RESET),boot:0x13\nSample rate: 200 Hz\n" + header
    run = [f"{900 + 8 * i},{8000 + i % 7},{(8000 + i % 7) / 8000:.4f}\n" for i in range(300)]
    summary, said = read(boot + "".join(run[:100] + run[110:]) + "3300,80\n" + boot + "".join(run))
    assert channels(summary) == [("raw", "unknown", 125), ("voltage", "V", 125)]
    assert (summary["samples"], summary["lost_samples"]) == (600, 10)
    assert [a["onset_s"] for a in summary["annotations"] if a["text"] == "restart"] == [2.4]
    assert "claims 200 Hz, but its times give 125 Hz" in said


def test_milliseconds_that_mostly_step_by_one_are_no_index():
    summary, _ = read("".join(f"{int(i / 0.86)},{i % 7},{i % 7 / 8000:.4f}\n" for i in range(900)))
    assert channels(summary)[0] == ("raw", "unknown", 860) and summary["lost_samples"] == 0


def test_a_given_rate_wins_with_a_notice():
    summary, said = read(PLAIN, "--rate", 200)
    assert channels(summary)[0][2] == 200 and "250 Hz" in said


def clock(seconds):
    return f"{seconds // 3600 % 24:02.0f}:{seconds // 60 % 60:02.0f}:{seconds % 60:06.3f}"


@pytest.mark.parametrize("name, write", [
    ("time_ms", lambda t: f"{1000 * t:.0f}"),
    ("t", lambda t: f"{1e6 * t:.0f}"),
    ("timestamps", lambda t: f"{1.7e9 + t:.3f}"),
    ("when", lambda t: f"{1.7e12 + 1000 * t:.0f}"),
    ("Time", lambda t: clock(86395 + t)),
    ("Time", lambda t: "2026-03-01T" + clock(60 + t)),
], ids=range(6))
@pytest.mark.parametrize("clump", [1, 12])
def test_times_give_the_rate_and_only_real_gaps(name, write, clump):
    chance = random.Random(1)
    late = [chance.uniform(0, 0.01) * (clump > 1) for _ in range(6000)]
    times = [(i // clump + 1) * clump / 256 + late[i // clump] for i in range(6000)]
    if clump > 1:
        times[1200:1320] = [times[1319]] * 120  # the PC stalls, and catches up
    del times[3000:3240]
    lines = (f"{write(t)},{chance.randrange(99)}\n" for t in times)
    summary, _ = read(f"{name},x\n" + "".join(lines))
    assert channels(summary) == [("x", "unknown", pytest.approx(256, abs=0.1))]
    assert summary["gaps"] == 1 and abs(summary["lost_samples"] - 240) <= 3 * (clump > 1)


@pytest.mark.parametrize("tail", ["", ", 12:00:{0:06.3f}", ", 12:00:{0:06.3f}, 15579360{1:05}"])
def test_old_openbci_files_have_no_header(tail):
    text = "%OpenBCI Raw EEG Data\n%\n%Sample Rate = 250.0 Hz\n%First Column = SampleIndex\n"
    for i in (i for i in range(900) if i not in (255, 256, 600)):
        text += f"{i % 256}" + f", {60000 + i % 5}.25" * 8 + ", 0.00" * 3
        text += tail.format(i // 10 * 0.04, i // 10 * 40) + "\n"
    summary, _ = read(text)
    assert channels(summary) == [(f"EXG Channel {i}", "uV", 250) for i in range(8)]
    assert (summary["samples"], summary["lost_samples"]) == (900, 3)


def test_only_signals_become_channels():
    summary, _ = read(",Sample Index,Time (s),Cz,Status,Marker,Who\n" + "".join(
        f"{i},{i + 7},{i / 100},{i % 5},192,{3 * (i in (20, 21))},me\n" for i in range(50)))
    assert channels(summary) == [("Cz", "unknown", 100)]
    assert [(a["onset_s"], a["text"]) for a in summary["annotations"]] == [(0.2, "3")]


@pytest.mark.parametrize("text, message", [
    ("Dear reader,\nthere are no samples here.\n", "no rows of numbers"),
    ("time,x\n3,1\n2,5\n1,2\n0,4\n", "run backwards"),
    ("index,time\n0,0.1\n1,0.2\n", "no column holds a signal"),
    ("a\tb\n1,234\t5,678\n2,345\t987\n", "decimals or thousands"),
    ("1.5," * 2000 + "\n", "limit of 1024 channels"),
    (PLAIN + "999999,1\n", "limit of 72 hours"),
], ids=range(6))
def test_what_cannot_be_read_is_named(text, message):
    said = radioeeg("info", save(text), status=1).stderr
    assert "in.txt" in said and message in said


@pytest.mark.parametrize("name, rate, skip, columns, factor", [
    ("muse.csv", 256, 1, range(1, 6), 1),
    ("openbci-v6.txt", 250, 5, range(1, 12), 1),
    ("ads1115-log.txt", 141.2, 4, [2], 1e6),
])
def test_public_files_agree_with_numpy(name, rate, skip, columns, factor):
    path = data("streams/" + name)
    assert {c["rate_hz"] for c in info(path)["channels"]} == {rate}
    expected = np.loadtxt(path, delimiter=",", skiprows=skip, usecols=columns, ndmin=2)
    np.testing.assert_allclose(values(path), expected * factor, rtol=1e-12)
