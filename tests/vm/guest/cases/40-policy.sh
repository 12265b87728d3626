# shellcheck shell=bash
# Who may call the daemon and hear it, on both implementations of the bus.

denied='*@([Aa]ccess denied|not authorized|Rejected send)*'
front=(org.ledkey1 /org/ledkey1/panel/front)

# The outsider hears what is public, so silence is not a dead listener's.
outsider_heard_nothing() {
	mark /run/overheard && lacks /run/overheard '/org/ledkey1|secret'
}

bus_is() {
	prints "*/$1*" systemctl show --value --property=ExecStart dbus.service
}

try_bus() {
	local bus=$1 owner
	check "$bus: it is the system bus" bus_is "$bus"
	listen /run/keys "${member[@]}"
	listen /run/overheard "${outsider[@]}"

	# Keys are held through the start and the stop, when the daemon may not own its name.
	circuit 0 press 5
	systemctl stop ledkeyd
	: >/run/keys
	check "$bus: a member's call starts the service" ctl show 1
	check "$bus: and is carried out" circuit_has 0 lit '06 00 *'
	check "$bus: a key held at the start is heard" eventually heard /run/keys secret+
	circuit 0 release 5
	eventually heard /run/keys '*secret-'
	check "$bus: a member hears keys" delivers 0 5 secret
	check "$bus: and changes of properties" eventually holds /run/keys '*PropertiesChanged*'
	check "$bus: root may call" ledctl show 2

	owner=$(busctl call org.freedesktop.DBus / org.freedesktop.DBus GetNameOwner s org.ledkey1)
	owner=${owner//[s \"]/}
	check "$bus: an outsider cannot call" refuses "$denied" \
		"${outsider[@]}" busctl call "${front[@]}" org.ledkey1.Display ShowText s 8
	check "$bus: nor by the unique name" refuses "$denied" \
		"${outsider[@]}" busctl call "$owner" "${front[1]}" org.ledkey1.Keypad TakeEvent
	check "$bus: nor read a property" refuses "$denied" \
		"${outsider[@]}" busctl get-property "${front[@]}" org.ledkey1.Keypad Pressed
	check "$bus: nor monitor the bus" refuses "$denied" \
		"${outsider[@]}" timeout 5 busctl monitor org.ledkey1
	check "$bus: ledctl tells them which group to join" refuses '*group*ledkey*' \
		"${outsider[@]}" ledctl show 8
	check "$bus: and none of that changed the panel" circuit_has 0 lit '5b 00 *'

	circuit 0 press 5
	eventually heard /run/keys '*secret+'
	check "$bus: no key name is in the journal" refuses '' grep secret <(service_log)
	systemctl stop ledkeyd
	check "$bus: a key held at the stop is released" eventually heard /run/keys '*secret-'
	circuit 0 release 5
	check "$bus: the outsider heard no signal at all" outsider_heard_nothing
	check "$bus: a member cannot pose as the daemon" refuses "$denied" "${member[@]}" \
		busctl call org.freedesktop.DBus / org.freedesktop.DBus RequestName su org.ledkey1 0
	stop_jobs
}

# switch_bus enable|disable
switch_bus() {
	systemctl stop dbus.socket dbus.service
	systemctl --quiet "$1" dbus-broker.service
	systemctl start dbus.socket dbus.service
}

circuit 0 plug bc7277 spi
{ section front bc7277 0 spi key && printf '[keys front]\nS5 = secret\n'; } | serve
try_bus dbus-daemon
switch_bus enable
try_bus dbus-broker
switch_bus disable
