/* A libFuzzer target for recipes, which are followed on the puppet. */
#include "harness.h"
#include "jobs.h"
#include "limber/edit.h"
#include "puppet.h"

#include <string.h>

void try_input(lmb_bytes input) {
    memory_budget budget = {.megabytes = 1};
    const lmb_import_desc desc = {
        .read_file = serve_bytes, .context = &input, .allocator = allocator_within(&budget)};
    lmb_source *puppet = open_puppet(&desc);
    lmb_error error = {0};
    require(lmb_edit_recipe(puppet, "a.recipe", &error) || strstr(error.message, "a.recipe: "),
            "a failure names the recipe");
    const int choice = choose(input, 8);
    if (choice == 0) {
        cook_and_play(puppet, input);
    } else if (choice == 1) {
        write_and_reopen(puppet, input);
    }
    lmb_source_destroy(puppet);
    require(budget.live_bytes == 0, "nothing leaks");
}
