/* Any bytes for SendCommands, on any chip: refused whole, or the model ends up as the shadow says.
 */
#include "common/utf8.h"
#include "fuzz.h"
#include "tests/rig.h"

static void check_shadow(struct rig_panel *panel)
{
	const struct chip_type *type = panel->settings->chip.type;
	uint8_t shadow[DRIVER_MAX_REGISTERS], chip[MODEL_MAX_REGISTERS];
	struct frame frame = rig_status(panel).shadow;
	size_t size = type->family->registers(type, &frame, shadow);

	assert(panel->model->family->registers(panel->model, chip) == size);
	/* The datasheet does not say what the registers hold in test mode. */
	assert(frame.test || memcmp(shadow, chip, size) == 0);
	assert(panel->model->violation_count == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char *const chips[] = { "bc7275", "bc7276",  "bc7277",  "bc7278",
					     "sk5279", "sk5279a", "hd7279a", "zlg7289" };
	struct rig_panel *panel;
	struct frame before;
	struct error error;

	if (size < 2 || size > 1 + LEDKEY_MAX_COMMAND_BYTES)
		return 0;
	panel = rig_open_chip(chips[data[0] % ARRAY_SIZE(chips)], "", NULL);
	display_show_text(&panel->display, "12.34", panel->rig->now_ns);
	assert(rig_sync(panel));
	before = panel->display.base;

	if (rig_send(panel, data + 1, size - 1, &error) < 0)
		assert(*error.text && utf8_is_valid(error.text) &&
		       frame_equal(&before, &panel->display.base));
	assert(rig_sync(panel));
	check_shadow(panel);
	rig_close(panel->rig);
	return 0;
}
