"""EDF and BDF files built field by field, as other programs might write them."""
from pathlib import Path

import numpy as np

FIXED = dict(patient=80, recording=80, date=8, time=8, size=8, variant=44, records=8, seconds=8,
             count=4)
SIGNAL = dict(label=16, transducer=80, unit=8, low=8, high=8, least=8, most=8, prefilter=80,
              samples=8, note=32)
RAMP = np.arange(-20, 20)


def pad(value, width):
    return (value if isinstance(value, bytes) else str(value).encode()).ljust(width)


def signal(label="Fp1", counts=RAMP, **fields):
    return dict(label=label, counts=counts, unit="uV", low=-100, high=100, least=-200, most=200,
                samples=10) | fields


def notes(*lists, padding=b"\0"):
    content = b"".join(text.encode().ljust(60, padding) for text in lists)
    return signal("EDF Annotations", np.frombuffer(content, "<i2"), samples=30)


def write(*signals, path="in.edf", slack=b"", **fields):
    records = len(signals[0]["counts"]) // 10 if "records" not in fields else 4
    fields = dict(date="02.03.04", time="05.06.07", size=256 * (len(signals) + 1), seconds=1,
                  records=records, count=len(signals)) | fields
    width = 3 if path.endswith(".bdf") else 2
    content = b"\xffBIOSEMI" if width == 3 else pad(0, 8)
    content += b"".join(pad(fields.get(key, ""), size) for key, size in FIXED.items())
    content += b"".join(pad(one.get(key, ""), size)
                        for key, size in SIGNAL.items() for one in signals)
    samples = np.hstack([np.reshape(one["counts"], (records, -1)) for one in signals])
    samples = samples.astype("<i4").reshape(-1, 1).view("u1")[:, :width]
    Path(path).write_bytes(content + slack + samples.tobytes())
    return path


def annotations(found):
    return [(note["onset_s"], note["duration_s"], note["text"]) for note in found["annotations"]]
