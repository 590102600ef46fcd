/* A libFuzzer target for a player's saved state. An input is laid over a sound state, which is then
 * given the checksum that it needs, as a cheat on a network would. */
#include "base/table.h"
#include "formats/graph/graph.h"
#include "harness.h"
#include "limber/import.h"
#include "limber/limber.h"

#include <string.h>

enum {
    MOST_BYTES = 1 << 15,
    HEAD_BYTES = 16 /* the checksum and the signature */
};

/* It has something of each kind that is saved. */
static const char GRAPH[] =
    "{'parameters':{'x':{'damping':0.2},'y':{}},'triggers':{'go':{'wait':0.2}},'layers':{"
    "'body':{'root_motion':['stride','turn','rise'],'states':{'a':{'clip':'turn','mirror':true},"
    "'b':{'blend':{'by':['x','y'],'clips':['walk','back','strafe']},'speed':'y',"
    "'events':{'name':'r','at':0.2,'until':0.5}}},'transitions':[{'from':'a','to':'b','when':'go',"
    "'interrupted_by':'earlier'},{'from':'b','to':'a','exit_time':0.9,'in_step':true}]},"
    "'arms':{'mask':'Spine','mode':'model_space','states':{'a':{},'b':{'clip':'aim','play':"
    "'ping_pong'}},'transitions':{'from':'*','to':'b','when':'go'}}},"
    "'modifiers':{'springs':{'joint':'Neck'},'colliders':{'joint':'Hips','from':[0,1,0]}}}";

static void check_event(void *context, const lmb_event *event) {
    require(lmb_graph_name(context, LMB_GRAPH_EVENTS, event->id) != NULL, "an event has a name");
}

static lmb_graph *make_graph(lmb_model **model) {
    char json[sizeof GRAPH];
    for (size_t i = 0; i < sizeof json; i++) {
        json[i] = (char)(GRAPH[i] == '\'' ? '"' : GRAPH[i]);
    }
    lmb_arena arena = {.subject = "graph"};
    lmb_model *plain = lmb_import("mannequin", NULL, NULL);
    *model = lmb_model_with_graph(plain, (lmb_bytes){(const uint8_t *)json, sizeof json - 1},
                                  &arena, NULL, NULL);
    lmb_arena_release(&arena);
    lmb_model_destroy(plain);
    return lmb_graph_create(*model, NULL, NULL);
}

void try_input(lmb_bytes input) {
    static lmb_model *model;
    static lmb_graph *graph;
    static uint8_t bytes[MOST_BYTES];
    graph = graph ? graph : make_graph(&model);
    const lmb_player_desc desc = {
        .inertial = input.size % 2, .on_event = check_event, .context = graph, .graph = graph};
    lmb_player *player = lmb_player_create(model, &desc, NULL);
    const size_t whole = lmb_player_save_size(player);
    require(lmb_player_trigger(player, 0) && lmb_player_advance(player, 0.1F) &&
                lmb_player_save(player, NULL, bytes, sizeof bytes, NULL),
            "there is a player");
    for (size_t i = 0; i < input.size && HEAD_BYTES + i < whole; i++) {
        bytes[HEAD_BYTES + i] ^= input.data[i];
    }
    const uint64_t checksum = lmb_hash(bytes + sizeof checksum, whole - sizeof checksum, 0);
    memcpy(bytes, &checksum, sizeof checksum);
    const bool is_restored = lmb_player_restore(player, NULL, bytes, whole, NULL);
    require(is_restored || input.size > 0, "a sound state is restored");
    for (int frame = 0; is_restored && frame < 3; frame++) {
        lmb_player_update(player, 0.05F);
        lmb_player_playing(player, NULL, 0);
        lmb_player_place_feet(player, &(lmb_feet_desc){0}, &(lmb_feet_state){0}, 0.05F, 1);
        require(lmb_player_save(player, NULL, bytes, sizeof bytes, NULL), "it can be saved again");
        lmb_player_trigger(player, 0);
    }
    lmb_player_destroy(player);
}
