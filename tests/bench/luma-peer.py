#!/usr/bin/python3
"""The peer for a MAX7219: what a user of luma.led_matrix writes, with a stand-in for spidev.

With no argument it shows 1234. With a number it counts up to that, and prints the bits that the
counter took and its own resident memory in KiB.
"""
import sys

from luma.core.interface.serial import noop, spi
from luma.core.virtual import sevensegment
from luma.led_matrix.device import max7219


class Wire:
    """What luma needs of spidev.SpiDev."""

    def __init__(self) -> None:
        self.bits = 0
        self.registers: dict[int, int] = {}

    def open(self, port: int, device: int) -> None:
        pass

    def close(self) -> None:
        pass

    def writebytes(self, data: list[int]) -> None:
        self.bits += 8 * len(data)
        self.registers[data[0]] = data[1]


def resident_kib() -> int:
    with open("/proc/self/status", encoding="ascii") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmRSS:"))


def main() -> None:
    wire = Wire()
    device = max7219(spi(spi=wire, gpio=noop()))
    # Otherwise luma would clear the display as the script ends.
    device.persist = True
    display = sevensegment(device)

    if len(sys.argv) > 1:
        wire.bits = 0
        for value in range(int(sys.argv[1])):
            display.text = f"{value:8}"
        print(wire.bits, resident_kib())
        return

    display.text = "1234"
    if [wire.registers[address] for address in (8, 7, 6, 5)] != [0x30, 0x6D, 0x79, 0x33]:
        sys.exit("luma did not send 1234")


main()
