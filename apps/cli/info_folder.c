#include "info_folder.h"

#include "art_files.h"
#include "base/folder.h"
#include "character.h"
#include "limber/parallel.h"
#include "progress.h"

#include <stdatomic.h>

typedef struct verdict {
    cli_warnings warnings;
    lmb_error error; /* LMB_OK if the file was read */
} verdict;

typedef struct folder_check {
    const cli_arguments *arguments;
    lmb_import_desc desc;
    cli_art_files files;
    verdict *verdicts; /* for each file */
    atomic_int taken;
    int failed_count, warned_count; /* of files */
    int warning_count, waived_count;
} folder_check;

/* ---- Checking ---- */

static void check_file(const folder_check *check, const char *path, verdict *result) {
    result->warnings = (cli_warnings){.arguments = check->arguments, .is_quiet = true};
    if (cli_is_folder(path)) {
        lmb_set_error(&result->error, LMB_ERROR_FILE, "%s: the folder cannot be listed", path);
        return;
    }
    lmb_import_desc desc = check->desc;
    desc.context = &result->warnings;
    lmb_source *source = lmb_source_open(path, &desc, &result->error);
    if (source) {
        const lmb_export_desc checks = {.check_loops = true, .skip_decoding = true};
        lmb_model_destroy(lmb_source_cook(source, &checks, &result->error));
    }
    lmb_source_destroy(source);
}

/* Files differ a thousandfold in size, so each thread takes the next one, not a range of them. */
static void check_files(void *task, int first, int end) {
    folder_check *check = task;
    (void)first;
    (void)end;
    for (int i = check->taken++; i < check->files.count; i = check->taken++) {
        cli_show_progress("checking", check->files.paths[i], (float)i / (float)check->files.count);
        check_file(check, check->files.paths[i], &check->verdicts[i]);
    }
}

static void check_all(folder_check *check) {
    lmb_pool *pool = lmb_pool_create(0, NULL, NULL);
    if (pool) {
        const lmb_parallel *parallel = lmb_pool_parallel(pool);
        parallel->run(parallel->context, check_files, check, check->files.count);
    } else {
        check_files(check, 0, check->files.count);
    }
    lmb_pool_destroy(pool);
    cli_end_progress();
    for (int i = 0; i < check->files.count; i++) {
        const verdict *result = &check->verdicts[i];
        check->failed_count += result->error.code != LMB_OK;
        check->warned_count += result->error.code == LMB_OK && result->warnings.count > 0;
        check->warning_count += result->warnings.count;
        check->waived_count += result->warnings.waived_count;
    }
}

/* ---- The report ---- */

static const char *status_of(const verdict *result) {
    return result->error.code != LMB_OK ? "error" : result->warnings.count > 0 ? "warning" : "ok";
}

static const char *plural(int count) {
    return count == 1 ? "" : "s";
}

/* Messages are safe to print, and start with their file. */
static bool print_text(const folder_check *check) {
    bool is_whole = true;
    for (int i = 0; i < check->files.count; i++) {
        const verdict *result = &check->verdicts[i];
        for (cli_warning warning = {0}; cli_next_warning(&result->warnings, &warning);) {
            printf("warning  %s [%s]\n", warning.message, warning.code);
        }
        if (result->error.code != LMB_OK) {
            printf("error    %s\n", result->error.message);
        } else if (result->warnings.count == 0) {
            fputs("ok       ", stdout);
            cli_print_text(stdout, check->files.paths[i]);
            putchar('\n');
        }
        is_whole &= !result->warnings.text.failed;
    }
    printf("\n%d model%s: %d ok, %d with warnings, %d that cannot be read\n", check->files.count,
           plural(check->files.count),
           check->files.count - check->warned_count - check->failed_count, check->warned_count,
           check->failed_count);
    if (check->waived_count > 0) {
        printf("%d warning%s waived\n", check->waived_count, plural(check->waived_count));
    }
    if (check->files.other_count > 0) {
        printf("%d other file%s passed over\n", check->files.other_count,
               plural(check->files.other_count));
    }
    return is_whole;
}

static bool print_json(const folder_check *check) {
    lmb_buffer json = {0};
    lmb_buffer_text(&json, "{\n  \"files\": [");
    for (int i = 0; i < check->files.count; i++) {
        const verdict *result = &check->verdicts[i];
        lmb_buffer_format(&json, "%s\n    {\n      \"file\": ", i > 0 ? "," : "");
        lmb_buffer_json_string(&json, check->files.paths[i]);
        lmb_buffer_format(&json, ",\n      \"status\": \"%s\"", status_of(result));
        if (result->error.code != LMB_OK) {
            lmb_buffer_text(&json, ",\n      \"error\": ");
            lmb_buffer_json_string(&json, result->error.message);
        }
        cli_add_warnings_json(&json, &result->warnings, "\n      ");
        lmb_buffer_text(&json, "\n    }");
    }
    lmb_buffer_format(&json,
                      "\n  ],\n  \"error_count\": %d, \"warning_count\": %d, \"waived\": %d, "
                      "\"other_files\": %d\n}\n",
                      check->failed_count, check->warning_count, check->waived_count,
                      check->files.other_count);
    return cli_print_result(&json);
}

static cli_status judge(const folder_check *check) {
    const char *folder = check->arguments->files[0];
    fflush(stdout); /* so that the last word follows the report in a shared log */
    if (check->failed_count > 0) {
        return cli_fail("%s: %d file%s cannot be read", folder, check->failed_count,
                        plural(check->failed_count));
    }
    return cli_check_strict(
        &(cli_warnings){.arguments = check->arguments, .count = check->warning_count});
}

static cli_status find_and_check(folder_check *check) {
    const cli_arguments *arguments = check->arguments;
    lmb_arena *arena = check->files.arena;
    for (int i = 0; i < arguments->file_count; i++) {
        const char *path = arguments->files[i];
        if ((cli_is_folder(path) && !lmb_check_inside(check->desc.only_from, path, arena->error)) ||
            !cli_find_art(&check->files, path)) {
            return cli_report(arena->error);
        }
    }
    if (check->files.count == 0) {
        return cli_fail("%s: is a folder with no model files in it", arguments->files[0]);
    }
    check->verdicts = LMB_NEW(arena, verdict, check->files.count);
    if (!check->verdicts) {
        return cli_report(arena->error);
    }
    check_all(check);
    const bool printed = arguments->values[OPTION_JSON] ? print_json(check) : print_text(check);
    for (int i = 0; i < check->files.count; i++) {
        lmb_buffer_release(&check->verdicts[i].warnings.text);
    }
    return printed ? judge(check) : cli_fail("%s: out of memory", arguments->files[0]);
}

cli_status cli_check_folders(const cli_arguments *arguments) {
    const uint64_t options =
        (IMPORT_OPTIONS & ~(OPTION_BIT(OPTION_EDITS) | OPTION_BIT(OPTION_MAP))) |
        OPTION_BIT(OPTION_JSON) | OPTION_BIT(OPTION_STRICT);
    lmb_error error;
    lmb_arena arena = {.error = &error, .subject = arguments->files[0]};
    folder_check check = {.arguments = arguments, .files = {.arena = &arena}};
    if (!cli_only_options(arguments, options, "a folder") ||
        !cli_import_desc(arguments, &check.desc)) {
        return CLI_BAD_USAGE;
    }
    const cli_status status = find_and_check(&check);
    lmb_arena_release(&arena);
    return status;
}
