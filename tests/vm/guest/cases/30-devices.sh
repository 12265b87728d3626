# shellcheck shell=bash
# Devices that come late, go away, change their numbers, are taken, or cannot do the job.

shows() {
	comes_online "$1" && ctl --panel "$1" show "$2" && circuit_has "$3" lit "$4 *"
}

renumbered() {
	gpiodetect >/run/chips-now && ! grep -Fxf /run/chips-before /run/chips-now
}

holds_no_device() {
	ls -l "/proc/$pid/fd" >/run/descriptors && lacks /run/descriptors 'gpio|spidev'
}

hold_line() {
	if [[ $(gpioset --version) == *' v1.'* ]]; then
		exec gpioset --mode=signal rig-0 0=1
	fi
	exec gpioset RIG0_CLK=1
}

# As at boot, there is no device yet.
{
	section named bc7277 0 clk mosi miso cs key
	printf '%s\n' '[panel labelled]' 'chip = bc7278' 'clk = rig-1:0' 'mosi = rig-1:1'
	section late bc7277 2 spi key
} | serve
pid=$(unit MainPID)
listen /run/keys "${member[@]}"
check 'a missing line is named in the fault' has_fault named '*RIG0_*'
check 'so is a missing spidev' has_fault late '*@(/dev/spidev2.0|RIG2_KEY)*'
check 'content is accepted meanwhile' ctl --panel late --no-wait show 7

circuit 0 plug bc7277
circuit 1 plug bc7278
circuit 2 plug bc7277 spi
check 'a late spidev gets that content' lights 2 '07 00 *'
check 'late pins are found by name' shows named 1 0 06
check 'and by label' shows labelled 2 1 5b
gpiodetect >/run/chips-before

circuit 0 press 4
eventually heard /run/keys S4+
for number in 0 1 2; do
	circuit "$number" unplug
done
check 'a removed GPIO chip takes its panel offline' has_fault named '*RIG0_*'
check 'also one with no KEY line to wait on' has_fault labelled '*rig-1*'
check 'and so does a removed spidev' has_fault late '*@(/dev/spidev2.0|RIG2_KEY)*'
check 'the key that was held is released' eventually heard /run/keys 'S4+ S4-'
check 'and so are the devices' eventually holds_no_device

circuit 3 plug bc7278
circuit 0 plug bc7277
circuit 1 plug bc7278
circuit 2 plug bc7277 spi
check 'they come back under other numbers' renumbered
check 'the content returns, by name' lights 0 '06 00 *'
check 'by label' lights 1 '5b 00 *'
check 'and over spidev' lights 2 '07 00 *'
check 'so do the keys' eval 'delivers 0 1 S1 && delivers 2 2 S2'
check 'the chip that came before them is left alone' circuit_has 3 requests 0
check 'no violation in all that' no_violation 0 1 2
check 'and no restart' prints "$pid" unit MainPID

clear_bench
circuit 0 plug bc7277
hold_line &
holder=$!
eventually prints '*gpioset*' gpioinfo
circuit 1 plug bc7277 spi no-mode-3
circuit 2 plug bc7277 spi no-slow-clock
circuit 3 plug bc7277 spi ignores-speed
circuit 4 plug bc7277 no-interrupt
circuit 5 plug matrix8p no-bias
{
	section taken bc7277 0 clk mosi miso cs key
	section mode bc7277 1 spi
	section slow bc7277 2 spi
	section fast bc7277 3 spi
	section expander bc7277 4 clk mosi miso cs key
	matrix_section unbiased 5
} | serve
check 'a line in use is reported with its holder' has_fault taken '*RIG0_CLK*gpioset*'
check 'a refused SPI mode, with the way out' has_fault mode '*mode 3*GPIO*'
check 'a refused speed, with the way out' has_fault slow '*Hz*GPIO*'
check 'an ignored speed, with the way out' has_fault fast '*fast*GPIO*'
check 'a KEY line with no interrupt, with the way out' has_fault expander '*RIG4_KEY*poll*'
check 'a pull-up that does nothing is named' has_fault unbiased '*pull-up*'
kill "$holder"
check 'the line is taken once it is free' shows taken 3 0 4f
check 'the daemon names itself as the holder' prints '*RIG0_CLK*ledkeyd*' gpioinfo
