#include "console.h"

#include "base/text.h"
#include "progress.h"

#include <string.h>

enum {
    MESSAGE_SIZE = 1024
};

/* Only the main thread speaks. */
static char last_failure[MESSAGE_SIZE];
static bool has_printed_result;

LMB_PRINTF(1, 0) static void say_failure(const char *format, va_list arguments) {
    lmb_format_message(last_failure, sizeof last_failure, format, arguments);
    cli_end_progress();
    cli_say("", last_failure);
}

cli_status cli_fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say_failure(format, arguments);
    va_end(arguments);
    return CLI_FAILURE;
}

cli_status cli_report(const lmb_error *error) {
    return cli_fail("%s", error->message);
}

cli_status cli_bad_usage(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say_failure(format, arguments);
    va_end(arguments);
    fputs("Try `limber --help`.\n", stderr);
    return CLI_BAD_USAGE;
}

void cli_warn(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char message[MESSAGE_SIZE];
    lmb_format_message(message, sizeof message, format, arguments);
    va_end(arguments);
    cli_say("warning: ", message);
}

const char *cli_last_failure(void) {
    return last_failure;
}

bool cli_print_result(lmb_buffer *result) {
    has_printed_result = !result->failed;
    if (has_printed_result) {
        fwrite(result->data, 1, result->size, stdout);
    }
    lmb_buffer_release(result);
    return has_printed_result;
}

bool cli_has_printed_result(void) {
    return has_printed_result;
}

int cli_print_text(FILE *stream, const char *text) {
    int characters = 0;
    for (size_t left = strlen(text); left > 0; characters++) {
        uint32_t code = 0;
        size_t length = lmb_utf8_decode(text, left, &code);
        if (length == 0 || lmb_is_control(code)) {
            fputc('?', stream);
        } else {
            fwrite(text, 1, length, stream);
        }
        length = length ? length : 1;
        text += length;
        left -= length;
    }
    return characters;
}
