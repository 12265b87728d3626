/* show: one text, or a stream of them. */
#include <string.h>
#include <unistd.h>

#include "client/call.h"
#include "client/commands/table.h"
#include "client/lines.h"
#include "client/listener.h"
#include "client/output.h"
#include "client/state.h"
#include "client/values.h"

struct stream {
	struct listener listener;
	struct lines lines;
	char latest[LEDKEY_MAX_TEXT_BYTES + 1];
	bool started; /* there has been a good line */
	bool pending; /* the daemon has yet to get the latest line */
	unsigned long skipped;
};

static int send_latest(struct ledctl *ctl, struct stream *stream)
{
	int r = call_method(ctl, NULL, LEDKEY_DISPLAY, "ShowText", "s", stream->latest);

	stream->pending = r < 0;
	return r;
}

static int show_lines(struct ledctl *ctl, struct stream *stream)
{
	int r = lines_fill(&stream->lines, STDIN_FILENO, &ctl->error);

	while (r >= 0 && (r = lines_take(&stream->lines, &ctl->error)) != 0) {
		if (r < 0) {
			output_warning("%s", ctl->error.text);
			stream->skipped++;
			r = 0;
			continue;
		}
		memcpy(stream->latest, stream->lines.line, sizeof(stream->latest));
		stream->started = stream->pending = true;
		if (!stream->listener.gone)
			r = ignore_absent_daemon(send_latest(ctl, stream));
	}
	return r;
}

static int follow_input(struct ledctl *ctl, struct stream *stream)
{
	struct event event;
	int r = 0;

	while (r >= 0 && !stream->lines.ended) {
		r = listener_next(&stream->listener, NEVER, &event);
		if (r >= 0 && event.kind == EVENT_INPUT)
			r = show_lines(ctl, stream);
		else if (r >= 0 && event.kind == EVENT_BACK && stream->started)
			r = ignore_absent_daemon(send_latest(ctl, stream));
	}
	if (r >= 0 && stream->pending)
		r = send_latest(ctl, stream);
	/* Sync comes last, so that neither a slow wire nor an offline panel holds up the writer. */
	if (r >= 0)
		r = call_sync(ctl);
	if (r >= 0 && stream->skipped)
		return error_set(&ctl->error, -EIO, "%lu of %lu lines could not be shown",
				 stream->skipped, stream->lines.number);
	return r;
}

static int show_stream(struct ledctl *ctl)
{
	CLEANUP(state_finish) struct state state = { 0 };
	struct stream stream = { 0 };
	int r = listener_init(&stream.listener, ctl, LISTEN_INPUT);

	/* The first line may be long in coming: say now if it cannot be shown. */
	if (r >= 0)
		r = state_read(ctl, &state, LEDKEY_DISPLAY);
	if (r >= 0)
		r = follow_input(ctl, &stream);
	listener_finish(&stream.listener);
	return r;
}

int cmd_show(struct ledctl *ctl)
{
	const char *text = ctl->args.words[0];
	int r;

	if (strcmp(text, "-") == 0 && ctl->args.before_dashes == 1)
		return show_stream(ctl);
	r = value_text(text, &ctl->error);
	return r < 0 ? r : call_change(ctl, LEDKEY_DISPLAY, "ShowText", "s", text);
}
