#include "humanoid/retargeting.h"

#include "source/retarget/retarget.h"

lmb_body *find_body(lmb_source *source) {
    const lmb_body_hints hints = lmb_no_body_hints();
    lmb_body *body = LMB_NEW(&source->arena, lmb_body, 1);
    assert_true(body && lmb_find_body(&source->arena, source, &hints, body));
    return body;
}

lmb_source_clip retarget(lmb_source *from, const char *name, lmb_source *to) {
    lmb_rig rig;
    lmb_retargeter retargeter;
    lmb_source_clip clip = {.name = name};
    assert_true(lmb_make_rig(&to->arena, find_body(to), &rig));
    assert_true(lmb_make_retargeter(&to->arena, find_body(from), &rig, &retargeter));
    assert_true(lmb_retarget_clip(&retargeter, clip_named(from, name), to, &clip));
    return clip;
}
