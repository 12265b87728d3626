/* on: run a command at each event of a kind. */
#include <inttypes.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "client/call.h"
#include "client/commands/table.h"
#include "client/commands/trigger.h"
#include "client/output.h"
#include "client/state.h"
#include "client/values.h"

static const char *const kind_names[] = { "press", "hold", "down", "up", "chord", "turn", NULL };

struct binding {
	struct trigger trigger;
	char **keys;
	int key_count;
	char **program;
};

static int parse_direction(struct ledctl *ctl, struct binding *binding)
{
	static const char *const directions[] = { "clockwise", "counterclockwise", NULL };
	int count = binding->key_count, r;

	binding->key_count = 0;
	if (count == 0)
		return 0;
	if (count > 1)
		return command_usage(ctl->args.command, &ctl->error);
	r = value_choice(binding->keys[0], directions, &ctl->error);
	binding->trigger.direction = r == 0 ? 1 : -1;
	return r;
}

static int parse_binding(struct ledctl *ctl, struct binding *binding)
{
	const struct args *args = &ctl->args;
	struct trigger *trigger = &binding->trigger;
	int kind;

	if (args->before_dashes == 0 || args->before_dashes == args->count)
		return command_usage(args->command, &ctl->error);
	kind = value_choice(args->words[0], kind_names, &ctl->error);
	if (kind < 0 && args->before_dashes > 1)
		return kind;

	/* A single word that names no kind of event names a key, and means a press of it. */
	trigger->kind = kind < 0 ? TRIGGER_PRESS : (enum trigger_kind)kind;
	trigger->repeat = args->options[OPTION_REPEAT];
	binding->keys = args->words + (kind >= 0);
	binding->key_count = args->before_dashes - (kind >= 0);
	binding->program = args->words + args->before_dashes;

	if (trigger->repeat && trigger->kind != TRIGGER_HOLD)
		return error_set(&ctl->error, -EINVAL, "--repeat goes only with hold");
	if (trigger->kind == TRIGGER_CHORD && binding->key_count < 2)
		return error_set(&ctl->error, -EINVAL, "a chord needs two keys or more");
	return trigger->kind == TRIGGER_TURN ? parse_direction(ctl, binding) : 0;
}

/* A misspelt command should show now, and not months later when the key is needed. */
static int check_program(const char *name, struct error *error)
{
	const char *folder = getenv("PATH");
	char path[PATH_MAX];

	if (strchr(name, '/') && access(name, X_OK) != 0)
		return error_set(error, -EINVAL, "cannot run '%.200s': %s", name, strerror(errno));
	if (strchr(name, '/') || !folder)
		return 0;
	do {
		int length = (int)strcspn(folder, ":");

		snprintf(path, sizeof(path), "%.*s%s%s", length, folder, length ? "/" : "", name);
		if (*name && access(path, X_OK) == 0)
			return 0;
		folder += length;
	} while (*folder++);
	return error_set(error, -EINVAL,
			 "no program '%.80s' in PATH; for a shell command, write sh -c '...'",
			 name);
}

static int resolve_keys(struct ledctl *ctl, struct binding *binding)
{
	CLEANUP(state_finish) struct state state = { 0 };
	uint64_t mask = binding->key_count ? 0 : UINT64_MAX;
	int r = state_read(ctl, &state, LEDKEY_KEYPAD);

	for (int i = 0; r >= 0 && i < binding->key_count; i++) {
		struct place key = { 0 };

		r = call_look_up_key(ctl, binding->keys[i], &key);
		if (r < 0)
			return r;
		if (mask & BIT(key.code))
			return error_set(&ctl->error, -EINVAL, "key %s is given twice", key.name);
		mask |= BIT(key.code);
	}
	if (r >= 0)
		binding->trigger.keys = mask;
	return r;
}

/* Returns an errno, as posix_spawnp() does. */
static int spawn(struct ledctl *ctl, const struct binding *binding, const struct event *event,
		 pid_t *pid)
{
	posix_spawnattr_t attributes;
	char repeat[16], steps[16];
	sigset_t none;
	int r;

	snprintf(repeat, sizeof(repeat), "%" PRIu32, event->repeat);
	snprintf(steps, sizeof(steps), "%" PRId32, event->steps);
	if (setenv("LEDCTL_PANEL", ctl->panel, 1) < 0 ||
	    setenv("LEDCTL_EVENT", kind_names[binding->trigger.kind], 1) < 0 ||
	    setenv("LEDCTL_KEY", event->key, 1) < 0 || setenv("LEDCTL_REPEAT", repeat, 1) < 0 ||
	    setenv("LEDCTL_STEPS", steps, 1) < 0)
		return ENOMEM;

	sigemptyset(&none);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, &none);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
	r = posix_spawnp(pid, binding->program[0], NULL, &attributes, binding->program, environ);
	posix_spawnattr_destroy(&attributes);
	return r;
}

/* Events wait on the bus meanwhile, so commands run in order. A signal to stop is passed on. */
static int run_program(struct listener *listener, const struct binding *binding,
		       const struct event *event)
{
	const char *name = binding->program[0];
	sigset_t signals = listener->signals;
	bool stopped = false;
	pid_t pid = 0;
	int status = 0, r;

	sigaddset(&signals, SIGCHLD);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	r = spawn(listener->ctl, binding, event, &pid);
	if (r != 0) {
		output_warning("cannot run '%s': %s", name, strerror(r));
		return 0;
	}
	while (waitpid(pid, &status, WNOHANG) == 0) {
		int number = sigwaitinfo(&signals, NULL);

		if (number > 0 && number != SIGCHLD) {
			kill(pid, number);
			stopped = true;
		}
	}
	if (stopped)
		return -EINTR;
	if (WIFSIGNALED(status))
		output_warning("'%s' was ended by signal %d", name, WTERMSIG(status));
	else if (WEXITSTATUS(status) != 0)
		output_warning("'%s' exited with status %d", name, WEXITSTATUS(status));
	return 0;
}

int cmd_on(struct ledctl *ctl)
{
	CLEANUP(listener_finish) struct listener listener = { 0 };
	struct binding binding = { 0 };
	struct event event;
	int r = parse_binding(ctl, &binding);

	if (r < 0 || !binding.program)
		return r;
	/* SIGCHLD would never arrive if the parent had left it ignored. */
	signal(SIGCHLD, SIG_DFL);
	r = check_program(binding.program[0], &ctl->error);
	if (r >= 0)
		r = listener_init(&listener, ctl, LISTEN_KEYS);
	if (r >= 0)
		r = resolve_keys(ctl, &binding);

	while (r >= 0 && (r = listener_next(&listener, NEVER, &event)) >= 0) {
		if (event.kind == EVENT_BACK)
			r = ignore_absent_daemon(resolve_keys(ctl, &binding));
		else if (trigger_feed(&binding.trigger, &event))
			r = run_program(&listener, &binding, &event);
	}
	return ignore_stop_signal(r);
}
