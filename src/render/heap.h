#ifndef LMB_RENDER_HEAP_H
#define LMB_RENDER_HEAP_H

/* Tunes glibc's heap for Mesa's software renderer. That changes the whole process, so it is for a
 * program to call, never a library. */
void lmb_keep_freed_memory(void);

#endif
