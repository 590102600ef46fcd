/* A libFuzzer target for the mending of a DirectX file, which comes before Assimp reads it. */
#include "formats/assimp/x_text.h"
#include "harness.h"

void try_input(lmb_bytes input) {
    lmb_arena arena = {.subject = "model.x"};
    require(lmb_mend_x_text(&arena, &input), "mending fails only for lack of memory");
    lmb_arena_release(&arena);
}
