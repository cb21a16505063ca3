/* What the machine, or the container we run in, offers. */
#ifndef BM_CORE_MACHINE_H
#define BM_CORE_MACHINE_H

#include <stddef.h>

size_t bm_machine_memory(void);
int bm_machine_processors(void);

#endif
