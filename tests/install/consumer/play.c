/* A user's program, in what C and C++ have in common: plays a character's walk, and checks that the
 * skin moves. With PLAY_IMPORT it reads any format, and otherwise only .limber. */
#include <limber/limber.h>
#include <stdio.h>
#include <string.h>

#ifdef PLAY_IMPORT
#include <limber/import.h>
#define OPEN lmb_import
#else
#define OPEN lmb_model_load
#endif

static float first_vertex_height(const lmb_model *model, const lmb_player *player) {
    float xyz[3] = {0, 0, 0};
    lmb_skin_desc skin;
    memset(&skin, 0, sizeof skin);
    skin.matrices = lmb_player_matrices(player);
    skin.positions = xyz;
    skin.vertex_count = 1;
    lmb_skin(model, &skin);
    return xyz[1];
}

static bool walks(const lmb_model *model, lmb_player *player) {
    if (!lmb_player_play(player, lmb_model_find_clip(model, "walk"), NULL)) {
        return false;
    }
    lmb_player_update(player, 0);
    const float before = first_vertex_height(model, player);
    lmb_player_update(player, 0.25F);
    const float rise = first_vertex_height(model, player) - before;
    return rise > 0.001F || rise < -0.001F;
}

int main(int argc, char **argv) {
    lmb_error error;
    lmb_model *model = OPEN(argc > 1 ? argv[1] : "", NULL, &error);
    lmb_player *player = model ? lmb_player_create(model, NULL, &error) : NULL;
    const bool has_walked = player && walks(model, player);
    if (!has_walked) {
        fprintf(stderr, "%s\n", player ? "it does not walk" : error.message);
    }
    lmb_player_destroy(player);
    lmb_model_destroy(model);
    return has_walked ? 0 : 1;
}
