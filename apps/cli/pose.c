#include "character.h"
#include "commands.h"
#include "movie.h"
#include "obj_file.h"

#include "base/file.h"
#include "base/maths.h"
#include "base/path.h"
#include "skin/poser.h"

#include <float.h>

/* A NULL clip gives the rest pose. */
static void add_posed(obj_file *file, const lmb_model *model, const lmb_clip *clip, float seconds,
                      lmb_skinning method) {
    lmb_arena arena = {0};
    lmb_poser poser;
    if (lmb_poser_init(&poser, model, &arena)) {
        obj_add_model(file, model, NULL,
                      (lmb_skin_desc){.matrices = lmb_poser_matrices(&poser, clip, seconds),
                                      .morph_weights = lmb_pose_morph_weights(poser.pose),
                                      .method = method});
    } else {
        file->text.failed = true;
    }
    lmb_poser_release(&poser);
    lmb_arena_release(&arena);
}

static cli_status write_pose(const cli_arguments *arguments, cli_character *character,
                             float seconds, lmb_skinning method) {
    const char *path = arguments->values[OPTION_OUTPUT];
    const char *clip_name = arguments->values[OPTION_CLIP];
    const lmb_clip *clip = clip_name ? cli_find_clip(character, clip_name) : NULL;
    if (clip_name && !clip) {
        return CLI_FAILURE;
    }
    if (!clip_name && arguments->values[OPTION_TIME]) {
        cli_add_warning(&character->warnings, "option-not-used",
                        "--time does nothing without --clip, so this is the rest pose");
    }
    if (lmb_model_describe(character->model).mesh_count == 0) {
        lmb_error warning;
        lmb_set_error(&warning, LMB_OK, "%s: has no mesh, so %s has no vertices", character->path,
                      path);
        cli_add_warning(&character->warnings, "no-meshes", warning.message);
    }
    obj_file file;
    if (obj_begin(&file, path, lmb_model_describe(character->model).vertex_count) != CLI_SUCCESS) {
        return CLI_FAILURE;
    }
    add_posed(&file, character->model, clip, seconds, method);
    return obj_finish(&file);
}

#ifdef LMB_HAS_MOVIES
/* Skins the model with `skinning`, which it overwrites, and moves it into the world. */
static void add_placed(obj_file *file, const lmb_figure *figure, lmb_matrix *skinning) {
    for (int i = 0; i < lmb_model_describe(figure->model).bind_count; i++) {
        skinning[i] = lmb_matrix_mul(&figure->world_from_model, &skinning[i]);
    }
    obj_add_model(file, figure->model, figure->hidden_meshes,
                  (lmb_skin_desc){.matrices = skinning, .morph_weights = figure->morph_weights});
}

/* NULL if memory runs out, which the file then remembers. */
static lmb_matrix *allocate_skinning(obj_file *file, const lmb_model *model) {
    const size_t count = (size_t)lmb_model_describe(model).bind_count;
    lmb_matrix *skinning = lmb_allocate(NULL, count * sizeof *skinning);
    file->text.failed |= !skinning;
    return skinning;
}

static void add_scene(obj_file *file, const lmb_scene *scene) {
    for (int i = 0; i < scene->figure_count && !obj_has_failed(file); i++) {
        const lmb_figure *figure = &scene->figures[i];
        lmb_matrix *skinning = allocate_skinning(file, figure->model);
        if (skinning && figure->show != 0 &&
            lmb_skin_matrices(figure->model, figure->model_from_joint, skinning)) {
            add_placed(file, figure, skinning);
        }
        lmb_release(skinning);
    }
    for (int i = 0; i < scene->crowd_count; i++) {
        const lmb_crowd *crowd = &scene->crowds[i];
        lmb_matrix *skinning = allocate_skinning(file, crowd->model);
        for (int k = 0; skinning && k < crowd->member_count && !obj_has_failed(file); k++) {
            const lmb_figure figure = {.model = crowd->model,
                                       .world_from_model = crowd->members[k].world_from_model};
            lmb_instance_matrices(&crowd->members[k].animation, crowd->bake, skinning);
            add_placed(file, &figure, skinning);
        }
        lmb_release(skinning);
    }
}

static int64_t count_vertices(const lmb_scene *scene) {
    int64_t count = 0;
    for (int i = 0; i < scene->figure_count; i++) {
        count += lmb_model_describe(scene->figures[i].model).vertex_count;
    }
    for (int i = 0; i < scene->crowd_count; i++) {
        count += (int64_t)scene->crowds[i].member_count *
                 lmb_model_describe(scene->crowds[i].model).vertex_count;
    }
    return count;
}

static cli_status pose_movie(const cli_arguments *arguments, double seconds) {
    lmb_movie *movie = NULL;
    cli_status status = cli_load_movie(
        arguments, OPTION_BIT(OPTION_OUTPUT) | OPTION_BIT(OPTION_TIME), NULL, &movie);
    if (movie) {
        const lmb_scene scene = lmb_movie_scene(movie, seconds);
        obj_file file;
        status = obj_begin(&file, arguments->values[OPTION_OUTPUT], count_vertices(&scene));
        if (status == CLI_SUCCESS) {
            add_scene(&file, &scene);
            status = obj_finish(&file);
        }
    }
    lmb_movie_destroy(movie);
    return status;
}
#endif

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
    lmb_error error;
    if (!lmb_check_writable(arguments->values[OPTION_OUTPUT], &error)) {
        return cli_report(&error);
    }
#ifdef LMB_HAS_MOVIES
    if (lmb_is_movie_path(arguments->files[0])) {
        return pose_movie(arguments, seconds);
    }
#endif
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
    .examples = "  limber pose knight.glb --clip Cheer --time 1.2 -o cheer.obj\n"
                "  limber pose tour.xml --time 4 -o stage.obj\n",
    .options = IMPORT_OPTIONS | OPTION_BIT(OPTION_OUTPUT) | OPTION_BIT(OPTION_CLIP) |
               OPTION_BIT(OPTION_TIME) | OPTION_BIT(OPTION_SKINNING),
    .takes_movie = true,
    .run = run,
};
