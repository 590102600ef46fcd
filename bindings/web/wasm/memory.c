#include "host.h"

#include <malloc.h>

size_t web_memory_in_use(void) {
    return (size_t)mallinfo().uordblks;
}
