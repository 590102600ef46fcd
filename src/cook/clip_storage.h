/* Chooses when the frames are, and for each track whether frames can hold it. */
#ifndef LMB_COOK_CLIP_STORAGE_H
#define LMB_COOK_CLIP_STORAGE_H

#include "cook/clip_work.h"

/* In the order they are tried, until one is within the tolerance. */
typedef enum lmb_strategy {
    LMB_STRATEGY_ANY,
    LMB_STRATEGY_LISTED, /* no uniform rate: a frame is at each key, to the last digit */
    LMB_STRATEGY_KEYS /* every track that is not exactly at rest keeps its keys, and has no error */
} lmb_strategy;

/* Fills in the work's storage, frame rate and times. */
bool lmb_choose_storage(lmb_clip_work *work, lmb_strategy strategy);

/* The rate that the artist worked at: as stated, or else guessed from the chosen one. */
float lmb_clip_source_rate(const lmb_clip_work *work);

#endif
