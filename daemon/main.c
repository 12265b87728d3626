/* ledkeyd: drives LED digit and keypad front panels, and serves them on D-Bus. */
#include <sysexits.h>

#include "runtime/channel.h"
#include "server.h"

static int check(const struct log *log, const struct config *config)
{
	if (config->count == 0)
		log_write(log, LOG_NOTICE, "no panel is configured");
	config_print(config, stdout);
	return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

/*
 * Some kernels keep a line driven after its process has died, and a matrix row would then stay
 * lit. Opening and closing the module leaves it dark.
 */
static int park(const struct log *log, const struct config *config)
{
	for (unsigned i = 0; i < config->count; i++) {
		const struct settings *settings = config->panels[i];
		struct link_status status = { 0 };
		struct attachment wire;
		struct channel channel;

		if (!settings->chip.type->scanned)
			continue;
		channel_init(&channel);
		if (channel_attach(&channel, settings, NULL, &wire, &status.fault) >= 0) {
			link_step(wire.link);
			link_get_status(wire.link, &status);
		}
		if (*status.fault.text)
			log_write(log, LOG_WARNING, "panel %s: %s", settings->name,
				  status.fault.text);
		channel_detach(&wire);
		channel_finish(&channel);
	}
	return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
	CLEANUP(config_finish) struct config config = { 0 };
	struct arguments arguments;
	struct log log;
	int status = arguments_parse(&arguments, argc, argv);

	if (status >= 0)
		return status;
	log_init(&log);
	if (arguments.verbose)
		log.level = LOG_DEBUG;

	if (arguments_load_config(&arguments, &log, &config) < 0)
		return EX_CONFIG;
	if (arguments.check)
		return check(&log, &config);
	if (arguments.park)
		return park(&log, &config);
	return server_run(&arguments, &log, &config);
}
