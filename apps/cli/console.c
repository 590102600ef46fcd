#include "console.h"

#include "base/text.h"

#include <string.h>

LMB_PRINTF(2, 0) static void say(const char *prefix, const char *format, va_list arguments) {
    char message[1024];
    lmb_format_message(message, sizeof message, format, arguments);
    fprintf(stderr, "limber: %s%s\n", prefix, message);
}

cli_status cli_fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("", format, arguments);
    va_end(arguments);
    return CLI_FAILURE;
}

cli_status cli_report(const lmb_error *error) {
    return cli_fail("%s", error->message);
}

cli_status cli_bad_usage(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("", format, arguments);
    va_end(arguments);
    fputs("Try `limber --help`.\n", stderr);
    return CLI_BAD_USAGE;
}

void cli_warn(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("warning: ", format, arguments);
    va_end(arguments);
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
