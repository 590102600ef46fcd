#include "character.h"
#include "commands.h"
#include "obj_file.h"

#include "base/file.h"
#include "base/path.h"
#include "limber/pose.h"

#include <float.h>

/* A NULL clip gives the rest pose. */
static void add_posed(obj_file *file, const lmb_model *model, const lmb_clip *clip, float seconds,
                      lmb_skinning method) {
    const lmb_model_info info = lmb_model_describe(model);
    lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
    lmb_matrix *joints =
        lmb_allocate(NULL, (size_t)(info.joint_count + info.bind_count) * sizeof *joints);
    file->text.failed |= !pose || !joints;
    if (pose && joints) {
        lmb_matrix *skinning = joints + info.joint_count;
        lmb_pose_sample(pose, clip, seconds, LMB_WRAP_CLAMP);
        lmb_pose_joint_matrices(pose, joints);
        lmb_skinning_matrices(model, joints, skinning);
        obj_add_model(file, model,
                      (lmb_skin_desc){.matrices = skinning,
                                      .morph_weights = lmb_pose_morph_weights(pose),
                                      .method = method});
    }
    lmb_release(joints);
    lmb_pose_destroy(pose);
}

static cli_status write_pose(const cli_arguments *arguments, const cli_character *character,
                             float seconds, lmb_skinning method) {
    const char *path = arguments->values[OPTION_OUTPUT];
    const char *clip_name = arguments->values[OPTION_CLIP];
    const lmb_clip *clip = clip_name ? cli_find_clip(character, clip_name) : NULL;
    if (clip_name && !clip) {
        return CLI_FAILURE;
    }
    if (!clip_name && arguments->values[OPTION_TIME]) {
        cli_warn("--time does nothing without --clip, so this is the rest pose");
    }
    if (lmb_model_describe(character->model).mesh_count == 0) {
        cli_warn("%s: has no mesh, so %s has no vertices", character->path, path);
    }
    obj_file file = {0};
    lmb_buffer_text(&file.text, "# Posed by limber: right-handed, Y up.\n");
    add_posed(&file, character->model, clip, seconds, method);
    lmb_error error;
    const bool written = file.text.failed
                             ? lmb_fail(&error, LMB_ERROR_MEMORY, "%s: out of memory", path)
                             : lmb_write_file(path, lmb_buffer_bytes(&file.text), &error);
    lmb_buffer_release(&file.text);
    return written ? CLI_SUCCESS : cli_report(&error);
}

static cli_status run(const cli_arguments *arguments) {
    double seconds = 0;
    lmb_skinning method = LMB_SKINNING_AS_SAVED;
    if (!cli_number(arguments, OPTION_TIME, -(double)FLT_MAX, (double)FLT_MAX, &seconds) ||
        !cli_skinning(arguments, &method)) {
        return CLI_BAD_USAGE;
    }
    if (!lmb_path_has_extension(arguments->values[OPTION_OUTPUT], ".obj")) {
        return cli_bad_usage("%s: pose writes .obj files", arguments->values[OPTION_OUTPUT]);
    }
    cli_character character;
    cli_status status = cli_load_character(arguments, &character);
    if (status == CLI_SUCCESS) {
        status = write_pose(arguments, &character, (float)seconds, method);
    }
    cli_release_character(&character);
    return status;
}

const cli_command cli_pose = {
    .name = "pose",
    .synopsis = "FILES [--clip C] [--time T] -o OUT.obj",
    .summary = "Writes every mesh as it is at one moment, in world space: Y up, in metres.\n"
               "With no --clip, that is the rest pose.",
    .examples = "  limber pose knight.glb --clip Cheer --time 1.2 -o cheer.obj\n",
    .options = IMPORT_OPTIONS | OPTION_BIT(OPTION_OUTPUT) | OPTION_BIT(OPTION_CLIP) |
               OPTION_BIT(OPTION_TIME) | OPTION_BIT(OPTION_SKINNING),
    .run = run,
};
