ledkeyd(8)

# NAME

ledkeyd - drive LED digit and keypad front panels, and serve them on D-Bus

# SYNOPSIS

*ledkeyd* [*--config* _FILE_] [*--simulate* _NAME_]... [*--user*] [*--trace* _DIR_]
\[*--state-dir* _DIR_] [*--check*] [*--doctor*] [*--park*] [*--verbose*]

*ledkeyd* [*--config* _FILE_] *--boards* | *--example* _NAME_

# DESCRIPTION

*ledkeyd* drives the panels of *ledkeyd.conf*(5) through spidev, i2c-dev or GPIO lines,
and serves them as *org.ledkey1*(5) describes. It normally runs as
_ledkeyd.service_, and is used through *ledctl*(1).

A panel whose device is missing or fails goes offline alone, with the cause in
the log and in *ledctl status*. It still accepts content, is tried again at
least every 2 s, and shows that content when it is back. With no panel
configured the daemon says so and waits for a reload.

# OPTIONS

*--config* _FILE_
	Read _FILE_ and not _/etc/ledkey/ledkeyd.conf_.

*--boards*
	List the chips with their pins, and the boards, and exit. Your own boards
	are those in _boards/_ beside the configuration file.

*--example* _NAME_
	Print a configuration for that chip or board on a Raspberry Pi, and exit. Its
	comments give the wiring and a warning about the voltage.

*--simulate* _NAME_
	Add a simulated panel of that chip or board. The panel has the same name, with
	\_ for each -. The default configuration is then not read.

*--user*
	Use the session bus and not the system bus.

*--trace* _DIR_
	Record each simulated or GPIO panel in _DIR/PANEL.vcd_, for sigrok and
	PulseView: a wire for each pin, named by its key in the configuration, in
	ticks of 100 ns. The file is complete after a clean exit. On real lines an
	input shows only as it was read, at the time of the edge before the read.

*--state-dir* _DIR_
	Keep each panel's content in _DIR_, and show it again at the next start in
	place of *start-text*. See *STATE*.

*--check*
	Print the configuration as it is understood, with its defaults, and exit.
	It touches neither the hardware nor the bus.

*--doctor*
	Check the configuration, the device nodes and the pins, and exit, with 1 if
	there is a problem. It claims no line, so it is safe beside a running daemon.
	Each line of the output has the five fields of *Diagnose* in *org.ledkey1*(5),
	with tabs between them. *ledctl doctor* runs this when it cannot call the
	daemon. With *--user*, it is you who must be able to open the nodes, and not
	the service.

*--park*
	Leave the lines of each matrix8p with every LED dark, and exit. Some kernels
	keep a line driven after its process has died, so the service runs this
	after each stop. With *--state-dir* it takes the pins from _DIR/park.conf_,
	where the daemon notes those that it is using, and then empties that file.
	Without such a file it takes them from the configuration.

*--verbose*
	Log at the debug level, which names every key that is pressed.

*--help*, *--version*
	Print that, and exit.

# SIGNALS

*SIGHUP*
	Read the configuration again. Unchanged panels are not disturbed, and
	changed ones keep their content but not their notices. A file with errors
	is refused whole.

*SIGTERM*, *SIGINT*
	Release the keys, show what *stop* asks for, and exit.

# SLEEP

_ledkeyd-sleep.service_ calls *Suspend* of *org.ledkey1*(5) before the system
sleeps, which releases the keys and darkens each matrix8p, and *Resume*
afterwards, which writes every panel afresh. Calls are accepted in between, and
*SIGHUP* waits. If no *Resume* comes, the daemon resumes after 60 s awake.

# INPUT DEVICES

*uinput = yes* needs _/usr/share/ledkey/uinput.conf_ linked into
_/etc/systemd/system/ledkeyd.service.d_. The udev rule _60-ledkey.rules_ keeps
the device's nodes to the group *input*. Without it, any user may be able to
read the keys.

# STATE

_DIR/PANEL.state_ holds the content, the pages, the LEDs, the blinking, the
brightness, the digit limit and the lamp test, but no notices. It is replaced before *Sync*
returns, a second after any other change, and at exit. It is not synced to
disk: the service keeps it under _/run_, where it outlives a restart or a crash
and wears no SD card. A write that fails is logged and tried again, but does not
fail *Sync*. A damaged file is logged and ignored.

An LED with a name is kept by that name, over a reload too, so it follows a change
of the wiring. One that is given another name goes dark. An unnamed LED is kept by
its position and segment, by its place in the bar, or else by its code.

The first line is *ledkey-state 2*, with the version of the format. Each further
line is a name, a space and bytes in hexadecimal, and a reader skips the names that
it does not know. Numbers have their high byte first. The last line is *checksum*,
the 32-bit FNV-1a of all before it. Every earlier version is read too.

```
chip, board             their names
kind                    0 still, 1 text, 2 clock, 3 number, 4 hex,
                        5 countdown, 6 stopwatch, 7 expired
text                    the text, the clock's format, or the unit
number, decimals, hex   a double's bits; the decimals plus 1; the value
align, dot, zeros, once, id, outcome
zero-ns, expires-ns     times on CLOCK_MONOTONIC
pageN-name, pageN-kind  and so on: the fields from kind on, for page N
boot                    the boot id; under another, those times have expired
segments14, blinking14  a segment word for each position
named-led               one for each: a state, a code of two bytes, the name
bar                     a state for each place
leds, led-blinking      the other LEDs, a bit for each code
blink-period-us, has-blink-rate, colon, lamp-test
brightness, configured-brightness
limit                   the digit limit; 0 for none
modes                   the chip's own modes, from raw commands
```

In an LED's state, 1 is lit, 2 is blinking, and 4 marks a name from the board.

# EXIT STATUS

*0*
	It was told to stop, or *--check* found no error.

*1*
	It could not start, or the bus went away or stopped reading from it.

*2*
	Bad usage.

*78*
	The configuration, a board file, or a name given to *--simulate* or *--example*
	is wrong.

# SEE ALSO

*ledctl*(1), *ledkeyd.conf*(5), *org.ledkey1*(5)
