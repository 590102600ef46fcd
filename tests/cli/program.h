/* Runs a built program as a user would, and looks at what it said. */
#ifndef LMB_TESTS_CLI_PROGRAM_H
#define LMB_TESTS_CLI_PROGRAM_H

#include "formats/json.h"
#include "support/support.h"

/* The texts live until exit. */
typedef struct outcome {
    int status; /* a program that is ended by a signal fails the test */
    const char *out, *err;
} outcome;

typedef struct surroundings {
    long largest_file;    /* in bytes, past which writing fails as on a full disk; 0 for any */
    const char *out_path; /* where standard output goes, uncollected; or NULL */
} surroundings;

/* `words` starts with the program, and ends with NULL. It runs in the scratch folder. */
outcome run_program(surroundings in, const char *const *words);

#define LIMBER_IN(in, ...) run_program(in, (const char *const[]){LIMBER_PATH, __VA_ARGS__, NULL})
#define LIMBER(...) LIMBER_IN((surroundings){0}, __VA_ARGS__)

#define assert_status(result, expected) check_status(result, expected, __FILE__, __LINE__)
void check_status(outcome result, int expected, const char *file, int line);

int count_lines(const char *text);

/* Fails unless the text is JSON with no raw control character. It lives until the next call. */
lmb_json parse_json(const char *text);

/* Both fail on a value of another type. */
double json_number(lmb_json object, const char *key);
const char *json_string(lmb_json value);

/* Fails if a terminal would act on any of the text, line ends aside. */
void assert_printable(const char *text);

#endif
