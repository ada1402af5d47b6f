"""Our own CSV read back, from a file and from a pipe."""
import subprocess
from pathlib import Path

import pytest
from programs import command, info, radioeeg, rows, sim


@pytest.fixture
def capture():
    sim("--seconds", 4, "--loss", 0.05, "--outage", "1.6,1", "-o", "in.cap")
    with open("in.cap", "a") as file:
        file.write('# marker: 4.1 =eyes, "closed"\n')
    return "in.cap"


@pytest.mark.parametrize("units", ["uV", "counts"])
def test_round_trip_is_exact(capture, units):
    radioeeg("convert", capture, "a.csv", "--units", units)
    radioeeg("convert", "a.csv", "b.csv", "--units", units)
    text = Path("a.csv").read_text()
    assert "lost" in text and "suspect" in text
    assert Path("b.csv").read_text() == text
    assert Path("b.markers.csv").read_text() == Path("a.markers.csv").read_text()
    assert info("a.markers.csv")["annotations"][0]["text"] == '=eyes, "closed"'

    radioeeg("convert", capture, "direct.edf")
    radioeeg("convert", "a.csv", "by_csv.edf")
    direct, by_csv = Path("direct.edf").read_bytes(), Path("by_csv.edf").read_bytes()
    assert by_csv[256:1024] == direct[256:1024]
    assert rows("by_csv.edf") == rows("direct.edf")


def test_deleted_rows_become_lost(capture):
    lines = radioeeg("convert", capture, "-").stdout.splitlines(keepends=True)
    Path("cut.csv").write_text("".join(line for line in lines if "lost" not in line))
    assert rows("cut.csv") == rows(capture)


def test_slower_channels_keep_their_rates():
    slow = {int(k * 200 / 128 + 0.5): k for k in range(512)}
    text = "time_s,a,b,c,status\n" + "".join(
        f"{i / 200:.3f},{i % 9},{slow.get(i, '')},{i if i % 200 == 0 and i != 400 else ''},ok\n"
        for i in range(800))
    Path("mixed.csv").write_text(text)
    assert [c["rate_hz"] for c in info("mixed.csv")["channels"]] == [200, 128, 1]


def test_a_pipe_gives_rows_before_it_ends(capture):
    lines = radioeeg("convert", capture, "-").stdout.splitlines(keepends=True)
    with subprocess.Popen(["timeout", "20", *command("radioeeg", "convert", "-", "-")], text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as reader:
        last = max(i for i in range(100) if lines[i].endswith(",ok\n"))
        reader.stdin.writelines(lines[:last + 1])
        reader.stdin.flush()
        assert [reader.stdout.readline() for _ in range(last + 1)] == lines[:last + 1]
        reader.stdin.writelines(lines[last + 1:])
        reader.stdin.close()
        assert reader.stdout.readlines() == lines[last + 1:]
    assert reader.returncode == 0


def test_a_stored_table_on_a_pipe_gets_its_whole_range():
    text = "time_s,x_uV,status\n" + "".join(f"{i / 100:.3f},{i},ok\n" for i in range(20000))
    radioeeg("convert", "-", "out.edf", input=text)
    assert radioeeg("convert", "out.edf", "-").stdout == text
