/* The life of a model that has no circuit around it, whose pins a test moves itself. */
#pragma once

#include <stdlib.h>

#include "inspect.h"
#include "tests/suite.h"

static inline void power_down(void)
{
	free(model);
	model = NULL;
}

/* Takes the place of the model before it. */
static inline void make_model(const struct model_family *family,
			      const struct model_options *options, uint64_t now_ns)
{
	power_down();
	model = calloc(1, family->size);
	ck_assert_ptr_nonnull(model);
	model_init(model, family, options, now_ns);
}

static inline void pass(uint64_t ns)
{
	model_advance(model, model->now_ns + ns);
}
