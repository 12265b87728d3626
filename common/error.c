#include "common/error.h"

#include <stdarg.h>
#include <stdio.h>

#include "common/utf8.h"

int error_set(struct error *error, int code, const char *format, ...)
{
	char raw[sizeof(error->text)];
	va_list args;

	va_start(args, format);
	vsnprintf(raw, sizeof(raw), format, args);
	va_end(args);
	utf8_escape(error->text, sizeof(error->text), raw);
	return code;
}
