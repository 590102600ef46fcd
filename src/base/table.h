/* A hash table from runs of bytes (names, ids, whole vertices) to indices. */
#ifndef LMB_BASE_TABLE_H
#define LMB_BASE_TABLE_H

#include "base/arena.h"

/* Make one as `{.arena = ...}`. Keys are not copied, and must outlive it. */
typedef struct lmb_table {
    lmb_arena *arena;
    struct lmb_table_slot *slots;
    size_t capacity, count;
} lmb_table;

/* The index stored for a key, or -1. */
int lmb_table_find(const lmb_table *table, const void *key, size_t size);

/* Stores `index` unless the key is there, and returns the key's index; -1 if memory ran out. */
int lmb_table_add(lmb_table *table, const void *key, size_t size, int index);

/* Makes room for `count` keys at once, which leaves no outgrown tables in the arena. */
bool lmb_table_reserve(lmb_table *table, size_t count);

/* The same on every machine. Chain calls through `seed`, which may start as 0. */
uint64_t lmb_hash(const void *bytes, size_t size, uint64_t seed);

#endif
