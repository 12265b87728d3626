#include "chip/link.h"

#include <pthread.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "proto/ledkey.h"

/* Bit-banging spins, so a flood that nobody waits for is held to what an eye can follow. */
#define FRAME_INTERVAL_NS (10 * MSEC)
#define FIRST_RETRY_NS (50 * MSEC)
#define LAST_RETRY_NS (2 * SEC)
#define MAX_REPORTS 256

/* Raw commands, and the frame that they are to act on. */
struct batch {
	struct frame frame;
	bool reset, unchecked;
	size_t size;
	uint8_t commands[LEDKEY_MAX_COMMAND_BYTES];
};

struct link {
	const struct chip_config *config;
	int wake_fd, notify_fd;

	/* The worker's own. */
	struct port port;
	struct driver *driver;
	struct duty *duty;
	bool open;
	bool deaf;     /* KEY edges are not to wake the worker */
	bool tainted;  /* an unchecked command may have changed any register */
	bool working;  /* the driver has mail that is not yet confirmed */
	uint64_t work; /* the ticket that it completes */
	uint64_t next_frame_ns, retry_ns, backoff_ns;
	uint64_t statistics[STAT_COUNT];
	uint8_t commands[LEDKEY_MAX_COMMAND_BYTES];

	/* Shared. The lock is never held across a call to the wire. */
	pthread_mutex_t lock;
	struct frame frame;
	uint64_t ticket;
	bool has_frame, reset, hurry;
	bool woken, notified; /* the other side will look, so it needs no system call */
	struct link_status status;
	unsigned first_batch, batch_count;
	unsigned first_report, report_count;
	struct key_report reports[MAX_REPORTS];
	struct batch batches[LEDKEY_MAX_COMMAND_BATCHES];
};

struct link *link_new(const struct chip_config *config, const struct port *port, struct duty *duty)
{
	struct link *link = calloc(1, sizeof(*link));

	if (!link)
		return NULL;
	link->config = config;
	link->duty = duty;
	link->port = *port;
	link->port.pins = config->pins;
	link->frame = link->status.shadow = FRAME_BLANK;
	link->ticket = 1;
	link->backoff_ns = FIRST_RETRY_NS;
	pthread_mutex_init(&link->lock, NULL);

	link->driver = malloc(config->type->family->size);
	link->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	link->notify_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (!link->driver || link->wake_fd < 0 || link->notify_fd < 0) {
		link_free(link);
		return NULL;
	}
	return link;
}

static void close_chip(struct link *link)
{
	const struct chip_family *family = link->config->type->family;

	if (link->open && family->close)
		family->close(link->driver);
	link->open = link->working = false;
}

void link_free(struct link *link)
{
	if (!link)
		return;
	close_chip(link);
	port_release(&link->port);
	if (link->wake_fd >= 0)
		close(link->wake_fd);
	if (link->notify_fd >= 0)
		close(link->notify_fd);
	pthread_mutex_destroy(&link->lock);
	free(link->driver);
	free(link);
}

int link_notify_fd(const struct link *link)
{
	return link->notify_fd;
}

int link_wake_fd(const struct link *link)
{
	return link->wake_fd;
}

int link_key_fd(const struct link *link)
{
	const struct line *key = link->port.lines[PIN_KEY];

	return key && !link->deaf ? key->event_fd : -1;
}

/* Unlocks first, so that the thread that wakes does not run into the lock. */
static void unlock_and_signal(struct link *link, bool *signalled, int fd)
{
	bool needed = !*signalled;

	*signalled = true;
	pthread_mutex_unlock(&link->lock);
	if (needed)
		eventfd_write(fd, 1);
}

void link_show(struct link *link, const struct frame *frame, bool reset)
{
	pthread_mutex_lock(&link->lock);
	link->frame = *frame;
	link->has_frame = true;
	link->reset |= reset;
	link->ticket++;
	unlock_and_signal(link, &link->woken, link->wake_fd);
}

bool link_can_send(struct link *link)
{
	bool room;

	pthread_mutex_lock(&link->lock);
	room = link->batch_count < LEDKEY_MAX_COMMAND_BATCHES;
	pthread_mutex_unlock(&link->lock);
	return room;
}

void link_send(struct link *link, const uint8_t *commands, size_t size, const struct frame *result)
{
	pthread_mutex_lock(&link->lock);
	/* While the panel is offline only the result matters. */
	if (link->status.state != LINK_OFFLINE) {
		struct batch *batch = &link->batches[(link->first_batch + link->batch_count++) %
						     LEDKEY_MAX_COMMAND_BATCHES];

		batch->frame = link->frame;
		batch->reset = link->reset;
		batch->unchecked = !result;
		batch->size = size;
		memcpy(batch->commands, commands, size);
		link->reset = false;
	}
	/* Under the same lock, or the worker could undo the commands with the old frame. */
	if (result)
		link->frame = *result;
	link->has_frame = true;
	link->ticket++;
	link->woken = false;
	unlock_and_signal(link, &link->woken, link->wake_fd);
}

uint64_t link_ticket(struct link *link, bool hurry)
{
	uint64_t ticket;

	pthread_mutex_lock(&link->lock);
	ticket = link->ticket;
	if (hurry && link->has_frame && !link->hurry) {
		link->hurry = true;
		link->woken = false;
		unlock_and_signal(link, &link->woken, link->wake_fd);
	} else {
		pthread_mutex_unlock(&link->lock);
	}
	return ticket;
}

void link_get_status(struct link *link, struct link_status *status)
{
	pthread_mutex_lock(&link->lock);
	*status = link->status;
	pthread_mutex_unlock(&link->lock);
}

size_t link_take_reports(struct link *link, struct key_report *reports, size_t capacity)
{
	size_t count = 0;

	pthread_mutex_lock(&link->lock);
	link->notified = false;
	for (; count < capacity && link->report_count > 0; link->report_count--)
		reports[count++] = link->reports[link->first_report++ % MAX_REPORTS];
	if (link->report_count > 0)
		unlock_and_signal(link, &link->notified, link->notify_fd);
	else
		pthread_mutex_unlock(&link->lock);
	return count;
}

static void queue_report(void *context, const struct key_report *report)
{
	struct link *link = context;

	pthread_mutex_lock(&link->lock);
	/* The main thread is stuck. Keeping the newest state leaves no key down for good. */
	if (link->report_count == MAX_REPORTS) {
		link->report_count--;
		link->statistics[STAT_EVENTS_DROPPED]++;
	}
	link->reports[(link->first_report + link->report_count++) % MAX_REPORTS] = *report;
	unlock_and_signal(link, &link->notified, link->notify_fd);
}

static void open_chip(struct link *link)
{
	const struct chip_family *family = link->config->type->family;

	port_release(&link->port);
	memset(link->driver, 0, family->size);
	*link->driver = (struct driver){
		.config = link->config,
		.port = &link->port,
		.statistics = link->statistics,
		.report = queue_report,
		.context = link,
		.shadow = FRAME_BLANK,
	};
	link->open = true;
	link->next_frame_ns = 0;
	family->open(link->driver);

	pthread_mutex_lock(&link->lock);
	link->has_frame = link->reset = true;
	if (link->batch_count > 0)
		link->batches[link->first_batch % LEDKEY_MAX_COMMAND_BATCHES].reset = true;
	pthread_mutex_unlock(&link->lock);
}

/* Gives the driver its next job. Returns when to look again, if a frame is being held back. */
static uint64_t take_mail(struct link *link, uint64_t now_ns)
{
	struct driver *driver = link->driver;
	const struct frame before = driver->wanted;
	uint64_t again_ns = NEVER;

	pthread_mutex_lock(&link->lock);
	if (link->batch_count > 0) {
		const struct batch *batch = &link->batches[link->first_batch];

		link->first_batch = (link->first_batch + 1) % LEDKEY_MAX_COMMAND_BATCHES;
		link->batch_count--;
		driver->wanted = batch->frame;
		driver->reset = batch->reset;
		driver->raw = memcpy(link->commands, batch->commands, batch->size);
		driver->raw_size = batch->size;
		driver->unchecked = batch->unchecked;
		link->working = true;
	} else if (link->has_frame && (link->hurry || now_ns >= link->next_frame_ns)) {
		driver->wanted = link->frame;
		driver->reset = link->reset;
		link->work = link->ticket;
		link->has_frame = link->reset = link->hurry = false;
		link->next_frame_ns = now_ns + FRAME_INTERVAL_NS;
		link->working = true;
	} else if (link->has_frame) {
		again_ns = link->next_frame_ns;
	} else {
		link->woken = false;
	}
	pthread_mutex_unlock(&link->lock);

	if (link->tainted && !frame_equal(&before, &driver->wanted)) {
		driver->rewrite = true;
		link->tainted = false;
	}
	link->tainted |= driver->raw_size > 0 && driver->unchecked;
	driver->busy = link->working;
	return again_ns;
}

static void publish(struct link *link, bool finished)
{
	struct link_status *status = &link->status;
	enum link_state before;

	link->statistics[STAT_LINE_CALLS] = link->port.calls;
	pthread_mutex_lock(&link->lock);
	before = status->state;
	memcpy(status->statistics, link->statistics, sizeof(status->statistics));

	if (link->port.status < 0) {
		status->state = LINK_OFFLINE;
		status->fault = link->port.error;
		link->batch_count = 0;
	} else if (finished || before == LINK_STARTING) {
		/* After a fault it takes a whole frame, or a half-broken device would flap. */
		status->state = LINK_ONLINE;
		status->fault.text[0] = '\0';
	}
	if (finished) {
		status->done = link->work;
		status->shadow = link->driver->shadow;
	}

	if (finished || link->port.status < 0 || status->state != before)
		unlock_and_signal(link, &link->notified, link->notify_fd);
	else
		pthread_mutex_unlock(&link->lock);
}

/* The lines stay claimed, since not every kernel keeps the level of one that is released. */
void link_suspend(struct link *link)
{
	queue_report(link, &(struct key_report){ .time_ns = port_now(&link->port), .lost = true });
	close_chip(link);
}

static uint64_t back_off(struct link *link)
{
	if (link->backoff_ns == FIRST_RETRY_NS)
		link->statistics[STAT_FAULTS]++;
	publish(link, false);
	link_suspend(link);
	port_release(&link->port);
	link->retry_ns = port_now(&link->port) + link->backoff_ns;
	link->backoff_ns = MIN(2 * link->backoff_ns, LAST_RETRY_NS);
	return link->retry_ns;
}

static uint64_t step_chip(struct link *link, uint64_t now_ns)
{
	uint64_t mail_ns = NEVER, next_ns = now_ns;
	bool finished;

	if (!link->open && now_ns < link->retry_ns)
		return link->retry_ns;

	/* Opening is a step of its own, so that on a shared bus every CS is high before any clock.
	 */
	if (!link->open) {
		open_chip(link);
	} else {
		/* A frame is always completed, so that a flood can starve no digit. */
		if (!link->working)
			mail_ns = take_mail(link, now_ns);
		next_ns = link->config->type->family->step(link->driver);
	}
	if (link->port.status < 0)
		return back_off(link);

	finished = link->working && !link->driver->busy;
	if (finished) {
		link->working = false;
		link->statistics[STAT_FRAMES]++;
		link->backoff_ns = FIRST_RETRY_NS;
		next_ns = now_ns;
	}
	publish(link, finished);

	link->deaf = now_ns < link->driver->key_pin_ns;
	next_ns = MIN(next_ns, mail_ns);
	return link->deaf ? MIN(next_ns, link->driver->key_pin_ns) : next_ns;
}

uint64_t link_step(struct link *link)
{
	struct clock *clock = link->port.clock;
	uint64_t now_ns = clock->now(clock), cpu_ns, next_ns;

	if (link->config->type->family->paces_itself)
		return step_chip(link, now_ns);
	if (now_ns < duty_ready_ns(link->duty)) {
		link->deaf = true;
		return duty_ready_ns(link->duty);
	}
	cpu_ns = clock->cpu_time(clock);
	next_ns = step_chip(link, now_ns);
	duty_charge(link->duty, now_ns, clock->cpu_time(clock) - cpu_ns);
	return next_ns;
}
