/* Prints the tests' own arm in one format, as a first input for its fuzzer: write_seed FORMAT. */
#include "formats/classic/binary.h"
#include "formats/classic/samples.h"

#include <stdio.h>
#include <string.h>

int main(int count, char **arguments) {
    const char *format = count > 1 ? arguments[1] : "";
    lmb_buffer seed = strcmp(format, "iqm") == 0    ? make_arm_iqm()
                      : strcmp(format, "ms3d") == 0 ? make_arm_ms3d(2)
                      : strcmp(format, "pmx") == 0  ? make_arm_pmx(false)
                                                    : (lmb_buffer){0};
    lmb_buffer_text(&seed, strcmp(format, "bvh") == 0   ? arm_bvh
                           : strcmp(format, "dae") == 0 ? arm_dae
                                                        : "");
    const bool is_written = seed.size > 0 && fwrite(seed.data, 1, seed.size, stdout) == seed.size;
    lmb_buffer_release(&seed);
    return is_written ? 0 : 1;
}
