/* Each model is read once, with the clip files of all the roles that share it. */
#ifndef LMB_MOVIE_MODELS_H
#define LMB_MOVIE_MODELS_H

#include "movie/parts.h"

typedef struct lmb_models lmb_models;

/* Notes which files the script names, and reads none yet. NULL on failure. */
lmb_models *lmb_gather_models(lmb_movie *movie, const lmb_reading *reading);

/* The model of a role, a crowd or a prop. NULL on failure. */
lmb_asset *lmb_read_asset(lmb_models *models, const lmb_xml_element *element);

/* Gives a role, which has its asset, the model's own clips and then those of its clip files. */
bool lmb_list_clips(lmb_models *models, lmb_role *role);

void lmb_pass_on_warnings(lmb_movie *movie, const lmb_asset *asset);

#endif
