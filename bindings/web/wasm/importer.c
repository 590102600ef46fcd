/* Opens a source whose callbacks are JavaScript's. */
#include "host.h"

#include "limber/source.h"

WEB_EXPECT_SIZE(lmb_mapping, 24);
WEB_EXPECT_SIZE(lmb_mapped_joint, 12);

bool host_read_file(void *context, const char *path, lmb_file *file);
void host_warn(void *context, const char *code, const char *message);
lmb_progress_fn host_progress;

lmb_source *web_source_open(const char *path, const char *joint_map_path, float tolerance,
                            lmb_error *error);

lmb_source *web_source_open(const char *path, const char *joint_map_path, float tolerance,
                            lmb_error *error) {
    const lmb_import_desc desc = {.joint_map_path = joint_map_path,
                                  .tolerance = tolerance,
                                  .read_file = host_read_file,
                                  .warn_with_code = host_warn,
                                  .progress = host_progress};
    return lmb_source_open(path, &desc, error);
}
