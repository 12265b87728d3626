#include "client/listener.h"

#include <poll.h>
#include <string.h>
#include <sys/signalfd.h>
#include <time.h>
#include <unistd.h>

#include "client/call.h"
#include "client/output.h"
#include "client/strv.h"

#define DBUS "org.freedesktop.DBus"
#define DBUS_OBJECT_MANAGER DBUS ".ObjectManager"
#define OWNER_MATCH \
	"type='signal',sender='" DBUS "',member='NameOwnerChanged',arg0='" LEDKEY_BUS_NAME "'"

enum {
	FD_SIGNALS,
	FD_BUS,
	FD_INPUT,
	FD_OUTPUT,
	FD_COUNT
};

uint64_t time_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (uint64_t)now.tv_sec * SEC + (uint64_t)now.tv_nsec;
}

uint64_t time_after(uint64_t ns)
{
	return ns == NEVER ? NEVER : time_now() + ns;
}

static int catch_signals(struct listener *listener)
{
	sigset_t *set = &listener->signals;
	struct sigaction hangup;

	sigemptyset(set);
	sigaddset(set, SIGINT);
	sigaddset(set, SIGTERM);
	/* A blocked signal arrives even if it is ignored, which would defeat nohup. */
	if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
		sigaddset(set, SIGHUP);
	if (listener->flags & LISTEN_TERMINAL) {
		sigaddset(set, SIGQUIT);
		sigaddset(set, SIGWINCH);
		sigaddset(set, SIGTSTP);
		sigaddset(set, SIGCONT);
	}
	sigprocmask(SIG_BLOCK, set, NULL);
	listener->signal_fd = signalfd(-1, set, SFD_CLOEXEC);
	return listener->signal_fd < 0 ? -errno : 0;
}

static int match(struct ledctl *ctl, const char *path, const char *interface)
{
	return sd_bus_match_signal(ctl->bus, NULL, LEDKEY_BUS_NAME, path, interface, NULL, NULL,
				   NULL);
}

int listener_init(struct listener *listener, struct ledctl *ctl, unsigned flags)
{
	int r = call_prepare(ctl);

	if (r < 0)
		return r;
	*listener = (struct listener){ .ctl = ctl, .flags = flags };
	r = catch_signals(listener);
	if (r >= 0)
		r = sd_bus_add_match(ctl->bus, NULL, OWNER_MATCH, NULL, NULL);
	if (r >= 0)
		r = match(ctl, LEDKEY_ROOT_PATH, DBUS_OBJECT_MANAGER);
	if (r >= 0 && (flags & LISTEN_ENDINGS))
		r = match(ctl, ctl->path, LEDKEY_DISPLAY);
	if (r >= 0 && (flags & LISTEN_PROPERTIES))
		r = match(ctl, ctl->path, DBUS_PROPERTIES);
	if (r >= 0 && (flags & LISTEN_KEYS))
		r = match(ctl, ctl->path, LEDKEY_KEYPAD);
	if (r < 0)
		return error_set(&ctl->error, -EIO, "cannot listen to the bus: %s", strerror(-r));
	return 0;
}

void listener_finish(struct listener *listener)
{
	if (listener->ctl && listener->signal_fd >= 0)
		close(listener->signal_fd);
	sd_bus_message_unref(listener->message);
	strv_clear(&listener->keys);
}

/* A picture on a terminal says by itself that its panel is away, and a warning would spoil it. */
static bool may_warn(const struct listener *listener)
{
	return !(listener->flags & LISTEN_TERMINAL);
}

int listener_sit_out(struct listener *listener, int r)
{
	if (r != -EINVAL && r != -ENOTSUP)
		return ignore_absent_daemon(r);
	if (may_warn(listener))
		output_warning("%s; waiting for that to change", listener->ctl->error.text);
	return 0;
}

static bool is_signal(sd_bus_message *message, const char *interface, const char *member)
{
	return sd_bus_message_is_signal(message, interface, member) > 0;
}

static bool decode_gesture(struct listener *listener, sd_bus_message *message, struct event *event)
{
	strv_clear(&listener->keys);
	if (sd_bus_message_read(message, "s", &event->gesture) <= 0 ||
	    sd_bus_message_read_strv(message, &listener->keys) < 0 || !strv_length(listener->keys))
		return false;
	event->kind = EVENT_GESTURE;
	event->keys = listener->keys;
	event->key = listener->keys[strv_length(listener->keys) - 1];
	return true;
}

static bool decode_keypad(struct listener *listener, sd_bus_message *message, struct event *event)
{
	int pressed = 0, r;

	if (is_signal(message, LEDKEY_KEYPAD, "Gesture"))
		return decode_gesture(listener, message, event);
	listener->cancelled |= is_signal(message, LEDKEY_KEYPAD, "KeyCancelled");
	if (is_signal(message, LEDKEY_KEYPAD, "KeyHeld")) {
		event->kind = EVENT_HOLD;
		return sd_bus_message_read(message, "su", &event->key, &event->repeat) > 0;
	}
	if (is_signal(message, LEDKEY_KEYPAD, "Turned")) {
		event->kind = EVENT_TURN;
		return sd_bus_message_read(message, "i", &event->steps) > 0;
	}
	if (!is_signal(message, LEDKEY_KEYPAD, "KeyChanged"))
		return false;
	r = sd_bus_message_read(message, "sbutt", &event->key, &pressed, &event->code, NULL,
				&event->usec);
	event->kind = pressed ? EVENT_PRESS : EVENT_RELEASE;
	event->cancelled = listener->cancelled;
	listener->cancelled = false;
	return r > 0 && event->code < LEDKEY_MAX_KEYS;
}

static bool decode_presence(struct listener *listener, sd_bus_message *message, struct event *event)
{
	const char *path = "", *owner = "";
	bool was_gone = listener->gone;

	if (is_signal(message, DBUS, "NameOwnerChanged") &&
	    sd_bus_message_read(message, "sss", NULL, NULL, &owner) > 0)
		listener->gone = !*owner;
	else if (is_signal(message, DBUS_OBJECT_MANAGER, NULL) &&
		 sd_bus_message_read(message, "o", &path) > 0 &&
		 strcmp(path, listener->ctl->path) == 0)
		listener->gone = is_signal(message, NULL, "InterfacesRemoved");
	else
		return false;
	if (listener->gone && !was_gone && may_warn(listener))
		output_warning("panel %s is gone; waiting for it", listener->ctl->panel);
	listener->was_gone |= listener->gone;
	event->kind = listener->gone ? EVENT_GONE : EVENT_BACK;
	return !(was_gone && listener->gone);
}

static bool decode(struct listener *listener, sd_bus_message *message, struct event *event)
{
	uint64_t cookie;

	if (sd_bus_message_get_reply_cookie(message, &cookie) >= 0 && cookie == listener->cookie) {
		listener->cookie = 0;
		*event = (struct event){ .kind = EVENT_REPLY, .key = "", .message = message };
		return true;
	}
	/*
	 * The bus checks the sender of a broadcast against our matches. A signal addressed to us
	 * passes no such check, so any user could make up a key press.
	 */
	if (sd_bus_message_get_destination(message))
		return false;
	if (is_signal(message, DBUS_PROPERTIES, "PropertiesChanged")) {
		*event = (struct event){ .kind = EVENT_CHANGED, .message = message };
		return true;
	}
	if (is_signal(message, LEDKEY_DISPLAY, "Ended")) {
		event->kind = EVENT_ENDED;
		return sd_bus_message_read(message, "us", &event->id, &event->outcome) > 0;
	}
	return decode_keypad(listener, message, event) || decode_presence(listener, message, event);
}

static int take_signal(struct listener *listener, struct event *event)
{
	struct signalfd_siginfo info = { .ssi_signo = SIGTERM };
	bool taken = read(listener->signal_fd, &info, sizeof(info)) == sizeof(info);
	int number = (int)info.ssi_signo;

	if (taken && (number == SIGWINCH || number == SIGTSTP || number == SIGCONT)) {
		*event = (struct event){ .kind = EVENT_SIGNAL, .signal = number };
		return 0;
	}
	listener->ctl->stop_signal = number;
	return -EINTR;
}

static int poll_all(struct listener *listener, uint64_t deadline, struct pollfd fds[FD_COUNT])
{
	sd_bus *bus = listener->ctl->bus;
	uint64_t bus_usec = NEVER, now = time_now(), wait;
	int r = sd_bus_get_timeout(bus, &bus_usec);
	struct timespec timeout;

	if (r < 0)
		return r;
	if (bus_usec != NEVER)
		deadline = MIN(deadline, bus_usec * USEC);
	wait = deadline > now ? MIN(deadline - now, INT32_MAX * SEC) : 0;
	timeout = (struct timespec){ (time_t)(wait / SEC), (long)(wait % SEC) };

	fds[FD_SIGNALS] = (struct pollfd){ .fd = listener->signal_fd, .events = POLLIN };
	fds[FD_BUS] = (struct pollfd){ .fd = sd_bus_get_fd(bus), .events = sd_bus_get_events(bus) };
	fds[FD_INPUT] = (struct pollfd){ .fd = listener->flags & LISTEN_INPUT ? STDIN_FILENO : -1,
					 .events = POLLIN };
	fds[FD_OUTPUT] =
		(struct pollfd){ .fd = listener->flags & LISTEN_OUTPUT ? STDOUT_FILENO : -1 };
	return ppoll(fds, FD_COUNT, &timeout, NULL) < 0 && errno != EINTR ? -errno : 0;
}

int listener_next(struct listener *listener, uint64_t deadline, struct event *event)
{
	struct ledctl *ctl = listener->ctl;
	struct pollfd fds[FD_COUNT] = { 0 };
	int r;

	while ((r = poll_all(listener, deadline, fds)) >= 0) {
		*event = (struct event){ .kind = EVENT_TIMEOUT, .key = "" };
		if (fds[FD_SIGNALS].revents)
			return take_signal(listener, event);
		if (fds[FD_OUTPUT].revents) {
			ctl->stop_signal = SIGPIPE;
			return -EINTR;
		}
		if (deadline != ARRIVED && time_now() >= deadline)
			return 0;

		listener->message = sd_bus_message_unref(listener->message);
		r = sd_bus_process(ctl->bus, &listener->message);
		if (r < 0)
			break;
		if (listener->message && decode(listener, listener->message, event))
			return 0;
		if (r == 0 && fds[FD_INPUT].revents) {
			event->kind = EVENT_INPUT;
			return 0;
		}
		if (r == 0 && deadline == ARRIVED)
			return 0;
	}
	return error_set(&ctl->error, -EIO, "lost the connection to the bus: %s", strerror(-r));
}
