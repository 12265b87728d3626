ledkeyd(8)

# NAME

ledkeyd - drive LED digit and keypad front panels, and serve them on D-Bus

# SYNOPSIS

*ledkeyd* [*--config* _FILE_] [*--simulate* _CHIP_]... [*--user*] [*--trace* _DIR_]
\[*--state-dir* _DIR_] [*--check*] [*--park*] [*--verbose*]

# DESCRIPTION

*ledkeyd* drives the panels of *ledkeyd.conf*(5) through spidev or GPIO lines,
and serves them as *org.ledkey1*(5) describes. It normally runs as
_ledkeyd.service_, and is used through *ledctl*(1).

A panel whose device is missing or fails goes offline alone, with the cause in
the log and in *ledctl status*. It still accepts content, is tried again at
least every 2 s, and shows that content when it is back. With no panel
configured the daemon says so and waits for a reload.

# OPTIONS

*--config* _FILE_
	Read _FILE_ and not _/etc/ledkey/ledkeyd.conf_.

*--simulate* _CHIP_
	Add a simulated panel named after the chip: bc7275, bc7276, bc7277, bc7278,
	sk5279, sk5279a, hd7279a, zlg7289 or matrix8p. The default configuration is
	then not read.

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

_DIR/PANEL.state_ holds the text, number or clock, the LEDs, the blinking, the
digit limit and the lamp test, but no notices. It is replaced before *Sync*
returns, a second after any other change, and at exit. It is not synced to
disk: the service keeps it under _/run_, where it outlives a restart or a crash
and wears no SD card. A write that fails is logged and tried again, but does not
fail *Sync*. A damaged file is logged and ignored.

The first line is *ledkey-state 1*, with the version of the format. Each further
line is a name, a space and bytes in hexadecimal: *chip*, *kind* (0 still, 1
text, 2 clock), *text*, *segments* and *blinking* (by position), *leds* and
*led-blinking* (by LED code, for those outside the digits), *blink-period-us*
(high byte first), *limit* (0 for none), *hidden* (by chip address), *colon* and
*lamp-test*. The last is *checksum*, the 32-bit FNV-1a of all before it. Later
releases read every earlier version.

# EXIT STATUS

*0*
	It was told to stop, or *--check* found no error.

*1*
	It could not start, or the bus went away or stopped reading from it.

*2*
	Bad usage.

*78*
	The configuration, or a chip given to *--simulate*, is wrong.

# SEE ALSO

*ledctl*(1), *ledkeyd.conf*(5), *org.ledkey1*(5)
