#include "core/machine.h"

#include "core/number.h"

#include <fcntl.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

static size_t limit_in_file(const char *path) {
    char text[32] = {0};
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return SIZE_MAX;
    ssize_t length = read(file, text, sizeof text - 1);
    close(file);
    size_t limit = length > 0 ? strtoull(text, NULL, 10) : 0;
    return limit > 0 ? limit : SIZE_MAX;
}

int bm_machine_processors(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (int)online : 1;
}

size_t bm_machine_memory(void) {
    long pages = sysconf(_SC_PHYS_PAGES);
    size_t physical = pages > 0 ? (size_t)pages * (size_t)sysconf(_SC_PAGESIZE) : SIZE_MAX / 2;
    size_t cgroup_v2 = limit_in_file("/sys/fs/cgroup/memory.max");
    size_t cgroup_v1 = limit_in_file("/sys/fs/cgroup/memory/memory.limit_in_bytes");
    size_t container = BM_MIN(cgroup_v1, cgroup_v2);
    return BM_MIN(physical, container);
}
