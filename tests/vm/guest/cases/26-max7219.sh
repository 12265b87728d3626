# shellcheck shell=bash
# The longest MAX7219 chain on spidev, and a short one on GPIO lines.

# A chip's registers are its digits from the right, with segment a in bit 6. Then come no decoding,
# full brightness, eight digits scanned, running, and no test. The nearest chip is on the right.
controls='00 0f 07 01 00'
first="7f 70 5f 5b 33 79 6d 30 $controls"
second="00 00 00 00 00 00 7e fb $controls"
blank="00 00 00 00 00 00 00 00 $controls"
long="$blank $blank $blank $blank $blank $blank $second $first"

# The model must be able to object, or its silence would prove nothing.
short_frame_is_caught() {
	head -c 2 /dev/zero >/dev/spidev0.0 && holds "$circuits/0" '*violation LOAD rose before*'
}

# The first controller has no mode 3, which this chip does not need.
circuit 0 plug max7219 spi no-mode-3 chain=8
circuit 1 plug max7219 chain=2
{
	board_section long max7219-8 0 spi && echo 'chain = 8'
	board_section short max7219-8 1 clk mosi cs && echo 'chain = 2'
} | serve

check 'eight on spidev: ledctl puts the right bytes in each' stores long 123456789.0 0 "$long"
check 'two on GPIO: likewise' stores short 123456789.0 1 "$second $first"
systemctl restart ledkeyd
comes_online long
comes_online short
check 'no stray LOAD or other violation, through a start, a stop and a start' no_violation 0 1

circuit 0 scramble
check 'the refresh heals random registers' eventually circuit_has 0 registers "$long"
systemctl stop ledkeyd
check 'with no violation' no_violation 0 1
check 'a LOAD after one word does count as a violation' short_frame_is_caught
