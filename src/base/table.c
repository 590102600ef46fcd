#include "base/table.h"

#include <string.h>

typedef struct lmb_table_slot {
    const void *key; /* NULL if the slot is free */
    size_t size;
    uint32_t hash;
    int index;
} lmb_table_slot;

static uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    return hash ^ (hash >> 32);
}

uint64_t lmb_hash(const void *bytes, size_t size, uint64_t seed) {
    const uint8_t *at = bytes;
    uint64_t hash = mix(seed, size + 1);
    for (; size >= sizeof(uint64_t); size -= sizeof(uint64_t), at += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, at, sizeof word);
        hash = mix(hash, word);
    }
    uint64_t tail = 0;
    for (size_t i = 0; i < size; i++) {
        tail |= (uint64_t)at[i] << (8 * i);
    }
    return mix(mix(hash, tail), 0);
}

/* The key's slot, or the free one where it belongs. The table is never more than half full. */
static lmb_table_slot *probe(const lmb_table *table, const void *key, size_t size, uint32_t hash) {
    for (size_t at = hash;; at++) {
        lmb_table_slot *slot = &table->slots[at & (table->capacity - 1)];
        if (!slot->key ||
            (slot->hash == hash && slot->size == size && memcmp(slot->key, key, size) == 0)) {
            return slot;
        }
    }
}

bool lmb_table_reserve(lmb_table *table, size_t count) {
    if (count <= table->capacity / 2) {
        return true;
    }
    lmb_table grown = *table;
    for (grown.capacity = 32; grown.capacity / 2 < count;) {
        grown.capacity *= 2;
    }
    grown.slots = LMB_NEW(table->arena, lmb_table_slot, grown.capacity);
    if (!grown.slots) {
        return false;
    }
    for (size_t i = 0; i < table->capacity; i++) {
        const lmb_table_slot *slot = &table->slots[i];
        if (slot->key) {
            *probe(&grown, slot->key, slot->size, slot->hash) = *slot;
        }
    }
    *table = grown;
    return true;
}

int lmb_table_find(const lmb_table *table, const void *key, size_t size) {
    if (table->count == 0) {
        return -1;
    }
    const lmb_table_slot *slot = probe(table, key, size, (uint32_t)lmb_hash(key, size, 0));
    return slot->key ? slot->index : -1;
}

int lmb_table_add(lmb_table *table, const void *key, size_t size, int index) {
    if (table->count == table->capacity / 2 && !lmb_table_reserve(table, table->count + 1)) {
        return -1;
    }
    const uint32_t hash = (uint32_t)lmb_hash(key, size, 0);
    lmb_table_slot *slot = probe(table, key, size, hash);
    if (!slot->key) {
        *slot = (lmb_table_slot){key, size, hash, index};
        table->count++;
    }
    return slot->index;
}
