"""Other people's EDF readers."""
import ctypes
import warnings


def mne_raw(path):
    import mne
    read = mne.io.read_raw_bdf if str(path).endswith(".bdf") else mne.io.read_raw_edf
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return read(path, preload=True, stim_channel=None, verbose="error")


def mne_annotations(annotations):
    return [(note["onset"], note["duration"], note["description"]) for note in annotations]


class Header(ctypes.Structure):
    _fields_ = [
        *((name, ctypes.c_int) for name in ("handle", "filetype", "signals")),
        ("duration", ctypes.c_longlong),
        *((name, ctypes.c_int) for name in ("day", "month", "year")),
        ("subsecond", ctypes.c_longlong),
        *((name, ctypes.c_int) for name in ("second", "minute", "hour")),
        *((name, ctypes.c_char * size) for name, size in dict(
            patient=81, recording=81, patientcode=81, gender=16, birthdate=16).items()),
        ("birthdate_parts", ctypes.c_int * 3),
        *((name, ctypes.c_char * 81) for name in (
            "patient_name", "patient_additional", "admincode", "technician", "equipment",
            "recording_additional")),
        ("rest", ctypes.c_char * 2000000)]


def edflib_header(path):
    """The start and the subfields, as EDFlib reads them."""
    library, header = ctypes.CDLL("libedf.so"), Header()
    assert library.edfopen_file_readonly(str(path).encode(), ctypes.byref(header), 2) == 0
    library.edfclose_file(header.handle)
    start = (f"{header.year}-{header.month:02}-{header.day:02}T{header.hour:02}:{header.minute:02}:"
             f"{header.second:02}.{header.subsecond // 10:06}")
    return {name: value.decode() for name, _ in Header._fields_[:-1]
            if isinstance(value := getattr(header, name), bytes)} | {"start": start}


class Annotation(ctypes.Structure):
    _fields_ = [("onset", ctypes.c_longlong), ("duration_l", ctypes.c_longlong),
                ("duration", ctypes.c_char * 16), ("text", ctypes.c_char * 513)]


def edflib(path):
    """(signals, annotations) as EDFlib reads them, or None if it refuses the file."""
    library = ctypes.CDLL("libedf.so")
    header = (ctypes.c_int * 500000)()  # starts with the handle, the type and the signal count
    if library.edfopen_file_readonly(str(path).encode(), header, 2) != 0:
        return None
    handle, signals, annotations = header[0], [], []
    for signal in range(header[2]):
        values, block = [], (ctypes.c_double * 65536)()
        while (count := library.edfread_physical_samples(handle, signal, len(block), block)) > 0:
            values += block[:count]
        signals.append(values)
    entry = Annotation()
    while library.edf_get_annotation(handle, len(annotations), ctypes.byref(entry)) == 0:
        annotations.append((entry.onset / 1e7, float(entry.duration or 0), entry.text.decode()))
    library.edfclose_file(handle)
    return signals, annotations
