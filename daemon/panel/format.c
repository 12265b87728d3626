#include "panel/format.h"

#include <float.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "common/macros.h"
#include "common/utf8.h"

#define TOO_WIDE 1e16 /* for any display */
#define MINUTE_S 60
#define DAY_S (24 * 60 * 60)

static void dashes(char *out, unsigned width)
{
	memset(out, '-', width);
	out[width] = '\0';
}

/* Rounds halves away from zero, as people do. printf() would make 2.5 a 2, and 1.005 a 1.00. */
static unsigned print_rounded(char out[NUMBER_SIZE], double value, int decimals)
{
	char longer[NUMBER_SIZE];
	int length = snprintf(longer, sizeof(longer), "%.*f", decimals + 1, value);

	if (longer[length - 1] == '5' && strtod(longer, NULL) == value) {
		longer[length - 1] = '6';
		value = strtod(longer, NULL);
	}
	length = snprintf(out, NUMBER_SIZE, "%.*f", decimals, value);
	if (out[0] == '-' && !strpbrk(out, "123456789"))
		memmove(out, out + 1, (size_t)length--);
	return (unsigned)length - (decimals > 0);
}

static void drop_trailing_zeros(char *number)
{
	char *end = number + strlen(number);

	if (!strchr(number, '.'))
		return;
	while (end[-1] == '0')
		end--;
	end[end[-1] == '.' ? -1 : 0] = '\0';
}

void format_number(char out[NUMBER_SIZE], double value, int decimals, unsigned width)
{
	bool automatic = decimals < 0;

	/* The comparisons also turn a NaN away. */
	if (value > -TOO_WIDE && value < TOO_WIDE) {
		for (decimals = automatic ? LEDKEY_MAX_DECIMALS : decimals; decimals >= 0;
		     decimals--) {
			unsigned cells = print_rounded(out, value, decimals);
			/* Beyond this many digits a double shows its binary noise. */
			bool noisy = decimals > 0 && cells - (out[0] == '-') > DBL_DIG;

			if (cells > width || (automatic && noisy))
				continue;
			if (automatic)
				drop_trailing_zeros(out);
			return;
		}
	}
	dashes(out, width);
}

void format_hex(char out[NUMBER_SIZE], uint64_t value, unsigned width)
{
	if (snprintf(out, NUMBER_SIZE, "%" PRIX64, value) > (int)width)
		dashes(out, width);
}

static bool format_broken_down(char out[TEXT_SIZE], const char *format, const struct tm *time)
{
	/* With a leading space no result is empty, so 0 can only mean that it is too long. */
	char padded_format[1 + TEXT_SIZE], padded[1 + TEXT_SIZE];
	size_t length;

	snprintf(padded_format, sizeof(padded_format), " %s", format);
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
	length = strftime(padded, sizeof(padded), padded_format, time);
#pragma GCC diagnostic pop
	strcpy(out, length > 0 && utf8_is_valid(padded) ? padded + 1 : "");
	return length > 0;
}

bool format_time(char out[TEXT_SIZE], const char *format, time_t when)
{
	struct tm time = { 0 };

	localtime_r(&when, &time);
	return format_broken_down(out, format, &time);
}

time_t format_next_change(const char *format, time_t when)
{
	char now[TEXT_SIZE], then[TEXT_SIZE];
	struct tm time = { 0 };
	time_t next;

	localtime_r(&when, &time);
	next = when - time.tm_sec + MINUTE_S;
	format_broken_down(now, format, &time);
	time.tm_sec ^= 1;
	format_broken_down(then, format, &time);
	if (strcmp(now, then) != 0)
		return when + 1;

	while (next - when < DAY_S && format_time(then, format, next) && strcmp(now, then) == 0)
		next += MINUTE_S;
	return next;
}
