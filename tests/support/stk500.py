"""STK500v1 on a pseudo-terminal: a programmer that holds a new ATtiny2313, or a bootloader."""
import os
import termios
import threading
import tty

IN_SYNC, OK, END = b"\x14", b"\x10", b"\x20"
GET_SYNC, GET_PARAMETER, SET_DEVICE_EXT, LOAD_ADDRESS, UNIVERSAL = 0x30, 0x41, 0x45, 0x55, 0x56
WRITE_PAGE, READ_PAGE, BOOTLOADER_SIGNATURE = 0x64, 0x74, 0x75
ARGUMENT_BYTES = {0x40: 2, GET_PARAMETER: 1, 0x42: 20, SET_DEVICE_EXT: 1, LOAD_ADDRESS: 2,
                  UNIVERSAL: 4, WRITE_PAGE: 3, READ_PAGE: 3}

# avrdude opens with two requests whose answers it throws away for 0.25 s each. It takes a later
# answer for that of its next request, and never recovers. So these get none, as from an Arduino
# that is still starting. For every other answer it waits 5 s.
OPENING_SYNCS = 2

# The chip's own serial programming instructions, by their first two bytes.
ERASE = b"\xac\x80"
READ_FUSE = {b"\x50\x00": "low", b"\x58\x08": "high", b"\x50\x08": "extended"}
WRITE_FUSE = {b"\xac\xa0": "low", b"\xac\xa8": "high", b"\xac\xa4": "extended"}
READ_SIGNATURE = 0x30


class Programmer:
    def __init__(self):
        self.signature = b"\x1e\x91\x0a"
        self.fuses = {"low": 0x64, "high": 0xDF, "extended": 0xFF}
        self.flash = bytearray(2048)  # not blank: a write without an erase would show
        self.address = 0
        self.speed = None

    def __enter__(self):
        master, self.slave = os.openpty()
        tty.setraw(self.slave)
        self.port = os.ttyname(self.slave)
        self.line = open(master, "rb")
        self.thread = threading.Thread(target=self.serve, daemon=True)
        self.thread.start()
        return self

    def __exit__(self, *_):
        os.close(self.slave)
        self.thread.join()
        self.line.close()

    def serve(self):
        syncs = 0
        try:
            while True:
                command = self.line.read(1)[0]
                reply = self.answer(command, self.line.read(ARGUMENT_BYTES.get(command, 0)))
                assert self.line.read(1) == END
                syncs = syncs + 1 if command == GET_SYNC else 0
                if not 0 < syncs <= OPENING_SYNCS:
                    os.write(self.line.fileno(), IN_SYNC + reply + OK)
        except OSError:
            pass  # the other end has closed

    def answer(self, command, arguments):
        if command == BOOTLOADER_SIGNATURE:  # the ArduinoISP sketch knows this one too
            return self.signature
        if command == GET_PARAMETER:
            self.speed = termios.tcgetattr(self.slave)[5]
            return b"\x02"
        if command == UNIVERSAL:
            return bytes([self.instruct_chip(arguments)])
        if command == SET_DEVICE_EXT:
            self.line.read(arguments[0] - 1)
        if command == LOAD_ADDRESS:
            self.address = 2 * int.from_bytes(arguments, "little")
        if command in (READ_PAGE, WRITE_PAGE):
            page = slice(self.address, self.address + int.from_bytes(arguments[:2], "big"))
            if command == READ_PAGE:
                return bytes(self.flash[page])
            written = self.line.read(page.stop - page.start)
            self.flash[page] = bytes(old & new for old, new in zip(self.flash[page], written))
        return b""

    def instruct_chip(self, instruction):
        operation = instruction[:2]
        if instruction[0] == READ_SIGNATURE:
            return self.signature[instruction[2] & 3]
        if operation in READ_FUSE:
            return self.fuses[READ_FUSE[operation]]
        if operation in WRITE_FUSE:
            name = WRITE_FUSE[operation]
            self.fuses[name] = instruction[3] | (0xFE if name == "extended" else 0)
        if operation == ERASE:
            self.flash[:] = b"\xff" * len(self.flash)
        return 0


class Bootloader(Programmer):
    """A Nano's: it rewrites a page in one go, and would do so to its own."""
    START = 0x7E00

    def __init__(self):
        super().__init__()
        self.signature = b"\x1e\x95\x0f"
        self.flash = bytearray(self.START) + b"BOOT" * 128
        self.instructions = []

    def answer(self, command, arguments):
        if command == UNIVERSAL:
            self.instructions.append(arguments[:2])
            return b"\x00"
        if command == WRITE_PAGE:
            size = int.from_bytes(arguments[:2], "big")
            self.flash[self.address:self.address + size] = b"\xff" * size
        return super().answer(command, arguments)
