# shellcheck shell=bash
# Devices that another program's udev rule gives to a group of its own.

replug() {
	systemctl stop ledkeyd
	circuit 0 unplug
	circuit 1 unplug
	circuit 0 plug bc7277
	circuit 1 plug bc7277 spi
	udevadm settle
	{ section lines bc7277 0 clk mosi miso cs && section bus bc7277 1 spi; } | serve
}

both_work() {
	comes_online lines && comes_online bus
}

outsider_keeps_both() {
	can_open "$(gpio_node 0)" "${outsider[@]}" && can_open /dev/spidev1.0 "${outsider[@]}"
}

rule='SUBSYSTEM=="gpio|spidev", GROUP="outsider", MODE="0660"'
for name in 10-local 60-gpiod 99-board; do
	udev_rule "$name" <<<"$rule"
	replug
	check "$name.rules: its group keeps the devices" outsider_keeps_both
	check "$name.rules: the panels work all the same" both_work
	rm "/etc/udev/rules.d/$name.rules"
done
check 'a member still cannot reach the pins' \
	refuses '*Permission denied*' can_open "$(gpio_node 0)" "${member[@]}"

# Assigning to RUN drops the command that adds the ACL.
udev_rule 99-board <<<"$rule, RUN=\"/bin/true\""
replug
advice='*group outsider*SupplementaryGroups=outsider*drop-in*'
check "without the ACL, a GPIO fault names the node's group" has_fault lines "$advice"
check 'and so does a spidev fault' has_fault bus "$advice"
drop_in group <<<$'[Service]\nSupplementaryGroups=outsider'
systemctl restart ledkeyd
check 'that drop-in helps' both_work

drop_in devices <<<$'[Service]\nDeviceAllow='
systemctl restart ledkeyd
check "the sandbox's refusal is told apart" has_fault bus '*sandbox*DeviceAllow=/dev/spidev1.0*'

udev_rule 99-board <<<'SUBSYSTEM=="spidev", GROUP="root", MODE="0660", RUN="/bin/true"'
replug
check 'nobody is told to join the group root' has_fault bus '*group root*udev rule or an ACL*'
