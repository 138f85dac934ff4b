/* Linked into a build that holds edits. It reads which one to make from the file that DAMBREAK_RECORD
 * names, whose layout is in src/tracing/record.rs. */
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

typedef struct {
    uint64_t steps, most_steps, piece, version, spare[12];
    uint8_t reached[1 << 20];
} record;

static record *shared;

__attribute__((constructor(101))) static void open_record(void) {
    const char *path = getenv("DAMBREAK_RECORD");
    shared = mmap(0, sizeof(record), PROT_READ | PROT_WRITE, MAP_SHARED, path ? open(path, O_RDWR) : -1, 0);
    if (shared == MAP_FAILED) _exit(3);
}

/* An edit can ask for an array of any size. */
__attribute__((constructor(101))) static void limit_memory(void) {
    const rlim_t most = (rlim_t)2 << 30;
    struct rlimit limit;
    if (getrlimit(RLIMIT_DATA, &limit) == 0 && limit.rlim_cur > most) {
        limit.rlim_cur = most;
        setrlimit(RLIMIT_DATA, &limit);
    }
}

/* These return a long, since Fortran's integers may have either size. */
long dambreak_version(int piece) {
    if (++shared->steps > shared->most_steps) _exit(4);
    return shared->piece == (uint64_t)piece ? (long)shared->version : 0;
}

long dambreak_went(int piece, int truth) {
    shared->reached[2 * piece + (truth != 0)] = 1;
    return truth;
}
