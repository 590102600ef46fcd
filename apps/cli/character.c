#include "character.h"

#include "base/number.h"
#include "base/spelling.h"
#include "edits.h"
#include "progress.h"

#include <string.h>

void cli_warn_of_bake(void *character, const char *message) {
    cli_character *own = character;
    lmb_error warning;
    lmb_set_error(&warning, LMB_OK, "%s: %s", own->path, message);
    cli_add_warning(&own->warnings, "morphs-not-baked", warning.message);
}

bool cli_import_desc(const cli_arguments *arguments, lmb_import_desc *desc) {
    double millimetres = 0;
    const bool valid = cli_number(arguments, OPTION_TOLERANCE, 1e-6, 1e6, &millimetres) &&
                       cli_check_waivers(arguments);
    *desc = (lmb_import_desc){.joint_map_path = arguments->values[OPTION_MAP],
                              .tolerance = (float)(millimetres / 1000),
                              .warn_with_code = cli_add_warning,
                              .only_from = arguments->values[OPTION_ONLY_FROM]};
    return valid;
}

cli_status cli_open_source(const cli_arguments *arguments, cli_character *character,
                           lmb_source **source) {
    *character = (cli_character){.path = arguments->files[0], .warnings = {.arguments = arguments}};
    *source = NULL;
    lmb_import_desc desc;
    if (!cli_import_desc(arguments, &desc)) {
        return CLI_BAD_USAGE;
    }
    desc.clip_paths = arguments->files + 1;
    desc.clip_path_count = arguments->file_count - 1;
    desc.context = &character->warnings;
    desc.progress = cli_hear_progress;
    lmb_error error;
    cli_show_progress("reading", character->path, 0);
    *source = lmb_source_open(character->path, &desc, &error);
    cli_show_progress("editing", character->path, 0);
    const cli_status status = *source ? cli_edit_source(arguments, *source) : cli_report(&error);
    cli_end_progress();
    return status;
}

cli_status cli_cook_character(cli_character *character, lmb_source *source,
                              const lmb_export_desc *desc) {
    const lmb_source_info info = lmb_source_describe(source);
    character->default_clip = info.first_added_clip;
    character->is_unitless = info.unitless;
    lmb_error error;
    character->model = lmb_source_cook(source, desc, &error);
    cli_end_progress();
    return character->model ? CLI_SUCCESS : cli_report(&error);
}

cli_status cli_load_character(const cli_arguments *arguments, cli_character *character) {
    lmb_source *source = NULL;
    cli_status status = cli_open_source(arguments, character, &source);
    if (status == CLI_SUCCESS) {
        const lmb_export_desc desc = {.textures = LMB_STORE_RAW,
                                      .graph_path = arguments->values[OPTION_GRAPH]};
        status = cli_cook_character(character, source, &desc);
    }
    lmb_source_destroy(source);
    return status;
}

void cli_release_character(cli_character *character) {
    lmb_model_destroy(character->model);
    lmb_buffer_release(&character->warnings.text);
    cli_release_mappings(&character->mappings);
}

static const char *clip_name(const lmb_model *model, int index) {
    return lmb_clip_describe(lmb_model_clip(model, index)).name;
}

static void list_clips(const cli_character *character, const char *name) {
    const int count = lmb_model_describe(character->model).clip_count;
    lmb_suggestion suggestion = {.typed = name};
    for (int i = 0; i < count; i++) {
        lmb_suggest(&suggestion, clip_name(character->model, i));
    }
    if (count == 0) {
        cli_fail("%s: has no clips, so none called \"%s\"", character->path, name);
    } else if (suggestion.best) {
        cli_fail("%s: has no clip \"%s\"; did you mean \"%s\"? Its clips are:", character->path,
                 name, suggestion.best);
    } else {
        cli_fail("%s: has no clip \"%s\". Its clips are:", character->path, name);
    }
    for (int i = 0; i < count; i++) {
        fprintf(stderr, "%4d  ", i);
        cli_print_text(stderr, clip_name(character->model, i));
        fputc('\n', stderr);
    }
}

const lmb_clip *cli_find_clip(const cli_character *character, const char *name) {
    const lmb_clip *clip = lmb_model_find_clip(character->model, name);
    const char *end = name + strlen(name);
    int64_t index = 0;
    if (!clip && lmb_parse_integer(name, end, &index) == end && index >= 0 && index <= INT32_MAX) {
        clip = lmb_model_clip(character->model, (int)index);
    }
    if (!clip) {
        list_clips(character, name);
    }
    return clip;
}

bool cli_skinning(const cli_arguments *arguments, lmb_skinning *method) {
    int choice = -1;
    const bool valid = cli_choice(arguments, OPTION_SKINNING, "linear|dual-quaternion", &choice);
    *method = choice < 0    ? LMB_SKINNING_AS_SAVED
              : choice == 0 ? LMB_SKINNING_LINEAR
                            : LMB_SKINNING_DUAL_QUATERNION;
    return valid;
}
