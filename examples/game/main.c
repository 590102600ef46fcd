/* A game to start from: example-game [MODEL [CLIP FILES]]
 *
 * Its animation is all in hero.graph.json. */
#include "hero.h"
#include "view.h"

#include <limber/source.h>

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <stdio.h>
#include <string.h>

static bool is_down(GLFWwindow *window, int key) {
    return glfwGetKey(window, key) == GLFW_PRESS;
}

static hero_controls read_keys(GLFWwindow *window, lmb_movement place) {
    const bool hurries =
        is_down(window, GLFW_KEY_LEFT_SHIFT) || is_down(window, GLFW_KEY_RIGHT_SHIFT);
    const lmb_vec3 here = place.translation;
    return (hero_controls){
        .ahead = is_down(window, GLFW_KEY_UP)     ? (hurries ? 3.3F : 1.25F)
                 : is_down(window, GLFW_KEY_DOWN) ? -0.9F
                                                  : 0,
        .sideways = 0.8F * (float)(is_down(window, GLFW_KEY_A) - is_down(window, GLFW_KEY_D)),
        .turn = (float)(is_down(window, GLFW_KEY_LEFT) - is_down(window, GLFW_KEY_RIGHT)),
        .jump = is_down(window, GLFW_KEY_SPACE),
        .attack = is_down(window, GLFW_KEY_F),
        .aim = is_down(window, GLFW_KEY_E),
        .target = {here.x + 2.5F, here.y + 2.2F, here.z + 4.2F}}; /* the camera */
}

static void play(GLFWwindow *window, hero *character, const view *picture) {
    char shown[64] = "";
    float camera_height = 0; /* it glides over stairs */
    double then = glfwGetTime();
    while (!glfwWindowShouldClose(window) && !is_down(window, GLFW_KEY_ESCAPE)) {
        const double now = glfwGetTime();
        const double seconds = now - then < 0.1 ? now - then : 0.1; /* a stall is not played */
        then = now;
        hero_update(character, read_keys(window, character->body.place), (float)seconds);

        camera_height +=
            (character->body.place.translation.y - camera_height) * (float)(5 * seconds);

        int width = 0;
        int height = 0;
        glfwGetFramebufferSize(window, &width, &height);
        view_draw(picture, lmb_player_matrices(character->player), character->body.place,
                  camera_height, width, height);
        glfwSwapBuffers(window);

        char title[sizeof shown];
        hero_describe(character, title, sizeof title);
        if (strcmp(title, shown) != 0) {
            glfwSetWindowTitle(window, memcpy(shown, title, sizeof shown));
        }
        glfwPollEvents();
    }
}

static void report(int code, const char *message) {
    (void)code;
    fprintf(stderr, "%s\n", message);
}

static GLFWwindow *open_window(void) {
    glfwSetErrorCallback(report);
    if (!glfwInit()) {
        return NULL;
    }
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
    glfwWindowHint(GLFW_SAMPLES, 4);
    GLFWwindow *window = glfwCreateWindow(800, 600, "limber", NULL, NULL);
    if (window) {
        glfwMakeContextCurrent(window);
        glfwSwapInterval(1);
        glfwSetInputMode(window, GLFW_STICKY_KEYS, GLFW_TRUE); /* so that no tap is missed */
    }
    return window;
}

static bool run(const lmb_model *model, hero *character) {
    GLFWwindow *window = open_window();
    view picture;
    const bool is_ready = window && view_init(&picture, model);
    if (is_ready) {
        puts("Up walks, and with Shift runs. Down backs away, and Left and Right turn.\n"
             "A and D step sideways. Space jumps, F attacks, E aims at you, and Escape quits.");
        play(window, character, &picture);
    }
    glfwTerminate();
    return is_ready;
}

int main(int argc, char **argv) {
    lmb_import_desc desc = {0};
    if (argc > 2) {
        desc.clip_paths = (const char *const *)argv + 2;
        desc.clip_path_count = argc - 2;
    }
    lmb_error error;
    /* A game that ships would load what `limber convert --graph` has made. */
    lmb_source *source = lmb_source_open(argc > 1 ? argv[1] : "mannequin", &desc, &error);
    const lmb_export_desc cooking = {.textures = LMB_STORE_RAW, .graph_path = HERO_GRAPH};
    lmb_model *model = source ? lmb_source_cook(source, &cooking, &error) : NULL;
    lmb_source_destroy(source);
    hero character = {0};
    const bool is_loaded = model && hero_init(&character, model, &error);
    if (!is_loaded) {
        fprintf(stderr, "%s\n", error.message);
    }
    const bool has_played = is_loaded && run(model, &character);
    hero_release(&character);
    lmb_model_destroy(model);
    return has_played ? 0 : 1;
}
