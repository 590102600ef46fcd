#include "info.h"

#include "commands.h"
#include "movie.h"

shown_joint *cli_shown_joints(const lmb_model *model, int *shown_count) {
    const int count = lmb_model_describe(model).joint_count;
    shown_joint *joints = lmb_allocate(NULL, (size_t)count * sizeof *joints);
    *shown_count = 0;
    for (int i = 0; joints && i < count; i++) {
        const lmb_joint joint = lmb_model_joint(model, i);
        const shown_joint above =
            joint.parent < 0 ? (shown_joint){-1, -1, -1} : joints[joint.parent];
        joints[i] = joint.kind == LMB_JOINT_HELPER
                        ? above
                        : (shown_joint){(*shown_count)++, above.index, above.depth + 1};
    }
    return joints;
}

int cli_triangle_count(const lmb_model *model, lmb_mesh mesh) {
    int indices = 0;
    for (int i = 0; i < mesh.part_count; i++) {
        indices += lmb_model_part(model, mesh.first_part + i).index_count;
    }
    return indices / 3;
}

cli_status cli_check_strict(const cli_arguments *arguments, int warning_count) {
    if (arguments->values[OPTION_STRICT] && warning_count > 0) {
        return cli_fail("%s: has %d warning%s, and --strict allows none", arguments->files[0],
                        warning_count, warning_count == 1 ? "" : "s");
    }
    return CLI_SUCCESS;
}

static cli_status describe(const cli_arguments *arguments, cli_character *character) {
    const bool printed = !character->warnings.failed && !character->mappings.text.failed &&
                         (arguments->values[OPTION_JSON] ? cli_print_info_json(character)
                                                         : cli_print_info(character));
    if (!printed) {
        return cli_fail("%s: out of memory", character->path);
    }
    return cli_check_strict(arguments, character->warning_count);
}

static cli_status run(const cli_arguments *arguments) {
#ifdef LMB_HAS_MOVIES
    if (lmb_is_movie_path(arguments->files[0])) {
        return cli_movie_info(arguments);
    }
#endif
    cli_character character;
    lmb_source *source = NULL;
    cli_status status = cli_open_source(arguments, &character, &source);
    if (status == CLI_SUCCESS) {
        cli_describe_mappings(source, &character.mappings);
        status = cli_cook_character(&character, source, &(lmb_export_desc){.check_loops = true});
    }
    lmb_source_destroy(source);
    if (status == CLI_SUCCESS) {
        status = describe(arguments, &character);
    }
    cli_release_character(&character);
    return status;
}

const cli_command cli_info = {
    .name = "info",
    .synopsis = "FILES [--json] [--strict]",
    .summary =
        "Shows a character's joints, meshes, materials and clips, and warns of what is wrong.",
    .examples = "  limber info mannequin\n"
                "  limber info hero.fbx walk.fbx --json --strict\n",
    .options = IMPORT_OPTIONS | OPTION_BIT(OPTION_JSON) | OPTION_BIT(OPTION_STRICT),
    .run = run,
};
