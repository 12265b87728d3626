#include "common/finding.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/utf8.h"

#define MAX_TEXT_BYTES 1536

const char *const verdict_names[VERDICT_COUNT] = {
	[VERDICT_INFO] = "info",       [VERDICT_OK] = "ok",	      [VERDICT_UNKNOWN] = "unknown",
	[VERDICT_WARNING] = "warning", [VERDICT_PROBLEM] = "problem",
};

enum verdict verdict_from_name(const char *name)
{
	for (enum verdict verdict = VERDICT_INFO; verdict < VERDICT_COUNT; verdict++)
		if (strcmp(name, verdict_names[verdict]) == 0)
			return verdict;
	return VERDICT_UNKNOWN;
}

void findings_pass(struct findings *findings, const struct finding *finding)
{
	findings->counts[finding->verdict]++;
	findings->take(findings->context, finding);
}

void findings_add(struct findings *findings, const char *check, enum verdict verdict,
		  const char *cure, const char *format, ...)
{
	char raw[MAX_TEXT_BYTES], text[MAX_TEXT_BYTES], safe_cure[MAX_TEXT_BYTES];
	va_list args;

	va_start(args, format);
	vsnprintf(raw, sizeof(raw), format, args);
	va_end(args);
	utf8_escape(text, sizeof(text), raw);
	utf8_escape(safe_cure, sizeof(safe_cure), cure && verdict > VERDICT_OK ? cure : "");
	findings_pass(findings, &(struct finding){ findings->panel ? findings->panel : "", check,
						   verdict, text, safe_cure });
}

/* Advice follows a colon or a semicolon, and starts with an order or the name of a tool. */
static const char *find_advice(const char *message)
{
	static const char *const openings[] = {
		"check ", "choose ", "enable ",	 "gpiodetect ", "gpioinfo ", "lower ", "name ",
		"put ",	  "remove ", "shorten ", "start ",	"stop ",     "use ",   "wire ",
	};

	for (const char *mark = message; (mark = strpbrk(mark, ":;")); mark++)
		for (size_t i = 0; mark[1] == ' ' && i < ARRAY_SIZE(openings); i++)
			if (strncmp(mark + 2, openings[i], strlen(openings[i])) == 0)
				return mark + 2;
	return NULL;
}

void findings_add_message(struct findings *findings, const char *check, enum verdict verdict,
			  const char *cure, const char *message)
{
	const char *advice = find_advice(message);

	if (advice)
		findings_add(findings, check, verdict, advice, "%.*s", (int)(advice - 2 - message),
			     message);
	else
		findings_add(findings, check, verdict, cure, "%s", message);
}
