#include "movie.h"

#include "base/buffer.h"
#include "shown_joints.h"

static const char *const ACTION_NAMES[] = {"move", "turn", "play", "wait", "take", "put", "throw"};

/* ---- Text ---- */

static void print_cast_line(const char *name, const char *model_name) {
    fputs("  ", stdout);
    const int width = cli_print_text(stdout, *name ? name : "(unnamed)");
    printf("%*s", width < 20 ? 21 - width : 1, "");
    cli_print_text(stdout, model_name);
}

static void print_cues(const lmb_movie *movie) {
    const char *heading = "\nCues\n";
    for (int i = 0; i < lmb_movie_describe(movie)->mark_count; i++) {
        const lmb_mark_info *mark = lmb_movie_mark(movie, i);
        if (mark->kind == LMB_MARK_CUE) {
            printf("%s  at %.3f s, ", heading, mark->start_seconds);
            cli_print_text(stdout, mark->label);
            putchar('\n');
            heading = "";
        }
    }
}

static void print_text(const lmb_movie *movie, const char *path) {
    const lmb_movie_info *info = lmb_movie_describe(movie);
    cli_print_text(stdout, path);
    printf("\n  %.3f s, %d frames at %g fps, %dx%d\n", info->seconds, info->frame_count,
           info->frame_rate, info->width, info->height);
    for (int i = 0; i < info->role_count; i++) {
        const lmb_role_info *role = lmb_movie_role(movie, i);
        fputs(i == 0 ? "\nRoles\n" : "", stdout);
        print_cast_line(role->name, role->model_name);
        if (role->member_count > 0) {
            printf(", a crowd of %d", role->member_count);
        }
        printf(", %d action%s in %.3f s\n", role->action_count, role->action_count == 1 ? "" : "s",
               role->seconds);
    }
    for (int i = 0; i < info->prop_count; i++) {
        const lmb_prop_info *prop = lmb_movie_prop(movie, i);
        fputs(i == 0 ? "\nProps\n" : "", stdout);
        print_cast_line(prop->name, prop->model_name);
        puts(prop->role >= 0 ? ", carried" : "");
    }
    for (int i = 0; i < info->unplaced_count; i++) {
        fputs(i == 0 ? "\nModels that are not placed\n  " : "  ", stdout);
        cli_print_text(stdout, info->unplaced[i]);
        putchar('\n');
    }
    print_cues(movie);
    puts("\nCameras");
    for (int i = 0; i < info->shot_count; i++) {
        const lmb_shot_info *shot = lmb_movie_shot(movie, i);
        printf("  from %.3f s%s\n", shot->start_seconds, shot->element ? "" : ", the default");
    }
}

/* ---- JSON ---- */

static void add_string(lmb_buffer *json, const char *before, const char *text) {
    lmb_buffer_text(json, before);
    lmb_buffer_json_string(json, text);
}

static void add_number(lmb_buffer *json, const char *before, double number) {
    lmb_buffer_text(json, before);
    lmb_buffer_float(json, (float)number);
}

static void add_strings(lmb_buffer *json, const char *key, const char *const *texts, int count) {
    lmb_buffer_format(json, ",\n  \"%s\": [", key);
    for (int i = 0; i < count; i++) {
        add_string(json, i > 0 ? ", " : "", texts[i]);
    }
    lmb_buffer_text(json, "]");
}

static void add_role(lmb_buffer *json, const lmb_movie *movie, int index) {
    const lmb_role_info *role = lmb_movie_role(movie, index);
    add_string(json, "\n    {\"name\": ", role->name);
    add_string(json, ", \"model\": ", role->model_name);
    add_number(json, ", \"seconds\": ", role->seconds);
    lmb_buffer_format(json, ", \"count\": %d, \"actions\": [",
                      role->member_count > 0 ? role->member_count : 1);
    for (int i = 0; i < role->action_count; i++) {
        const lmb_action_info *action = lmb_movie_action(movie, index, i);
        lmb_buffer_text(json, i > 0 ? "," : "");
        add_string(json, "\n      {\"kind\": ", ACTION_NAMES[action->kind]);
        add_number(json, ", \"start\": ", action->start_seconds);
        add_number(json, ", \"seconds\": ", action->seconds);
        if (action->clip_name) {
            add_string(json, ", \"clip\": ", action->clip_name);
        }
        lmb_buffer_text(json, "}");
    }
    lmb_buffer_text(json, "]}");
}

static void add_marks(lmb_buffer *json, const lmb_movie *movie) {
    lmb_buffer_text(json, ",\n  \"marks\": [");
    for (int i = 0; i < lmb_movie_describe(movie)->mark_count; i++) {
        const lmb_mark_info *mark = lmb_movie_mark(movie, i);
        lmb_buffer_text(json, i > 0 ? "," : "");
        add_string(json, "\n    {\"kind\": ", mark->element->name);
        add_string(json, ", \"name\": ", mark->label);
        add_number(json, ", \"start\": ", mark->start_seconds);
        add_number(json, ", \"seconds\": ", mark->seconds);
        lmb_buffer_text(json, "}");
    }
    lmb_buffer_text(json, "]");
}

static bool is_first_with_its_model(const lmb_movie *movie, int role) {
    int first = 0;
    while (lmb_movie_role(movie, first)->model != lmb_movie_role(movie, role)->model) {
        first++;
    }
    return first == role;
}

static void add_clips(lmb_buffer *json, const lmb_movie *movie) {
    const char *comma = "";
    lmb_buffer_text(json, ",\n  \"clips\": [");
    for (int i = 0; i < lmb_movie_describe(movie)->role_count; i++) {
        const lmb_role_info *role = lmb_movie_role(movie, i);
        const int count =
            is_first_with_its_model(movie, i) ? lmb_model_describe(role->model).clip_count : 0;
        for (int k = 0; k < count; k++, comma = ",") {
            const lmb_clip_info clip = lmb_clip_describe(lmb_model_clip(role->model, k));
            lmb_buffer_text(json, comma);
            add_string(json, "\n    {\"name\": ", clip.name);
            add_string(json, ", \"model\": ", role->model_name);
            add_number(json, ", \"seconds\": ", (double)clip.seconds);
            add_number(json, ", \"max_error\": ", (double)clip.max_error);
            lmb_buffer_format(json, ", \"bytes\": %zu}", clip.size);
        }
    }
    lmb_buffer_text(json, "]");
}

/* Of all that is on the stage. */
static void add_totals(lmb_buffer *json, const lmb_movie *movie) {
    const lmb_movie_info *info = lmb_movie_describe(movie);
    long long joints = 0;
    long long vertices = 0;
    long long triangles = 0;
    for (int i = 0; i < info->role_count + info->prop_count; i++) {
        const lmb_role_info *role = i < info->role_count ? lmb_movie_role(movie, i) : NULL;
        const lmb_model *model =
            role ? role->model : lmb_movie_prop(movie, i - info->role_count)->model;
        const long long count = role && role->member_count > 0 ? role->member_count : 1;
        int shown_count = 0;
        shown_joint *shown = cli_shown_joints(model, &shown_count);
        json->failed |= !shown;
        lmb_release(shown);
        joints += count * shown_count;
        vertices += count * lmb_model_describe(model).vertex_count;
        triangles += count * (lmb_model_describe(model).index_count / 3);
    }
    lmb_buffer_format(json, ",\n  \"joints\": %lld, \"vertices\": %lld, \"triangles\": %lld",
                      joints, vertices, triangles);
}

static void write_json(lmb_buffer *json, const lmb_movie *movie, const cli_warnings *warnings) {
    const lmb_movie_info *info = lmb_movie_describe(movie);
    add_number(json, "{\n  \"seconds\": ", info->seconds);
    add_number(json, ", \"fps\": ", info->frame_rate);
    lmb_buffer_format(json, ", \"frames\": %d, \"width\": %d, \"height\": %d", info->frame_count,
                      info->width, info->height);
    add_totals(json, movie);
    lmb_buffer_text(json, ",\n  \"roles\": [");
    for (int i = 0; i < info->role_count; i++) {
        lmb_buffer_text(json, i > 0 ? "," : "");
        add_role(json, movie, i);
    }
    lmb_buffer_text(json, "],\n  \"props\": [");
    for (int i = 0; i < info->prop_count; i++) {
        add_string(json, i > 0 ? ", {\"name\": " : "{\"name\": ", lmb_movie_prop(movie, i)->name);
        add_string(json, ", \"model\": ", lmb_movie_prop(movie, i)->model_name);
        lmb_buffer_text(json, "}");
    }
    lmb_buffer_text(json, "],\n  \"cuts\": [");
    for (int i = 1; i < info->shot_count; i++) {
        add_number(json, i > 1 ? ", " : "", lmb_movie_shot(movie, i)->start_seconds);
    }
    lmb_buffer_text(json, "]");
    add_marks(json, movie);
    add_clips(json, movie);
    add_strings(json, "unplaced", info->unplaced, info->unplaced_count);
    cli_add_warnings_json(json, warnings, "\n  ");
    lmb_buffer_text(json, "\n}\n");
}

cli_status cli_movie_info(const cli_arguments *arguments) {
    const char *path = arguments->files[0];
    lmb_movie *movie = NULL;
    cli_status status = cli_load_movie(
        arguments, OPTION_BIT(OPTION_JSON) | OPTION_BIT(OPTION_STRICT), NULL, &movie);
    if (!movie) {
        return status;
    }
    cli_warnings warnings = {.arguments = arguments, .is_quiet = true};
    cli_add_movie_warnings(&warnings, movie);
    if (arguments->values[OPTION_JSON]) {
        lmb_buffer json = {0};
        write_json(&json, movie, &warnings);
        status = cli_print_result(&json) ? CLI_SUCCESS : cli_fail("%s: out of memory", path);
    } else {
        print_text(movie, path);
    }
    status = status == CLI_SUCCESS ? cli_check_strict(&warnings) : status;
    lmb_buffer_release(&warnings.text);
    lmb_movie_destroy(movie);
    return status;
}
