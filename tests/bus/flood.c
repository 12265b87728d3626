#include "tests/bus/flood.h"

/* Sync is among the calls, so all clients together must stay below its limit. */
#define CALLS_IN_FLIGHT 4

void flood_init(struct flood *flood)
{
	*flood = (struct flood){ 0 };
	for (unsigned i = 0; i < FLOOD_CLIENTS; i++)
		flood->buses[i] = connect_client();
}

static void post_any(sd_bus *bus, struct replies *replies, unsigned number)
{
	switch (number % 61) {
	case 0:
		post(bus, replies, "Panel.Sync", "");
		break;
	case 1:
		post(bus, replies, "Keypad.InjectTurn", "i", 1);
		break;
	case 2:
		post(bus, replies, "Display.ShowClock", "s", "%T");
		break;
	case 3:
		post(bus, replies, "Display.ShowText", "s", "a text that is long enough to scroll");
		break;
	case 4:
		post(bus, replies, "Leds.SetLeds", "asb", 2, "D0", "D9", number % 2);
		break;
	case 5:
		post(bus, replies, GET_ALL, "s", LEDKEY_DISPLAY);
		break;
	default:
		post(bus, replies, "Display.ShowNumber", "di", number / 10.0, 1);
	}
}

static unsigned take_replies(struct flood *flood)
{
	unsigned awaited = 0;

	for (unsigned i = 0; i < FLOOD_CLIENTS; i++) {
		pump(flood->buses[i]);
		if (flood->replies[i].failed)
			ck_abort_msg("a call failed: %s", flood->replies[i].last_error);
		awaited += flood->replies[i].awaited;
	}
	return awaited;
}

bool flood_step(struct flood *flood)
{
	AWAIT(take_replies(flood) < FLOOD_CLIENTS * CALLS_IN_FLIGHT);
	for (unsigned i = 0; i < FLOOD_CLIENTS; i++)
		while (flood->replies[i].awaited < CALLS_IN_FLIGHT)
			post_any(flood->buses[i], &flood->replies[i], flood->sent++);
	return true;
}

void flood_settle(struct flood *flood)
{
	AWAIT(take_replies(flood) == 0);
}

void flood_finish(struct flood *flood)
{
	flood_settle(flood);
	for (unsigned i = 0; i < FLOOD_CLIENTS; i++)
		sd_bus_close_unref(flood->buses[i]);
}

sd_bus *connect_deaf_subscriber(void)
{
	sd_bus *bus = connect_client();

	MUST(sd_bus_add_match(bus, NULL, "type='signal',path_namespace='" LEDKEY_ROOT_PATH "'",
			      NULL, NULL));
	return bus;
}

void come_and_die(void)
{
	sd_bus *bus = connect_client();
	struct replies never = { 0 };

	call_from(bus, "Display.Notify", "sui", "dying", 0, 0);
	post(bus, &never, "Panel.Sync", "");
	MUST(sd_bus_flush(bus));
	sd_bus_close_unref(bus);
}
