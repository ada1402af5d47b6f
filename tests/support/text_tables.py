"""Reading a text, given as a string, through the real program."""
import csv
import json
from pathlib import Path

from programs import radioeeg


def save(text, encoding="utf-8"):
    Path("in.txt").write_bytes(text.encode(encoding))
    return "in.txt"


def read(text, *arguments):
    """The summary, and the messages."""
    result = radioeeg("info", save(text), "--json", *arguments)
    return json.loads(result.stdout), result.stderr


def channels(summary):
    return [(c["label"], c["unit"], c["rate_hz"]) for c in summary["channels"]]


def values(path, *arguments):
    lines = radioeeg("convert", path, "-", *arguments).stdout.splitlines()[1:]
    return [[float(cell) if cell else None for cell in row[1:-1]] for row in csv.reader(lines)]
