/* All that meshoptimizer needs of a C++ library, for the cross builds that have none. */
#include <stdlib.h> /* NOLINT(modernize-deprecated-headers): there is no <cstdlib> there */

void *operator new(size_t size) {
    return malloc(size);
}

void operator delete(void *memory) noexcept {
    free(memory);
}
