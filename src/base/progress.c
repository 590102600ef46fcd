#include "base/progress.h"

#include "base/assert.h"
#include "base/error.h"
#include "base/maths.h"

bool lmb_begin_item(const lmb_arena *arena, const char *step, const char *subject, int item,
                    int item_count) {
    LMB_ASSERT(item >= 0 && item < item_count);
    lmb_watcher *watcher = arena->watcher;
    if (watcher) {
        *watcher =
            (lmb_watcher){watcher->report, watcher->context, step, subject, item, item_count, 0};
    }
    return lmb_report_share(arena, 0);
}

bool lmb_report_share(const lmb_arena *arena, float share) {
    lmb_watcher *watcher = arena->watcher;
    if (!watcher || !watcher->report || !watcher->step) {
        return true;
    }
    watcher->share = lmb_clamp(share, watcher->share, 1);
    const lmb_progress progress = {watcher->step, watcher->subject,
                                   ((float)watcher->item + watcher->share) /
                                       (float)watcher->item_count};
    return watcher->report(watcher->context, &progress) ||
           lmb_fail(arena->error, LMB_ERROR_CANCELLED, "%s%scancelled while %s",
                    arena->subject ? arena->subject : "", arena->subject ? ": " : "",
                    watcher->step);
}

void lmb_end_step(const lmb_arena *arena) {
    if (arena->watcher) {
        arena->watcher->step = NULL;
    }
}
