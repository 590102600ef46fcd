#define _POSIX_C_SOURCE 200809L

#include "cli/program.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static bool redirect(int stream, const char *path, int flags) {
    const int file = open(path, flags | O_CLOEXEC, 0600);
    return file >= 0 && dup2(file, stream) == stream;
}

outcome run_program(surroundings in, const char *const *words) {
    const char *folder = scratch_path("");
    const char *out_path = in.out_path ? in.out_path : scratch_path("streams/out");
    const char *err_path = scratch_path("streams/err");
    const pid_t child = fork();
    if (child == 0) {
        const struct rlimit size = {(rlim_t)in.largest_file, (rlim_t)in.largest_file};
        char *const *arguments = NULL; /* execv changes nothing, whatever its type says */
        memcpy((void *)&arguments, (const void *)&words, sizeof arguments);
        if (redirect(STDIN_FILENO, "/dev/null", O_RDONLY) &&
            redirect(STDOUT_FILENO, out_path, O_WRONLY | O_CREAT | O_TRUNC) &&
            redirect(STDERR_FILENO, err_path, O_WRONLY | O_CREAT | O_TRUNC) && chdir(folder) == 0 &&
            (in.largest_file == 0 || setrlimit(RLIMIT_FSIZE, &size) == 0)) {
            execv(words[0], arguments);
        }
        _exit(127);
    }
    int status = 0;
    assert_true(child > 0 && waitpid(child, &status, 0) == child);
    const outcome result = {WEXITSTATUS(status),
                            in.out_path ? "" : (const char *)read_whole_file(out_path).data,
                            (const char *)read_whole_file(err_path).data};
    /* A sanitizer's report ends with status 1, like a refusal of bad input. */
    if (!WIFEXITED(status) || strstr(result.err, "Sanitizer") ||
        strstr(result.err, "runtime error")) {
        fail_msg("%s crashed, with wait status %d: %s", words[0], status, result.err);
    }
    return result;
}

void check_status(outcome result, int expected, const char *file, int line) {
    if (result.status != expected) {
        print_error("status %d, not %d, having said: %s\n", result.status, expected, result.err);
        _fail(file, line);
    }
}

int count_lines(const char *text) {
    int count = 0;
    for (const char *end = strchr(text, '\n'); end; end = strchr(end + 1, '\n')) {
        count++;
    }
    return count;
}

void assert_printable(const char *text) {
    for (size_t left = strlen(text); left > 0;) {
        uint32_t code = 0;
        const size_t length = lmb_utf8_decode(text, left, &code);
        if (length == 0 || (code != '\n' && (code < 0x20 || (code >= 0x7F && code < 0xA0)))) {
            fail_msg("the byte 0x%02x is not printable", (unsigned char)*text);
            return;
        }
        text += length;
        left -= length;
    }
}

static lmb_arena json_arena;

lmb_json parse_json(const char *text) {
    static lmb_error error;
    assert_printable(text);
    lmb_arena_release(&json_arena);
    json_arena = (lmb_arena){.error = &error, .subject = "standard output"};
    lmb_json root = {0};
    if (!lmb_json_parse(&json_arena, (lmb_text){text, strlen(text)}, &root)) {
        fail_msg("%s", error.message);
    }
    return root;
}

double json_number(lmb_json object, const char *key) {
    double number = 0;
    if (!lmb_json_number(lmb_json_member(object, key), &number)) {
        fail_msg("\"%s\" is not a number", key);
    }
    return number;
}

const char *json_string(lmb_json value) {
    assert_int_equal(value.type, LMB_JSON_STRING);
    return lmb_json_string(&json_arena, value);
}
