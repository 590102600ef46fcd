/* A list of clips, as --clip, --fade and --speed ask. The pose depends on the time alone. */
#ifndef LMB_CLI_PLAYLIST_H
#define LMB_CLI_PLAYLIST_H

#include "character.h"
#include "limber/pose.h"

enum {
    CLI_MAX_ENTRIES = 256
};

/* Times are the film's. */
typedef struct cli_playlist_entry {
    const lmb_clip *clip;
    float start_seconds;
    float fade_seconds; /* from its start, while the entry before it ends */
    lmb_vec3 shift;     /* to where the entries before it have taken the character */
} cli_playlist_entry;

typedef struct cli_playlist {
    float fade_seconds, speed;
    const lmb_model *model;
    lmb_pose *scratch;
    float seconds;
    int count; /* 0 for the rest pose */
    cli_playlist_entry entries[CLI_MAX_ENTRIES];
} cli_playlist;

/* Starts a list from --fade and --speed, and reports bad ones. */
bool cli_playlist_options(cli_playlist *list, const cli_arguments *arguments);

/* `names` is --clip, or NULL for the default clip. Reports what goes wrong. The list needs
 * releasing either way. */
cli_status cli_playlist_fill(cli_playlist *list, const cli_character *character, const char *names);
void cli_playlist_release(cli_playlist *list);

/* `list` is a cli_playlist. */
void cli_playlist_pose(void *list, float seconds, lmb_pose *pose);

#endif
