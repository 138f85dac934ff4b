/* Linked into an instrumented build. It writes events into the file that DAMBREAK_RECORD names, whose
 * layout is in src/tracing/record.rs. It is built to touch no floating-point register. */
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define HIDDEN __attribute__((visibility("hidden")))
enum { FLAGS = 1 << 20, EVENTS = 1 << 18 };
enum { LINE, COMPARE, BRANCH, VALUE };

typedef struct {
    uint64_t site, a, b, value;
} event;

typedef struct {
    uint64_t count, is_changing;
    event changed;
    uint64_t new_value, compared[2], spare[7];
    uint8_t reached[FLAGS];
    event events[EVENTS];
} record;

static record *shared;
HIDDEN uint8_t *dambreak_reached;
HIDDEN uint8_t dambreak_taken;

__attribute__((constructor(101))) static void open_record(void) {
    const char *path = getenv("DAMBREAK_RECORD");
    int file = path ? open(path, O_RDWR) : -1;
    shared = mmap(0, sizeof(record), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (shared == MAP_FAILED) _exit(3);
    dambreak_reached = shared->reached;
}

/* The code is four times the site, plus its kind. Returns the value to go on with. */
HIDDEN uint64_t dambreak_record(uint64_t code, uint64_t a, uint64_t b, uint64_t value) {
    uint64_t kind = code % 4, number = shared->count;
    /* No solver needs so many, so this one would never return. */
    if (number >= EVENTS) _exit(4);
    if (kind == LINE) a = b = value = 0;
    if (kind == COMPARE) shared->compared[0] = a, shared->compared[1] = b, value = 0;
    const uint64_t one = 0x3FF0000000000000, infinity = 0x7FF0000000000000;
    if (kind == BRANCH) a = shared->compared[0], b = shared->compared[1], value = dambreak_taken ? one : 0;
    /* A new NaN is marked with the number of this event, in bits that single precision keeps. */
    if (value << 1 > infinity << 1 && (value >> 49 & 3) != 1) value = 0x7FFA000000000000 | number << 29;

    const event *changed = &shared->changed;
    if (shared->is_changing && changed->site == code / 4 && changed->a == a && changed->b == b && changed->value == value)
        value = shared->new_value;
    dambreak_taken = value != 0;
    event *next = &shared->events[number];
    next->site = code / 4, next->a = a, next->b = b, next->value = value;
    shared->count = number + 1;
    return value;
}

/* Called with the code on the stack, the operands in xmm13 and xmm14, and the value in xmm15. It
 * keeps the flags and every other register. */
__asm__(".text\n"
        ".globl dambreak_event\n"
        ".hidden dambreak_event\n"
        "dambreak_event:\n"
        "pushfq; pushq %rbp; movq %rsp, %rbp\n"
        "pushq %rax; pushq %rcx; pushq %rdx; pushq %rsi; pushq %rdi\n"
        "pushq %r8; pushq %r9; pushq %r10; pushq %r11\n"
        "andq $-16, %rsp\n"
        "movq 24(%rbp), %rdi; movq %xmm13, %rsi; movq %xmm14, %rdx; movq %xmm15, %rcx\n"
        "call dambreak_record\n"
        "movq %rax, %xmm15\n"
        "leaq -72(%rbp), %rsp\n"
        "popq %r11; popq %r10; popq %r9; popq %r8\n"
        "popq %rdi; popq %rsi; popq %rdx; popq %rcx; popq %rax\n"
        "popq %rbp; popfq\n"
        "ret $8\n");
