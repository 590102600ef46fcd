#include "source/match.h"

#include "base/table.h"
#include "base/text.h"

#include <string.h>

/* What two items must share to be matched in a round. */
typedef struct queue_key {
    int group, parent, in_skeleton;
} queue_key;

typedef struct round_rules {
    bool is_bare;  /* names are compared without their prefixes */
    bool by_kind;  /* of several with one name, the skeleton matches only the skeleton */
    bool by_order; /* parents do not count */
} round_rules;

/* A joint or a morph. */
typedef struct item {
    const char *name;
    int parent;       /* not counting helpers, or -1 */
    bool in_skeleton; /* it is a bone, or above one */
    int partner;
    int group; /* of the items of both sides that have its name */
    int next_in_queue;
    queue_key key;
} item;

typedef struct side {
    int count;
    item *items;
} side;

typedef struct matcher {
    lmb_arena *scratch;
    side into, from;
    int (*group_sizes)[2]; /* in `into`, and in `from` */
    lmb_table queue_ids;
    int *queue_heads;
} matcher;

enum {
    ANY_PARENT = -2
};

static bool make_side(lmb_arena *scratch, int count, side *made) {
    *made = (side){count, LMB_NEW(scratch, item, count)};
    for (int i = 0; made->items && i < count; i++) {
        made->items[i].parent = made->items[i].partner = -1;
    }
    return made->items != NULL;
}

/* Groups the items that are still alone, by their exact names or their bare ones. */
static bool group_by_name(matcher *work, bool is_bare) {
    lmb_table groups = {.arena = work->scratch};
    work->group_sizes = lmb_arena_allocate(
        work->scratch, (size_t)work->into.count + (size_t)work->from.count, sizeof(int[2]));
    for (int which = 0; work->group_sizes && which < 2; which++) {
        const side *own = which == 0 ? &work->into : &work->from;
        for (item *one = own->items; one < own->items + own->count; one++) {
            const char *name = is_bare ? lmb_bare_joint_name(one->name) : one->name;
            one->group = lmb_table_add(&groups, name, strlen(name), (int)groups.count);
            if (one->group < 0) {
                return false;
            }
            work->group_sizes[one->group][which] += one->partner < 0;
        }
    }
    return work->group_sizes != NULL;
}

/* `parent` is an index in `into`. A name that each side has once is enough by itself. */
static queue_key key_of(const matcher *work, const round_rules *rules, const item *one,
                        int parent) {
    const int *sizes = work->group_sizes[one->group];
    if (rules->by_order || (sizes[0] == 1 && sizes[1] == 1)) {
        return (queue_key){one->group, ANY_PARENT, false};
    }
    return (queue_key){one->group, parent, rules->by_kind && one->in_skeleton};
}

/* Queues the free items of `into` by their keys. */
static bool fill_queues(matcher *work, const round_rules *rules) {
    work->queue_ids = (lmb_table){.arena = work->scratch};
    work->queue_heads = LMB_NEW(work->scratch, int, work->into.count);
    for (int i = work->into.count - 1; work->queue_heads && i >= 0; i--) {
        item *one = &work->into.items[i];
        if (one->partner >= 0) {
            continue;
        }
        one->key = key_of(work, rules, one, one->parent);
        const int queue = lmb_table_add(&work->queue_ids, &one->key, sizeof one->key, i);
        if (queue < 0) {
            return false;
        }
        one->next_in_queue = queue == i ? -1 : work->queue_heads[queue];
        work->queue_heads[queue] = i;
    }
    return work->queue_heads != NULL;
}

/* Order alone decides only where both sides have the name equally often. */
static void take_partners(const matcher *work, const round_rules *rules) {
    for (int i = 0; i < work->from.count; i++) {
        item *one = &work->from.items[i];
        const int *sizes = work->group_sizes[one->group];
        if (one->partner >= 0 || (rules->by_order && sizes[0] != sizes[1])) {
            continue;
        }
        const int parent = one->parent < 0 ? -1 : work->from.items[one->parent].partner;
        const queue_key key = key_of(work, rules, one, parent);
        const int queue = lmb_table_find(&work->queue_ids, &key, sizeof key);
        one->partner = queue < 0 ? -1 : work->queue_heads[queue];
        if (one->partner >= 0) {
            work->into.items[one->partner].partner = i;
            work->queue_heads[queue] = work->into.items[one->partner].next_in_queue;
        }
    }
}

static int *match(matcher *work) {
    static const round_rules rounds[] = {{.by_kind = true},  {.is_bare = true, .by_kind = true},
                                         {.is_bare = false}, {.is_bare = true},
                                         {.by_order = true}, {.is_bare = true, .by_order = true}};
    for (int i = 0; i < LMB_COUNT_OF(rounds); i++) {
        if (!group_by_name(work, rounds[i].is_bare) || !fill_queues(work, &rounds[i])) {
            return NULL;
        }
        take_partners(work, &rounds[i]);
    }
    int *partners = LMB_NEW(work->scratch, int, work->from.count);
    for (int i = 0; partners && i < work->from.count; i++) {
        partners[i] = work->from.items[i].partner;
    }
    return partners;
}

static bool list_joints(const lmb_source *source, lmb_arena *scratch, side *made) {
    const bool ok = make_side(scratch, source->joint_count, made);
    for (int i = 0; ok && i < source->joint_count; i++) {
        const int parent = source->joints[i].parent;
        const bool is_helped = parent >= 0 && source->joints[parent].kind == LMB_JOINT_HELPER;
        made->items[i].name = source->joints[i].name;

        made->items[i].parent = is_helped ? made->items[parent].parent : parent;
    }
    for (int i = source->joint_count - 1; ok && i >= 0; i--) {
        const lmb_source_joint *joint = &source->joints[i];
        made->items[i].in_skeleton |= joint->kind == LMB_JOINT_BONE;
        if (joint->parent >= 0) {
            made->items[joint->parent].in_skeleton |= made->items[i].in_skeleton;
        }
    }
    return ok;
}

static bool list_morphs(const lmb_source *source, lmb_arena *scratch, side *made) {
    const bool ok = make_side(scratch, source->morph_count, made);
    for (int i = 0; ok && i < source->morph_count; i++) {
        made->items[i].name = source->morphs[i].name;
    }
    return ok;
}

/* An IQM file of clips alone names no bones, and means those in the same places. */
static bool is_nameless_copy(const lmb_source *into, const lmb_source *from) {
    bool is_copy = from->is_only_motion && from->joint_count == into->joint_count;
    for (int i = 0; is_copy && i < from->joint_count; i++) {
        const lmb_source_joint *joint = &from->joints[i];
        is_copy = joint->parent == into->joints[i].parent &&
                  (joint->kind != LMB_JOINT_BONE || !*joint->name);
    }
    return is_copy;
}

int *lmb_match_joints(const lmb_source *into, const lmb_source *from, lmb_arena *scratch) {
    if (is_nameless_copy(into, from)) {
        int *partners = LMB_NEW(scratch, int, from->joint_count);
        for (int i = 0; partners && i < from->joint_count; i++) {
            partners[i] = i;
        }
        return partners;
    }
    matcher work = {.scratch = scratch};
    return list_joints(into, scratch, &work.into) && list_joints(from, scratch, &work.from)
               ? match(&work)
               : NULL;
}

int *lmb_match_morphs(const lmb_source *into, const lmb_source *from, lmb_arena *scratch) {
    matcher work = {.scratch = scratch};
    return list_morphs(into, scratch, &work.into) && list_morphs(from, scratch, &work.from)
               ? match(&work)
               : NULL;
}
